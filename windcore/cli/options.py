"""The options of every command that reads a station file."""

import functools
import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from pydantic import ValidationError

from windcore.errors import WindcoreError
from windcore.project.model import Entry, Project
from windcore.quality.settings import QualitySettings
from windcore.readers import ReadOptions, read_file, read_station
from windcore.settings import explain
from windcore.station import FrequencyTable

File = Annotated[Path, typer.Argument(help="A station file, as it came.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, typer.Option(min=0, help="The seed of anything random.")]


@dataclass(frozen=True)
class Reader:
    """How to read the command's station file."""

    options: ReadOptions
    clean: bool

    def project(self, site: Path, *references: Path) -> Project:
        """A project of the file and its references."""
        found = read_file(site, self.options)
        if isinstance(found, FrequencyTable):
            project = Project(name=found.name, tables=(found,))
        else:
            project = Project(name=found.name, entries=(Entry(found, quality=self._quality),))
        return self.with_references(project, references)

    def with_references(self, project: Project, paths: Iterable[Path]) -> Project:
        """References are read as detected, except for the order of day and month."""
        for path in paths:
            if not project.entries:
                raise WindcoreError(f"{project.name} has no time series to match with a reference.")
            station = read_station(path, ReadOptions(day_first=self.options.day_first))
            station = replace(station, name=project.unused_name(station.name))
            project = project.with_entry(Entry(station, "reference", self._quality))
        return project

    def is_default(self, for_references: bool) -> bool:
        """Whether no option is given, other than those that references would use."""
        if for_references:
            return self.options == ReadOptions(day_first=self.options.day_first)
        return self.options == ReadOptions() and self.clean

    @property
    def _quality(self) -> QualitySettings:
        return QualitySettings(enabled=self.clean)


def _reader(
    speed: Annotated[str | None, typer.Option(metavar="COLUMN", help="The mean speed.")] = None,
    direction: Annotated[str | None, typer.Option(metavar="COLUMN", help="The direction.")] = None,
    speed_unit: Annotated[
        Literal["m/s", "kt", "km/h", "mph"] | None,
        typer.Option(help="Used only where neither the file nor its format states a unit."),
    ] = None,
    height: Annotated[float | None, typer.Option(metavar="M", help="The speed's height.")] = None,
    utc_offset: Annotated[
        float | None, typer.Option(metavar="H", help="The file's clock, ahead of UTC.")
    ] = None,
    stamp: Annotated[
        Literal["start", "middle", "end"] | None,
        typer.Option(help="The part of its period that a stamp marks."),
    ] = None,
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="The order in dates like 01/02/2020."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="One sheet of a workbook.")] = None,
    station: Annotated[
        str | None, typer.Option(help="One of several stations in the file.")
    ] = None,
    no_clean: Annotated[bool, typer.Option("--no-clean", help="Keep flagged records.")] = False,
) -> Reader:
    try:
        options = ReadOptions(
            speed=speed,
            direction=direction,
            speed_unit=speed_unit,
            height_m=height,
            utc_offset_h=utc_offset,
            stamp=stamp,
            day_first=day_first,
            sheet=sheet,
            station=station,
        )
    except ValidationError as error:
        raise WindcoreError(explain(error)) from None
    return Reader(options, clean=not no_clean)


def reads_station(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options, gathered into its first parameter as a `Reader`."""
    shared = inspect.signature(_reader).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        command(_reader(**{name: values.pop(name) for name in shared}), **values)

    parameters = [*own, *shared.values()]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
