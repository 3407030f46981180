"""The search over s and p."""

from dataclasses import dataclass

import joblib
import numpy as np

from windcore.errors import WindcoreError
from windcore.kernels import fast_exp, kernel
from windcore.progress import Progress, silent
from windcore.spatial.estimator import Estimator
from windcore.spatial.settings import Axis
from windcore.station import Floats, Mask

_BLOCK = 256  # Nodes at a time: their kernels and weights then stay in the fastest cache.


@dataclass(frozen=True, eq=False)
class Search:
    """Each s (rows) and p (columns), NaN where ill-conditioned.

    `miss_percent` is how far the mesh's extremes of k and c lie from the data's, at worst. `spread`
    is the mean of the mesh's two deviations, and `mean_error` that of its two mean errors.
    """

    s: Floats
    p: Floats
    miss_percent: Floats
    spread: Floats
    mean_error: Floats

    @property
    def skipped(self) -> int:
        """The number of ill-conditioned pairs."""
        return int(np.isnan(self.spread).sum())

    def feasible(self, tolerance_percent: float) -> Mask:
        """The pairs whose extremes are within the tolerance."""
        return self.miss_percent < tolerance_percent

    def ranked(self, tolerance_percent: float) -> list[tuple[int, int]]:
        """The feasible pairs, best first; if there are none, all pairs, nearest to feasible first.

        A p ranks by its greatest feasible spread, and its values of s by least mean error. Least
        error alone would choose a flat field.
        """
        feasible = self.feasible(tolerance_percent)
        rows, columns = np.nonzero(feasible if feasible.any() else np.isfinite(self.spread))
        widest = np.where(feasible, self.spread, 0).max(axis=0)[columns]
        keys = (
            (self.mean_error[rows, columns], columns, -widest)
            if feasible.any()
            else (self.miss_percent[rows, columns],)
        )
        return [(int(rows[i]), int(columns[i])) for i in np.lexsort(keys)]


@kernel(fastmath=True, inline="always")
def _weigh(weight: Floats, row: Floats, terms: Floats, size: int) -> None:
    """weight = row · terms, four rows at a time to save trips to memory."""
    for j in range(0, len(row), 4):
        a, b, c, d = row[j], row[j + 1], row[j + 2], row[j + 3]
        one, two, three, four = terms[j], terms[j + 1], terms[j + 2], terms[j + 3]
        keep = 1.0 if j else 0.0
        for n in range(size):
            weight[n] = keep * weight[n] + a * one[n] + b * two[n] + c * three[n] + d * four[n]


@kernel(fastmath=True)
def _sweep(
    places: Floats,
    values: Floats,
    nodes: Floats,
    drift: Floats,
    solvers: Floats,
    s: float,
    first: float,
    step: float,
) -> Floats:
    """For one s and each p, and for k and c: the mesh's least, greatest, sum, squares and error.

    With evenly spaced p each kernel is the one before times a fixed factor, so no power is taken
    inside the loop over p. `solvers` is padded to a multiple of four columns.
    """
    points, count = len(places), len(solvers)
    totals = np.zeros((count, 2, 5))
    totals[:, :, 0], totals[:, :, 1] = 1e300, -1e300
    terms, factors = np.zeros((solvers.shape[2], _BLOCK)), np.zeros((points, _BLOCK))
    weights, estimate = np.zeros((points, _BLOCK)), np.zeros(_BLOCK)
    for start in range(0, len(nodes), _BLOCK):
        size = min(_BLOCK, len(nodes) - start)
        for n in range(size):
            for t in range(drift.shape[1]):
                terms[points + t, n] = drift[start + n, t]
            for i in range(points):
                square = s * s
                for axis in range(3):
                    square += (nodes[start + n, axis] - places[i, axis]) ** 2
                factors[i, n] = 0.5 * np.log(square) if square > 0 else -1e300
        for i in range(points):
            term, factor = terms[i], factors[i]
            for n in range(size):
                present = 1.0 if factor[n] > -1e299 else 0.0
                term[n], factor[n] = (
                    present * fast_exp(first * factor[n]),
                    fast_exp(step * factor[n]),
                )
        for q in range(count):
            for i in range(points):
                _weigh(weights[i], solvers[q, i], terms, size)
            for v in range(2):
                estimate[:] = 0.0
                for i in range(points):
                    weight, value = weights[i], values[i, v]
                    for n in range(size):
                        estimate[n] += value * weight[n]
                total = squares = error = 0.0
                for i in range(points):
                    weight, value = weights[i], values[i, v]
                    for n in range(size):
                        error += abs(weight[n] * (value - estimate[n]))
                least, greatest, beyond = totals[q, v, 0], totals[q, v, 1], 0
                for n in range(size):
                    total += estimate[n]
                    squares += estimate[n] * estimate[n]
                    beyond += (estimate[n] < least) | (estimate[n] > greatest)
                if beyond:  # Counting runs on vector registers, and a running minimum does not.
                    totals[q, v, 0] = min(least, estimate[:size].min())
                    totals[q, v, 1] = max(greatest, estimate[:size].max())
                totals[q, v, 2] += total
                totals[q, v, 3] += squares
                totals[q, v, 4] += error
            for i in range(points):
                term, factor = terms[i], factors[i]
                for n in range(size):
                    term[n] *= factor[n]
    return totals


def search(
    estimator: Estimator,
    nodes: Floats,
    ground: Floats,
    s: Axis,
    p: Axis,
    progress: Progress = silent,
) -> Search:
    """Estimate the whole mesh for every pair. Memory does not grow with the number of pairs."""
    # In a scattered order, the first blocks already come close to the extremes.
    order = np.random.default_rng(0).permutation(len(nodes))
    length, values = estimator.length, estimator.values
    geometry = (
        estimator.places / length,
        values,
        nodes[order] / length,
        estimator.drift(ground)[order],
    )
    arrays = [np.array(array, dtype=float, order="C") for array in geometry]
    step = (p.high - p.low) / max(p.count - 1, 1)

    def one(smoothing: float) -> Floats:
        solvers = estimator.solvers(smoothing, p.values)
        padded = np.pad(np.nan_to_num(solvers), ((0, 0), (0, 0), (0, -solvers.shape[2] % 4)))
        totals = _sweep(*arrays, padded, smoothing / length, p.low, step)
        return np.where(np.isnan(solvers[:, :1, :1]), np.nan, totals)

    rows: list[Floats] = []
    with joblib.Parallel(-1, backend="threading") as parallel:
        for batch in np.array_split(s.values, -(-s.count // joblib.cpu_count())):
            progress(len(rows) / s.count, f"s = {batch[0]:.3g}")
            rows += parallel(joblib.delayed(one)(float(smoothing)) for smoothing in batch)
    least, greatest, total, squares, error = np.moveaxis(np.array(rows), -1, 0)
    if np.isnan(total).all():
        raise WindcoreError(
            "Every pair of s and p is ill-conditioned. Are some points almost at one place?"
        )
    miss = np.maximum(
        np.abs(least / values.min(axis=0) - 1), np.abs(greatest / values.max(axis=0) - 1)
    )
    deviation = np.sqrt(np.maximum(squares / len(nodes) - (total / len(nodes)) ** 2, 0))
    return Search(
        s.values,
        p.values,
        100 * miss.max(axis=2),
        deviation.mean(axis=2),
        error.mean(axis=2) / len(nodes),
    )
