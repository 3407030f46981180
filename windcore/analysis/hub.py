"""The wind that a turbine meets: measured or long-term, at hub height, with its air density."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from windcore import memory
from windcore.analysis import long_term, shear
from windcore.analysis.inputs import Selection, station_of, wind_of
from windcore.climate import density
from windcore.climate.air import air_at
from windcore.climate.seasons import YearWeights, equal_weights, monthly_means, year_weights
from windcore.mcp.methods import label
from windcore.project.model import Project
from windcore.station import Floats
from windcore.wind import Wind


@dataclass(frozen=True, eq=False)
class HubWind:
    """A series with a density for every record, and in words what it rests on."""

    wind: Wind
    weights: YearWeights
    measured_at_m: float | None
    basis: dict[str, str]
    warnings: tuple[str, ...]

    @property
    def mean_ms(self) -> float:
        """The annual mean speed."""
        return self.weights.mean(self.wind.speed)

    @property
    def mean_density(self) -> float:
        """The annual mean air density."""
        return self.weights.mean(self.wind.density)


def uses_long_term(project: Project) -> bool:
    """Whether energy rests on the long-term series."""
    source = project.choices.energy.source
    return source == "long_term" or (source == "best" and bool(project.references))


def hub_key(project: Project) -> str:
    """A digest of everything that the hub-height wind rests on."""
    energy = project.choices.energy
    source = long_term.long_term_key(project) if uses_long_term(project) else None
    settings = (energy.hub_height_m, energy.density, energy.balance_seasons, project.choices.shear)
    return memory.key_of("hub", Selection.in_view(project), source, settings)


def hub_wind(project: Project) -> HubWind:
    """The wind at hub height; at the height of the measurements if none is set."""
    return memory.remember(hub_key(project), lambda: _hub_wind(project))


def _hub_wind(project: Project) -> HubWind:
    settings, selection = project.choices.energy, Selection.in_view(project)
    wind, data = wind_of(selection), f"{selection.station.name}, {selection.channel.name}"
    if uses_long_term(project):
        series = long_term.long_term(project)
        wind, data = series.wind, f"{data}, made long-term by {label(series.method)}"
    else:
        data += ", as measured"
    if wind.dated:
        data += f", {wind.local_times[0]:%b %Y} to {wind.local_times[-1]:%b %Y}"
    measured = wind.height_m
    hub = measured and (settings.hub_height_m or measured)
    factor, shear_basis, warnings = 1.0, "none needed", []
    if measured is None or hub is None:
        height, shear_basis = "unknown", "none applied"
        warnings.append(
            "The height of the measurements is unknown, so they are taken as hub-height speeds. "
            "Give the height on the Data page (--height) to apply shear."
        )
    elif hub == measured:
        height = f"{hub:g} m, as measured"
    else:
        law = shear.profile(project)
        factor, shear_basis = law.factor(measured, hub), law.basis
        height = f"{hub:g} m, from measurements at {measured:g} m"
        if hub > 1.5 * measured:
            warnings.append(f"The hub is {hub / measured:.1f} times as high as the measurements.")
    if wind.dated and wind.step > pd.Timedelta(hours=6):
        warnings.append(
            "The records are means over a day or so, which smooth out the strong hours. Energy "
            "from them is biased, usually low; use hourly or 10-minute data for an investment."
        )
    air, air_basis = _density(project, wind, hub)
    wind = replace(wind, speed=wind.speed * factor, density=air, height_m=hub)
    weights = year_weights(wind, by_hour=True) if settings.balance_seasons else equal_weights(wind)
    basis = {"Data": data, "Hub height": height, "Shear": shear_basis}
    basis["Air density"] = f"{weights.mean(air):.3f} kg/m³, {air_basis}"
    return HubWind(wind, weights, measured, basis, (*warnings, *weights.warnings))


def _density(project: Project, wind: Wind, hub_m: float | None) -> tuple[Floats, str]:
    if typed := project.choices.energy.density:
        return np.full(len(wind.speed), typed), "as set"
    air = air_at(station_of(Selection.in_view(project)), hub_m)
    values, basis = air.density, f"from {air.basis}"
    if uses_long_term(project):
        values = density.lifted(wind.density, 15.0, (hub_m or 0.0) - (wind.height_m or 0.0))
    if not (known := np.isfinite(values)).any():
        return np.full(len(values), air.standard), f"from {air.standard_basis}"
    if gaps := int((wind.valid & ~known).sum()):
        basis += f"; the month's mean for {gaps:,} records without it"
    month = wind.times.month.to_numpy()
    return np.where(known, values, monthly_means(month, values)[month - 1]), basis
