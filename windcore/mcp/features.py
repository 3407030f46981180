"""What a learner sees of the references."""

import numpy as np
import pandas as pd

from windcore.mcp.align import References
from windcore.mcp.model import MethodOptions
from windcore.station import Floats

# Features come in named groups, such as a direction's sine and cosine, which are dropped together.
Features = dict[str, Floats]


def rows_of(features: Features, rows: np.ndarray) -> Features:
    """Some rows of every group."""
    return {name: values[rows] for name, values in features.items()}


def directions(references: References) -> Features:
    """Each direction as its sine and cosine; both are 0 where it is missing."""
    radians = np.radians(references.direction)
    parts = np.nan_to_num(np.stack([np.sin(radians), np.cos(radians)], axis=2))
    return {f"{label} direction": parts[:, i] for i, label in enumerate(references.names)}


def each(references: References, quantity: str, values: Floats) -> Features:
    """One group for each reference, from `values` with a column for each."""
    return {
        f"{label} {quantity}": values[:, i].reshape(len(values), values[:1, i].size or 1)
        for i, label in enumerate(references.names)
    }


def wind(references: References, options: MethodOptions) -> Features:
    """Speeds, directions and wind vectors, with neighbouring steps and hour of day if wanted."""
    speeds, turns = each(references, "speed", references.speed), directions(references)
    features = dict(speeds)
    for (name, turn), speed in zip(turns.items(), speeds.values(), strict=True):
        features[name] = np.hstack([turn, turn * speed])
    if options.lagged:
        features |= each(references, "neighbouring steps", references.lagged)
    if options.hour_of_day and references.step < pd.Timedelta(days=1):
        angle = references.times.hour.to_numpy()[:, None] * (2 * np.pi / 24) * [1, 2]
        features["Hour of day"] = np.hstack([np.sin(angle), np.cos(angle)])
    return features
