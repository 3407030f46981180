"""Whether one model's error is really below another's."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from windcore.station import Floats

LEVEL = 0.05


def permutation_p(ours: Floats, theirs: Floats) -> float:
    """The exact one-sided p that our errors, fold by fold, are the smaller: over all sign flips."""
    gains = theirs - ours
    signs = 1 - 2 * (np.arange(2 ** len(gains))[:, None] >> np.arange(len(gains)) & 1)
    return float(np.mean(signs @ gains >= gains.sum() - 1e-12 * (1 + np.abs(gains).sum())))


def benjamini_hochberg(p: Floats) -> Floats:
    """p-values adjusted to control the false discovery rate."""
    order = np.argsort(p)
    scaled = p[order] * len(p) / np.arange(1, len(p) + 1)
    adjusted = np.empty_like(p)
    adjusted[order] = np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1.0)
    return adjusted


def fold_errors(predicted: Floats, observed: Floats, fold: np.ndarray) -> Floats:
    """The mean absolute error in each fold."""
    errors = np.abs(predicted - observed)
    known = np.isfinite(errors)
    return np.bincount(fold, np.where(known, errors, 0)) / np.maximum(np.bincount(fold, known), 1)


def matrix(errors: Mapping[str, Floats]) -> pd.DataFrame:
    """The adjusted p that the row's model is better than the column's; NaN on the diagonal."""
    p = np.array(
        [[permutation_p(ours, theirs) for theirs in errors.values()] for ours in errors.values()]
    )
    apart = ~np.eye(len(p), dtype=bool)
    p[apart], p[~apart] = benjamini_hochberg(p[apart]), np.nan
    return pd.DataFrame(p, list(errors), list(errors))
