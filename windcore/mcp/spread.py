"""Restoring the spread that a regression takes out, and with it the energy."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from windcore.mcp.align import References
from windcore.mcp.model import Model, Prediction
from windcore.station import Floats


@dataclass(frozen=True)
class Spread:
    """A stretch of the predictions that gives them the observed mean and deviation."""

    scale: float
    offset: float

    @classmethod
    def fit(cls, fitted: Floats, observed: Floats) -> Self:
        """From a model's predictions for its own training rows."""
        known = np.isfinite(fitted)
        fitted, observed = fitted[known], observed[known]
        scale = observed.std() / fitted.std() if fitted.std() > 1e-9 else 1.0
        return cls(float(scale), float(observed.mean() - scale * fitted.mean()))

    def __call__(self, speed: Floats) -> Floats:
        return np.maximum(self.scale * speed + self.offset, 0.0)


class Restored:
    """Any model, followed by the stretch."""

    def __init__(self, model: Model, observed: Floats):
        self._model, self._spread = model, Spread.fit(model.fitted(), observed)

    def predict(self, references: References) -> Prediction:
        """The site's speed at each row."""
        prediction = self._model.predict(references)
        return Prediction(self._spread(prediction.speed), prediction.fallback)

    def fitted(self) -> Floats:
        """Its predictions for the rows it was trained on."""
        return self._spread(self._model.fitted())

    def describe(self) -> str:
        """The model's own line, and the stretch."""
        return f"{self._model.describe()}; spread widened by {self._spread.scale - 1:.1%}"
