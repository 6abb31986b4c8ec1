"""What a picture needs of a parse. A `Parse` draws itself, so it cannot be imported here."""

from collections.abc import Sequence
from typing import Protocol

from parser.grammar.derivation import Derivation
from parser.names.labels import NameSpan
from parser.relations.scheme import Relation


class Drawable(Protocol):
    @property
    def words(self) -> Sequence[str]: ...
    @property
    def derivations(self) -> Sequence[Derivation]: ...
    @property
    def is_spanning(self) -> bool: ...
    @property
    def relations(self) -> Sequence[Relation]: ...
    @property
    def entities(self) -> Sequence[NameSpan]: ...
    @property
    def rank(self) -> int: ...
    @property
    def probability(self) -> float | None: ...


def remarks(parse: Drawable, number: int) -> list[str]:
    """What a format's comments say: the place among the n best, and any fragments."""
    found = []
    if parse.probability is not None:
        found.append(f"sentence {number}, parse {parse.rank}, probability {parse.probability:.6g}")
    if not parse.is_spanning:
        found.append("fragments: " + " ".join(f"{d.start}-{d.end - 1}" for d in parse.derivations))
    return found
