"""The UPD search, beside plain vectorised NumPy."""

import tracemalloc

import numpy as np

from benchmarks.timing import report, seconds, versus
from windcore.spatial.estimator import Estimator
from windcore.spatial.region import Region, nodes_of
from windcore.spatial.search import Search, search
from windcore.spatial.settings import EXAMPLE, Axis, MapSettings
from windcore.station import Floats


def plain_numpy(region: Region, s: Floats, p: Floats) -> Floats:
    """For each pair: the spread, the mean error, and the least and greatest k and c."""
    nodes = nodes_of(*(axis.values for axis in region.mesh))
    drift, at_nodes = (np.c_[np.ones(len(g)), g] for g in (region.ground, region.ground_at(nodes)))
    among, to_nodes = (
        ((region.places[:, None] - own) ** 2).sum(axis=2) for own in (region.places, nodes)
    )
    found = np.empty((len(s), len(p), 6))
    for i, j in np.ndindex(len(s), len(p)):
        system = np.block([[(among + s[i] ** 2) ** (p[j] / 2), drift], [drift.T, np.zeros((3, 3))]])
        sides = np.vstack([(to_nodes + s[i] ** 2) ** (p[j] / 2), at_nodes.T])
        weights = np.linalg.inv(system)[:-3] @ sides
        estimates = region.values.T @ weights
        errors = np.abs(weights) * np.abs(region.values.T[:, :, None] - estimates[:, None])
        extremes = *estimates.min(axis=1), *estimates.max(axis=1)
        found[i, j] = estimates.std(axis=1).mean(), errors.sum(axis=1).mean(), *extremes
    return found


def ours(settings: MapSettings) -> Search:
    """The whole search, from the points."""
    region = Region.of(settings)
    nodes = nodes_of(*(axis.values for axis in region.mesh))
    estimator = Estimator(region.places, region.values, region.ground)
    return search(estimator, nodes, region.ground_at(nodes), settings.s, settings.p)


def _peak_mb(settings: MapSettings) -> float:
    tracemalloc.start()
    ours(settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> None:
    """Run the benchmarks."""
    paper = MapSettings(points=EXAMPLE)
    peer = seconds(lambda: plain_numpy(Region.of(paper), paper.s.values, paper.p.values), 1, False)
    versus("2,000 pairs × 25,000 nodes against NumPy", seconds(lambda: ours(paper)), peer, 8)
    report("Peak memory of its arrays", _peak_mb(paper), "MB")
    report(
        "The same at ten times the nodes",
        _peak_mb(paper.but(z=Axis(low=0, high=50, count=100))),
        "MB",
        at_most=100,
    )
