"""The classical relations between a reference's speed x and the site's speed y."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from windcore.distributions.estimators import moments
from windcore.distributions.histogram import SpeedSample
from windcore.distributions.weibull import Weibull
from windcore.station import Floats

_MIN_BIN_PAIRS = 10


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


def speed_ratio(x: Floats, y: Floats) -> Line:
    """The ratio of the means."""
    return Line(float(y.mean() / x.mean()), 0.0)


def orthogonal(x: Floats, y: Floats) -> Line:
    """Total least squares: the principal axis of the cloud."""
    return _through_means(np.tan(np.arctan2(2 * _covariance(x, y), x.var() - y.var()) / 2), x, y)


@dataclass(frozen=True, eq=False)
class Scattered:
    """A line plus a residual drawn from the pairs that are in the same bin of x.

    `residuals` are in order of x, and `starts` holds each bin's first place among them.
    """

    line: Line
    inner_edges: Floats
    starts: np.ndarray
    residuals: Floats

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats:
        cell = np.searchsorted(self.inner_edges, x, side="right")
        return (
            self.line(x, rng)
            + self.residuals[rng.integers(self.starts[cell], self.starts[cell + 1])]
        )

    def __str__(self) -> str:
        bins = len(self.starts) - 1
        return f"{self.line}, with scatter redrawn" + f" in {bins} bins of speed" * (bins > 1)


def _bins(ordered: Floats) -> np.ndarray:
    """The first place of each 1 m/s bin in sorted speeds, and the end. Thin bins are joined."""
    starts = [0]
    for place in np.flatnonzero(np.diff(np.floor(ordered))) + 1:
        if min(place - starts[-1], len(ordered) - place) >= _MIN_BIN_PAIRS:
            starts.append(int(place))
    return np.array([*starts, len(ordered)])


def least_squares_residuals(x: Floats, y: Floats) -> Scattered:
    """Least squares, with its own residuals redrawn and added."""
    line = least_squares(x, y)
    return Scattered(line, np.empty(0), np.array([0, len(x)]), y - line.slope * x - line.offset)


def matrix(x: Floats, y: Floats) -> Scattered:
    """The matrix method: draw y from its observed distribution in the bin of x.

    The draw is moved along the regression line to the exact x, which also serves beyond the range.
    """
    order, line = np.argsort(x), least_squares(x, y)
    x, y = x[order], y[order]
    starts = _bins(x)
    return Scattered(line, np.floor(x[starts[1:-1]]), starts, y - line.slope * x - line.offset)


@dataclass(frozen=True, eq=False)
class Slices:
    """Straight pieces through some points, continued by the ratio at either end."""

    x: Floats
    y: Floats

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats:
        inside = np.clip(x, self.x[0], self.x[-1])
        return np.interp(x, self.x, self.y) * np.where(
            inside > 0, x / np.maximum(inside, 1e-9), 1.0
        )

    def __str__(self) -> str:
        return f"the means of {len(self.x)} slices of speed"


def vertical_slice(x: Floats, y: Floats) -> Slices:
    """The mean of y in each 1 m/s slice of x."""
    order = np.argsort(x)
    starts = _bins(x[order])
    across, up = (
        np.add.reduceat(values[order], starts[:-1]) / np.diff(starts) for values in (x, y)
    )
    return Slices(across, up)


@dataclass(frozen=True)
class DogLeg:
    """A line above the cut-off, and below it a straight leg down to the origin."""

    line: Line
    cut_off: float

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats:
        return self.line(np.maximum(x, self.cut_off), rng) * np.minimum(x / self.cut_off, 1.0)

    def __str__(self) -> str:
        return f"{self.line} above {self.cut_off:.2f} m/s"


def speedsort(x: Floats, y: Floats) -> DogLeg:
    """King and Hurley: sort each series, and fit above the lesser of 4 m/s and half the mean."""
    cut_off, x, y = min(4.0, float(x.mean()) / 2), np.sort(x), np.sort(y)
    above = x >= cut_off
    return DogLeg(
        orthogonal(x[above], y[above]) if np.ptp(x[above]) else speed_ratio(x, y), cut_off
    )


@dataclass(frozen=True)
class WeibullScaling:
    """y = c₂(x/c₁)^(k₁/k₂), which turns one Weibull distribution into the other."""

    reference: Weibull
    site: Weibull

    def __call__(self, x: Floats, rng: np.random.Generator) -> Floats:
        return self.site.c * (np.maximum(x, 0) / self.reference.c) ** (
            self.reference.k / self.site.k
        )

    def __str__(self) -> str:
        return f"{self.reference} to {self.site}"


def weibull_scaling(x: Floats, y: Floats) -> WeibullScaling:
    """Match the distributions, each fitted by moments so that the mean is kept."""
    return WeibullScaling(moments(SpeedSample.of(x)), moments(SpeedSample.of(y)))
