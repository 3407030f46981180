"""How much of the time a station has valid records for."""

import numpy as np
import pandas as pd

from windcore.station import Mask


def _slots(times: pd.DatetimeIndex, step: pd.Timedelta) -> np.ndarray:
    return np.asarray((times - times[0] + step / 2) // step)


def coverage(times: pd.DatetimeIndex, valid: Mask, step: pd.Timedelta) -> float:
    """The share of the slots from the first stamp to the last that hold a valid record."""
    slots = _slots(times, step)
    return float(np.count_nonzero(np.diff(slots[valid], prepend=-1)) / (slots[-1] + 1))
