"""The points and the ground, made fit for the estimator, and the mesh laid over them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import scipy

from windcore.errors import WindcoreError
from windcore.spatial import terrain
from windcore.spatial.settings import Axis, Grid, MapSettings, Point
from windcore.spatial.terrain import Surface
from windcore.station import Floats, Mask

MAX_NODES = 2_000_000
_METRES_A_DEGREE = 111_195.0
_MIN_POINTS = 3
_GROUND = ("elevation", "roughness")


@dataclass(frozen=True, eq=False)
class Region:
    """Distinct points: `places` (x, y, z), `values` (k, c) and `ground` (elevation, roughness).

    Geographic points are taken to metres east and north of their centre.
    """

    places: Floats
    values: Floats
    ground: Floats
    surfaces: tuple[Surface, Surface]
    mesh: tuple[Axis, Axis, Axis]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, settings: MapSettings) -> Self:
        """Merge repeated points, lay out the ground and the mesh, and note every reduction."""
        given = pd.DataFrame(
            map(dict, settings.points), columns=list(Point.model_fields), dtype=float
        )
        points, notes = given.groupby(["x", "y", "z"], as_index=False, sort=False).mean(), []
        if repeats := len(given) - len(points):
            notes.append(
                f"{repeats} repeated point{'s' * (repeats > 1)}: the mean of each place is used."
            )
        source = points[["x", "y"]].to_numpy()
        if len(points) < _MIN_POINTS:
            raise WindcoreError(
                f"A map needs at least {_MIN_POINTS} different points, and there are {len(points)}."
            )
        if len(np.unique(source, axis=0)) < 2:
            raise WindcoreError(
                "All the points are on one mast, which says nothing of other places. Add a "
                "second mast."
            )
        origin, scale = np.zeros(2), np.ones(2)
        if settings.geographic:
            origin = source.mean(axis=0)
            scale = _METRES_A_DEGREE * np.array([np.cos(np.radians(origin[1])), 1])
            notes.append(
                f"x and y are metres east and north of latitude {origin[1]:.5f}, longitude "
                f"{origin[0]:.5f}."
            )
        flat, ground, surfaces = (
            (source - origin) * scale,
            points[list(_GROUND)].to_numpy().copy(),
            [],
        )
        places = np.c_[flat, points["z"]]
        mesh = _mesh(places, settings, notes)
        corners = (
            np.array([[axis.low for axis in mesh[:2]], [axis.high for axis in mesh[:2]]]) / scale
            + origin
        )
        for i, name in enumerate(_GROUND):
            if grid := getattr(settings, name):
                _check_cover(grid, source, corners, notes)
                surfaces.append(terrain.gridded(grid, lambda wanted: wanted / scale + origin))
                ground[:, i] = surfaces[i](flat)
                continue
            surfaces.append(
                (terrain.plane if settings.terrain == "plane" else terrain.inverse_distance)(
                    flat, ground[:, i]
                )
            )
            if np.abs(surfaces[i](flat) - ground[:, i]).max() > 0.1 * np.ptp(ground[:, i]) + 1e-9:
                notes.append(
                    f"A plane fits the {name} poorly, so the map misses its masts; interpolate it "
                    "instead."
                )
        if _in_line(flat):
            notes.append(
                "The masts stand in a line, so all of the map beside that line is extrapolated."
            )
        return cls(
            places,
            points[["k", "c"]].to_numpy(),
            ground,
            (surfaces[0], surfaces[1]),
            mesh,
            tuple(notes),
        )

    @property
    def masts(self) -> Floats:
        """The distinct x and y."""
        return np.unique(self.places[:, :2], axis=0)

    @property
    def outline(self) -> Floats:
        """The corners of the area between the masts, in order; its two ends if that is a line."""
        masts = self.masts
        return (
            masts[[0, -1]] if _in_line(masts) else masts[scipy.spatial.ConvexHull(masts).vertices]
        )

    def ground_at(self, nodes: Floats) -> Floats:
        """Elevation and roughness under some places."""
        return np.column_stack([surface(nodes[:, :2]) for surface in self.surfaces])

    def extrapolated(self, nodes: Floats) -> Mask:
        """Which places lie outside the masts' outline, or above or below all the points."""
        outline, heights = self.outline, self.places[:, 2]
        outside = (nodes[:, 2] < heights.min()) | (nodes[:, 2] > heights.max()) | (len(outline) < 3)
        for start, edge in zip(outline, np.roll(outline, -1, axis=0) - outline, strict=True):
            offset = nodes[:, :2] - start
            outside |= edge[0] * offset[:, 1] - edge[1] * offset[:, 0] < -1e-6
        return outside


def nodes_of(x: Floats, y: Floats, z: Floats) -> Floats:
    """Every combination as a row of x, y, z; x changes fastest, and z slowest."""
    return np.column_stack([part.ravel() for part in reversed(np.meshgrid(z, y, x, indexing="ij"))])


def _in_line(flat: Floats) -> bool:
    lengths = np.linalg.svd(flat - flat.mean(axis=0), compute_uv=False)
    return bool(lengths[-1] < terrain.IN_LINE * lengths[0])


def _mesh(places: Floats, settings: MapSettings, notes: list[str]) -> tuple[Axis, Axis, Axis]:
    low, high = places.min(axis=0), places.max(axis=0)
    margin = (high - low)[:2].max() / 8
    x = settings.x or Axis(low=low[0] - margin, high=high[0] + margin, count=50)
    y = settings.y or Axis(low=low[1] - margin, high=high[1] + margin, count=50)
    if low[2] == high[2]:
        notes.append(f"All the points are at {low[2]:g} m, so the map is for that height alone.")
        z = Axis(low=low[2], high=low[2], count=1)
    else:
        z = settings.z or Axis(low=low[2], high=1.25 * high[2], count=10)
    if min(x.count, y.count) < 2 or z.low < 0:
        raise WindcoreError(
            "The mesh needs two or more nodes along x and y, and heights from 0 up."
        )
    if (nodes := x.count * y.count * z.count) > MAX_NODES:
        raise WindcoreError(f"The mesh has {nodes:,} nodes, and the limit is {MAX_NODES:,}.")
    return x, y, z


def _check_cover(grid: Grid, source: Floats, corners: Floats, notes: list[str]) -> None:
    def covers(places: Floats) -> bool:
        return bool(
            ((places >= (grid.x.low, grid.y.low)) & (places <= (grid.x.high, grid.y.high))).all()
        )

    if not covers(source):
        raise WindcoreError(
            f"{grid.name} covers x {grid.x.low:g} to {grid.x.high:g} and y {grid.y.low:g} to "
            f"{grid.y.high:g}, which leaves out a mast. Load a grid in the points' coordinates."
        )
    if not covers(corners):
        notes.append(f"The map reaches beyond {grid.name}, whose edge values are used there.")
