"""The registry of MCP methods.

A regression also has a variant, with `_spread` after its key, that restores the spread.
"""

from collections.abc import Mapping
from functools import partial

from windcore.errors import WindcoreError
from windcore.mcp import transfers
from windcore.mcp.align import Pairs
from windcore.mcp.classical import Classical
from windcore.mcp.learned import Learned
from windcore.mcp.learners import LEARNERS
from windcore.mcp.model import Method, MethodOptions, Model
from windcore.mcp.spread import Restored

SPREAD = "_spread"

METHODS: Mapping[str, Method] = {
    "least_squares": Method("Least squares", partial(Classical, transfers.least_squares), True),
    "variance_ratio": Method("Variance ratio", partial(Classical, transfers.variance_ratio)),
    **{
        key: Method(learner.label, partial(Learned, learner), True, learner.cost)
        for key, learner in LEARNERS.items()
    },
}
QUICK_METHODS = ("least_squares", "variance_ratio", "linear", "kernel_ridge")


def method_of(key: str) -> Method:
    """The registry's entry for a key, or for the regression that a spread variant follows."""
    method = METHODS.get(key.removesuffix(SPREAD))
    if method is None or (key.endswith(SPREAD) and not method.narrows):
        raise WindcoreError(
            f"There is no MCP method '{key}'. Choose from {', '.join(METHODS)}; add {SPREAD} to a "
            "regression to restore its spread."
        )
    return method


def label(key: str) -> str:
    """A method's plain name."""
    return method_of(key).label + (" + spread" if key.endswith(SPREAD) else "")


def fit(key: str, pairs: Pairs, options: MethodOptions | None = None) -> Model:
    """Fit a method."""
    model = method_of(key).fit(pairs, options or MethodOptions())
    return Restored(model, pairs.speed) if key.endswith(SPREAD) else model
