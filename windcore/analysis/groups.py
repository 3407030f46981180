"""Splitting a series by year, quarter, month, hour or sector."""

import numpy as np

from windcore import circular
from windcore.analysis.inputs import dated, directed
from windcore.climate.seasons import MONTH_NAMES
from windcore.project.choices import Grouping
from windcore.station import Mask
from windcore.wind import Wind

_SECTORS = 12


def groups(wind: Wind, grouping: Grouping) -> dict[str, Mask]:
    """The records of each group that has any. Quarters and months pool all years."""
    if grouping == "sector":
        keys = circular.sector_of(directed(wind).direction, _SECTORS)
        names = dict(enumerate(f"{centre:g}°" for centre in circular.sector_centres(_SECTORS)))
    else:
        keys = getattr(dated(wind).local_times, grouping).to_numpy()
        forms = {"year": "{}", "quarter": "Q{}", "hour": "{:02}"}
        names = {
            key: MONTH_NAMES[key - 1] if grouping == "month" else forms[grouping].format(key)
            for key in np.unique(keys)
        }
    masks = {name: (keys == key) & wind.valid for key, name in names.items()}
    return {name: mask for name, mask in masks.items() if mask.any()}
