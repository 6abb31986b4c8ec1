"""A logistic regression for each of several relations, over the same features."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from itertools import chain, product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import expit

from acquisition.facts.ends import NUMBER, End, Words, named_ends, noun_ends, number_ends, topic_end
from acquisition.facts.features import Index, columns_of
from acquisition.facts.pairs import Pair, find_pairs, is_ruled_out
from acquisition.reading.names import name_words
from acquisition.reading.sentence import NOUN
from acquisition.reading.stored import StoredGraph

KNOWN_OBJECT = "Y is another seed's object"
_LONGEST_SENTENCE = 250


@dataclass(frozen=True)
class Signature:
    """What a relation may hold of.

    `subjects` and `objects` are kinds of end.
    With `innermost`, the object in "Linz, Austria" is Linz alone. Nouns are ends only in a sentence
    with one of the `noun_cues`, if there are any.
    """

    name: str
    subjects: frozenset[str]
    objects: frozenset[str]
    is_single_valued: bool = False
    is_symmetric: bool = False
    innermost: bool = False
    noun_cues: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Pairing:
    """Finds the pairs that some relation could hold of. `known` maps seeds' objects to subjects."""

    signatures: Sequence[Signature]
    known: dict[Words, frozenset[Words]] = field(default_factory=dict)

    @cached_property
    def _relations(self) -> dict[tuple[str, str], Any]:
        """For each pair of kinds, which of the relations take it."""
        table: dict[tuple[str, str], Any] = {}
        for number, own in enumerate(self.signatures):
            for kinds in product(own.subjects, own.objects):
                table.setdefault(kinds, np.zeros(len(self.signatures), bool))[number] = True
        return table

    def pairs(
        self, graphs: Iterable[StoredGraph], *, with_unresolved: bool = False
    ) -> Iterator[tuple[StoredGraph, Pair]]:
        """The pairs of graphs that are in order. A topic is known from its first mention on."""
        cues = [own.noun_cues for own in self.signatures if NOUN in own.subjects | own.objects]
        has_numbers = any(NUMBER in kinds for kinds in self._relations)
        topic: End | None = None
        document = None
        for stored in graphs:
            graph, title = stored.graph, stored.title
            if stored.document != document:
                topic, document = None, stored.document
            if len(graph.node_of) > _LONGEST_SENTENCE:
                continue
            ends = named_ends(graph, title, with_unresolved=with_unresolved)
            if title and not topic:
                entities = (end.entity for end in ends if end.entity and end.is_topic)
                topic = next((topic_end(entity, title) for entity in entities), None)
            if ends and any(not own or not own.isdisjoint(graph.sentence.lemmas) for own in cues):
                ends += noun_ends(graph, self.known)
            ends += number_ends(graph) if has_numbers else ()
            ends.sort(key=lambda end: end.node)
            for end in ends:
                end.is_in_article = topic is not None
            for pair in find_pairs(graph, ends, topic, self._relations):
                yield stored, pair

    def applicable(self, pairs: Sequence[Pair]) -> Any:
        """[pair, relation]: whether the relation takes the pair."""
        table = np.array([self._relations[p.subject.kind, p.object.kind] for p in pairs], bool)
        table = table.reshape(len(pairs), len(self.signatures))
        is_enclosing = np.array([pair.object.is_enclosing for pair in pairs], bool)
        table &= np.array([not is_ruled_out(pair) for pair in pairs], bool)[:, None]
        return table & ~np.outer(is_enclosing, [own.innermost for own in self.signatures])

    def columns(self, pair: Pair, index: Index) -> list[int]:
        columns = columns_of(pair, index)
        if self.known and self.known.get(name_words(pair.object.name), frozenset()) - {
            name_words(pair.subject.name)
        }:
            columns += filter(None, [index(KNOWN_OBJECT)])
        return columns


def as_matrix(rows: Sequence[Sequence[int]], width: int) -> sparse.csr_array:
    """A matrix of ones, given the columns that are set in each row."""
    offsets = np.concatenate(([0], np.cumsum([len(row) for row in rows]))).astype(np.int32)
    columns = np.fromiter(chain.from_iterable(rows), np.int32, offsets[-1])
    return sparse.csr_array(
        (np.ones(len(columns), np.float32), columns, offsets), (len(rows), width)
    )


@dataclass(frozen=True)
class Classifier:
    """Gives pairs a probability for each relation.

    `weights` is [feature, relation], and its first row holds the biases.
    """

    pairing: Pairing
    features: list[str]  # the first is empty
    weights: Any

    @cached_property
    def index(self) -> dict[str, int]:
        return {feature: column for column, feature in enumerate(self.features)}

    @cached_property
    def digest(self) -> str:
        known = sorted((value, sorted(own)) for value, own in self.pairing.known.items())
        shapes = [(s.name, sorted(s.subjects), sorted(s.objects)) for s in self.pairing.signatures]
        described = json.dumps([self.features, known, shapes]).encode()
        return blake2b(described + self.weights.tobytes(), digest_size=8).hexdigest()

    def matrix(self, pairs: Sequence[Pair]) -> sparse.csr_array:
        """[pair, feature]. An end remembers its columns, so pairs serve only one classifier."""
        return as_matrix(
            [self.pairing.columns(p, self.index.get) for p in pairs], len(self.features)
        )

    def probabilities(self, pairs: Sequence[Pair]) -> Any:
        """[pair, relation], and zero where a relation does not take the pair."""
        chances = expit(self.matrix(pairs) @ self.weights + self.weights[0])
        return chances * self.pairing.applicable(pairs)

    def only(self, relation: str) -> Classifier:
        number = [own.name for own in self.pairing.signatures].index(relation)
        kept = np.union1d([0], np.flatnonzero(self.weights[:, number]))
        pairing = Pairing(self.pairing.signatures[number : number + 1], self.pairing.known)
        return Classifier(
            pairing, [self.features[n] for n in kept], self.weights[kept, number, None]
        )

    def save(self, path: Path) -> None:
        rows, columns = np.nonzero(self.weights)
        np.savez_compressed(
            path,
            relations=np.array([own.name for own in self.pairing.signatures]),
            features=np.frombuffer("\n".join(self.features).encode(), np.uint8),
            rows=rows.astype(np.int32),
            columns=columns.astype(np.int16),
            weights=self.weights[rows, columns].astype(np.float16),
        )

    @classmethod
    def load(cls, path: Path, signatures: dict[str, Signature]) -> Classifier:
        with np.load(path) as arrays:
            features = arrays["features"].tobytes().decode().split("\n")
            weights = np.zeros((len(features), len(arrays["relations"])), np.float32)
            weights[arrays["rows"], arrays["columns"]] = arrays["weights"]
            return cls(
                Pairing([signatures[name] for name in arrays["relations"]]), features, weights
            )
