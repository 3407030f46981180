"""Training a learner on named features, using nothing but the rows it is given."""

import numpy as np

from windcore.errors import WindcoreError
from windcore.mcp.features import Features
from windcore.mcp.learners import Learner
from windcore.mcp.model import MethodOptions
from windcore.station import Floats


class Regression:
    """A learner fitted on standardised features and a standardised target."""

    def __init__(self, learner: Learner, features: Features, y: Floats, options: MethodOptions):
        self.kept = [name for name, values in features.items() if np.ptp(values, axis=0).any()]
        if not self.kept:
            raise WindcoreError("no reference ever changes")
        x = self._matrix(features)
        if len(y) < (needed := max(learner.min_rows, 2 * x.shape[1])):
            raise WindcoreError(f"it needs {needed} training periods, and there are {len(y)}")
        self._centre, self._scale = x.mean(axis=0), np.where(x.std(axis=0) > 1e-9, x.std(axis=0), 1)
        self._mean, self._deviation = y.mean(axis=0), float(y.std()) or 1.0
        self._regressor = learner.build(options)
        self._regressor.fit((x - self._centre) / self._scale, (y - self._mean) / self._deviation)

    def _matrix(self, features: Features) -> Floats:
        return np.hstack([features[name] for name in self.kept])

    def predict(self, features: Features) -> Floats:
        """The target at each row."""
        x = (self._matrix(features) - self._centre) / self._scale
        return self._regressor.predict(x) * self._deviation + self._mean
