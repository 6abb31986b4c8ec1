"""Learns how far to trust each kind of feature: `python -m acquisition.facts.making.trust DATA`.

Each relation of `facts/pairs` is learned from a third of its pairs, among the sentences of other
relations. The scales that find the rest best are those that carry over to a relation never seen.
"""

import json
import random
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from acquisition.facts.learning.design import TRUST, Design, shipped_trust
from acquisition.matching.catalogue import shipped_classifier
from acquisition.matching.classifier import Pairing, Signature
from acquisition.matching.ends import COUNTRY, DEMONYM
from acquisition.matching.index import GrowingIndex
from acquisition.matching.pairs import Pair
from acquisition.matching.statements import Statements
from acquisition.reading.coreference.gold import GoldDocument
from acquisition.reading.coreference.training import parsed
from acquisition.reading.document import read_document
from acquisition.reading.graph import PlacedGraph
from acquisition.reading.sentence import DATE, TYPES
from parser import TextFile

_KINDS = frozenset({*TYPES, COUNTRY, DEMONYM} - {DATE})
_RELATIONS_AT_ONCE, _MOST_SENTENCES, _FEWEST_PAIRS = 8, 124, 12
_STEP = 1.5


class Case(NamedTuple):
    relation: str
    subject: range  # characters
    object: range
    graphs: list[PlacedGraph]

    def is_about(self, pair: Pair) -> bool:
        sentence = pair.graph.sentence
        lasts = (sentence.start + sentence.span(end.start, end.end)[1] - 1 for end in pair[1:3])
        return next(lasts) in self.subject and next(lasts) in self.object


class Trial(NamedTuple):
    """Some relations' sentences. Each relation has its right rows, and those of other sentences."""

    table: Statements
    names: list[str]
    relations: list[tuple[Any, Any]]


def cases_of(data: Path) -> list[Case]:
    files = sorted((data / "facts/pairs").glob("*.jsonl*"))
    records = [json.loads(line) for file in files for line in TextFile(file).lines()]
    records = [record for record in records if record["relation"] != "undefined"]
    parses = parsed([GoldDocument(None, record["text"], [], ()) for record in records])
    return [
        Case(
            record["relation"],
            range(*record["subject"]),
            range(*record["object"]),
            [PlacedGraph(graph, number, None) for graph in read_document(sentences).graphs],
        )
        for number, (record, sentences) in enumerate(zip(records, parses, strict=True))
    ]


def trials_of(cases: Sequence[Case]) -> Iterator[Trial]:
    by_relation = defaultdict(list)
    for case in cases:
        by_relation[case.relation].append(case)
    relations = random.Random(0).sample(sorted(by_relation), len(by_relation))
    for at in range(0, len(relations), _RELATIONS_AT_ONCE):
        group = relations[at : at + _RELATIONS_AT_ONCE]
        chosen = [case for name in group for case in by_relation[name][:_MOST_SENTENCES]]
        index = GrowingIndex(shipped_classifier().index)
        pairing = Pairing([Signature("", _KINDS, _KINDS)])
        table = Statements.of(pairing, ((case.graphs, False) for case in chosen), index)
        owners = [chosen[table.statements[number].document] for number in table.owners]
        pairs = (pair for _, lot in table.lots for pair in lot)
        is_right = np.array(list(map(Case.is_about, owners, pairs)))
        names = np.array([case.relation for case in owners])
        rows = [(np.flatnonzero(is_right & (names == name)), names != name) for name in group]
        yield Trial(table, index.names, [both for both in rows if len(both[0]) >= _FEWEST_PAIRS])


def mean_precision(trials: Sequence[Trial], trust: Mapping[str, float]) -> float:
    """The mean average precision of the pairs that were no seeds."""
    found = []
    for table, names, relations in trials:
        design = Design(table, names, trust)
        for rows, is_wrong in relations:
            right = np.zeros(len(is_wrong))
            right[rows[::3]] = 1
            weights = design.fit(right, np.zeros_like(right), right == 0, len(rows[::3]))
            logits = table.matrix @ weights
            wanted = np.sort(-logits[np.setdiff1d(rows, rows[::3])])
            ranks = np.arange(1, len(wanted) + 1)
            found.append(np.mean(ranks / (ranks + np.sort(-logits[is_wrong]).searchsorted(wanted))))
    return float(np.mean(found))


def best_trust(trials: Sequence[Trial]) -> dict[str, float]:
    trust = dict.fromkeys(shipped_trust(), 1.0)
    best = mean_precision(trials, trust)
    print(f"alike: {best:.3f}", flush=True)
    for kind in sorted(trust.keys() - {"the path"}, reverse=True):
        for step in _STEP, 1 / _STEP:
            start = trust[kind]
            while (
                score := mean_precision(trials, trust | {kind: trust[kind] * step})
            ) > best + 2e-3:
                best, trust[kind] = score, trust[kind] * step
            if trust[kind] != start:
                break
        print(f"{kind} {trust[kind]:.2f}: {best:.3f}", flush=True)
    return {kind: round(scale, 2) for kind, scale in trust.items()}


if __name__ == "__main__":
    learned = best_trust(list(trials_of(cases_of(Path(sys.argv[1])))))
    TRUST.write_text(json.dumps(learned, indent=1) + "\n", encoding="utf-8")
