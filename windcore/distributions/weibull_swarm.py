"""Fitting k and c to a histogram by particle swarm (Sandoval)."""

from collections.abc import Callable

import numpy as np

from windcore.distributions.histogram import SpeedSample
from windcore.kernels import fast_exp, kernel
from windcore.station import Floats
from windcore.swarm.engine import SwarmRun, minimise
from windcore.swarm.schedules import SwarmSettings

LOWER, UPPER = (0.01, 0.01), (20.0, 20.0)
_LANES = 8


@kernel(fastmath=True)
def cost(point: Floats, data: Floats) -> float:
    """½Σ(observed density − f(bin centre))² at `point` = (k, c), for `data` from `pack`."""
    k, log_c = point[0], np.log(point[1])
    bins = np.uint64(len(data) // 3)
    total = 0.0
    for i in range(bins):
        power = fast_exp(k * (data[i] - log_c))
        # The cap keeps the square clear of subnormal numbers, which are very slow.
        fitted = k * data[bins + i] * max(power * fast_exp(-min(power, 200.0)), 1e-100)
        total += (data[bins + bins + i] - fitted) ** 2
    return 0.5 * total


@kernel()
def cost_grid(axis: Floats, data: Floats) -> Floats:
    """The cost with each value of `axis` as c (rows) and as k (columns)."""
    costs, point = np.empty((len(axis), len(axis))), np.empty(2)
    for row in range(len(axis)):
        for column in range(len(axis)):
            point[0], point[1] = axis[column], axis[row]
            costs[row, column] = cost(point, data)
    return costs


def pack(sample: SpeedSample) -> Floats:
    """ln v, 1/v and the observed density, padded with empty bins to fill the vector registers."""
    columns = np.array([np.log(sample.centres), 1 / sample.centres, sample.density])
    return np.pad(columns, ((0, 0), (0, -columns.shape[1] % _LANES))).ravel()


def run(
    sample: SpeedSample, settings: SwarmSettings, watch: Callable[[Floats], bool] | None = None
) -> SwarmRun:
    """Search 0 < k, c ≤ 20. The run's points are (k, c)."""
    return minimise(cost, LOWER, UPPER, settings, data=pack(sample), watch=watch)
