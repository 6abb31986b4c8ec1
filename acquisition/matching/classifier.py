"""A logistic regression for each of several relations, over the same features."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from itertools import chain, groupby, product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from acquisition.matching.arrays import IS_ENCLOSING
from acquisition.matching.ends import (
    NUMBER,
    POST,
    End,
    Words,
    named_ends,
    noun_ends,
    number_ends,
    topic_end,
)
from acquisition.matching.index import FeatureIndex, GrowingIndex
from acquisition.matching.pairs import Pairs
from acquisition.matching.posts import post_ends
from acquisition.matching.terms import Classes, term_words
from acquisition.reading.graph import Graph, PlacedGraph
from acquisition.reading.sentence import DATE, NOUN, ORGANISATION, PERSON, Entity

_ROUTES_AT_ONCE, _SENTENCES_ABOUT_A_FIRM = 100_000, 4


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
    classes: Classes | None = None

    @cached_property
    def _relations(self) -> dict[tuple[str, str], Any]:
        """For each pair of kinds, which of the relations take it."""
        table: dict[tuple[str, str], Any] = {}
        for number, signature in enumerate(self.signatures):
            for kinds in product(signature.subjects, signature.objects):
                table.setdefault(kinds, np.zeros(len(self.signatures), bool))[number] = True
        return table

    def pairs(
        self, graphs: Iterable[PlacedGraph], *, with_unresolved: bool = False
    ) -> Iterator[tuple[list[PlacedGraph], Pairs]]:
        """The pairs of graphs that are in order, in lots, each with its graphs."""
        parts = (part for _, part in groupby(graphs, lambda placed: placed.part))
        return self.lots(chain.from_iterable(self.ends(part, with_unresolved) for part in parts))

    def lots(
        self, sentences: Iterable[tuple[PlacedGraph, list[End]]]
    ) -> Iterator[tuple[list[PlacedGraph], Pairs]]:
        lot, ends, size = list[PlacedGraph](), list[tuple[int, End]](), 0
        for placed, found in sentences:
            if len(found) > 1:
                ends += [(len(lot), end) for end in found]
                lot.append(placed)
                size += len(found) ** 2 // 2 + len(placed.graph.node_of)
            if size > _ROUTES_AT_ONCE:
                yield lot, self._paired(lot, ends)
                lot, ends, size = [], [], 0
        if lot:
            yield lot, self._paired(lot, ends)

    def ends(
        self, document: Iterable[PlacedGraph], with_unresolved: bool = False
    ) -> Iterator[tuple[PlacedGraph, list[End]]]:
        """Each sentence's ends. A topic is known from its first mention on."""
        cues = [s.noun_cues for s in self.signatures if NOUN in s.subjects or NOUN in s.objects]
        has_numbers = any(NUMBER in s.subjects or NUMBER in s.objects for s in self.signatures)
        has_posts = any(POST in signature.objects for signature in self.signatures)
        topic: End | None = None
        firms = deque[set[Entity]](maxlen=_SENTENCES_ABOUT_A_FIRM)
        for placed in document:
            graph, _, title = placed
            graph, terms = self.classes.ends(graph) if self.classes else (graph, [])
            ends = named_ends(graph, title, with_unresolved=with_unresolved)
            if terms:
                placed, nodes = placed._replace(graph=graph), {term.node for term in terms}
                ends = [end for end in ends if end.node not in nodes]
            topics = [end.entity for end in ends if end.entity and end.entity.is_topic]
            if title and not topic and topics:
                topic = topic_end(topics[0], title)
            n_named, lemmas = len(ends), graph.sentence.lemmas
            if ends and any(not words or not words.isdisjoint(lemmas) for words in cues):
                ends += noun_ends(graph, self.known)
            ends += number_ends(graph) if has_numbers else ()
            ends += terms
            if has_posts:
                firms.append(
                    {end.entity for end in ends if end.entity and end.kind == ORGANISATION}
                )
                if any(end.kind == PERSON for end in ends):
                    ends += _posts(graph, set().union(*firms))
            if len(ends) > n_named:
                ends.sort(key=lambda end: end.node)
            if topic:
                for end in ends:
                    end.is_in_article = True
                ends += [topic] * (not topics)
            yield placed, ends

    def _paired(self, lot: list[PlacedGraph], ends: list[tuple[int, End]]) -> Pairs:
        pairs = Pairs([placed.graph for placed in lot], ends)
        pairs.join(self._relations)
        pairs.keep(self.applicable(pairs).any(axis=1))
        return pairs

    def applicable(self, pairs: Pairs) -> Any:
        """[pair, relation]: whether the relation takes the pair."""
        kinds: dict[str, int] = {}
        codes = np.array([kinds.setdefault(end.kind, len(kinds)) for end in pairs.ends])
        none = np.zeros(len(self.signatures), bool)
        table = np.array([[self._relations.get((a, b), none) for b in kinds] for a in kinds])
        is_enclosing = pairs.arrays.ends[pairs.objects, IS_ENCLOSING] > 0
        is_innermost = [signature.innermost for signature in self.signatures]
        takes = table[codes[pairs.subjects], codes[pairs.objects]]
        is_loose = np.array([end.is_loose for end in pairs.ends])[pairs.objects]
        is_of_a_day = [s.is_single_valued and DATE in s.objects for s in self.signatures]
        return takes & ~np.outer(is_enclosing, is_innermost) & ~np.outer(is_loose, is_of_a_day)

    def matrix(self, pairs: Pairs, index: FeatureIndex | GrowingIndex) -> sparse.csr_array:
        """[pair, feature]"""
        is_known = np.zeros(len(pairs), bool)
        if self.known:
            words = [term_words(end.name) for end in pairs.ends]
            is_known[:] = [
                any(seeded != words[subject] for seeded in self.known.get(words[target], ()))
                for subject, target in zip(
                    pairs.subjects.tolist(), pairs.objects.tolist(), strict=True
                )
            ]
        return pairs.matrix(index, is_known)


def _posts(graph: Graph, firms: set[Entity]) -> list[End]:
    posts = list(post_ends(graph))
    for post in posts if len(firms) == 1 else ():
        [post.firm] = firms
    return posts


@dataclass(frozen=True)
class Classifier:
    """Gives pairs a probability for each relation.

    `weights` is [feature, relation], and its first row holds the biases.
    """

    pairing: Pairing
    index: FeatureIndex
    weights: Any

    @property
    def signature(self) -> Signature:
        """That of its first relation."""
        return self.pairing.signatures[0]

    @cached_property
    def digest(self) -> str:
        known = sorted((value, sorted(subjects)) for value, subjects in self.pairing.known.items())
        shapes = [(s.name, sorted(s.subjects), sorted(s.objects)) for s in self.pairing.signatures]
        described = json.dumps([known, shapes]).encode() + self.index.lines
        return blake2b(described + self.weights.tobytes(), digest_size=8).hexdigest()

    def probabilities(self, pairs: Pairs) -> Any:
        """[pair, relation], and zero where a relation does not take the pair."""
        logits = self.pairing.matrix(pairs, self.index) @ self.weights + self.weights[0]
        return self.pairing.applicable(pairs) / (1 + np.exp(-logits.clip(-80)))

    def only(self, relation: str) -> Classifier:
        number = [signature.name for signature in self.pairing.signatures].index(relation)
        kept = np.union1d([0], np.flatnonzero(self.weights[:, number]))
        pairing = Pairing(self.pairing.signatures[number : number + 1], self.pairing.known)
        index = FeatureIndex.of([self.index.names[column] for column in kept])
        return Classifier(pairing, index, self.weights[kept, number, None])

    def save(self, path: Path) -> None:
        rows, columns = np.nonzero(self.weights)
        np.savez_compressed(
            path,
            relations=np.array([signature.name for signature in self.pairing.signatures]),
            features=np.frombuffer(self.index.lines, np.uint8),
            rows=rows.astype(np.int32),
            columns=columns.astype(np.int16),
            weights=self.weights[rows, columns].astype(np.float16),
        )

    @classmethod
    def load(cls, path: Path, signatures: dict[str, Signature]) -> Classifier:
        with np.load(path) as arrays:
            index, relations = FeatureIndex(arrays["features"].tobytes()), arrays["relations"]
            weights = np.zeros((len(index), len(relations)), np.float32)
            weights[arrays["rows"], arrays["columns"]] = arrays["weights"]
        return cls(Pairing([signatures[name] for name in relations]), index, weights)
