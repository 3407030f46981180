"""Directions made ready for fitting, and the settings of the fit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
from pydantic import Field

from windcore import circular
from windcore.distributions import von_mises
from windcore.errors import WindcoreError
from windcore.settings import Settings
from windcore.station import Floats
from windcore.swarm.schedules import SwarmSettings
from windcore.wind import Usage

MAX_COMPONENTS = 8
THESIS_TARGET = 22.362
_THESIS_CLASSES, _DEFAULT_CLASSES = 14, 36


class DirectionSettings(Settings):
    """`components` of None are chosen by BIC. `thesis` has 14 classes, and κ up to 700."""

    preset: Literal["default", "thesis"] = "default"
    components: int | None = Field(default=None, ge=1, le=MAX_COMPONENTS)
    swarm: SwarmSettings = SwarmSettings(particles=50, iterations=2000)


THESIS = DirectionSettings(
    preset="thesis",
    components=7,
    swarm=SwarmSettings(
        particles=100, iterations=50_500, schedule="adaptive", target=THESIS_TARGET
    ),
)
PRESETS = {"default": DirectionSettings(), "thesis": THESIS}


@dataclass(frozen=True, eq=False)
class DirectionSample:
    """The directions of the records that are not calm: as distinct values, and in equal classes."""

    values_deg: Floats
    value_counts: Floats
    edges_deg: Floats
    counts: Floats
    thesis: bool
    usage: Usage
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, speed: Floats, direction: Floats, calm_ms: float = 0.5, thesis: bool = False
    ) -> Self:
        """Count the directions into 36 classes, or as many as the vane's resolution supports."""
        valid = np.isfinite(speed)
        windy = (speed >= calm_ms) & (speed > 0)
        used = direction[windy & np.isfinite(direction)] % 360
        if not used.size:
            raise WindcoreError("No record above the calm threshold has a direction.")
        left_out = {
            "calm": int((valid & ~windy).sum()),
            "without a direction": int(windy.sum()) - used.size,
            "missing or excluded": int((~valid).sum()),
        }
        step, notes = circular.reporting_step(used), []
        classes = _THESIS_CLASSES if thesis else min(_DEFAULT_CLASSES, round(360 / (step or 1)))
        width = 360 / classes
        first = 0.0 if thesis else (np.ceil(-width / 2 / step) - 0.5) * step if step else -width / 2
        if step > 1 and not thesis:
            notes.append(f"Directions come in steps of {step:g}°, so class edges lie between them.")
        counts = np.bincount(((used - first) // width).astype(int) % classes, minlength=classes)
        values, value_counts = np.unique(used, return_counts=True)
        if len(values) > 360:  # A degree is far finer than any class, and bounds the cost of EM.
            values, value_counts = np.unique(used.round() % 360, return_counts=True)
        edges, usage = first + width * np.arange(classes + 1), Usage(used.size, left_out)
        weights = value_counts.astype(float)
        return cls(values, weights, edges, counts.astype(float), thesis, usage, tuple(notes))

    @property
    def max_kappa(self) -> float:
        """The thesis's limit, or else a deviation of half a class: the narrowest they can show."""
        return von_mises.KAPPA_LIMIT if self.thesis else (len(self.counts) / np.pi) ** 2

    @property
    def centres_deg(self) -> Floats:
        """The middle of each class."""
        return (self.edges_deg[:-1] + self.edges_deg[1:]) / 2

    @property
    def density(self) -> Floats:
        """The observed probability density in each class, per degree."""
        return self.counts / self.counts.sum() / np.diff(self.edges_deg)

    @cached_property
    def packed(self) -> Floats:
        """The classes as the χ² kernel takes them."""
        return von_mises.pack(self.edges_deg, self.counts)

    def degrees_of_freedom(self, components: int) -> int:
        """The classes, less one for the total and one for each free parameter."""
        return len(self.counts) - 1 - (3 * components - 1)
