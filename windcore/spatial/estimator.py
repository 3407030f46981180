"""The UPD estimator: kernel (d² + s²)^(p/2), with a drift in 1, elevation and roughness.

The paper couples k and c through a 2×2 matrix. It cancels, so one set of weights serves both.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import scipy

from windcore.errors import WindcoreError
from windcore.spatial import terrain
from windcore.spatial.region import Region
from windcore.station import Floats

DRIFT_NAMES = ("elevation", "roughness")
_WORST_CONDITION = 1e12
_CHUNK = 20_000


@dataclass(frozen=True, eq=False)
class Estimates:
    """For each place (rows) and for k and c (columns): the estimate, and its error Σ|λᵢ|·|Uᵢ − U|.

    The paper's second error is that times `distance_error`, the standard error of the distances.
    """

    values: Floats
    errors: Floats
    distance_error: float


class Estimator:
    """The system [A F; Fᵀ 0] for some points.

    Lengths and drift terms are scaled to about 1, which leaves the weights as they are and lets one
    limit on the condition number serve a farm and a country alike.
    """

    def __init__(self, places: Floats, values: Floats, ground: Floats):
        self.places, self.values = places, values
        self._distances = scipy.spatial.distance.pdist(places)
        self.length = float(self._distances.max(initial=0)) or 1.0
        self._centre, spread = ground.mean(axis=0), ground.std(axis=0)
        self._spread = np.where(spread > 1e-9 * (1 + np.abs(self._centre)), spread, np.inf)
        self.kept: list[int] = []
        for term in range(ground.shape[1]):
            self.kept.append(term)
            drift = self.drift(ground)
            # A term that nearly repeats the others would be extrapolated wildly.
            strengths = np.linalg.svd(drift, compute_uv=False)
            if len(strengths) < drift.shape[1] or strengths[-1] < terrain.IN_LINE * strengths[0]:
                self.kept.pop()
        self._drift = self.drift(ground)

    @property
    def notes(self) -> list[str]:
        """A note for each drift term that the points cannot determine."""
        dropped = (name for term, name in enumerate(DRIFT_NAMES) if term not in self.kept)
        return [
            f"The points cannot determine an effect of {name}, so it is left out."
            for name in dropped
        ]

    def drift(self, ground: Floats) -> Floats:
        """The drift terms at some places."""
        return np.c_[np.ones(len(ground)), ((ground - self._centre) / self._spread)[:, self.kept]]

    def _kernel(self, nodes: Floats, s: float, p: float | Floats) -> Floats:
        squares = scipy.spatial.distance.cdist(nodes, self.places, "sqeuclidean")
        return ((squares + s * s) / self.length**2) ** (np.asarray(p)[..., None, None] / 2)

    def solvers(self, s: float, p: Floats) -> Floats:
        """For each p, the matrix that turns a place's kernel and drift values into its weights λ.

        It is all NaN where the system is ill-conditioned.
        """
        points, terms = self._drift.shape
        systems = np.zeros((len(p), points + terms, points + terms))
        systems[:, :points, :points] = self._kernel(self.places, s, p)
        systems[:, :points, points:], systems[:, points:, :points] = self._drift, self._drift.T
        strengths = np.abs(np.linalg.eigvalsh(systems))
        sound = strengths.max(axis=1) < _WORST_CONDITION * strengths.min(axis=1)
        found = np.full((len(p), points, points + terms), np.nan)
        found[sound] = np.linalg.inv(systems[sound])[:, :points]
        return found

    def estimate(self, nodes: Floats, ground: Floats, s: float, p: float) -> Estimates:
        """k and c at some places, given the ground under them."""
        solver = self.solvers(s, np.array([p]))[0]
        if np.isnan(solver).any():
            raise WindcoreError(
                f"With s = {s:g} and p = {p:g} the system is ill-conditioned. Move p away from 2, "
                "or lower s."
            )
        values, errors = np.empty((2, len(nodes), 2))
        for start in range(0, len(nodes), _CHUNK):
            rows = slice(start, start + _CHUNK)
            weights = np.c_[self._kernel(nodes[rows], s, p), self.drift(ground[rows])] @ solver.T
            values[rows] = weights @ self.values
            errors[rows] = np.einsum(
                "ni,niv->nv", np.abs(weights), np.abs(self.values - values[rows, None])
            )
        distances = np.hypot(self._distances, s)
        spread = distances.std(ddof=1) / np.sqrt(len(distances)) if len(distances) > 1 else 0.0
        return Estimates(values, errors, float(spread))


def leave_out(region: Region, s: float, p: float) -> dict[tuple[str, str], Floats]:
    """The root mean square error in k and c on what was left out: by what, and by which method.

    Leaving out one point keeps its mast's other heights, and so flatters both methods.
    """
    mast = np.unique(region.places[:, :2], axis=0, return_inverse=True)[1]
    found = {}
    for name, group in {"One point": np.arange(len(mast)), "One whole mast": mast}.items():
        upd, idw = np.full((2, *region.values.shape), np.nan)
        for out in (group == number for number in np.unique(group)):
            places, values = region.places[~out], region.values[~out]
            idw[out] = np.column_stack(
                [terrain.inverse_distance(places, v)(region.places[out]) for v in values.T]
            )
            with suppress(WindcoreError):
                rest = Estimator(places, values, region.ground[~out])
                upd[out] = rest.estimate(region.places[out], region.ground[out], s, p).values
        for method, estimates in {"UPD": upd, "Inverse distance": idw}.items():
            found[name, method] = np.sqrt(np.mean((estimates - region.values) ** 2, axis=0))
    return found
