"""Lin's measure and the cosine over sparse rows of weights."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parser import kernel

_Array = NDArray[Any]


class Sparse(NamedTuple):
    """A sparse matrix.

    Row n has the columns and weights from `offsets[n]` up to `offsets[n + 1]`.
    """

    offsets: _Array
    columns: _Array
    weights: _Array


def sparse_rows(rows: _Array, columns: _Array, weights: _Array, n_rows: int) -> Sparse:
    """The matrix with these cells, whose `rows` must be sorted."""
    offsets = np.searchsorted(rows, np.arange(n_rows + 1, dtype=rows.dtype))
    return Sparse(offsets, np.array(columns, np.int32), np.array(weights, np.float32))


def row_sizes(words: Sparse, is_lin: bool) -> _Array:
    """Each row's sum for Lin's measure, or its length for the cosine."""
    running = np.cumsum(words.weights if is_lin else words.weights**2, dtype=np.float64)
    sums = np.diff(np.concatenate(([0], running))[words.offsets])
    return (sums if is_lin else np.sqrt(sums)).astype(np.float32)


@kernel(nogil=True, fastmath=True)
def overlaps(words: Sparse, n_columns: int, rows: _Array, others: _Array, is_lin: bool) -> _Array:
    """What each of `rows` shares with each of its `others`: the numerator of either measure."""
    offsets, columns, weights = words
    shared, dense = np.zeros(others.shape, np.float32), np.zeros(n_columns, np.float32)
    for number in range(len(rows)):
        row_cells = range(offsets[rows[number]], offsets[rows[number] + 1])
        for cell in row_cells:
            dense[columns[cell]] = weights[cell]
        for rank in range(others.shape[1]):
            other, total = others[number, rank], np.float32(0)
            for cell in range(offsets[other], offsets[other + 1]):
                weight = dense[np.uint32(columns[cell])]
                total += (
                    (weight + weights[cell]) * (weight > 0) if is_lin else weight * weights[cell]
                )
            shared[number, rank] = total
        for cell in row_cells:
            dense[columns[cell]] = 0
    return shared
