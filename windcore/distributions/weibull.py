"""The Weibull distribution, and the quantities that follow from k and c."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import scipy
from numpy.typing import ArrayLike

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
    """A Weibull distribution, with the location at 0.

    Attributes:
        k: Shape. The higher it is, the steadier the wind.
        c: Scale, in m/s.
    """

    k: float
    c: float

    def pdf(self, speed: ArrayLike) -> Floats:
        """The probability density: (k/c)(v/c)^(k−1)·exp(−(v/c)^k).

        Args:
            speed: In m/s.

        Returns:
            The density at each speed, per m/s.

        Example:
            >>> round(float(Weibull(2, 8).pdf(8)), 4)  # 1/(4e)
            0.092
        """
        scaled = np.maximum(np.divide(speed, self.c), 1e-12)
        with np.errstate(over="ignore"):
            return self.k / self.c * np.exp((self.k - 1) * np.log(scaled) - scaled**self.k)

    def cdf(self, speed: ArrayLike) -> Floats:
        """The cumulative distribution: 1 − exp(−(v/c)^k).

        Args:
            speed: In m/s.

        Returns:
            The share of time at or below each speed.

        Example:
            >>> round(float(Weibull(2, 8).cdf(8)), 4)  # 1 − 1/e
            0.6321
        """
        with np.errstate(over="ignore"):
            return -np.expm1(-((np.maximum(speed, 0.0) / self.c) ** self.k))

    def moment(self, order: int) -> float:
        """The mean of vⁿ: cⁿ·Γ(1 + n/k).

        Args:
            order: The power n.

        Returns:
            The moment, in (m/s)ⁿ.

        Example:
            >>> Weibull(2, 8).moment(2)
            64.0
        """
        return float(self.c**order * scipy.special.gamma(1 + order / self.k))

    def __str__(self) -> str:
        return f"Weibull (k {self.k:.2f}, c {self.c:.2f} m/s)"


def mean(k: ArrayLike, c: ArrayLike) -> Floats:
    """The mean speed: c·Γ(1 + 1/k).

    Args:
        k: Shape.
        c: Scale, in m/s.

    Returns:
        The mean, in m/s.

    Example:
        >>> round(float(mean(2, 8)), 2)  # 4√π
        7.09
    """
    return c * scipy.special.gamma(1 + np.divide(1, k))


def deviation(k: ArrayLike, c: ArrayLike) -> Floats:
    """The standard deviation of the speed: c·√(Γ(1 + 2/k) − Γ²(1 + 1/k)).

    Args:
        k: Shape.
        c: Scale, in m/s.

    Returns:
        The standard deviation, in m/s.

    Example:
        >>> round(float(deviation(2, 8)), 3)  # 8√(1 − π/4)
        3.706
    """
    return c * np.sqrt(
        scipy.special.gamma(1 + np.divide(2, k)) - scipy.special.gamma(1 + np.divide(1, k)) ** 2
    )


def mode(k: ArrayLike, c: ArrayLike) -> Floats:
    """The most frequent speed: c·((k − 1)/k)^(1/k), or 0 for k ≤ 1.

    Args:
        k: Shape.
        c: Scale, in m/s.

    Returns:
        The mode, in m/s.

    Example:
        >>> round(float(mode(2, 8)), 3)  # 8/√2
        5.657
    """
    return c * np.maximum(1 - np.divide(1, k), 0.0) ** np.divide(1, k)


def speed_of_most_energy(k: ArrayLike, c: ArrayLike) -> Floats:
    """The speed that carries most energy: c·((k + 2)/k)^(1/k).

    Args:
        k: Shape.
        c: Scale, in m/s.

    Returns:
        That speed, in m/s.

    Example:
        >>> round(float(speed_of_most_energy(2, 8)), 3)  # 8√2
        11.314
    """
    return c * (1 + np.divide(2, k)) ** np.divide(1, k)


def power_density(k: ArrayLike, c: ArrayLike, density: float = STANDARD_DENSITY) -> Floats:
    """The mean power in the wind through a square metre: ½ρc³·Γ(1 + 3/k).

    Args:
        k: Shape.
        c: Scale, in m/s.
        density: Of the air, in kg/m³.

    Returns:
        The power density, in W/m².

    Example:
        >>> float(power_density(3, 10, 1.2))
        600.0
    """
    return 0.5 * density * np.power(c, 3) * scipy.special.gamma(1 + np.divide(3, k))


def justus(mean_ms: float, variation: float) -> Weibull:
    """Justus's empirical estimate: k = (σ/v̄)^−1.086, and c = v̄/Γ(1 + 1/k).

    Args:
        mean_ms: The mean speed v̄.
        variation: The standard deviation σ divided by the mean.

    Returns:
        The distribution.

    Example:
        >>> justus(6.0, 1.0)  # An exponential distribution has σ = v̄.
        Weibull(k=1.0, c=6.0)
    """
    k = variation**-1.086
    return Weibull(k, float(mean_ms / scipy.special.gamma(1 + 1 / k)))
