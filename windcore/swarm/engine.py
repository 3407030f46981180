"""The swarm: v ← w·v + c₁r₁(own best − x) + c₂r₂(swarm best − x); x ← x + v."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numba import typeof, types
from numba.core.errors import NumbaError
from numba.extending import is_jitted
from numpy.typing import ArrayLike, NDArray

from windcore.errors import WindcoreError
from windcore.kernels import kernel
from windcore.station import Floats, Mask
from windcore.swarm.schedules import SCHEDULES, SwarmSettings

_VECTOR, _MATRIX, _CUBE = types.float64[::1], types.float64[:, ::1], types.float64[:, :, ::1]
_OBJECTIVE = types.float64(_VECTOR, _VECTOR)
_RULE = types.void(_VECTOR, _VECTOR, types.float64, types.float64)
_FRAMES = 80
_EVALUATIONS_BETWEEN_REPORTS = 60_000
_compiling = threading.Lock()


@dataclass(frozen=True, eq=False)
class SwarmRun:
    """The outcome of a run, and its course.

    `history` has a row for the start and one for each iteration: best cost, diversity, w, c₁, c₂.
    Diversity is the particles' mean distance from the best point, with each bound's range as 1.
    `frames` holds the particles at `frame_iterations`, and `frame_best` the best point by then.
    """

    best: Floats
    history: Floats
    frame_iterations: NDArray[np.int64]
    frames: Floats
    frame_best: Floats
    seconds: float

    @property
    def cost(self) -> float:
        """The best cost found."""
        return float(self.history[-1, 0])

    @property
    def iterations(self) -> int:
        """How many iterations ran."""
        return len(self.history) - 1


def _advance(
    objective: Any,
    data: Floats,
    rule: Any,
    parameters: Floats,
    bounds: Floats,
    wraps: Mask,
    swarm: Floats,
    own_cost: Floats,
    best: Floats,
    history: Floats,
    marks: NDArray[np.int64],
    frames: Floats,
    rng: np.random.Generator,
    first: int,
    stop: int,
    target: float,
) -> int:
    """Run iterations `first` to `stop` − 1, where 0 only scores the start. Returns the last run."""
    position, velocity, own = swarm[0], swarm[1], swarm[2]
    particles, dimensions = position.shape
    coefficients = history[max(first - 1, 0), 2:].copy()
    point = np.empty(dimensions)
    mark = np.searchsorted(marks, first)
    for j in range(first, stop):
        cost = history[j - 1, 0] if j else np.inf
        improved = j > 1 and cost < history[j - 2, 0]
        nearness = target / cost if improved and cost > target > 0 else 0.0
        rule(coefficients, parameters, j / (len(history) - 1), nearness)
        w, c1, c2 = coefficients[0], coefficients[1], coefficients[2]
        leader, diversity = -1, 0.0
        for i in range(particles):
            distance = 0.0
            for d in range(dimensions):
                x, low, high = position[i, d], bounds[0, d], bounds[1, d]
                span = high - low
                to_own, to_best = own[i, d] - x, best[d] - x
                if wraps[d]:
                    to_own -= span * np.rint(to_own / span)
                    to_best -= span * np.rint(to_best / span)
                distance += (to_best / span) ** 2
                if j:
                    v = w * velocity[i, d] + c1 * rng.random() * to_own
                    v = min(max(v + c2 * rng.random() * to_best, -span), span)
                    x += v
                    if wraps[d]:
                        x -= span * np.floor((x - low) / span)
                    elif not low <= x <= high:
                        # Half-way to the wall: a swarm that lands on it cannot leave it again.
                        x, v = (position[i, d] + min(max(x, low), high)) / 2, 0.0
                    position[i, d], velocity[i, d] = x, v
                point[d] = x
            diversity += np.sqrt(distance)
            value = objective(point, data)
            if np.isfinite(value) and value < own_cost[i]:
                own_cost[i] = value
                for d in range(dimensions):
                    own[i, d] = position[i, d]
                if value < cost:
                    cost, leader = value, i
        if leader >= 0:
            for d in range(dimensions):
                best[d] = own[leader, d]
        history[j, 0], history[j, 1] = cost, diversity / particles
        history[j, 2], history[j, 3], history[j, 4] = w, c1, c2
        if mark < len(marks) and marks[mark] == j:
            for d in range(dimensions):
                frames[mark, particles, d] = best[d]
                for i in range(particles):
                    frames[mark, i, d] = position[i, d]
            mark += 1
        if cost < target:
            return j
    return stop - 1


@cache
def _compiled() -> Any:
    """The engine takes functions by address, so one cached build serves every objective."""
    signature = types.int64(
        *(types.FunctionType(_OBJECTIVE), _VECTOR, types.FunctionType(_RULE), _VECTOR),
        *(_MATRIX, types.boolean[::1], _CUBE, _VECTOR, _VECTOR, _MATRIX, types.int64[::1], _CUBE),
        *(typeof(np.random.default_rng(0)), types.int64, types.int64, types.float64),
    )
    return kernel(signature)(_advance)


def _prepare(objective: Any, rule: Any) -> Any:
    usage = "The objective must be a numba.njit function cost(x, data) of two float arrays"
    if not is_jitted(objective):
        raise WindcoreError(f"{usage}.")
    with _compiling:
        try:
            if _OBJECTIVE.args not in objective.overloads:
                objective.compile(_OBJECTIVE.args)
        except (NumbaError, TypeError, RuntimeError) as error:
            raise WindcoreError(f"{usage}: {error}") from error
        if _OBJECTIVE not in objective.nopython_signatures:
            raise WindcoreError(f"{usage} that returns a float.")
        rule.compile(_RULE)
        return _compiled()


def minimise(
    objective: Any,
    lower: ArrayLike,
    upper: ArrayLike,
    settings: SwarmSettings | None = None,
    *,
    data: ArrayLike = (),
    start: ArrayLike | None = None,
    start_spread: float = 1e-3,
    wraps: ArrayLike = False,
    watch: Callable[[Floats], bool] | None = None,
) -> SwarmRun:
    """Minimise `objective(x, data)`, a Numba function, for x within the bounds.

    Particles begin anywhere in the bounds or, given `start`, within `start_spread` of it (as a
    share of each range). Dimensions marked in `wraps` are circular. A cost that is not finite
    counts as worst. `watch` is given the history now and then, and stops the run by returning
    False. The result depends on the seed alone.
    """
    settings = settings or SwarmSettings()
    bounds = np.array(np.broadcast_arrays(np.atleast_1d(lower), upper), dtype=float)
    if not (np.isfinite(bounds).all() and (bounds[0] < bounds[1]).all()):
        raise WindcoreError("Each lower bound must be finite and below its upper bound.")
    rule = SCHEDULES[settings.schedule].rule
    advance = _prepare(objective, rule)
    began = time.perf_counter()
    rng = np.random.default_rng(settings.seed)
    circular = np.broadcast_to(wraps, bounds[0].shape).astype(bool)
    position = _scatter(rng, settings.particles, bounds, circular, start, start_spread)
    swarm = np.array([position, np.zeros_like(position), position])
    own_cost, best = np.full(settings.particles, np.inf), position[0].copy()
    history = np.zeros((settings.iterations + 1, 5))
    # A swarm does most of its moving early, so frames are spaced geometrically.
    marks = (
        np.unique(np.geomspace(1, settings.iterations + 1, _FRAMES).round().astype(np.int64)) - 1
    )
    frames = np.zeros((len(marks) + 1, settings.particles + 1, position.shape[1]))
    parameters = np.array(list(settings.values.values()), dtype=float)
    target = -np.inf if settings.target is None else settings.target
    state = (objective, np.array(data, dtype=float).ravel(), rule, parameters, bounds, circular)
    arrays = (swarm, own_cost, best, history, marks, frames, rng)
    last = -1
    while True:
        stop = min(last + 1 + _EVALUATIONS_BETWEEN_REPORTS // settings.particles, len(history))
        last = advance(*state, *arrays, last + 1, stop, target)
        finished = last == settings.iterations or history[last, 0] < target
        if finished or (watch is not None and not watch(history[: last + 1])):
            break
    if not np.isfinite(history[last, 0]):
        raise WindcoreError("The cost was not finite at any point that the swarm tried.")
    shown = int(np.searchsorted(marks, last))
    frames[shown] = np.vstack([swarm[0], best])
    return SwarmRun(
        best=best,
        history=history[: last + 1].copy(),
        frame_iterations=np.r_[marks[:shown], last],
        frames=frames[: shown + 1, :-1],
        frame_best=frames[: shown + 1, -1],
        seconds=time.perf_counter() - began,
    )


def _scatter(
    rng: np.random.Generator,
    particles: int,
    bounds: Floats,
    circular: Mask,
    start: ArrayLike | None,
    spread: float,
) -> Floats:
    low, span = bounds[0], bounds[1] - bounds[0]
    unit = rng.random((particles, len(low)))
    if start is not None:
        unit[0] = 0.5  # One particle sits on the start, so the result is never worse than it.
        unit = (np.asarray(start) - low) / span + spread * (2 * unit - 1)
        unit = np.where(circular, unit % 1.0, np.clip(unit, 0.0, 1.0))
    return low + span * unit
