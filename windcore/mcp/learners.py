"""Learners over many references. Each is one function that builds a regressor, and one entry.

A regressor is given standardised features and a standardised target. scikit-learn is imported only
when one of its regressors is built, since the import takes over a second.
"""

import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from windcore.mcp.model import MethodOptions
from windcore.mcp.regressors import LeastSquares, NystromRidge, kernel_gamma
from windcore.station import Floats


@dataclass(frozen=True)
class Learner:
    """`build(x, options, **settings)` gives a regressor; `grid` holds the settings to search."""

    label: str
    build: Callable[..., Any]
    cost: int
    grid: Mapping[str, Sequence[float]] = field(default_factory=dict)
    min_rows: int = 50

    @property
    def defaults(self) -> dict[str, float]:
        """The value that each setting of the grid has without a search."""
        parameters = inspect.signature(self.build).parameters
        return {name: parameters[name].default for name in self.grid}


def _linear(x: Floats, options: MethodOptions) -> Any:
    return LeastSquares()


def _kernel(x: Floats, options: MethodOptions, width: float = 0.5, penalty: float = 0.3) -> Any:
    return NystromRidge(1000 if options.thorough else 500, width, penalty, options.seed)


def _svr(
    x: Floats, options: MethodOptions, width: float = 0.5, C: float = 3, epsilon: float = 0.1
) -> Any:
    from sklearn.svm import SVR

    # The cache is in MB, for each worker. On the sample, ten times as much was no faster.
    return SVR(gamma=width * kernel_gamma(x), C=C, epsilon=epsilon, cache_size=40)


def _forest(x: Floats, options: MethodOptions, leaf: int = 5) -> Any:
    from sklearn.ensemble import RandomForestRegressor

    return RandomForestRegressor(
        n_estimators=500 if options.thorough else 60,
        max_features=1 / 3,
        max_samples=None if options.thorough else 0.5,
        min_samples_leaf=leaf,
        oob_score=True,
        random_state=options.seed,
    )


def _network(x: Floats, options: MethodOptions, units: int = 24) -> Any:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    # Stopping at the iteration limit is deliberate: it keeps the network from fitting noise.
    warnings.filterwarnings("ignore", category=ConvergenceWarning, module="sklearn.neural_network")
    return MLPRegressor(
        hidden_layer_sizes=(units,),
        activation="logistic",
        solver="lbfgs",
        alpha=0.3,
        max_iter=500 if options.thorough else 120,
        random_state=options.seed,
    )


def _boosting(x: Floats, options: MethodOptions, leaves: int = 12, rate: float = 0.1) -> Any:
    from sklearn.ensemble import HistGradientBoostingRegressor

    return HistGradientBoostingRegressor(
        max_iter=300 if options.thorough else 100,
        learning_rate=rate,
        max_leaf_nodes=leaves,
        max_bins=63,
        min_samples_leaf=30,
        early_stopping=False,
        random_state=options.seed,
    )


LEARNERS: Mapping[str, Learner] = {
    "linear": Learner("Multiple linear regression", _linear, 1, min_rows=20),
    "kernel_ridge": Learner(
        "Kernel ridge (Nyström)", _kernel, 2, {"width": (0.2, 0.5, 1), "penalty": (0.03, 0.3, 3)}
    ),
    "gradient_boosting": Learner(
        "Gradient boosting", _boosting, 3, {"leaves": (6, 12, 31), "rate": (0.05, 0.1)}, 200
    ),
    "neural_network": Learner("Neural network", _network, 4, {"units": (24, 38, 52)}, 200),
    "random_forest": Learner("Random forest", _forest, 5, {"leaf": (1, 3, 5)}),
    "svr": Learner(
        "SVR (exact)", _svr, 7, {"width": (0.3, 1), "C": (3, 14), "epsilon": (0.01, 0.1)}
    ),
}
