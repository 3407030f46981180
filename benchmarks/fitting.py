"""Fitting distributions, beside SciPy."""

from scipy import stats

from benchmarks.timing import seconds, versus
from windcore import sample_project
from windcore.distributions.estimators import mle
from windcore.distributions.histogram import SpeedSample


def main() -> None:
    """Run the benchmarks."""
    speeds = sample_project().site.station.values("Spd80mN")
    ours = seconds(lambda: mle(SpeedSample.of(speeds)), 21)
    peer = seconds(lambda: stats.weibull_min.fit(speeds, floc=0))
    versus("Likelihood fit against scipy.stats.weibull_min.fit", ours, peer, 25)
