"""Parsed sentences as flat arrays, with no Python object per token or per relation."""

from dataclasses import dataclass

import numpy as np

from parser.arrays import Floats, Ints
from parser.grammar.category import Category
from parser.grammar.combinators import Rule
from parser.grammar.derivation import CATEGORY, NODE_RULE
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
    """Sentence n owns the rows from `offsets[n]` up to `offsets[n + 1]`, of tokens or of nodes."""

    token_offsets: Ints
    words: Coded
    lemmas: Coded
    tags: Coded
    word_classes: Ints
    node_offsets: Ints
    nodes: Ints  # see `parser.grammar.derivation`
    categories: list[Category]  # what the nodes' category column indexes
    is_spanning: Ints  # [sentence]
    scores: Floats  # [sentence]
    relations: Ints  # see `parser.relations.scheme`
    weights: Floats  # [relation]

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
        """Positions in the sentence, like `heads`; -1 for `passive`."""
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
