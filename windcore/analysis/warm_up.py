"""Running every kernel once, which compiles it or loads it from disk."""

from windcore.distributions import weibull_swarm
from windcore.distributions.histogram import SpeedSample
from windcore.swarm.schedules import SCHEDULES, SwarmSettings
from windcore.turbines.power import power_kw
from windcore.turbines.turbine import PowerCurve


def compile_kernels() -> None:
    """Use each kernel on a tiny input."""
    power_kw(PowerCurve(speeds_ms=(3, 12), power_kw=(0, 1)), [8.0], 1.2)
    for schedule in SCHEDULES:
        weibull_swarm.run(SpeedSample.of([1, 2, 4]), SwarmSettings(iterations=1, schedule=schedule))
