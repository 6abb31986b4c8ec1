"""How each word of a sample is used, as the evidence for its class."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, pairwise
from typing import Any

import numpy as np
from scipy import sparse

from acquisition.matching.terms import Unit, may_be_head, may_modify, traits_of_word, units_of
from acquisition.reading.graph import IS, Graph
from acquisition.reading.sentence import NAME
from parser import Model
from similarity import Neighbours

_NEAREST, _LENGTH_OF_A_VECTOR = 8, 1.5
_OF_KINDS = IS, "as", "like", "including", "include"  # "drugs such as aspirin"


class WordUses:
    """The words that may end a term, in the order of the rows of each matrix.

    `spelling` and `contexts` are [word, feature], and `company` is [word, word]: the share of its
    fellows in lists that each is. `pairs` counts each modifier with the word after it.
    """

    def __init__(self, documents: Iterable[Iterable[Graph]], thesaurus: Neighbours) -> None:
        self.counts, self.pairs = Counter[str](), Counter[tuple[str, str]]()
        self.tags: dict[str, str] = {}
        contexts, fellows = defaultdict[str, Counter[str]](Counter), Counter[tuple[str, str]]()
        spread = Counter[str]()
        for graphs in documents:
            seen = set[str]()
            for graph in graphs:
                self._add(graph, units := units_of(graph.sentence), contexts, fellows)
                seen.update(unit.word for unit in units)
            spread.update(seen)
        self.words = sorted(contexts)
        self.documents = np.array([spread[word] for word in self.words])
        vectors = sparse.csr_array(Model.open().word_vectors(self.words))
        self.vectors = _LENGTH_OF_A_VECTOR * _unit_rows(vectors)
        self.rows = {word: row for row, word in enumerate(self.words)}
        self.spelling, self.traits = _matrix(dict(traits_of_word(word)) for word in self.words)
        near = (islice(thesaurus.table.get(f"noun {w}", ()), _NEAREST) for w in self.words)
        blocks = (
            (
                {context: np.log1p(n) for context, n in contexts[word].items()}
                for word in self.words
            ),
            (
                dict.fromkeys((word, *others), 1.0)
                for word, others in zip(self.words, near, strict=True)
            ),
        )
        self.contexts = sparse.hstack([_unit_rows(_matrix(b)[0]) for b in blocks], format="csr")
        places = np.array([(self.rows[a], self.rows[b]) for a, b in fellows], int).reshape(-1, 2)
        self.company = sparse.csr_array(
            (np.ones(len(places)), (places[:, 0], places[:, 1])), (len(self.words),) * 2
        )

    def _add(
        self,
        graph: Graph,
        units: Sequence[Unit],
        contexts: Mapping[str, Counter[str]],
        fellows: Counter[tuple[str, str]],
    ) -> None:
        words, lists = ["^", *(unit.word for unit in units), "$", "$"], defaultdict(list)
        for one, other in pairwise(units):
            if may_modify(one) and may_modify(other):
                self.pairs[one.word, other.word] += 1
        for number, unit in enumerate(units):
            if may_modify(unit):
                self.counts[unit.word] += 1
                self.tags.setdefault(unit.word, unit.tag)
            if not may_be_head(unit):
                continue
            node, after = graph.node_of[unit.end - 1], words[number + 2]
            found = [f"tag {unit.tag[:2]}", f"after {words[number]}", f"before {after}"]
            found += [f"before {after} {words[number + 3]}"] * (not after.isalpha())
            mention = graph.mentions.get(node)
            if mention and mention.form == NAME and mention.end == unit.end:
                found.append(f"type {mention.type}")
            if not mention or mention.end == unit.end:
                found += [f"<{kind} {graph.label(n)}" for kind, n in graph.above.get(node, ())]
                found += [f">{kind} {graph.label(n)}" for kind, n in graph.below.get(node, ())]
                if place := graph.conjuncts.get(node):
                    lists[place.first].append(unit.word)
                for label, head in graph.above.get(node, ()):
                    found += [f"kind of {graph.label(head)}"] * (label in _OF_KINDS)
            contexts[unit.word].update(found)
        fellows.update((a, b) for group in lists.values() for a in group for b in group if a != b)


def _matrix(rows: Iterable[Mapping[str, float]]) -> tuple[Any, list[str]]:
    """With its columns' names. The first is empty, for a bias."""
    columns, places, values, offsets = {"": 0}, list[int](), list[float](), [0]
    for row in rows:
        places += (columns.setdefault(name, len(columns)) for name in row)
        values += row.values()
        offsets.append(len(places))
    parts = np.array(values, np.float32), np.array(places, np.int32), np.array(offsets, np.int32)
    return sparse.csr_array(parts, (len(offsets) - 1, len(columns))), list(columns)


def _unit_rows(matrix: Any) -> Any:
    """Rare words and common ones alike, or the seeds' commonness would be learned."""
    lengths = np.sqrt((matrix * matrix).sum(axis=1)).clip(1e-9)
    return sparse.diags_array(1 / lengths) @ matrix
