"""What a learner sees of the references."""

import numpy as np
import pandas as pd

from windcore.mcp.align import References
from windcore.mcp.model import MethodOptions
from windcore.station import Floats

# Features come in named groups, such as a direction's sine and cosine, which are dropped together.
# Each is stored column by column, since all the work on features goes down their columns.
Features = dict[str, Floats]


def rows_of(features: Features, rows: np.ndarray) -> Features:
    """Some rows of every group."""
    return {name: values[rows] for name, values in features.items()}


def directions(references: References) -> Features:
    """Each direction as its sine and cosine; both are 0 where it is missing."""
    radians = np.radians(references.direction.T, order="C")
    parts = np.stack([np.sin(radians), np.cos(radians)], axis=1)
    parts[np.isnan(parts)] = 0.0
    return {f"{label} direction": parts[i].T for i, label in enumerate(references.names)}


def each(references: References, quantity: str, values: Floats) -> Features:
    """One group for each reference, from `values` with a column for each."""
    by_column = np.asfortranarray(np.atleast_3d(values).transpose(0, 2, 1))
    return {f"{label} {quantity}": by_column[:, :, i] for i, label in enumerate(references.names)}


def wind(references: References, options: MethodOptions) -> Features:
    """Speeds, directions and wind vectors, with neighbouring steps and hour of day if wanted."""
    speeds, turns = each(references, "speed", references.speed), directions(references)
    features = dict(speeds)
    for (name, turn), speed in zip(turns.items(), speeds.values(), strict=True):
        features[name] = np.vstack([turn.T, (turn * speed).T]).T
    if options.lagged:
        features |= each(references, "neighbouring steps", references.lagged)
    if options.hour_of_day and references.step < pd.Timedelta(days=1):
        # The day's first two harmonics, worked out once for each of its 24 hours.
        angle = np.outer([1, 2], np.arange(24) * (2 * np.pi / 24))
        by_hour = np.vstack([np.sin(angle), np.cos(angle)])
        hours = references.times.to_numpy().astype("datetime64[h]").astype(np.intp) % 24
        features["Hour of day"] = by_hour.take(hours, axis=1).T
    return features
