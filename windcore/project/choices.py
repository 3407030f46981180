"""Every setting of a project that is not about one station."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal, TypeAlias

from pydantic import Field

from windcore.distributions.directions import DirectionSettings
from windcore.energy.settings import EnergySettings, ShearSettings
from windcore.errors import WindcoreError
from windcore.mcp.settings import McpSettings
from windcore.settings import Settings
from windcore.spatial.settings import MapSettings
from windcore.swarm.schedules import SwarmSettings

Grouping: TypeAlias = Literal["year", "quarter", "month", "hour", "sector"]


class View(Settings):
    """What every page looks at. None is the first site, its main speed, and its whole record."""

    station: str | None = None
    channel: str | None = None
    period: tuple[date, date] | None = None


class ClimateSettings(Settings):
    """The rose's sectors and calm threshold, and the Climate page's filter. Empty means all."""

    sectors: int = Field(default=16, ge=2, le=360)
    calm_ms: float = Field(default=0.5, ge=0)
    months: tuple[int, ...] = ()
    hours: tuple[int, ...] = ()
    years: tuple[int, ...] = ()


class Occurrence(Settings):
    """A range of speed, and a sector that runs clockwise. Equal ends are the whole circle."""

    speeds_ms: tuple[float, float] = (1.0, 4.0)
    from_deg: float = Field(default=0.0, ge=0, le=360)
    to_deg: float = Field(default=360.0, ge=0, le=360)


class SpeedSettings(Settings):
    """What the Speed page fits. A `model` of None follows the recommendation.

    `table` names a frequency table to fit in place of the series.
    """

    table: str | None = None
    daily: bool = False
    bin_width_ms: float | None = Field(default=None, ge=0.1, le=5)
    model: str | None = None
    grouping: Grouping = "month"
    swarm: SwarmSettings = SwarmSettings()


class LabSettings(Settings):
    """The swarm as it is being tuned for each problem, and the settings pinned for comparison."""

    problem: Literal["weibull", "direction"] = "weibull"
    weibull: SwarmSettings = SwarmSettings(iterations=200)
    direction: DirectionSettings = DirectionSettings(
        swarm=SwarmSettings(particles=30, iterations=500)
    )
    pinned: dict[str, tuple[SwarmSettings, ...]] = Field(default_factory=dict)
    seeds: int = Field(default=10, ge=2, le=200)

    @property
    def swarm_path(self) -> str:
        """The dotted path of the current problem's swarm."""
        return "lab.weibull" if self.problem == "weibull" else "lab.direction.swarm"


class Choices(Settings):
    """The groups of settings."""

    view: View = View()
    climate: ClimateSettings = ClimateSettings()
    occurrence: Occurrence = Occurrence()
    qr_method: Literal["householder", "gram_schmidt", "givens"] = "householder"
    shear: ShearSettings = ShearSettings()
    speed: SpeedSettings = SpeedSettings()
    direction: DirectionSettings = DirectionSettings()
    lab: LabSettings = LabSettings()
    mcp: McpSettings = McpSettings()
    energy: EnergySettings = EnergySettings()
    map: MapSettings = MapSettings()

    def at(self, path: str) -> Any:
        """The setting at a dotted path, such as `energy.hub_height_m`."""
        value: Any = self
        for name in path.split("."):
            value = getattr(value, name)
        return value


def changed(settings: Any, changes: Mapping[str, Any]) -> Any:
    """Changes to one group are made together, so that it is only validated as a whole."""
    direct = {path: value for path, value in changes.items() if "." not in path}
    nested: dict[str, dict[str, Any]] = {}
    for path in changes.keys() - direct.keys():
        group, rest = path.split(".", 1)
        nested.setdefault(group, {})[rest] = changes[path]
    for group, inner in nested.items():
        current = direct.get(group, getattr(settings, group, None))
        if not isinstance(current, Settings):
            raise WindcoreError(f"There is no group of settings named '{group}'.")
        direct[group] = changed(current, inner)
    return settings.but(**direct)
