"""The folds that all methods share."""

import numpy as np
from numpy.typing import NDArray


def fold_of_rows(rows: int, folds: int, shuffled: bool = False, seed: int = 0) -> NDArray[np.intp]:
    """Each row's fold: contiguous blocks in time, or shuffled as in Díaz's thesis.

    Shuffling lets a method learn from the hours either side of the one it is tested on.
    """
    fold = np.arange(rows) * min(folds, rows) // rows
    return np.random.default_rng(seed).permutation(fold) if shuffled else fold
