"""Boosted trees that choose among a mention's candidates, stored as plain arrays."""

from collections.abc import Sequence
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from acquisition.reading.coreference.referents import Referent
from acquisition.reading.sentence import Mention, ParsedSentence
from parser import kernel

SHIPPED = Path(__file__).with_name("rankers.npz")
NAMES, PRONOUNS, DESCRIPTIONS = KINDS = "names", "pronouns", "descriptions"
# A search example or a few sentences are ranked before numba could be imported.
_CALLS_WORTH_COMPILING, _calls = 12, count()
Rows = list[tuple[float, ...]]


class Trees(NamedTuple):
    """Boosted trees, as arrays of nodes.

    A node's second child follows its first. A leaf has no feature; it holds a value.
    """

    roots: Any
    features: Any
    thresholds: Any
    children: Any


@kernel
def _odds(rows: Any, roots: Any, features: Any, thresholds: Any, children: Any) -> Any:
    logits = np.zeros(len(rows))
    for root in roots:
        for row in range(len(rows)):
            node = root
            while features[node] >= 0:
                node = children[node] + (rows[row, features[node]] > thresholds[node])
            logits[row] += thresholds[node]
    return np.exp(logits)


def odds_of(trees: Trees, rows: Any) -> Any:
    odds = _odds.__wrapped__ if next(_calls) < _CALLS_WORTH_COMPILING else _odds
    return odds(np.asarray(rows, np.float32), *trees)


class Ranker:
    def __init__(self, trees: dict[str, Trees]) -> None:
        self.trees = trees

    @staticmethod
    @cache
    def shipped() -> "Ranker":
        with np.load(SHIPPED) as arrays:
            return Ranker({k: Trees(*(arrays[f"{k}.{a}"] for a in Trees._fields)) for k in KINDS})

    def choose(
        self,
        kind: str,
        sentence: ParsedSentence,
        mention: Mention,
        candidates: Sequence[Referent],
        rows: Rows,
    ) -> tuple[Referent, float]:
        """The best candidate and its probability. Rivals that are likely too take their share."""
        chances = [odds / (1 + odds) for odds in odds_of(self.trees[kind], rows).tolist()]
        best = max(chances)
        return candidates[chances.index(best)], best / max(1.0, sum(chances))
