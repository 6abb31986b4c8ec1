"""A category with its co-indexation, and the relations that its variables stand in."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from parser.grammar.category import BACKWARD, FORWARD, Category
from parser.relations.scheme import NO_DETAIL, Name

NO_VARIABLE = -1
# Both stand for the word. Relations pass through PHRASE if the word is, say, an auxiliary.
PHRASE, WORD = 0, 1
NOT_A_CLAUSE, OPEN_CLAUSE, CLOSED_CLAUSE = range(3)


@dataclass(eq=False)
class Indexed:
    """A category with a variable, standing for its head word, on every node."""

    category: Category
    variable: int
    parts: tuple[Indexed, ...] = ()

    @property
    def result(self) -> Indexed:
        return self.parts[0]

    @property
    def argument(self) -> Indexed:
        return self.parts[1]

    @property
    def subject(self) -> Indexed | None:
        """The missing subject of a verb phrase, whether or not it has a gap too."""
        if self.category.is_verb_phrase:
            return self.argument
        return self.result.subject if self.category.slash == FORWARD else None

    @property
    def gap(self) -> Indexed | None:
        """What a relative pronoun or wh-word fills: the missing object, or else the subject."""
        if self.category.slash == FORWARD:
            return self.argument
        is_finite = self.category.slash == BACKWARD and self.category.target.feature == "dcl"
        return self.argument if is_finite else None

    def variables(self) -> list[int]:
        """Every node's variable, in prefix order: the node, its result, its argument."""
        return [self.variable, *(v for part in self.parts for v in part.variables())]


class Link(NamedTuple):
    """A relation between variables. A `detail` from 0 up is a variable too."""

    name: int
    head: int
    dependent: int
    detail: int = NO_DETAIL


@dataclass(eq=False)
class Frame:
    """What a word or a unary rule brings to a derivation.

    `source` is a unary rule's input. `slots` pairs argument slots with their variables.
    `passes_to` is the variable that takes over the word's relations: the verb under an auxiliary.
    """

    size: int = 2
    indexed: Indexed | None = None
    source: Indexed | None = None
    links: list[Link] = field(default_factory=list)
    slots: list[tuple[int, int]] = field(default_factory=list)
    passes_to: int = NO_VARIABLE
    is_subtype: bool = False  # "to" and "that" name the relations that pass through them
    subject: int = NO_VARIABLE
    shares_subject_with: int = NO_VARIABLE
    clause_type: int = NOT_A_CLAUSE

    def fresh(self, category: Category) -> Indexed:
        self.size += 1
        variable = self.size - 1
        return Indexed(category, variable, tuple(self.fresh(part) for part in category.parts))

    def link(
        self, name: Name, head: Indexed | int, dependent: Indexed | int, detail: int = NO_DETAIL
    ) -> None:
        first, second = (e if isinstance(e, int) else e.variable for e in (head, dependent))
        self.links.append(Link(name, first, second, detail))


def clause_type(category: Category) -> int:
    target = category.target
    if target.base != "S" or target.feature in ("", "adj"):
        return NOT_A_CLAUSE
    return OPEN_CLAUSE if category.slash and target.feature != "dcl" else CLOSED_CLAUSE


def coindex(node: Indexed | None, other: Indexed | int | None) -> None:
    if node is not None and other is not None:
        node.variable = other if isinstance(other, int) else other.variable
