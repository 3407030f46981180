import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from windcore.distributions import weibull
from windcore.distributions.estimators import ESTIMATORS, mle
from windcore.distributions.goodness import goodness
from windcore.distributions.histogram import SpeedSample
from windcore.errors import WindcoreError

# Computed independently for the sample's Spd80mN from each estimator's published equations.
CHECK_VALUES = {
    "mle": (1.9302, 8.4338),
    "moments": (1.9564, 8.4574),
    "empirical": (1.9797, 8.4597),
    "energy_pattern": (1.9797, 8.4597),
    "log_moments": (1.8118, 8.3232),
    "wasp": (1.9904, 8.4922),
    "pso": (1.9651, 8.5736),
}
DRAWS = 8 * np.random.default_rng(1).weibull(2.0, 100_000)


@pytest.mark.parametrize("key", CHECK_VALUES)
def test_check_values_on_the_sample(key, sample_speeds):
    fit = ESTIMATORS[key].fit(SpeedSample.of(sample_speeds))
    assert (fit.k, fit.c) == pytest.approx(CHECK_VALUES[key], abs=6e-5)


@pytest.mark.parametrize("key", ESTIMATORS)
def test_known_parameters_are_recovered_from_synthetic_draws(key):
    fit = ESTIMATORS[key].fit(SpeedSample.of(DRAWS))
    assert (fit.k, fit.c) == pytest.approx((2.0, 8.0), rel=0.02)


def test_likelihood_and_distance_match_scipy():
    speeds = DRAWS[:2000]
    k, _, c = stats.weibull_min.fit(speeds, floc=0)
    fit = mle(SpeedSample.of(speeds))
    assert (fit.k, fit.c) == pytest.approx((k, c), rel=1e-4)
    expected = stats.kstest(speeds, stats.weibull_min(fit.k, scale=fit.c).cdf).statistic
    assert goodness(fit, SpeedSample.of(speeds)).ks == pytest.approx(expected)


def test_zeros_are_a_calm_share_and_few_records_only_warn():
    # scipy.stats.weibull_min.fit gives the same on the ten speeds above zero.
    sample = SpeedSample.of([0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12])
    assert sample.calm_share == pytest.approx(1 / 11)
    assert (mle(sample).k, mle(sample).c) == pytest.approx((2.3485, 7.4670), abs=1e-4)
    assert any("Only 10 records" in note for note in sample.notes)


@pytest.mark.parametrize(("step", "name"), [(1.0, "whole m/s"), (1852 / 3600, "whole knots")])
def test_bin_edges_lie_between_reported_values(step, name):
    sample = SpeedSample.of((np.round(DRAWS / step) * step).round(1))
    assert sample.edges / step % 1 == pytest.approx(0.5)
    assert name in sample.notes[0]
    assert ESTIMATORS["pso"].fit(sample).c == pytest.approx(8, rel=0.01)


def test_a_stuck_sensor_cannot_be_fitted():
    with pytest.raises(WindcoreError, match="two different speeds"):
        SpeedSample.of([3.0] * 50)


def test_derived_quantities_match_scipy():
    peer, speeds = stats.weibull_min(2.3, scale=7.0), np.linspace(0, 30, 300_001)
    assert weibull.mean(2.3, 7.0) == pytest.approx(peer.mean())
    assert weibull.deviation(2.3, 7.0) == pytest.approx(peer.std())
    assert weibull.mode(2.3, 7.0) == pytest.approx(speeds[peer.pdf(speeds).argmax()], abs=1e-4)
    assert weibull.mode(0.9, 7.0) == 0
    most = speeds[(speeds**3 * peer.pdf(speeds)).argmax()]
    assert weibull.speed_of_most_energy(2.3, 7.0) == pytest.approx(most, abs=1e-4)
    watts = quad(lambda v: 0.5 * 1.225 * v**3 * peer.pdf(v), 0, 60)[0]
    assert weibull.power_density(2.3, 7.0) == pytest.approx(watts)
