"""Several files of one logger as one station. At each stamp, the first valid value wins."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import takewhile

import numpy as np
import pandas as pd

from windcore.errors import WindcoreError
from windcore.station import Channel, Position, Station

IDENTITY = "The file names the station: "


def first_valid(frame: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """A frame sorted by stamp with one row for each, and how many rows that folded away."""
    if frame.index.is_unique:
        return frame if frame.index.is_monotonic_increasing else frame.sort_index(), 0
    single = frame.groupby(level=0).first()
    return single, len(frame) - len(single)


def _identities(station: Station) -> set[str]:
    return {note.casefold() for note in station.notes if note.startswith(IDENTITY)}


def same_logger(a: Station, b: Station) -> bool:
    """Whether two stations have the same channels and step, and nothing shows them to differ."""

    def sensors(station: Station) -> set[tuple[object, ...]]:
        return {(c.name, c.kind, c.height_m) for c in station.channels}

    if not (a.dated and b.dated) or sensors(a) != sensors(b):
        return False
    if a.step != b.step and min(len(a.frame), len(b.frame)) > 1:
        return False
    if (a.utc_offset_h is None) != (b.utc_offset_h is None):
        return False
    if _identities(a) and _identities(b) and not _identities(a) & _identities(b):
        return False
    for x, y in zip(astuple(a.position)[:2], astuple(b.position)[:2], strict=True):
        if x is not None and y is not None and abs(x - y) > 0.01:
            return False
    shared = a.times.intersection(b.times)
    if len(shared) < 0.25 * min(len(a.frame), len(b.frame)) or len(shared) < 2:
        return True
    left, right = a.frame.loc[shared].to_numpy(), b.frame.loc[shared, a.frame.columns].to_numpy()
    both = ~np.isnan(left + right)
    return not both.any() or bool(np.mean(np.abs(left - right)[both] > 0.051) < 0.5)


def merge(stations: Sequence[Station]) -> Station:
    """One station from several. Where they overlap, the earlier in the list wins if it is valid."""
    if not stations:
        raise WindcoreError("There are no files to merge. Load at least one.")
    first = stations[0]
    if len(stations) == 1:
        return first
    channels: dict[str, Channel] = {}
    for station in stations:
        pair = f"{first.name} and {station.name} cannot be merged"
        if not station.dated:
            raise WindcoreError(f"{pair}: {station.name} has no times. Load it on its own.")
        if (station.utc_offset_h is None) != (first.utc_offset_h is None):
            raise WindcoreError(f"{pair}: only one has a known time zone. Give --utc-offset.")
        for channel in station.channels:
            known = channels.setdefault(channel.name, channel)
            heights = {known.height_m, channel.height_m} - {None}
            if known.kind is not channel.kind or len(heights) > 1:
                raise WindcoreError(
                    f"{pair}: '{channel.name}' differs in kind or height. Load them separately."
                )
    frame, repeats = first_valid(pd.concat([station.frame for station in stations]))
    note = f"{len(stations)} files or sheets are merged."
    if repeats:
        note += f" They overlap in {repeats:,} records, where the first valid value is kept."
    if len({station.step for station in stations}) > 1:
        note += " Their time steps differ, and that of the longest is used."
    letters = zip(*(station.name for station in stations), strict=False)
    name = "".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, letters))
    if name != first.name:
        name = name.rstrip("0123456789").rstrip(" -_.(")
    positions = (station.position for station in stations if station.position != Position())
    return replace(
        first,
        name=name if len(name) > 2 else first.name,
        frame=frame[list(channels)],
        channels=tuple(channels.values()),
        step=max(stations, key=lambda station: len(station.frame)).step,
        position=next(positions, Position()),
        notes=(*dict.fromkeys(text for station in stations for text in station.notes), note),
    )


def group(stations: Sequence[Station]) -> list[list[Station]]:
    """Stations gathered by logger, in their order."""
    groups: list[list[Station]] = []
    for station in stations:
        for members in groups:
            if all(same_logger(member, station) for member in (members[0], *members[1:][-12:])):
                members.append(station)
                break
        else:
            groups.append([station])
    return groups
