"""Comparing methods on folds that none of them was trained on."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from windcore.errors import WindcoreError
from windcore.mcp.align import Pairs
from windcore.mcp.methods import METHODS, SPREAD, label
from windcore.mcp.model import MethodOptions
from windcore.mcp.scores import Scores, scores
from windcore.mcp.spread import Spread
from windcore.progress import Progress, silent
from windcore.station import Floats


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each method's prediction of every row, made without that row's fold.

    `failures` gives the reason for each method that could not run.
    """

    observed: Floats
    fold: NDArray[np.intp]
    held_out: Mapping[str, Floats]
    seconds: Mapping[str, float]
    failures: Mapping[str, str]

    @cached_property
    def scores(self) -> dict[str, Scores]:
        """The scores of each method, least hourly error first."""
        found = {key: scores(values, self.observed) for key, values in self.held_out.items()}
        return dict(sorted(found.items(), key=lambda item: item[1].mae))


def compare(
    pairs: Pairs,
    keys: Sequence[str],
    fold: NDArray[np.intp],
    options: MethodOptions,
    progress: Progress = silent,
) -> Comparison:
    """Predict each fold from the others, with each method and each regression's spread variant."""
    held_out: dict[str, Floats] = {}
    seconds: dict[str, float] = {}
    failures: dict[str, str] = {}
    for done, key in enumerate(keys):
        progress(done / len(keys), label(key))
        began = time.perf_counter()
        plain, restored = np.empty((2, len(pairs)))
        try:
            for test in (fold == number for number in range(fold.max() + 1)):
                model = METHODS[key].fit(pairs.take(~test), options)
                plain[test] = model.predict(pairs.references.take(test)).speed
                restored[test] = Spread.fit(model.fitted(), pairs.speed[~test])(plain[test])
        except WindcoreError as error:
            failures[key] = str(error)
            continue
        variants = {key: plain, key + SPREAD: restored} if METHODS[key].narrows else {key: plain}
        held_out |= variants
        seconds |= dict.fromkeys(variants, time.perf_counter() - began)
    if not held_out:
        reasons = "; ".join(f"{label(key)}: {why}" for key, why in failures.items())
        raise WindcoreError(f"No method could be fitted. {reasons}.")
    return Comparison(pairs.speed, fold, held_out, seconds, failures)
