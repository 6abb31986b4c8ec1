"""One parsed sentence."""

from __future__ import annotations

from dataclasses import dataclass

from parser.grammar.category import Category
from parser.grammar.derivation import Derivation
from parser.relations.scheme import Dependency, Relation


@dataclass(frozen=True, slots=True)
class Token:
    """`start` and `end` are character offsets into the sentence's text. `tag` is the Penn tag."""

    word: str
    lemma: str
    tag: str
    category: Category
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Parse:
    """`derivations` has one derivation if `is_spanning`, and else fragments from left to right.

    `start` is the sentence's offset in the text it came from. `score` is a log-probability.
    """

    text: str
    start: int
    tokens: tuple[Token, ...]
    derivations: tuple[Derivation, ...]
    is_spanning: bool
    score: float
    relations: tuple[Relation, ...]
    dependencies: tuple[Dependency, ...]

    @property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens]
