"""The folds that all methods share."""

import numpy as np
from numpy.typing import NDArray

_INNER_ROWS = 3000


def fold_of_rows(rows: int, folds: int, shuffled: bool = False, seed: int = 0) -> NDArray[np.intp]:
    """Each row's fold: contiguous blocks in time, or shuffled as in Díaz's thesis.

    Shuffling lets a method learn from the hours either side of the one it is tested on.
    """
    fold = np.arange(rows) * min(folds, rows) // rows
    return np.random.default_rng(seed).permutation(fold) if shuffled else fold


def inner_splits(rows: int, thorough: bool = False) -> list[tuple[np.ndarray, np.ndarray]]:
    """Rows to fit and rows to test, for choices made inside a training set.

    Twelve blocks in time are dealt into three folds, so that each spans the seasons. Unless
    `thorough`, an even sample of the rows stands in for a long record.
    """
    used = np.arange(0, rows, 1 if thorough else -(-rows // _INNER_ROWS))
    fold = fold_of_rows(len(used), 12) % 3
    return [(used[fold != number], used[fold == number]) for number in range(3)]
