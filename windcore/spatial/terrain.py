"""Elevation and roughness between the masts."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import scipy

from windcore.spatial.settings import Grid
from windcore.station import Floats

# From places (rows of x and y) to a value at each.
Surface: TypeAlias = Callable[[Floats], Floats]
# Masts spread less than this share across their line fix no slope across it.
IN_LINE = 0.02


def plane(places: Floats, values: Floats) -> Surface:
    """The least-squares plane; level across the line of masts that stand in one."""
    centre, mean = places.mean(axis=0), values.mean()
    slopes = np.linalg.lstsq(places - centre, values - mean, rcond=IN_LINE)[0]
    return lambda wanted: mean + (wanted - centre) @ slopes


def inverse_distance(places: Floats, values: Floats) -> Surface:
    """The mean of the values weighted by 1/d², in any number of dimensions."""

    def surface(wanted: Floats) -> Floats:
        total, weights = np.zeros((2, len(wanted)))
        for place, value in zip(places, values, strict=True):
            weight = 1 / np.maximum(np.sum((wanted - place) ** 2, axis=1), 1e-12)
            total, weights = total + weight * value, weights + weight
        return total / weights

    return surface


def gridded(grid: Grid, to_source: Callable[[Floats], Floats]) -> Surface:
    """Bilinear in a grid, and held at its edge beyond it."""
    x, y = grid.x.values, grid.y.values
    inside = scipy.interpolate.RegularGridInterpolator((x, y), np.array(grid.rows).T)
    return lambda wanted: inside(np.clip(to_source(wanted), (x[0], y[0]), (x[-1], y[-1])))
