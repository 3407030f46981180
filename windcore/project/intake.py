"""Putting stations from files into a project, and reading them again with corrections."""

from collections.abc import Sequence
from dataclasses import replace

from windcore import readers
from windcore.errors import WindcoreError
from windcore.project.model import Entry, Project, Role, Source
from windcore.project.store import Store
from windcore.station import Kind, Position, Station

_TYPICAL_HUB_M, _LOWEST_HUB_M = 100.0, 60.0


def suggested_roles(project: Project, stations: Sequence[Station]) -> list[Role]:
    """Where the project has no site yet, the shortest record is it; all others are references."""
    roles: list[Role] = ["reference"] * len(stations)
    if stations and not any(entry.role == "site" for entry in project.entries):
        spans = [station.times[-1] - station.times[0] for station in stations]
        roles[spans.index(min(spans))] = "site"
    return roles


def one_column(station: Station, column: str) -> Station:
    """One of several stations that a file holds side by side, each as a speed column."""
    channels = tuple(c for c in station.channels if column in (c.name, c.parent))
    if not channels:
        raise WindcoreError(f"{station.name} no longer has the column '{column}'.")
    frame = station.frame[[channel.name for channel in channels]]
    return replace(
        station,
        name=column,
        frame=frame,
        channels=channels,
        preferred_speed=column,
        preferred_direction=None,
    )


def side_by_side(station: Station) -> bool:
    """Whether the speed columns could be separate stations: several, and none at its own height."""
    speeds = station.of_kind(Kind.SPEED)
    return len(speeds) > 1 and len({channel.height_m for channel in speeds}) == 1


def continued_by(entries: Sequence[Entry], station: Station) -> Entry | None:
    """The uploaded station that comes from the same logger, if there is one."""
    candidates = (entry for entry in entries if entry.sources and entry.column is None)
    return next((e for e in candidates if readers.same_logger(e.station, station)), None)


def add(project: Project, entry: Entry, merge: bool = False) -> Project:
    """Add a station under a name of its own or, with `merge`, to the one that it continues."""
    if merge and (earlier := continued_by(project.entries, entry.station)):
        station = _as_named(readers.merge([earlier.station, entry.station]), earlier.station)
        return project.with_entry(
            replace(earlier, station=station, sources=earlier.sources + entry.sources)
        )
    name = project.unused_name(entry.station.name)
    too_low = (entry.station.main_speed.height_m or 0.0) < _LOWEST_HUB_M
    if entry.role == "site" and too_low and project.choices.energy.hub_height_m is None:
        project = project.choose({"energy.hub_height_m": _TYPICAL_HUB_M})
    return project.with_entry(replace(entry, station=replace(entry.station, name=name)))


def read_again(store: Store, project: Project, entry: Entry, options: readers.ReadOptions) -> Entry:
    """Read a station's files again. Its name, position and flags stay."""
    sources: list[Source] = [
        source.but(options=options.model_copy(update={"station": source.options.station}))
        for source in entry.sources
    ]
    stations = [
        station
        for source in sources
        for station in readers.read(
            store.source_bytes(project.id, source), source.filename, source.options
        ).stations
    ]
    station = readers.merge(stations) if len(stations) > 1 else stations[0]
    station = one_column(station, entry.column) if entry.column else station
    return replace(entry, station=_as_named(station, entry.station), sources=tuple(sources))


def _as_named(station: Station, earlier: Station) -> Station:
    position = station.position if earlier.position == Position() else earlier.position
    return replace(station, name=earlier.name, position=position)
