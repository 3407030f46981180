"""The wind that a turbine meets: from any source, at hub height, with its air density."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from windcore import memory
from windcore.analysis import long_term, shear
from windcore.analysis.evidence import evidence
from windcore.analysis.inputs import Selection, station_of, wind_of
from windcore.climate import density
from windcore.climate.air import air_at, standard_air
from windcore.climate.seasons import YearWeights, equal_weights, monthly_means, year_weights
from windcore.distributions.weibull import Weibull
from windcore.energy.annual import distribution_shares
from windcore.energy.settings import Source
from windcore.errors import MissingInputError
from windcore.mcp.methods import label
from windcore.project.model import Project
from windcore.station import Floats, FrequencyTable
from windcore.wind import Wind


@dataclass(frozen=True, eq=False)
class HubWind:
    """Speeds with a density and a share of the year each, and in words what they rest on.

    From a table or a typed distribution they are its bins, and not a series. `factor` is the ratio
    of these speeds to those at `measured_at_m`.
    """

    source: Source
    wind: Wind
    weights: YearWeights
    measured_at_m: float | None
    factor: float
    basis: dict[str, str]
    warnings: tuple[str, ...]

    @property
    def is_series(self) -> bool:
        """Whether the speeds are records in time order."""
        return self.source in ("measured", "long_term")

    @property
    def mean_ms(self) -> float:
        """The annual mean speed."""
        return self.weights.mean(self.wind.speed)

    @property
    def mean_density(self) -> float:
        """The annual mean air density."""
        return self.weights.mean(self.wind.density)


def sources(project: Project) -> list[Source]:
    """What the project can base energy on, the best first."""
    available: dict[Source, object] = {
        "long_term": project.references,
        "measured": project.entries,
        "table": project.tables,
        "weibull": True,
    }
    return [name for name, there in available.items() if there]


def source(project: Project) -> Source:
    """The chosen source if the project has it, or else its best. Typed values are never assumed."""
    wanted, available = project.choices.energy.source, sources(project)
    if wanted not in available and available == ["weibull"]:
        raise MissingInputError("Energy needs a station, a frequency table, or a typed k and c.")
    return wanted if wanted in available else available[0]


def uses_long_term(project: Project) -> bool:
    """Whether energy rests on the long-term series."""
    return source(project) == "long_term"


def table_in_use(project: Project) -> FrequencyTable:
    """The frequency table that the `table` source means."""
    return project.table(project.choices.energy.table) or project.tables[0]


def measured_height(project: Project) -> float | None:
    """The height that the source's speeds are for."""
    if (kind := source(project)) == "weibull":
        return project.choices.energy.typed.height_m
    return (
        table_in_use(project).height_m
        if kind == "table"
        else Selection.in_view(project).channel.height_m
    )


def hub_key(project: Project) -> str:
    """A digest of everything that the hub-height wind rests on."""
    energy, kind = project.choices.energy, source(project)
    return memory.key_of(
        "hub",
        kind,
        project.entries and Selection.in_view(project),
        kind == "long_term" and long_term.long_term_key(project),
        kind == "table" and table_in_use(project),
        (energy.typed, energy.hub_height_m, energy.density, energy.balance_seasons),
        project.choices.shear,
    )


def hub_wind(project: Project) -> HubWind:
    """The wind at hub height; at the height of the measurements if none is set."""
    return memory.remember(hub_key(project), lambda: _hub_wind(project))


def _binned(
    name: str, speed: Floats, direction: Floats, shares: Floats
) -> tuple[Wind, YearWeights, str]:
    step, blank = pd.Timedelta(hours=1), np.full(len(speed), np.nan)
    times = pd.date_range("2000", periods=len(speed), freq=step)
    return Wind(name, times, speed, direction, blank, step, dated=False), YearWeights(shares), name


def _source_wind(project: Project) -> tuple[Wind, YearWeights, str]:
    settings, kind = project.choices.energy, source(project)
    if kind == "weibull":
        model = Weibull(settings.typed.k, settings.typed.c_ms)
        speeds, shares = distribution_shares(model)
        return _binned(f"a typed {model}", speeds, np.full(len(speeds), np.nan), shares)
    if kind == "table":
        table = table_in_use(project)
        bearings, speeds = np.meshgrid(table.sector_centres_deg, table.centres_ms)
        return _binned(
            f"the frequency table {table.name}",
            speeds.ravel(),
            bearings.ravel(),
            table.shares.ravel(),
        )
    selection = Selection.in_view(project)
    wind, how = wind_of(selection), "as measured"
    if kind == "long_term":
        series = long_term.long_term(project)
        wind, how = series.wind, f"made long-term by {label(series.method)}"
    span = f", {wind.times[0]:%b %Y} to {wind.times[-1]:%b %Y}" * wind.dated
    weights = year_weights(wind, by_hour=True) if settings.balance_seasons else equal_weights(wind)
    return wind, weights, f"{selection.station.name}, {selection.channel.name}, {how}{span}"


def _hub_wind(project: Project) -> HubWind:
    wind, weights, data = _source_wind(project)
    measured = measured_height(project)
    hub = measured and (project.choices.energy.hub_height_m or measured)
    factor, shear_basis, warnings = 1.0, "none needed", []
    if measured is None or hub is None:
        height, shear_basis = "unknown", "none applied"
        warnings.append(
            "The height of the measurements is unknown, so they are taken as hub-height speeds. "
            "Give the height on the Data page (--height) to apply shear."
        )
    elif hub == measured:
        height = f"{hub:g} m, the height of the data"
    else:
        law = shear.profile(project)
        factor, shear_basis = law.factor(measured, hub), law.basis
        height = f"{hub:g} m, from data at {measured:g} m"
        warnings += law.warnings
        if hub > 1.5 * measured:
            warnings.append(
                f"The hub is {hub / measured:.1f} times as high as the data, so the figure leans "
                "heavily on the shear."
            )
    if wind.dated and (hours := wind.step / pd.Timedelta(hours=1)) >= 3:
        warnings.append(
            f"The records are {hours:g} h apart. Means over so long smooth out the strong hours, "
            "so energy from them is biased, usually low; use hourly or 10-minute data for an "
            "investment."
        )
    if uses_long_term(project):
        warnings += evidence(project).warnings
    air, air_basis = _density(project, wind, hub)
    basis = {"Data": data, "Hub height": height, "Shear": shear_basis}
    basis["Air density"] = f"{weights.mean(air):.3f} kg/m³, {air_basis}"
    wind = replace(wind, speed=wind.speed * factor, density=air, height_m=hub)
    return HubWind(
        source(project), wind, weights, measured, factor, basis, (*warnings, *weights.warnings)
    )


def _density(project: Project, wind: Wind, hub_m: float | None) -> tuple[Floats, str]:
    kind, values = source(project), wind.density
    if typed := project.choices.energy.density:
        return np.full(len(values), typed), "as set"
    if kind in ("table", "weibull"):
        standard, basis = standard_air(
            table_in_use(project).position.elevation_m if kind == "table" else None, hub_m
        )
        return np.full(len(values), standard), f"from {basis}"
    air = air_at(station_of(Selection.in_view(project)), hub_m)
    rise = (hub_m or 0.0) - (wind.height_m or 0.0)
    values = density.lifted(values, 15.0, rise) if kind == "long_term" else air.density
    if not (known := np.isfinite(values)).any():
        return np.full(len(values), air.standard), f"from {air.standard_basis}"
    basis = f"from {air.basis}"
    if gaps := int((wind.valid & ~known).sum()):
        basis += f" (the month's mean for {gaps:,} record{'s' * (gaps > 1)})"
    month = wind.times.month.to_numpy()
    return np.where(known, values, monthly_means(month, values)[month - 1]), basis
