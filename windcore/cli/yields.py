"""The command that estimates energy."""

from typing import Annotated, Literal

import typer

from windcore.analysis import energy as analysis
from windcore.cli.options import File, Json, Reader, reads_station
from windcore.cli.output import emit, station_notes
from windcore.tables import energy as tables
from windcore.turbines.catalogue import DEFAULT_TURBINE

TurbineName = Annotated[str, typer.Option(metavar="NAME", help="A turbine of the catalogue.")]
HubHeight = Annotated[float | None, typer.Option(metavar="M", help="Default: the measured height.")]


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
    as_json: Json = False,
) -> None:
    """A turbine's annual energy from a measured series."""
    settings = {
        "turbine": turbine,
        "hub_height_m": hub_height,
        "density": density,
        "control": control,
    }
    project = reader.project(file).choose(
        {f"energy.{name}": value for name, value in settings.items()}
    )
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
    emit(as_json, facts, [tables.summary(result)], [*result.warnings, *station_notes(project)])
