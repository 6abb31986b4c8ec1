"""Splits a word's neighbours into senses."""

from typing import Any, NamedTuple

import networkx
import numpy as np

# Each round looks for neighbours in the contexts that the earlier ones do not explain, as Pantel
# and Lin (2002) do, so that a rarer sense is not drowned by the commonest.
_ROUNDS, _NEIGHBOURS_PER_ROUND, _EXPLAINING = 4, 22, 12
_FAINTEST = 0.12  # of the nearest neighbour's similarity
_LINKS, _WEAKEST_LINK = 5, 0.2
_ONE_SENSE = 0.45  # the cosine between two clusters' centres at which they are merged
_FEWEST_MEMBERS, _LEAST_SHARE, _MOST_SENSES = 3, 0.065, 5


class Cluster(NamedTuple):
    """Rows of neighbours and columns of contexts, the most typical first."""

    members: Any
    contexts: Any
    share: float


def clusters_of(word_weights: Any, counts: Any, others: Any, vectors: Any) -> list[Cluster]:
    """A word's senses, the largest first.

    `word_weights` and `counts` are the word's in its contexts, and `others` has all words' weights
    in those. `vectors` gives the unit vectors of some rows.
    """
    rows = _neighbours(word_weights, others)
    if len(rows) < _FEWEST_MEMBERS:
        return []
    points, weights = vectors(rows), others[rows].toarray()
    groups = [g for g in _merged(_communities(points), points) if len(g) >= _FEWEST_MEMBERS]
    groups = groups or [list(range(len(rows)))]
    mass = word_weights * np.log1p(counts)
    while True:
        support = np.array([np.sort(weights[g], axis=0)[-_EXPLAINING:].sum(axis=0) for g in groups])
        support /= np.sqrt([[min(len(g), _EXPLAINING)] for g in groups])
        owners = np.where(support.any(axis=0), support.argmax(axis=0), -1)
        shares = np.array([mass[owners == n].sum() for n in range(len(groups))])
        shares /= shares.sum()
        if shares.min() >= _LEAST_SHARE and len(groups) <= _MOST_SENSES:
            break
        del groups[shares.argmin()]
    found = []
    for number in np.argsort(-shares, kind="stable"):
        group, is_own = np.array(groups[number]), owners == number
        typical = is_own * mass * (2 * support[number] - support.sum(axis=0)).clip(1e-6) ** 0.5
        fit = (
            weights[group] @ (word_weights * is_own) * (points[group] @ points[group].mean(axis=0))
        )
        contexts = np.argsort(-typical, kind="stable")[: is_own.sum()]
        found.append(
            Cluster(rows[group[np.argsort(-fit, kind="stable")]], contexts, float(shares[number]))
        )
    return found


def _neighbours(word_weights: Any, others: Any) -> Any:
    left, chosen = word_weights.copy(), np.zeros(0, np.int64)
    is_far = (overall := others @ word_weights) < _FAINTEST * overall.max(initial=0)
    for _ in range(_ROUNDS):
        scores = others @ left
        scores[chosen] = 0
        scores[is_far] = 0
        size = min(_NEIGHBOURS_PER_ROUND, int(np.count_nonzero(scores)))
        if not size:
            break
        best = np.argpartition(-scores, size - 1)[:size]
        best = best[np.argsort(-scores[best], kind="stable")]
        chosen = np.concatenate((chosen, best))
        left *= 0.6 ** np.bincount(others[best[:_EXPLAINING]].indices, minlength=len(word_weights))
    return chosen


def _communities(points: Any) -> list[list[int]]:
    cosines = points @ points.T
    np.fill_diagonal(cosines, 0)
    graph = networkx.Graph()
    graph.add_nodes_from(range(len(points)))
    graph.add_weighted_edges_from(
        (one, other, float(cosines[one, other]) ** 2)
        for one, nearest in enumerate(np.argsort(-cosines)[:, :_LINKS].tolist())
        for other in nearest
        if cosines[one, other] >= _WEAKEST_LINK
    )
    found = networkx.community.fast_label_propagation_communities(graph, weight="weight", seed=0)
    return sorted(map(sorted, found))


def _merged(groups: list[list[int]], points: Any) -> list[list[int]]:
    while len(groups) > 1:
        centres = np.array([points[group].sum(axis=0) for group in groups])
        centres /= np.maximum(np.linalg.norm(centres, axis=1, keepdims=True), 1e-9)
        cosines = np.triu(centres @ centres.T, 1)
        one, other = np.unravel_index(cosines.argmax(), cosines.shape)
        if cosines[one, other] < _ONE_SENSE:
            break
        groups[one] += groups.pop(other)
    return groups
