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


def by_month(local_times: pd.DatetimeIndex, values: np.ndarray, step: pd.Timedelta) -> pd.DataFrame:
    """The coverage of the whole month and the mean, for every month from the first to the last."""
    valid = np.isfinite(values)
    first_in_slot = np.diff(_slots(local_times, step)[valid], prepend=-1) > 0
    months = pd.period_range(local_times[0], local_times[-1], freq="M")
    month = (
        (local_times[valid].year - months[0].year) * 12 + local_times[valid].month - months[0].month
    )
    filled, counts, sums = (
        np.bincount(month, w, len(months)) for w in (first_in_slot, None, values[valid])
    )
    slots = np.maximum(months.days_in_month.to_numpy() * (pd.Timedelta(days=1) / step), 1)
    mean = np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
    return pd.DataFrame({"coverage": np.minimum(filled / slots, 1), "mean": mean}, months)
