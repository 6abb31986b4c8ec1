"""The pairs of a bounded sample of the warehouse, as rows to learn from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from acquisition.facts.classifier import Pairing, as_matrix
from acquisition.facts.fitting import growing_index
from acquisition.facts.pairs import Pair
from acquisition.facts.seeds.seed_set import Seed, SeedSet
from acquisition.reading.stored import stored_graphs
from warehouse import Warehouse


class Row(NamedTuple):
    fact: Seed
    sentence_id: int
    pattern: str


class Pool:
    """Pairs with their features. Those in `features` are known already, and keep their columns."""

    def __init__(
        self, warehouse: Warehouse, pairing: Pairing, features: Sequence[str] = ()
    ) -> None:
        self._warehouse, self._pairing, self._seen = warehouse, pairing, set[int]()
        self.index = growing_index(features)
        self.rows: list[Row] = []
        self._columns: list[Any] = []
        self._of_subject: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, sentence_ids: Iterable[int]) -> None:
        new = sorted(set(sentence_ids) - self._seen)
        self._seen.update(new)
        self.add_pairs(pair for _, pair in self._pairing.pairs(stored_graphs(self._warehouse, new)))

    def add_pairs(self, pairs: Iterable[Pair]) -> None:
        for pair in pairs:
            if self._pairing.applicable([pair]).any():
                self._of_subject[pair.subject.name].append(len(self.rows))
                fact = Seed(pair.subject.name, pair.object.name)
                self.rows.append(Row(fact, pair.graph.sentence.id, pair.pattern))
                columns = self._pairing.columns(pair, self.index.__getitem__)
                self._columns.append(np.array(columns, np.int32))

    def matrix(self) -> Any:
        return as_matrix(self._columns, len(self.index))

    def verdicts(self, seeds: SeedSet) -> tuple[Any, Any]:
        """Which rows are a seed, and which give a seed's subject another object."""
        is_seed, is_other = np.zeros((2, len(self.rows)), bool)
        for subject, numbers in self._of_subject.items():
            if seeds.objects_of(subject):
                is_seed[numbers] = [seeds.holds(*self.rows[n].fact) for n in numbers]
                is_other[numbers] = ~is_seed[numbers]
        return is_seed, is_other
