"""The Weibull distribution, and the quantities that follow from k and c."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma

from windcore.station import Floats
from windcore.wind import STANDARD_DENSITY


class SpeedModel(Protocol):
    """A distribution of the speeds above zero."""

    def pdf(self, speed: ArrayLike) -> Floats:
        """The probability density, per m/s."""

    def cdf(self, speed: ArrayLike) -> Floats:
        """The share of time at or below a speed."""

    def moment(self, order: int) -> float:
        """The mean of vⁿ."""


@dataclass(frozen=True)
class Weibull:
    """Shape `k` and scale `c` (m/s), with the location at 0."""

    k: float
    c: float

    def pdf(self, speed: ArrayLike) -> Floats:
        """(k/c)(v/c)^(k−1)·exp(−(v/c)^k)."""
        scaled = np.maximum(np.divide(speed, self.c), 1e-12)
        with np.errstate(over="ignore"):
            return self.k / self.c * np.exp((self.k - 1) * np.log(scaled) - scaled**self.k)

    def cdf(self, speed: ArrayLike) -> Floats:
        """1 − exp(−(v/c)^k)."""
        with np.errstate(over="ignore"):
            return -np.expm1(-((np.maximum(speed, 0.0) / self.c) ** self.k))

    def moment(self, order: int) -> float:
        """cⁿ·Γ(1 + n/k)."""
        return float(self.c**order * gamma(1 + order / self.k))

    def __str__(self) -> str:
        return f"Weibull (k {self.k:.2f}, c {self.c:.2f} m/s)"


def mean(k: ArrayLike, c: ArrayLike) -> Floats:
    """c·Γ(1 + 1/k)."""
    return c * gamma(1 + np.divide(1, k))


def deviation(k: ArrayLike, c: ArrayLike) -> Floats:
    """c·√(Γ(1 + 2/k) − Γ²(1 + 1/k))."""
    return c * np.sqrt(gamma(1 + np.divide(2, k)) - gamma(1 + np.divide(1, k)) ** 2)


def mode(k: ArrayLike, c: ArrayLike) -> Floats:
    """c·((k − 1)/k)^(1/k), or 0 for k ≤ 1."""
    return c * np.maximum(1 - np.divide(1, k), 0.0) ** np.divide(1, k)


def speed_of_most_energy(k: ArrayLike, c: ArrayLike) -> Floats:
    """c·((k + 2)/k)^(1/k)."""
    return c * (1 + np.divide(2, k)) ** np.divide(1, k)


def power_density(k: ArrayLike, c: ArrayLike, density: float = STANDARD_DENSITY) -> Floats:
    """½ρc³·Γ(1 + 3/k), in W/m²."""
    return 0.5 * density * np.power(c, 3) * gamma(1 + np.divide(3, k))
