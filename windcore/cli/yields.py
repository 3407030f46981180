"""The command that estimates energy."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from windcore.analysis import energy as analysis
from windcore.cli.options import File, Json, Reader, reads_station
from windcore.cli.output import emit, station_notes
from windcore.project.model import Project
from windcore.readers import file_bytes
from windcore.readers.curves import PowerUnit, read_turbine
from windcore.tables import energy as tables
from windcore.turbines.catalogue import DEFAULT_TURBINE, find_turbine

TurbineName = Annotated[
    str,
    typer.Option(metavar="NAME|FILE", help="Of the catalogue, or a .wtg, .pow, CSV or Excel file."),
]
Unit = Annotated[
    Literal["W", "kW", "MW"] | None, typer.Option(help="Where the turbine's table states none.")
]
HubHeight = Annotated[float | None, typer.Option(metavar="M", help="Default: the measured height.")]


def with_turbine(
    project: Project, turbine: str | None, hub_height: float | None, unit: PowerUnit | None = None
) -> Project:
    """The project with a turbine from a file or the catalogue. None keeps what it has."""
    changes: dict[str, object] = {} if hub_height is None else {"hub_height_m": hub_height}
    if turbine is not None:
        own = (
            (read_turbine(file_bytes(path), path.name, unit),)
            if (path := Path(turbine)).is_file()
            else ()
        )
        kept = project.choices.energy.own_turbines
        if own:
            name = own[0].name
            kept = (*(other for other in kept if other.name != name), *own)
        else:
            name = turbine if turbine in {t.name for t in kept} else find_turbine(turbine).name
        changes |= {"own_turbines": kept, "turbine": name, "curve": 0, "control": None}
    return project.choose({f"energy.{name}": value for name, value in changes.items()})


@reads_station
def energy(
    reader: Reader,
    file: File,
    turbine: TurbineName = DEFAULT_TURBINE,
    hub_height: HubHeight = None,
    density: Annotated[float | None, typer.Option(help="In kg/m³. Default: from the data.")] = None,
    control: Annotated[
        Literal["pitch", "stall"] | None, typer.Option(help="Default: the turbine's.")
    ] = None,
    power_unit: Unit = None,
    as_json: Json = False,
) -> None:
    """A turbine's annual energy from a measured series or a frequency table."""
    project = with_turbine(reader.project(file), turbine, hub_height, power_unit)
    project = project.choose({"energy.density": density, "energy.control": control})
    result = analysis.energy(project)
    facts = {
        "mean_power_kw": result.mean_power_kw,
        "gross_mwh": result.gross_mwh,
        "net_mwh": result.net_mwh,
        "p90_mwh": result.exceeded_mwh(90, 10),
        "capacity_factor": result.capacity_factor,
        "net_capacity_factor": result.net_capacity_factor,
        "hub_mean_ms": result.hub.mean_ms,
        "basis": tables.basis(result),
    }
    emit(
        as_json,
        facts,
        [tables.summary(result), tables.exceedance(result)],
        [*result.warnings, *station_notes(project)],
    )
