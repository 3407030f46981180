"""The block bootstrap. Wind persists for days, so whole blocks of records are redrawn."""

import numpy as np
import pandas as pd

from windcore.station import Floats

_MIN_BLOCKS = 10


def block_numbers(records: int, step: pd.Timedelta, days: float = 7) -> np.ndarray:
    """Each record's block: a run of some days, shortened where that would give under ten."""
    size = max(min(round(pd.Timedelta(days=days) / step), records // _MIN_BLOCKS), 1)
    return np.arange(records) // size


def redraws(blocks: int, replicates: int, seed: int) -> Floats:
    """How often each block (columns) is drawn in each replicate (rows)."""
    rng = np.random.default_rng(seed)
    return rng.multinomial(blocks, np.full(blocks, 1 / blocks), replicates).astype(float)


def interval(estimates: Floats) -> tuple[float, float]:
    """The central 95 % of the replicates."""
    low, high = np.nanquantile(estimates, [0.025, 0.975])
    return float(low), float(high)
