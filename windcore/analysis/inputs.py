"""The first links of the chain: the cleaned station and the wind in view."""

from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from windcore.climate.air import air_at
from windcore.errors import MissingInputError, WindcoreError
from windcore.memory import cached
from windcore.project.model import Entry, Project
from windcore.quality import flags
from windcore.quality.settings import QualitySettings
from windcore.station import Channel, Kind, Mask, Station
from windcore.wind import Wind


@dataclass(frozen=True)
class Selection:
    """All that determines one cleaned series. Results are cached by it."""

    station: Station
    quality: QualitySettings
    channel: Channel
    period: tuple[date, date] | None = None

    @classmethod
    def whole(cls, entry: Entry) -> "Selection":
        """A station's main speed over its whole record."""
        return cls(entry.station, entry.quality, entry.station.main_speed)

    @classmethod
    def in_view(cls, project: Project) -> "Selection":
        """The station, channel and period that the project looks at."""
        site, view = project.site, project.choices.view
        speeds = {channel.name: channel for channel in site.station.of_kind(Kind.SPEED)}
        channel = speeds.get(view.channel or "") or site.station.main_speed
        return cls(site.station, site.quality, channel, view.period if site.station.dated else None)


def within(local_times: pd.DatetimeIndex, period: tuple[date, date]) -> Mask:
    """The stamps from the first day to the last, both included."""
    first, last = (pd.Timestamp(day) for day in period)
    return (local_times >= first) & (local_times < last + pd.Timedelta(days=1))


@cached
def _cleaned(station: Station, quality: QualitySettings) -> Station:
    return flags.clean(station, quality)


def station_of(selection: Selection) -> Station:
    """Every channel, cleaned and cut to the period."""
    station = _cleaned(selection.station, selection.quality)
    if selection.period is None:
        return station
    if not (rows := within(station.local_times, selection.period)).any():
        first, last = selection.period
        raise WindcoreError(f"{station.name} has no records from {first} to {last}.")
    return replace(station, frame=station.frame[rows])


@cached
def wind_of(selection: Selection) -> Wind:
    """The cleaned speed with its direction, and the air density at its height."""
    station, channel = station_of(selection), selection.channel
    wind = Wind.of(station, channel.name)
    if not wind.valid.any():
        raise WindcoreError(
            f"{station.name}: every record of {channel.name} in this period is missing or flagged. "
            "Choose another channel or period, or restore records on the Quality page (--no-clean)."
        )
    return replace(wind, density=air_at(station, channel.height_m).density)


def wind(project: Project) -> Wind:
    """The cleaned series in view."""
    return wind_of(Selection.in_view(project))


def dated(wind: Wind) -> Wind:
    """The series, for a result that needs real dates."""
    if not wind.dated:
        raise MissingInputError(f"{wind.name} has no time column, and this needs dates.")
    return wind


def directed(wind: Wind) -> Wind:
    """The series, for a result that needs directions."""
    if not wind.has_direction:
        raise MissingInputError(f"{wind.name} has no wind direction, and this needs one.")
    return wind
