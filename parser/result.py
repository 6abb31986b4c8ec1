"""A sentence before and after parsing."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from parser.columns import Columns
from parser.grammar.category import Category
from parser.grammar.derivation import Derivation, from_rows
from parser.names.labels import NameSpan
from parser.relations.scheme import SENTENCE, Dependency, Relation, relation_from_codes
from parser.text.tokens import token_starts

if TYPE_CHECKING:
    import nltk


class Sentence(NamedTuple):
    """A sentence and its tokens. `start` is its offset in the text that it came from."""

    text: str
    start: int
    tokens: list[str]

    @classmethod
    def of_tokens(cls, tokens: Sequence[str]) -> Sentence:
        if isinstance(tokens, str):
            raise ValueError("expected a list of tokens, not a string")
        return cls(" ".join(tokens), 0, list(tokens))


@dataclass(frozen=True, slots=True)
class Token:
    """A word of a parse.

    `start` and `end` are character offsets into the sentence's text. `tag` is the Penn tag.
    """

    word: str
    lemma: str
    tag: str
    category: Category
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Parse:
    """One analysis of a sentence.

    `derivations` has one derivation if `is_spanning`, and else fragments from left to right.
    `start` is the sentence's offset in its text, and `score` a log-probability. Among the n best,
    `rank` counts from 1 and `probability` is the derivation's share of the forest. `entities` are
    the names and dates, from left to right.
    """

    text: str
    start: int
    tokens: tuple[Token, ...]
    derivations: tuple[Derivation, ...]
    is_spanning: bool
    score: float
    relations: tuple[Relation, ...]
    dependencies: tuple[Dependency, ...]
    rank: int = 1
    probability: float | None = None
    entities: tuple[NameSpan, ...] = ()

    @property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens]

    def to_nltk(self) -> nltk.Tree:
        """The derivation, labelled with categories; fragments stand under `FRAGMENTS`."""
        from nltk import Tree

        def subtree(node: Derivation, children: list[Tree]) -> Tree:
            return Tree(node.category.text, children or [self.tokens[node.start].word])

        trees = [derivation.fold(subtree) for derivation in self.derivations]
        return trees[0] if self.is_spanning else Tree("FRAGMENTS", trees)

    def _repr_svg_(self) -> str:
        from parser.drawing.derivations import svg_document

        return svg_document([self])


def parses_of(sentences: Sequence[Sentence], columns: Columns, slots: Any) -> Iterator[Parse]:
    """The columns as objects. `slots` is the table of their predicate-argument dependencies."""
    lemmas, tags = columns.lemmas.decoded(), columns.tags.decoded()
    categories = [columns.categories[code] for code in columns.supertags.codes.tolist()]
    owners = columns.sentences
    ranks = 1 + np.arange(len(owners)) - np.searchsorted(owners, owners)
    relations = [
        relation_from_codes(name, head, dependent, detail, weight)
        for (_, name, head, dependent, detail), weight in zip(
            columns.relations.tolist(), columns.weights.tolist(), strict=True
        )
    ]
    dependencies = [Dependency(head, slot, word) for _, slot, head, word, _ in slots.tolist()]
    name_rows = columns.names
    names = [NameSpan(start, end, columns.name_types[n]) for _, start, end, n in name_rows.tolist()]
    bounds = zip(
        owners.tolist(),
        columns.token_offsets.tolist(),
        pairwise(columns.node_offsets.tolist()),
        *(
            pairwise(np.searchsorted(t[:, SENTENCE], np.arange(len(owners) + 1)))
            for t in (columns.relations, slots, name_rows)
        ),
        strict=False,
    )
    for row, (owner, first, nodes, own_relations, own_slots, own_names) in enumerate(bounds):
        text, offset, words = sentences[owner]
        spans = enumerate(zip(words, token_starts(text, words), strict=True), first)
        probability = float(columns.probabilities[row])
        yield Parse(
            text,
            offset,
            tuple(
                Token(w, lemmas[n], tags[n], categories[n], at, at + len(w)) for n, (w, at) in spans
            ),
            tuple(from_rows(columns.nodes[slice(*nodes)].tolist(), columns.categories)),
            bool(columns.is_spanning[row]),
            float(columns.scores[row]),
            tuple(relations[slice(*own_relations)]),
            tuple(dependencies[slice(*own_slots)]),
            int(ranks[row]),
            None if math.isnan(probability) else probability,
            tuple(names[slice(*own_names)]),
        )
