"""The pairs of a bounded sample of the warehouse, as rows to learn from."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from acquisition.facts.seeds.seed_set import Seed, SeedSet
from acquisition.matching.classifier import Pairing
from acquisition.matching.index import FeatureIndex, GrowingIndex, stacked
from acquisition.matching.pairs import Pairs
from acquisition.reading.stored import stored_graphs
from warehouse import Warehouse


class Row(NamedTuple):
    fact: Seed
    sentence_id: int
    pattern: str


class Pool:
    """Pairs with their features. Those that are `known` keep their columns."""

    def __init__(self, warehouse: Warehouse, pairing: Pairing, known: FeatureIndex) -> None:
        self._warehouse, self._pairing, self._seen = warehouse, pairing, set[int]()
        self.index = GrowingIndex(known)
        self.rows: list[Row] = []
        self._matrices: list[Any] = []
        self._of_subject: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, sentence_ids: Iterable[int]) -> None:
        new = sorted(set(sentence_ids) - self._seen)
        self._seen.update(new)
        for _, pairs in self._pairing.pairs(stored_graphs(self._warehouse, new)):
            self.add_pairs(pairs)

    def add_pairs(self, pairs: Pairs) -> None:
        self._matrices.append(self._pairing.matrix(pairs, self.index))
        for pair in pairs:
            self._of_subject[pair.subject.name].append(len(self.rows))
            fact = Seed(pair.subject.name, pair.object.name)
            self.rows.append(Row(fact, pair.graph.sentence.id, pair.pattern))

    def matrix(self) -> Any:
        return stacked(self._matrices, len(self.index))

    def verdicts(self, seeds: SeedSet) -> tuple[Any, Any]:
        """Which rows are a seed, and which give a seed's subject another object."""
        is_seed, is_other = np.zeros((2, len(self.rows)), bool)
        for subject, numbers in self._of_subject.items():
            if seeds.objects_of(subject):
                is_seed[numbers] = [seeds.holds(*self.rows[n].fact) for n in numbers]
                is_other[numbers] = ~is_seed[numbers]
        return is_seed, is_other
