"""Speed distributions fitted to the series in view."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

from windcore.analysis.inputs import Selection, wind_of
from windcore.distributions import weibull_swarm
from windcore.distributions.estimators import ESTIMATORS, mle
from windcore.distributions.goodness import Goodness, goodness
from windcore.distributions.histogram import SpeedSample
from windcore.distributions.weibull import Weibull
from windcore.errors import WindcoreError
from windcore.memory import cached
from windcore.project.model import Project
from windcore.swarm.engine import SwarmRun
from windcore.swarm.schedules import SwarmSettings


@dataclass(frozen=True)
class Fit:
    """A fitted model, and how well it does."""

    label: str
    model: Weibull
    goodness: Goodness
    seconds: float


@dataclass(frozen=True)
class Fits:
    """Every estimator on one sample, and the reason for each that could not run."""

    sample: SpeedSample
    fits: Mapping[str, Fit]
    failures: Mapping[str, str]


@cached
def _sample(selection: Selection) -> SpeedSample:
    return SpeedSample.of(wind_of(selection).speed)


def sample(project: Project) -> SpeedSample:
    """The speeds in view, ready to fit."""
    return _sample(Selection.in_view(project))


def weibull(project: Project) -> Weibull:
    """The maximum-likelihood fit."""
    return mle(sample(project))


def fits(project: Project, swarm: SwarmSettings | None = None) -> Fits:
    """Run every estimator."""
    speeds, found, failures = sample(project), {}, {}
    for key, estimator in ESTIMATORS.items():
        began = time.perf_counter()
        try:
            model = estimator.fit(speeds, swarm)
        except WindcoreError as error:
            failures[key] = str(error)
        else:
            seconds = time.perf_counter() - began
            found[key] = Fit(estimator.label, model, goodness(model, speeds), seconds)
    return Fits(speeds, found, failures)


def swarm_run(project: Project) -> SwarmRun:
    """The swarm as the lab has it."""
    return weibull_swarm.run(sample(project), project.choices.lab.weibull)
