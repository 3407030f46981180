"""The project's turbine on its hub-height wind: gross, net and exceedance energy."""

from collections.abc import Mapping
from dataclasses import dataclass

from windcore import memory
from windcore.analysis.hub import HubWind, hub_key, hub_wind
from windcore.analysis.uncertainty import uncertainty
from windcore.energy import losses
from windcore.energy.annual import HOURS_PER_YEAR, Machine, annual_mwh, series_mwh
from windcore.energy.settings import EnergySettings
from windcore.energy.uncertainty import Uncertainty
from windcore.project.model import Project
from windcore.station import Floats
from windcore.turbines.catalogue import catalogue, find_turbine
from windcore.turbines.power import Correction
from windcore.turbines.turbine import Turbine

_SPEED_NUDGE = 0.03


@dataclass(frozen=True, eq=False)
class Energy:
    """One turbine's year. Mean power and the capacity factor are gross, before losses."""

    machine: Machine
    hub: HubWind
    power_kw: Floats
    mean_power_kw: float
    losses: Mapping[str, float]
    uncertainty: Uncertainty
    warnings: tuple[str, ...]

    @property
    def gross_mwh(self) -> float:
        """Annual energy before losses."""
        return annual_mwh(self.mean_power_kw)

    @property
    def net_mwh(self) -> float:
        """Annual energy after losses: the P50."""
        return self.gross_mwh * losses.efficiency(self.losses)

    @property
    def capacity_factor(self) -> float:
        """Gross mean power over the nameplate, from 0 to about 1."""
        return self.mean_power_kw / self.machine.turbine.rated_kw

    @property
    def net_capacity_factor(self) -> float:
        """The capacity factor after losses."""
        return self.capacity_factor * losses.efficiency(self.losses)

    @property
    def equivalent_hours(self) -> float:
        """The hours at the nameplate that would give the net energy."""
        return self.net_capacity_factor * HOURS_PER_YEAR

    def exceeded_mwh(self, level: float = 90, years: float = 10) -> float:
        """The net annual energy, averaged over `years`, exceeded with `level` % probability."""
        return self.uncertainty.exceeded(self.net_mwh, level, years)


def turbines(settings: EnergySettings) -> dict[str, Turbine]:
    """The user's own turbines, then the built-in ones."""
    own = {turbine.name: turbine for turbine in settings.own_turbines}
    return own | {name: turbine for name, turbine in catalogue().items() if name not in own}


def machine(
    settings: EnergySettings, other: Turbine | None = None, in_time_order: bool = True
) -> Machine:
    """The chosen turbine, or another with its own first curve and control.

    The density correction suits its control. Storm stops need speeds that are in time order.
    """
    turbine = other or turbines(settings).get(settings.turbine) or find_turbine(settings.turbine)
    control, number = (
        (turbine.control, 0) if other else (settings.control or turbine.control, settings.curve)
    )
    correction: Correction = settings.correction
    if control == "stall" and correction != "none":
        correction = "stall"
    curve = turbine.curves[min(number, len(turbine.curves) - 1)]
    return Machine(
        turbine,
        curve,
        correction,
        settings.interpolation,
        settings.restart_below_ms * in_time_order,
    )


def energy_key(project: Project) -> str:
    """A digest of everything that the energy rests on."""
    return memory.key_of("energy", hub_key(project), project.choices.energy)


def energy(project: Project) -> Energy:
    """The annual energy of the project's turbine."""
    return memory.remember(energy_key(project), lambda: _energy(project))


def _energy(project: Project) -> Energy:
    settings, hub = project.choices.energy, hub_wind(project)
    chosen, wind = machine(settings, in_time_order=hub.is_series), hub.wind
    power = chosen.run(wind.speed, wind.density)
    mean_power = hub.weights.mean(power)
    low, high = (
        series_mwh(chosen, wind.speed * (1 + nudge), wind.density, hub.weights)
        for nudge in (-_SPEED_NUDGE, _SPEED_NUDGE)
    )
    sensitivity = (high - low) / annual_mwh(mean_power) / (2 * _SPEED_NUDGE) if mean_power else 0.0
    warnings = [*hub.warnings, *chosen.turbine.notices(chosen.curve)]
    if wind.height_m and wind.height_m <= (chosen.turbine.rotor_diameter_m or 0) / 2:
        warnings.insert(
            0, f"At {wind.height_m:g} m the blades would hit the ground: set a hub height."
        )
    doubt = uncertainty(project, hub, sensitivity)
    return Energy(chosen, hub, power, mean_power, settings.losses, doubt, tuple(warnings))
