"""The candidates of each coordinator as one choice, and which of them a treebank makes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from parser import Columns, Conjuncts, Relation

_LEAST_SHARE = 1e-3


class Choices:
    """Rows to choose among: each coordinator's pairs, then one for none of them if that is likely.

    `pairs` gives each row's candidate. The row for none has that of the likeliest pair.
    """

    def __init__(self, conjuncts: Conjuncts) -> None:
        places = np.stack((conjuncts.sentences, conjuncts.coordinators))
        firsts = np.flatnonzero(np.diff(places, prepend=-1).any(axis=0))
        left_over = 1 - np.add.reduceat(conjuncts.shares, firsts)
        has_none = left_over > _LEAST_SHARE
        after = np.append(firsts[1:], len(conjuncts.shares))[has_none]
        self.pairs = np.insert(np.arange(len(conjuncts.shares)), after, firsts[has_none])
        self.is_pair = np.insert(np.ones(len(conjuncts.shares), bool), after, False)
        self.shares = np.insert(conjuncts.shares, after, left_over[has_none])
        self.starts = firsts + np.cumsum(has_none) - has_none
        self.sizes = np.diff(self.starts, append=len(self.pairs))


def softmax(odds: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Within each run of rows that begins at one of `starts`."""
    sizes = np.diff(starts, append=len(odds))
    masses = np.exp(odds - np.maximum.reduceat(odds, starts).repeat(sizes))
    return np.asarray(masses / np.add.reduceat(masses, starts).repeat(sizes))


def neighbouring_conjuncts(relations: Iterable[Relation]) -> list[tuple[int, int]]:
    lists = defaultdict(list)
    for relation in relations:
        if relation.name == "conj" and relation.dependent is not None:
            lists[relation.head].append(relation.dependent)
    return [pair for conjuncts in lists.values() for pair in pairwise(sorted(conjuncts))]


def conjuncts_in(columns: Columns) -> list[list[tuple[int, int]]]:
    """Each parse's pairs of neighbouring conjuncts."""
    names, found = columns.relation_names, [list[Relation]() for _ in columns.sentences]
    rows = np.stack((columns.relation_sentences, columns.heads, columns.dependents), axis=1)
    for parse, head, dependent in rows[names.codes == names.values.index("conj")].tolist():
        found[parse].append(Relation("conj", head, dependent))
    return list(map(neighbouring_conjuncts, found))


def are_among(conjuncts: Conjuncts, pairs: Sequence[Sequence[tuple[int, int]]]) -> np.ndarray:
    """Whether each candidate is one of its sentence's `pairs` of relations' dependents.

    Such a dependent is a conjunct's head or word, or the copula between them in "has been ill".
    """
    columns = conjuncts.sentences, conjuncts.heads, conjuncts.words
    return np.array(
        [
            any(
                all(
                    head <= conjunct <= word
                    for head, conjunct, word in zip(heads, pair, words, strict=True)
                )
                for pair in pairs[sentence]
            )
            for sentence, heads, words in zip(*(c.tolist() for c in columns), strict=True)
        ],
        bool,
    )
