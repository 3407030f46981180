"""Speeds made ready for fitting: calms set apart, and bins that suit how they were reported."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from windcore.errors import WindcoreError
from windcore.station import Floats, FrequencyTable
from windcore.wind import Usage

_IMPOSSIBLE_MS = 120.0
_FEW_RECORDS = 200
# Step in m/s, and how far off it a value may lie: archives round converted units to 0.1 m/s.
_REPORTING_STEPS = {
    "whole m/s": (1.0, 1e-6),
    "whole knots": (1852 / 3600, 0.051),
    "steps of 0.5 m/s": (0.5, 1e-6),
    "whole miles per hour": (0.44704, 0.051),
    "whole km/h": (1 / 3.6, 0.051),
    "steps of 0.1 m/s": (0.1, 1e-6),
}


@dataclass(frozen=True, eq=False)
class SpeedSample:
    """The speeds above zero, as distinct values with the share of each, and their histogram.

    `shares` and `bin_shares` each sum to 1. `records` is None for a frequency table.
    """

    values: Floats
    shares: Floats
    edges: Floats
    bin_shares: Floats
    calm_share: float
    records: int | None
    usage: Usage
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, speed: ArrayLike, bin_width_ms: float | None = None) -> Self:
        """From a series. Bins are 1 m/s wide (0.5 at a mean under 2.5 m/s) unless set."""
        speed = np.asarray(speed, dtype=float).ravel()
        values, counts = np.unique(
            speed[(speed > 0) & (speed <= _IMPOSSIBLE_MS)], return_counts=True
        )
        used, calms = int(counts.sum()), int(np.count_nonzero(speed == 0))
        if len(values) < 2:
            raise WindcoreError(
                "A distribution needs at least two different speeds above zero; "
                f"there {'is one' if len(values) else 'are none'}. Is the sensor stuck?"
            )
        missing = int(np.count_nonzero(np.isnan(speed)))
        left_out = {
            "calm": calms,
            "missing or excluded": missing,
            "impossible": speed.size - used - calms - missing,
        }
        shares = counts / used
        width = bin_width_ms or (1.0 if values @ shares >= 2.5 else 0.5)
        edges, notes = _edges(values, shares, width)
        if used < _FEW_RECORDS:
            notes += (f"Only {used} records are above zero, so any fit is uncertain.",)
        bin_shares = np.histogram(np.maximum(values, edges[0]), edges, weights=shares)[0]
        calm_share = calms / (used + calms)
        return cls(
            values, shares, edges, bin_shares, calm_share, used, Usage(used, left_out), notes
        )

    @classmethod
    def of_table(cls, table: FrequencyTable) -> Self:
        """From a frequency table, with each bin's share at its centre."""
        shares = table.shares.sum(axis=1)
        filled = shares > 0
        if filled.sum() < 2:
            raise WindcoreError(f"{table.name}: a fit needs time in at least two speed bins.")
        note = "The frequency table holds no records, so each bin counts at its centre."
        centres = table.centres_ms[filled]
        return cls(centres, shares[filled], table.edges_ms, shares, 0.0, None, Usage(0), (note,))

    @property
    def centres(self) -> Floats:
        """The middle of each bin."""
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def density(self) -> Floats:
        """The observed probability density in each bin, per m/s."""
        return self.bin_shares / np.diff(self.edges)

    @property
    def coarse(self) -> bool:
        """Whether the values stand for ranges: rounded readings, or the bins of a table."""
        return self.records is None or self.edges[0] > 0

    @cached_property
    def logs(self) -> Floats:
        """The natural logarithm of each value."""
        return np.log(self.values)

    def bin_of(self, speeds: Floats) -> np.ndarray:
        """The bin of each speed."""
        return np.searchsorted(self.edges[1:-1], speeds, side="right")

    def counts_of(self, speeds: Floats) -> np.ndarray:
        """How often each of the sample's values occurs in a part of its series."""
        return np.bincount(np.searchsorted(self.values, speeds), minlength=len(self.values))

    def reweighted(self, weights: np.ndarray) -> Self:
        """The same values and bins, with another weight for each value."""
        if np.count_nonzero(kept := weights > 0) < 2:
            raise WindcoreError("A distribution needs at least two different speeds above zero.")
        values, shares = self.values[kept], weights[kept] / weights.sum()
        bin_shares = np.bincount(self.bin_of(values), shares, len(self.bin_shares)).astype(float)
        return replace(self, values=values, shares=shares, bin_shares=bin_shares)

    def moment(self, order: int) -> float:
        """The mean of vⁿ over the speeds above zero."""
        return float(np.sum(self.values**order * self.shares))


def _edges(values: Floats, shares: Floats, width: float) -> tuple[Floats, tuple[str, ...]]:
    first = 0.0
    notes: tuple[str, ...] = ()
    for name, (step, tolerance) in _REPORTING_STEPS.items():
        on_step = np.abs(values - np.round(values / step) * step) <= tolerance
        if on_step.sum() >= 4 and shares[on_step].sum() >= 0.97:
            first, width = step / 2, step * max(1, round(width / step))
            notes = (f"Speeds come in {name}, so bin edges lie between the reported values.",)
            break
    bins = max(int((values[-1] - first) / width) + 1, 2)
    return first + width * np.arange(bins + 1), notes
