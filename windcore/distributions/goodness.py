"""How well a speed model describes a sample."""

from dataclasses import dataclass

import numpy as np

from windcore.distributions.histogram import SpeedSample
from windcore.distributions.weibull import SpeedModel


@dataclass(frozen=True)
class Goodness:
    """The first six compare densities (per m/s) bin by bin; errors are fitted minus observed.

    `reduced_chi2` is the squared error per degree of freedom, as in González Almuiña. `bias` is the
    mean absolute difference, and `relative_bias_percent` Sandoval's error in the mean density.
    """

    rmse: float
    r: float
    r2: float
    reduced_chi2: float
    bias: float
    relative_bias_percent: float
    ks: float
    mean_error_percent: float
    power_error_percent: float


def goodness(model: SpeedModel, sample: SpeedSample, parameters: int = 2) -> Goodness:
    """Measure a model against a sample."""
    observed, fitted = sample.density, model.pdf(sample.centres)
    squares = float(np.sum((fitted - observed) ** 2))
    spread = float(np.sum((observed - observed.mean()) ** 2))
    varied = spread > 0 and np.ptp(fitted) > 1e-100
    freedom = len(observed) - parameters
    return Goodness(
        rmse=float(np.sqrt(squares / len(observed))),
        r=float(np.corrcoef(observed, fitted)[0, 1]) if varied else np.nan,
        r2=1 - squares / spread if spread > 0 else np.nan,
        reduced_chi2=squares / freedom if freedom > 0 else np.nan,
        bias=float(np.mean(np.abs(fitted - observed))),
        relative_bias_percent=100 * float(fitted.mean() / observed.mean() - 1),
        ks=_ks_distance(model, sample),
        mean_error_percent=100 * (model.moment(1) / sample.moment(1) - 1),
        power_error_percent=100 * (model.moment(3) / sample.moment(3) - 1),
    )


def _ks_distance(model: SpeedModel, sample: SpeedSample) -> float:
    """Rounded speeds are compared at the bin edges, or their own steps would swamp the distance."""
    if sample.coarse:
        return float(np.abs(model.cdf(sample.edges[1:]) - np.cumsum(sample.bin_shares)).max())
    excess = np.cumsum(sample.shares) - model.cdf(sample.values)
    return float(max(excess.max(), (sample.shares - excess).max()))
