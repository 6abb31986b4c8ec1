"""Each word's list of neighbours, among the words of one part of speech."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from similarity.measures import Sparse, overlaps
from similarity.scoring import blended, normalised, unit_rows

_MOST_LISTED = 20_000  # of a class; a rarer word has a list, but is in nobody's
_CANDIDATES, _ROWS_AT_ONCE = 80, 500
_MOST_CELLS_UNCOMPILED = 400_000  # they take about as long as loading numba
_CROWD, _WORDS_IN_A_CROWD = 6000, 11
_PLAIN = re.compile(r"[^\W\d_]{2}[^\d_]*|[^\W\d_][- ][^\d_]+")


def is_name(word: str, pos: str) -> bool:
    """Whether it is a name, or a symbol or code, which crowds a list as a name does."""
    return (pos == "noun" and not word.islower()) or not _PLAIN.fullmatch(word)


class Space(NamedTuple):
    """The words of one part of speech. `priors` scale their scores in other words' lists."""

    words: Sequence[str]
    weights: Sparse
    sizes: Any
    vectors: Any
    priors: Any
    is_lin: bool


def priors_of(vectors: Any, frequencies: Any, commonest: Any, rare: int) -> Any:
    """What each word's scores are scaled by in others' lists.

    Lower for a word seen about `rare` times or fewer, and for one that is near to many.
    """
    if not rare:
        return np.ones(len(vectors), np.float32)
    crowd, size = unit_rows(vectors[commonest[:_CROWD]]), min(_WORDS_IN_A_CROWD, len(commonest))
    lots = (unit_rows(vectors[at : at + 2000]) @ crowd.T for at in range(0, len(vectors), 2000))
    closeness = np.concatenate([np.partition(lot, -size)[:, -size:].mean(axis=1) for lot in lots])
    hubs = (0.35 / np.maximum(0.35, closeness + 0.1)) ** 0.75
    return (frequencies / (frequencies + rare) * hubs).astype(np.float32)


def nearest(space: Space, rows: Any, top: int, threads: int | None) -> tuple[Any, Any]:
    """For each of `rows`, the commonest first: its neighbours among them, and their scores.

    The dense vectors propose candidates, which are then scored exactly.
    """
    listed = rows[:_MOST_LISTED]
    targets, priors = unit_rows(space.vectors[listed]), space.priors[listed]
    n_columns = int(space.weights.columns.max(initial=0)) + 1
    n_candidates = min(max(_CANDIDATES, 2 * top), len(listed))
    # A term is no neighbour of its own head.
    heads = [word.rpartition(" ")[2] if word.islower() else word for word in space.words]
    codes = np.unique(heads, return_inverse=True)[1]
    is_term = np.array([head != word for head, word in zip(heads, space.words, strict=True)])

    n_cells = int(np.diff(space.weights.offsets)[listed].sum()) * n_candidates
    overlaps_of = overlaps if n_cells > _MOST_CELLS_UNCOMPILED else overlaps.__wrapped__

    def search(batch: Any) -> tuple[Any, Any]:
        cosines = unit_rows(space.vectors[batch]) @ targets.T
        chosen = np.argpartition(cosines * priors, -n_candidates)[:, -n_candidates:]
        others = listed[chosen]
        shared = overlaps_of(space.weights, n_columns, batch, others, space.is_lin)
        exact = normalised(shared, space.sizes[batch, None], space.sizes[others], space.is_lin)
        scores = (
            blended(exact, np.take_along_axis(cosines, chosen, 1), space.is_lin) * priors[chosen]
        )
        is_kin = (codes[batch, None] == codes[others]) & ~(is_term[batch, None] & is_term[others])
        scores[(shared == 0) | is_kin | (others == batch[:, None])] = 0
        return ranked(others, scores, top)

    with ThreadPoolExecutor(threads) as pool:
        found = list(pool.map(search, np.array_split(rows, len(rows) // _ROWS_AT_ONCE + 1)))
    neighbours, scores = (np.concatenate(parts) for parts in zip(*found, strict=True))
    return neighbours, scores


def ranked(neighbours: Any, scores: Any, top: int) -> tuple[Any, Any]:
    """`top` columns, the best first, with -1 where there are too few."""
    order = np.lexsort((neighbours, -scores))[:, :top]
    neighbours, scores = (np.take_along_axis(array, order, 1) for array in (neighbours, scores))
    missing = (0, 0), (0, top - order.shape[1])
    neighbours = np.where(scores > 0, neighbours, -1)
    return np.pad(neighbours, missing, constant_values=-1), np.pad(scores, missing)
