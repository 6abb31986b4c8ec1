"""Lin's measure and the cosine over sparse rows of weights, and the search for neighbours."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parser import kernel

_Array = NDArray[Any]
# Candidates for a word's neighbours come from the words that weigh most in each of its contexts.
_WORDS_PER_CONTEXT = 400
_CANDIDATES_PER_NEIGHBOUR = 5


class Sparse(NamedTuple):
    """Row n has the columns and weights from `offsets[n]` up to `offsets[n + 1]`."""

    offsets: _Array
    columns: _Array
    weights: _Array


def sparse_rows(rows: _Array, columns: _Array, weights: _Array, n_rows: int) -> Sparse:
    """`rows` must be sorted."""
    offsets = np.searchsorted(rows, np.arange(n_rows + 1))
    return Sparse(offsets, np.array(columns, np.int32), np.array(weights, np.float32))


def strongest_words(words: Sparse, n_contexts: int) -> Sparse:
    """The transpose, with only the heaviest words of each context."""
    rows = np.repeat(np.arange(len(words.offsets) - 1), np.diff(words.offsets))
    order = np.lexsort((-words.weights, words.columns))
    contexts = words.columns[order]
    first = np.searchsorted(contexts, np.arange(n_contexts))
    kept = order[np.arange(len(order)) - first[contexts] < _WORDS_PER_CONTEXT]
    return sparse_rows(words.columns[kept], rows[kept], words.weights[kept], n_contexts)


@kernel(inline="always")
def _shared(one: float, other: float, is_lin: bool) -> float:
    return one + other if is_lin else one * other


@kernel(inline="always")
def _normalised(shared: float, one_size: float, other_size: float, is_lin: bool) -> float:
    total = _shared(one_size, other_size, is_lin)
    return min(1.0, shared / total) if total > 0 else 0.0


@kernel
def row_sizes(words: Sparse, is_lin: bool) -> _Array:
    """Each row's sum for Lin's measure, or its length for the cosine."""
    sizes = np.zeros(len(words.offsets) - 1)
    for word in range(len(sizes)):
        for weight in words.weights[words.offsets[word] : words.offsets[word + 1]]:
            sizes[word] += weight if is_lin else weight * weight
    return sizes if is_lin else np.sqrt(sizes)


@kernel(inline="always")
def _spread(words: Sparse, word: int, dense: _Array, scale: float) -> None:
    for cell in range(words.offsets[word], words.offsets[word + 1]):
        dense[words.columns[cell]] = scale * words.weights[cell]


@kernel(inline="always")
def _overlap(words: Sparse, word: int, dense: _Array, is_lin: bool) -> float:
    shared = 0.0
    for cell in range(words.offsets[word], words.offsets[word + 1]):
        weight = dense[words.columns[cell]]
        shared += _shared(weight, words.weights[cell], is_lin) * (weight > 0)
    return shared


@kernel(nogil=True)
def _candidates(
    words: Sparse, contexts: Sparse, sizes: _Array, word: int, is_lin: bool, sums: _Array, most: int
) -> _Array:
    """The words that seem nearest, going by the strongest words of each context alone."""
    met = [np.int32(word)][:0]
    for cell in range(words.offsets[word], words.offsets[word + 1]):
        context = words.columns[cell]
        for other_cell in range(contexts.offsets[context], contexts.offsets[context + 1]):
            other = contexts.columns[other_cell]
            if other != word:
                if sums[other] == 0:
                    met.append(other)
                sums[other] += _shared(words.weights[cell], contexts.weights[other_cell], is_lin)
    found, guesses = np.array(met), np.empty(len(met))
    for number, other in enumerate(found):
        guesses[number] = _normalised(sums[other], sizes[word], sizes[other], is_lin)
        sums[other] = 0
    return found if len(found) <= most else found[guesses >= np.partition(guesses, -most)[-most]]


@kernel(nogil=True)
def nearest(
    words: Sparse, contexts: Sparse, sizes: _Array, wanted: _Array, top: int, is_lin: bool
) -> tuple[_Array, _Array]:
    """The neighbours [wanted row, rank], or -1 where there are too few, and their exact scores."""
    neighbours, scores = np.full((len(wanted), top), -1, np.int32), np.zeros((len(wanted), top))
    sums, dense = np.zeros(len(sizes)), np.zeros(len(contexts.offsets) - 1, np.float32)
    for row, word in enumerate(wanted):
        most = _CANDIDATES_PER_NEIGHBOUR * top
        _spread(words, word, dense, 1.0)
        for other in _candidates(words, contexts, sizes, word, is_lin, sums, most):
            shared = _overlap(words, other, dense, is_lin)
            score, rank = _normalised(shared, sizes[word], sizes[other], is_lin), top
            while rank > 0 and scores[row, rank - 1] < score:
                rank -= 1
                if rank + 1 < top:
                    neighbours[row, rank + 1], scores[row, rank + 1] = (
                        neighbours[row, rank],
                        scores[row, rank],
                    )
                neighbours[row, rank], scores[row, rank] = other, score
        _spread(words, word, dense, 0.0)
    return neighbours, scores
