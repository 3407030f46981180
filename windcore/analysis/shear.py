"""The shear of the station in view, and the factor that takes its speed to another height."""

from dataclasses import dataclass

import numpy as np

from windcore.analysis.inputs import Selection, station_of
from windcore.climate import shear
from windcore.climate.shear import ShearFit
from windcore.errors import MissingInputError, WindcoreError
from windcore.memory import cached
from windcore.project.model import Project
from windcore.station import Floats


@cached
def mast_profile(selection: Selection) -> tuple[tuple[str, ...], Floats, Floats]:
    """The names and heights of one anemometer for each level, and their speeds as columns."""
    station = station_of(selection)
    channels = shear.profile_channels(station, selection.channel)
    if len(channels) < 2:
        raise MissingInputError(
            f"{station.name} has speeds at {'one' if channels else 'no'} known height, and "
            "measuring shear takes two."
        )
    names = tuple(channel.name for channel in channels)
    return names, np.array([c.height_m for c in channels]), station.frame[list(names)].to_numpy()


@cached
def _fit(selection: Selection) -> ShearFit:
    return shear.fit_shear(*mast_profile(selection)[1:])


def shear_fit(project: Project) -> ShearFit:
    """Both laws, fitted across the mast."""
    return _fit(Selection.in_view(project))


@dataclass(frozen=True)
class Profile:
    """The law in use. It is the log law where `roughness_m` is set, and otherwise the power law."""

    exponent: float
    roughness_m: float | None
    fitted: bool
    basis: str

    def factor(self, from_m: float, to_m: float) -> float:
        """The ratio of the speed at one height to that at another."""
        if self.roughness_m is None:
            return shear.power_law(from_m, to_m, self.exponent)
        return shear.log_law(from_m, to_m, self.roughness_m)


def profile(project: Project) -> Profile:
    """The chosen law: fitted where that was asked for and is possible, otherwise as typed."""
    settings, fit = project.choices.shear, None
    exponent, roughness, origin = settings.exponent, settings.roughness_m, "assumed"
    logarithmic = settings.law in ("log", "roughness")
    if settings.law in ("power", "log"):
        try:
            fit = shear_fit(project)
        except WindcoreError:
            origin = "assumed, as the station's own cannot be measured"
    if fit is not None:
        exponent, roughness = fit.exponent, fit.roughness_m
        origin = f"fitted to {', '.join(f'{height:g}' for height in fit.heights_m)} m"
        if logarithmic and np.isnan(roughness):
            logarithmic, origin = False, f"{origin}; no log law fits a speed that falls with height"
    if logarithmic:
        basis = f"log law, roughness {roughness:.3g} m ({origin})"
        return Profile(exponent, roughness, fit is not None, basis)
    return Profile(exponent, None, fit is not None, f"power law, α = {exponent:.3f} ({origin})")
