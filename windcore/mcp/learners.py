"""Learners over many references. Each is one function that builds a regressor, and one entry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from windcore.mcp.model import MethodOptions
from windcore.mcp.regressors import NystromRidge


@dataclass(frozen=True)
class Learner:
    """`build(options, **settings)` gives a regressor; `grid` holds the settings to search."""

    label: str
    build: Callable[..., Any]
    cost: int
    grid: Mapping[str, Sequence[float]] = field(default_factory=dict)
    min_rows: int = 50


def _linear(options: MethodOptions) -> Any:
    from sklearn.linear_model import Ridge

    # The penalty is too small to shrink anything; it only settles references that are identical.
    return Ridge(alpha=1e-6)


def _kernel(options: MethodOptions, width: float = 0.5, penalty: float = 0.3) -> Any:
    return NystromRidge(1000 if options.thorough else 400, width, penalty, options.seed)


LEARNERS: Mapping[str, Learner] = {
    "linear": Learner("Multiple linear regression", _linear, 1, min_rows=20),
    "kernel_ridge": Learner(
        "Kernel ridge (Nyström)", _kernel, 2, {"width": (0.2, 0.5, 1.0), "penalty": (0.03, 0.3, 3)}
    ),
}
