"""A learner as an MCP method, on references that may have gaps."""

import numpy as np

from windcore.mcp import features
from windcore.mcp.align import Pairs, References
from windcore.mcp.classical import Classical, ranked_references
from windcore.mcp.learners import Learner
from windcore.mcp.learning import Regression
from windcore.mcp.model import MethodOptions, Prediction
from windcore.mcp.transfers import least_squares
from windcore.station import Floats


class Learned:
    """Trained where every reference has a speed; elsewhere the best one present stands in."""

    def __init__(self, learner: Learner, pairs: Pairs, options: MethodOptions):
        self._pairs, self._options = pairs, options
        self._columns = sorted(ranked_references(pairs))
        references = pairs.references.only(self._columns)
        complete = references.complete
        inputs = features.wind(references.take(complete), options)
        self._regression = Regression(learner, inputs, pairs.speed[complete], options)
        self._stand_in = Classical(least_squares, pairs, options)

    def predict(self, references: References) -> Prediction:
        """The site's speed at each row."""
        speed, used = self._stand_in.predict(references).speed, references.only(self._columns)
        if (complete := used.complete).any():
            inputs = features.wind(used.take(complete), self._options)
            speed[complete] = self._regression.predict(inputs)
        return Prediction(np.maximum(speed, 0.0), ~complete)

    def fitted(self) -> Floats:
        """Its predictions for the rows it was trained on."""
        return self.predict(self._pairs.references).speed

    def describe(self) -> str:
        """The features it uses."""
        return "Features: " + ", ".join(self._regression.kept)
