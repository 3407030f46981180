"""Speed distributions fitted to the series in view, or to a frequency table."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from windcore.analysis.groups import groups
from windcore.analysis.inputs import Selection, dated, wind_of
from windcore.climate.averaging import daily_means
from windcore.distributions import comparison, intervals
from windcore.distributions.comparison import Fit, Fits
from windcore.distributions.estimators import ESTIMATORS
from windcore.distributions.goodness import goodness
from windcore.distributions.histogram import SpeedSample
from windcore.distributions.weibull import Weibull
from windcore.errors import MissingInputError, WindcoreError, optional
from windcore.memory import cached
from windcore.project.choices import Grouping, SpeedSettings
from windcore.project.model import Project
from windcore.station import FrequencyTable
from windcore.swarm.schedules import SwarmSettings
from windcore.wind import Wind

_DAY = pd.Timedelta(days=1)
DAILY_NOTE = (
    "These are daily means, which smooth out the strong hours: the fit understates energy, and "
    "the Energy page never uses it."
)


@dataclass(frozen=True)
class Speeds:
    """What is fitted: a series, as it is or as daily means, or a frequency table."""

    source: Selection | FrequencyTable
    daily: bool = False
    bin_width_ms: float | None = None

    @classmethod
    def chosen(cls, project: Project) -> "Speeds":
        """As the Speed page has it."""
        settings = project.choices.speed
        if table := project.table(settings.table):
            return cls(table)
        selection = Selection.in_view(project)
        return cls(
            selection, settings.daily and wind_of(selection).sub_daily, settings.bin_width_ms
        )


@cached
def _series(speeds: Speeds) -> Wind:
    if isinstance(speeds.source, FrequencyTable):
        raise MissingInputError("A frequency table holds no time series, and this needs one.")
    wind = wind_of(speeds.source)
    return daily_means(dated(wind)) if speeds.daily else wind


@cached
def sample_of(speeds: Speeds) -> SpeedSample:
    """The speeds, ready to fit."""
    if isinstance(speeds.source, FrequencyTable):
        return SpeedSample.of_table(speeds.source)
    wind = _series(speeds)
    found = SpeedSample.of(wind.speed, speeds.bin_width_ms)
    daily = wind.dated and wind.step >= _DAY
    return replace(found, notes=(DAILY_NOTE, *found.notes)) if daily else found


def sample(project: Project) -> SpeedSample:
    """The records in view, whatever the Speed page has chosen; a table where there are none."""
    return sample_of(Speeds(project.table(None) or Selection.in_view(project)))


@cached
def _estimator_key(speeds: Speeds, settings: SpeedSettings) -> str:
    wanted = ESTIMATORS.get(settings.model or "")
    usable = wanted and optional(wanted.fit, sample_of(speeds), settings.swarm)
    return str(settings.model) if usable else comparison.best_estimator(sample_of(speeds))


def estimator_key(project: Project) -> str:
    """The estimator that gives k and c on every page: the chosen one, or else the best."""
    return _estimator_key(Speeds.chosen(project), project.choices.speed)


def weibull(project: Project, speeds: SpeedSample | None = None) -> Weibull:
    """k and c by the estimator in use, for the records in view or for other speeds."""
    return ESTIMATORS[estimator_key(project)].fit(
        speeds or sample(project), project.choices.speed.swarm
    )


@cached
def _fits(speeds: Speeds, swarm: SwarmSettings) -> Fits:
    series = None if isinstance(speeds.source, FrequencyTable) else _series(speeds).speed
    return comparison.compare(sample_of(speeds), series, swarm)


def fits(project: Project) -> Fits:
    """Every Weibull estimator and mixture, with a recommendation."""
    return _fits(Speeds.chosen(project), project.choices.speed.swarm)


def model_key(project: Project) -> str:
    """The model that the user chose, if it could be fitted, or else the recommended one."""
    found, wanted = fits(project), project.choices.speed.model
    return wanted if wanted is not None and wanted in found.fits else found.recommended


def verdict(project: Project) -> str:
    """The recommendation with its reason, after the user's own choice if that differs."""
    found, used = fits(project), model_key(project)
    return (
        f"{found.fits[used].label} is in use, by choice. " * (used != found.recommended)
        + found.reason
    )


@cached
def _intervals(speeds: Speeds, key: str) -> tuple[tuple[float, float], tuple[float, float]]:
    wind = _series(speeds)
    return intervals.intervals(ESTIMATORS[key], wind.speed, wind.step)


def parameter_intervals(project: Project) -> tuple[tuple[float, float], tuple[float, float]] | None:
    """The 95 % intervals of k and c; None for a table, or for too few speeds."""
    with suppress(WindcoreError):
        return _intervals(Speeds.chosen(project), estimator_key(project))
    return None


@dataclass(frozen=True)
class GroupFit:
    """The fit to one year, quarter, month or sector."""

    sample: SpeedSample
    fit: Fit


@cached
def _by_group(
    speeds: Speeds, grouping: Grouping, key: str, swarm: SwarmSettings
) -> Mapping[str, GroupFit]:
    table, found = speeds.source, {}
    if isinstance(table, FrequencyTable) and grouping == "sector":
        sectors = zip(table.sector_centres_deg, table.shares.T, strict=True)
        parts = {f"{centre:g}°": shares for centre, shares in sectors if shares.any()}
    else:
        wind = _series(speeds)
        parts = {name: wind.speed[rows] for name, rows in groups(wind, grouping).items()}
    for name, part in parts.items():
        with suppress(WindcoreError):  # Too few speeds in this group.
            if isinstance(table, FrequencyTable):
                own = SpeedSample.of_table(replace(table, shares=part[:, np.newaxis] / part.sum()))
            else:
                own = SpeedSample.of(part, speeds.bin_width_ms)
            model = ESTIMATORS[key].fit(own, swarm)
            found[name] = GroupFit(own, Fit(name, model, goodness(model, own), 0.0))
    if not found:
        raise WindcoreError(f"No {grouping} has enough different speeds to fit.")
    return found


def by_group(project: Project) -> Mapping[str, GroupFit]:
    """The estimator in use, on each group that has enough speeds."""
    settings = project.choices.speed
    return _by_group(
        Speeds.chosen(project), settings.grouping, estimator_key(project), settings.swarm
    )


def transferred(fitted_on: GroupFit, applied_to: GroupFit) -> Fit:
    """One group's fit, measured against another group's speeds."""
    label = f"{fitted_on.fit.label} fit on {applied_to.fit.label}"
    return replace(
        fitted_on.fit, label=label, goodness=goodness(fitted_on.fit.model, applied_to.sample)
    )
