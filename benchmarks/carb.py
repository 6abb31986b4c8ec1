"""CaRB's measure for open triples (Bhardwaj, Aggarwal and Mausam 2019)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

Record = Mapping[str, Any]
_VERBS_OF_SPEECH = "said", "says", "told", "added", "adds"


class Bags(NamedTuple):
    """A triple's words. Qualifiers count as part of the object."""

    subject: Counter[str]
    predicate: Counter[str]
    object: Counter[str]

    @classmethod
    def of(cls, triple: Record) -> "Bags":
        after = " ".join(filter(None, (triple["object"], *triple["qualifiers"])))
        texts = triple["subject"], triple["predicate"], after
        return cls(*(Counter(text.split()) for text in texts))


def _agreement(gold: Bags, found: Bags) -> tuple[float, float]:
    """The shares of the found triple's words, and of the gold one's, that both have in a slot."""
    if gold.predicate.keys().isdisjoint(found.predicate) or (gold.object and not found.object):
        return 0.0, 0.0
    slots = range(3 if gold.object else 2)
    common = sum((gold[n] & found[n]).total() for n in slots)
    precision, recall = (common / sum(bags[n].total() for n in slots) for bags in (found, gold))
    return precision, recall


def _best_agreement(gold: Bags, found: Bags) -> tuple[float, float]:
    """The gold puts speaker and speech in either order, so both are tried."""
    readings = [found]
    if any(verb in " ".join(gold.predicate) for verb in _VERBS_OF_SPEECH):
        readings.append(Bags(found.object, found.predicate, found.subject))
    return max(_agreement(gold, reading) for reading in readings)


def _greedy_total(table: Any) -> float:
    """The sum of the best cells, with no two in one row or column."""
    total = 0.0
    while table.size:
        row, column = np.unravel_index(table.argmax(), table.shape)
        total += table[row, column]
        table = np.delete(np.delete(table, row, 0), column, 1)
    return total


def carb_scores(gold: Iterable[Record], found: Iterable[Record]) -> tuple[float, float, float]:
    """Precision, recall and F1, in percent.

    A found triple may recall several gold ones, but earns precision from one alone.
    """
    sentences: defaultdict[str, tuple[list[Bags], list[Bags]]] = defaultdict(lambda: ([], []))
    for side, triples in enumerate((gold, found)):
        for triple in triples:
            sentences[str(triple["document"])][side].append(Bags.of(triple))
    judged = [(wanted, given) for wanted, given in sentences.values() if wanted]
    right = recalled = 0.0
    for wanted, given in judged:
        if given:
            table = np.array([[_best_agreement(a, b) for b in given] for a in wanted])
            right += _greedy_total(table[..., 0])
            recalled += table[..., 1].max(axis=1).sum()
    precision = 100 * right / max(1, sum(len(given) for _, given in judged))
    recall = 100 * recalled / sum(len(wanted) for wanted, _ in judged)
    return (
        float(precision),
        float(recall),
        float(2 * precision * recall / (precision + recall or 1)),
    )
