"""The shear of the station in view, and the factor that takes its speed to another height."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windcore.analysis import climate, speed
from windcore.analysis.groups import groups
from windcore.analysis.inputs import Selection, station_of, wind_of
from windcore.climate import shear
from windcore.climate.shear import ShearFit
from windcore.errors import MissingInputError, optional
from windcore.memory import cached
from windcore.project.choices import Grouping
from windcore.project.model import Project
from windcore.station import Floats

_MIN_GROUP = 10
_HEIGHTS_M = (10, 30, 50, 80, 100, 120, 150)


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


def measured_fit(project: Project) -> ShearFit | None:
    """The fit, where the project has a mast that allows one."""
    return optional(shear_fit, project)


@cached
def _by_group(selection: Selection, grouping: Grouping) -> Mapping[str, ShearFit]:
    _, heights, speeds = mast_profile(selection)
    parts = groups(wind_of(selection), grouping).items()
    fits = {name: optional(shear.fit_shear, heights, speeds[rows]) for name, rows in parts}
    return {name: fit for name, fit in fits.items() if fit and fit.usage.used >= _MIN_GROUP}


def by_group(project: Project, grouping: Grouping) -> Mapping[str, ShearFit]:
    """Both laws for each sector, hour or month that has enough records."""
    return _by_group(Selection.in_view(project), grouping)


@dataclass(frozen=True)
class TopCheck:
    """The top height's mean, predicted from the two below. Errors are predicted less measured."""

    lower: ShearFit
    top_m: float
    power_error_percent: float
    log_error_percent: float

    @property
    def exponent_error(self) -> float:
        """The error in α that the power law's miss amounts to."""
        return float(
            np.log1p(self.power_error_percent / 100) / np.log(self.top_m / self.lower.heights_m[-1])
        )


@cached
def _top_check(selection: Selection) -> TopCheck:
    _, heights, speeds = mast_profile(selection)
    if len(heights) < 3:
        raise MissingInputError("Checking the shear takes three heights.")
    far_enough = np.flatnonzero(shear.MIN_HEIGHT_RATIO * heights <= heights[-2])
    three = [far_enough.max(initial=0), -2, -1]
    heights, speeds = heights[three], speeds[:, three]
    speeds = speeds[np.isfinite(speeds).all(axis=1)]
    lower, (below, top) = shear.fit_shear(heights[:2], speeds[:, :2]), heights[1:]
    ratio = speeds[:, -2].mean() / speeds[:, -1].mean()
    factors = (
        shear.power_law(below, top, lower.exponent),
        optional(shear.log_law, below, top, lower.roughness_m),
    )
    power, log = (100 * (ratio * (factor or np.nan) - 1) for factor in factors)
    return TopCheck(lower, float(top), power, log)


def top_check(project: Project) -> TopCheck:
    """How far the shear can be trusted, on a mast with three heights."""
    return _top_check(Selection.in_view(project))


@dataclass(frozen=True)
class Profile:
    """The law in use. It is the log law where `roughness_m` is set, and otherwise the power law."""

    exponent: float
    roughness_m: float | None
    fitted: bool
    basis: str

    @property
    def warnings(self) -> tuple[str, ...]:
        """A caution where the fitted exponent points at a faulty or sheltered sensor."""
        low, high = shear.USUAL_EXPONENTS
        if not self.fitted or low <= self.exponent <= high:
            return ()
        return (
            f"The fitted shear exponent, {self.exponent:.2f}, is outside the usual {low:g} to "
            f"{high:g}. Check the heights and the lower anemometers, or set the shear yourself.",
        )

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
        fit, origin = measured_fit(project), "assumed, as it cannot be measured here"
    if fit is not None:
        exponent, roughness = fit.exponent, fit.roughness_m
        origin = f"fitted to {', '.join(f'{height:g}' for height in fit.heights_m)} m"
        if logarithmic and np.isnan(roughness):
            logarithmic, origin = False, f"{origin}; no log law fits a speed that falls with height"
    if logarithmic:
        basis = f"log law, roughness {roughness:.3g} m ({origin})"
        return Profile(exponent, roughness, fit is not None, basis)
    return Profile(exponent, None, fit is not None, f"power law, α = {exponent:.3f} ({origin})")


def by_height(project: Project) -> pd.DataFrame:
    """At some heights, the mean by the law in use, and k and c by Justus and Mikhail."""
    if (measured := Selection.in_view(project).channel.height_m) is None:
        raise MissingInputError("The speeds have no height, so they cannot be taken to another.")
    law, fit, mean = profile(project), speed.weibull(project), climate.summary(project).mean_ms
    heights = sorted({*_HEIGHTS_M, measured, project.choices.energy.hub_height_m or measured})
    rows = [
        (mean * law.factor(measured, h), *shear.justus_mikhail(fit.k, fit.c, measured, h))
        for h in heights
    ]
    return pd.DataFrame(rows, heights, ["mean", "k", "c"])
