"""Parsed sentences as flat arrays, with no Python object per token or per relation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from parser.grammar.category import Category
from parser.grammar.combinators import Rule
from parser.grammar.derivation import CATEGORY, NODE_RULE
from parser.kernels.arrays import Floats, Ints, offsets_of, rows_of_runs
from parser.names.decoding import spans_of
from parser.relations.scheme import (
    DEPENDENT,
    DETAIL,
    HEAD,
    INITIAL_NAMES,
    NAME,
    RELATION_NAMES,
    SENTENCE,
    SUBTYPE_NAMES,
)


@dataclass(frozen=True)
class Coded:
    """A column of strings: `values[codes[n]]` is row n."""

    values: list[str]
    codes: Ints

    def decoded(self) -> list[str]:
        return [self.values[code] for code in self.codes.tolist()]


@dataclass(frozen=True)
class Columns:
    """A batch of parses.

    Parse n owns the rows from `offsets[n]` up to `offsets[n + 1]`, of tokens or of nodes.
    """

    sentences: Ints  # [parse]: which input it is of; among the n best, an input has several
    token_offsets: Ints
    words: Coded
    lemmas: Coded
    tags: Coded
    word_classes: Ints
    node_offsets: Ints
    nodes: Ints  # see `parser.grammar.derivation`
    categories: list[Category]  # what the nodes' category column indexes
    is_spanning: Ints  # [parse]
    scores: Floats  # [parse]
    probabilities: Floats  # [parse], or NaN where no forest was built
    relations: Ints  # see `parser.relations.scheme`
    weights: Floats  # [relation]
    name_labels: Ints | None = None  # [token]; see `parser.names.labels`
    name_types: Sequence[str] = ()

    def take(self, parses: Ints) -> "Columns":
        """These parses alone."""
        sizes = np.diff(self.node_offsets)[parses]
        firsts = np.searchsorted(self.relation_sentences, np.arange(len(self.sentences) + 1))
        counts = np.diff(firsts)[parses]
        rows = rows_of_runs(firsts[parses], counts)
        relations = self.relations[rows]
        relations[:, SENTENCE] = np.repeat(np.arange(len(parses)), counts)
        return replace(
            self.take_tokens(parses),
            node_offsets=offsets_of(sizes),
            nodes=self.nodes[rows_of_runs(self.node_offsets[parses], sizes)],
            scores=self.scores[parses],
            probabilities=self.probabilities[parses],
            relations=relations,
            weights=self.weights[rows],
        )

    def with_parses(self, parses: Ints, others: "Columns") -> "Columns":
        """The columns with the rows of `others`, of the same tokens, in place of these parses."""

        def joined(name: str) -> Ints:
            return np.concatenate((getattr(self, name), getattr(others, name)))

        count, rows = len(self.sentences), np.arange(len(self.sentences))
        rows[parses] = count + np.arange(len(parses))
        sizes = np.append(np.diff(self.node_offsets), np.diff(others.node_offsets))
        relations = joined("relations")
        relations[len(self.relations) :, SENTENCE] = parses[others.relation_sentences]
        is_stale = np.isin(relations[:, SENTENCE], parses)
        is_stale[len(self.relations) :] = False
        kept = np.flatnonzero(~is_stale)
        kept = kept[np.argsort(relations[kept, SENTENCE], kind="stable")]
        return replace(
            self,
            node_offsets=offsets_of(sizes[rows]),
            nodes=joined("nodes")[rows_of_runs(offsets_of(sizes)[rows], sizes[rows])],
            is_spanning=joined("is_spanning")[rows],
            scores=joined("scores")[rows],
            relations=relations[kept],
            weights=joined("weights")[kept],
        )

    def take_tokens(self, parses: Ints) -> "Columns":
        """These parses' tokens alone, ready to be given other derivations."""
        lengths = np.diff(self.token_offsets)[parses]
        rows = rows_of_runs(self.token_offsets[parses], lengths)
        words, lemmas, tags = (
            Coded(c.values, c.codes[rows]) for c in (self.words, self.lemmas, self.tags)
        )
        return replace(
            self,
            sentences=self.sentences[parses],
            token_offsets=offsets_of(lengths),
            words=words,
            lemmas=lemmas,
            tags=tags,
            word_classes=self.word_classes[rows],
            is_spanning=self.is_spanning[parses],
            name_labels=None if self.name_labels is None else self.name_labels[rows],
        )

    @property
    def names(self) -> Ints:
        """A row (parse, start, end, number in `name_types`) for each name."""
        labels = np.zeros(0, np.int32) if self.name_labels is None else self.name_labels
        return spans_of(labels, self.token_offsets)

    @property
    def relation_names(self) -> Coded:
        return Coded(list(RELATION_NAMES), self.relations[:, NAME])

    @property
    def relation_sentences(self) -> Ints:
        return self.relations[:, SENTENCE]

    @property
    def heads(self) -> Ints:
        return self.relations[:, HEAD]

    @property
    def dependents(self) -> Ints:
        """Each relation's dependent, as a position in its sentence; -1 for `passive`."""
        return self.relations[:, DEPENDENT]

    @property
    def subtypes(self) -> Coded:
        """The lemma of a word such as "to", or a name such as `poss`; the code -1 for none."""
        detail = self.relations[:, DETAIL]
        token = self.token_offsets[self.relation_sentences] + detail.clip(0)
        named = _named(detail, SUBTYPE_NAMES)
        codes = np.where(detail >= 0, len(named.values) + self.lemmas.codes[token], named.codes)
        return Coded(named.values + self.lemmas.values, codes)

    @property
    def initials(self) -> Coded:
        return _named(self.relations[:, DETAIL], INITIAL_NAMES)

    @property
    def supertags(self) -> Coded:
        leaves = self.nodes[self.nodes[:, NODE_RULE] == Rule.LEXICAL]
        return Coded([category.text for category in self.categories], leaves[:, CATEGORY])


def _named(detail: Ints, names: dict[int, str]) -> Coded:
    codes = np.select([detail == code for code in names], range(len(names)), -1)
    return Coded(list(names.values()), codes)
