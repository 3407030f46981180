"""Periods that a person has excluded or restored."""

from datetime import datetime
from typing import Literal, Self

from pydantic import NaiveDatetime, model_validator

from windcore.settings import Settings
from windcore.station import Station


class Period(Settings):
    """From `start` up to but not including `stop`, on the station's own clock.

    It covers every channel where `channels` is empty.
    """

    start: NaiveDatetime
    stop: NaiveDatetime
    channels: tuple[str, ...] = ()
    reason: str = "Flagged by user"
    action: Literal["exclude", "restore"] = "exclude"

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.stop <= self.start:
            raise ValueError(f"the period from {self.start:%Y-%m-%d %H:%M} ends before it starts")
        return self

    def rows(self, station: Station) -> slice:
        """The station's records that start inside the period."""
        ends: list[datetime] = [self.start, self.stop]
        first, last = station.local_times.searchsorted(ends)
        return slice(int(first), int(last))
