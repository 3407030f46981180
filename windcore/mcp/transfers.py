"""The classical relations between a reference's speed x and the site's speed y."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from windcore.station import Floats


class Transfer(Protocol):
    """A fitted relation. Those that add scatter draw it from `rng`."""

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats: ...


@dataclass(frozen=True)
class Line:
    """y = slope·x + offset."""

    slope: float
    offset: float

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats:
        return self.slope * x + self.offset

    def __str__(self) -> str:
        return f"slope {self.slope:.3f}, offset {round(self.offset, 3) + 0:.3f} m/s"


def _through_means(slope: float, x: Floats, y: Floats) -> Line:
    return Line(float(slope), float(y.mean() - slope * x.mean()))


def _covariance(x: Floats, y: Floats) -> float:
    return float(np.mean((x - x.mean()) * (y - y.mean())))


def least_squares(x: Floats, y: Floats) -> Line:
    """Ordinary least squares."""
    return _through_means(_covariance(x, y) / x.var(), x, y)


def variance_ratio(x: Floats, y: Floats) -> Line:
    """The line that keeps the site's mean and variance: slope σᵧ/σₓ."""
    return _through_means(y.std() / x.std(), x, y)
