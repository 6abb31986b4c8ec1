"""Boosted trees that choose among a mention's candidates, stored as plain arrays."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from acquisition.reading.coreference.referents import Referent
from acquisition.reading.sentence import Mention, ParsedSentence
from parser import Workload, kernel

SHIPPED = Path(__file__).with_name("rankers.npz")
NAMES, PRONOUNS, DESCRIPTIONS = KINDS = "names", "pronouns", "descriptions"
# In calls. A search example or a page is ranked before numba could compile.
_RANKING = Workload(__file__, "_odds", worth_loading=12, worth_compiling=100)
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
    with _RANKING.sized_for(1):
        return _odds(np.array(rows, np.float32), *trees)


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
