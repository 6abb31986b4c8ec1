"""Array types and helpers that the kernels share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parser.kernels import kernel

Ints = NDArray[Any]
Floats = NDArray[np.floating[Any]]


@kernel
def with_room(rows: Ints, needed: int) -> Ints:
    """`rows` itself if it has `needed` rows, else a longer copy."""
    if needed <= len(rows):
        return rows
    longer = np.empty((2 * needed, rows.shape[1]), rows.dtype)
    for row in range(len(rows)):
        for column in range(rows.shape[1]):
            longer[row, column] = rows[row, column]
    return longer


def offsets_of(lengths: Any) -> Ints:
    """Where each of several runs starts, and where the last one ends."""
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))).astype(np.int64)


def rows_of_runs(starts: Ints, lengths: Ints) -> Ints:
    """The row numbers of several runs, one run after another."""
    offsets = offsets_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)
