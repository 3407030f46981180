"""Mixtures of von Mises distributions, and their probability in classes of direction."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import i0e, i1e

from windcore.kernels import fast_exp, kernel
from windcore.station import Floats

KAPPA_LIMIT = 700.0
# Below this κ a short Fourier series gives the cumulative distribution; above it, a normal curve
# with corrections does. Both are good to 10⁻⁷ here, and better further away.
_NARROW = 12.0
_HARMONICS = 22
_CORRECTIONS = 8


@dataclass(frozen=True, eq=False)
class VonMisesMixture:
    """Σ wⱼ·exp(κⱼ cos(θ − μⱼ))/(2π I₀(κⱼ))."""

    mean_deg: Floats
    kappa: Floats
    weight: Floats

    def component_densities(self, direction_deg: ArrayLike) -> Floats:
        """Each weighted component's density (rows), per degree."""
        turn = np.radians(np.asarray(direction_deg) - self.mean_deg[:, None])
        scale = self.weight / (360 * i0e(self.kappa))
        return scale[:, None] * np.exp(self.kappa[:, None] * (np.cos(turn) - 1))

    def pdf(self, direction_deg: ArrayLike) -> Floats:
        """The probability density, per degree."""
        return np.asarray(self.component_densities(direction_deg).sum(axis=0))

    def point(self) -> Floats:
        """The mixture as a particle: all μ/2π, then all κ/700, then all weights."""
        return np.r_[self.mean_deg / 360 % 1, self.kappa / KAPPA_LIMIT, self.weight]

    @classmethod
    def from_point(cls, point: Floats) -> "VonMisesMixture":
        """The mixture that a particle stands for."""
        mean, kappa, weight = np.reshape(point, (3, -1))
        return cls(360 * mean % 360, KAPPA_LIMIT * kappa, weight / (weight.sum() or 1.0))

    def class_probabilities(self, edges_deg: Floats) -> Floats:
        """The probability between consecutive edges, which must go once round the circle."""
        data = pack(edges_deg, np.zeros(len(edges_deg) - 1))
        return np.asarray(class_probabilities(self.point(), data))


def kappa_for(resultant: ArrayLike, limit: float = KAPPA_LIMIT) -> Floats:
    """Solve I₁(κ)/I₀(κ) = the mean resultant length by Newton's method, up to a limit."""
    length = np.clip(resultant, 1e-9, i1e(limit) / i0e(limit))
    kappa = length * (2 - length**2) / (1 - length**2)
    for _ in range(4):
        ratio = i1e(kappa) / i0e(kappa)
        kappa = kappa - (ratio - length) / (1 - ratio / kappa - ratio**2)
    return np.minimum(kappa, limit)


def pack(edges_deg: Floats, counts: Floats) -> Floats:
    """A table with a column for each class: its count, then functions of its first edge θ.

    Those are θ/2π, sin(θ/2), cos(θ/2), and sin(nθ)/(nπ) and cos(nθ)/(nπ) for each harmonic.
    """
    edges = np.radians(edges_deg[:-1])
    order = np.arange(1, _HARMONICS + 1)[:, None]
    waves = np.stack([np.sin(order * edges), np.cos(order * edges)], axis=1) / (
        np.pi * order[:, None]
    )
    rows = [counts, edges / (2 * np.pi), np.sin(edges / 2), np.cos(edges / 2)]
    return np.r_[np.ravel(rows), waves.ravel()]


@kernel(fastmath=True, inline="always")
def _add_harmonics(work: Floats, at: int, mean: float, kappa: float, weight: float) -> None:
    """Add w·(Iₙ/I₀)·(cos nμ, sin nμ), with the Bessel ratios by Miller's backward recurrence."""
    scratch, step = at + 2 * _HARMONICS, 2 / max(kappa, 1e-7)
    above, current = 0.0, 1e-100
    for n in range(_HARMONICS + 3, 0, -1):
        work[scratch + n] = current
        above, current = current, above + n * step * current
    turn_cos, turn_sin = np.cos(2 * np.pi * mean), np.sin(2 * np.pi * mean)
    cosine, sine = weight / current, 0.0
    for n in range(_HARMONICS):
        cosine, sine = cosine * turn_cos - sine * turn_sin, sine * turn_cos + cosine * turn_sin
        work[at + 2 * n] += work[scratch + n + 1] * cosine
        work[at + 2 * n + 1] += work[scratch + n + 1] * sine


@kernel(fastmath=True, inline="always")
def _add_narrow(
    work: Floats, data: Floats, classes: int, mean: float, kappa: float, weight: float
) -> None:
    """Add w times the cumulative distribution at each edge.

    With z = 2√κ·sin((θ − μ)/2) the density is φ(z)·Σ aₘz²ᵐ, aₘ = C(2m, m)/(16κ)ᵐ, and each term's
    tail follows from the one before: Qₘ = z²ᵐ⁻¹φ(z) + (2m − 1)Qₘ₋₁.
    """
    half_cos, half_sin = np.cos(np.pi * mean), np.sin(np.pi * mean)
    scale, shrink = 2 * np.sqrt(kappa), 1 / (8 * kappa)
    total = term = 1.0
    for m in range(1, _CORRECTIONS + 1):
        term *= (2 * m - 1) ** 2 / m * shrink
        total += term
    for i in range(classes):
        offset = data[classes + i] - mean
        turns = np.floor(offset + 0.5)
        z = scale * abs(data[2 * classes + i] * half_cos - data[3 * classes + i] * half_sin)
        tail = 0.0
        if z < 7.0:
            moment = tail = 0.5 * math.erfc(z * 0.7071067811865476)
            edge, factor = z * 0.3989422804014327 * fast_exp(-0.5 * z * z), 1.0
            for m in range(1, _CORRECTIONS + 1):
                moment = edge + (2 * m - 1) * moment
                factor *= (2 * m - 1) / m * shrink
                tail += factor * moment
                edge *= z * z
            tail /= total
        work[i] += weight * (turns + (1 - tail if offset > turns else tail))


@kernel(fastmath=True)
def class_probabilities(point: Floats, data: Floats) -> Floats:
    """Each class's probability under a particle, for `data` from `pack`."""
    components, classes = len(point) // 3, len(data) // (4 + 2 * _HARMONICS)
    work = np.zeros(classes + 3 * _HARMONICS + 4)  # Cumulative values, harmonics, scratch.
    total, broad = 1e-300, 0.0
    for j in range(components):
        mean, kappa, weight = (
            point[j],
            KAPPA_LIMIT * point[components + j],
            point[2 * components + j],
        )
        total += weight
        if kappa < _NARROW:
            broad += weight
            _add_harmonics(work, classes, mean, kappa, weight)
        else:
            _add_narrow(work, data, classes, mean, kappa, weight)
    if broad > 0:
        for i in range(classes):
            value = broad * data[classes + i]
            for n in range(_HARMONICS):
                row = (4 + 2 * n) * classes + i
                value += (
                    work[classes + 2 * n] * data[row]
                    - work[classes + 2 * n + 1] * data[row + classes]
                )
            work[i] += value
    work[classes] = work[0] + total
    for i in range(classes):
        work[i] = max((work[i + 1] - work[i]) / total, 0.0)
    return work[:classes]


@kernel(fastmath=True)
def chi_square(point: Floats, data: Floats) -> float:
    """Pearson's Σ(observed − expected)²/expected for a particle."""
    probabilities = class_probabilities(point, data)
    records = total = 0.0
    for i in range(len(probabilities)):
        records += data[i]
    for i in range(len(probabilities)):
        expected = records * max(probabilities[i], 1e-12)
        total += (data[i] - expected) ** 2 / expected
    return total
