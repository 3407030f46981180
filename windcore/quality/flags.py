"""Applying a station's flags. Raw values are never overwritten."""

from dataclasses import replace

import numpy as np
import pandas as pd

from windcore.quality.settings import QualitySettings
from windcore.station import Station


def clean(station: Station, settings: QualitySettings) -> Station:
    """A copy of the station with NaN wherever a record is excluded."""
    columns = {}
    for channel in station.channels:
        excluded = np.zeros(len(station.frame), dtype=bool)
        for period in settings.periods if settings.enabled else ():
            if not period.channels or {channel.name, channel.parent} & set(period.channels):
                excluded[period.rows(station)] = period.action == "exclude"
        columns[channel.name] = np.where(excluded, np.nan, station.values(channel.name))
    return replace(station, frame=pd.DataFrame(columns, index=station.times))
