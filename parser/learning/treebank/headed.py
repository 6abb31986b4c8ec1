"""The headed tree that every kind of treebank is read into before categories are assigned.

Function words head their phrases, as they do in CCG. Punctuation is left out, unless it
coordinates, and is put back into the finished derivation.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from parser.grammar.category import Category


class ConversionError(Exception):
    """The sentence has no derivation under the grammar."""


class Kind(Enum):
    NOUN = auto()
    VERB = auto()  # auxiliaries, copulas and the infinitive's "to" too
    ADJECTIVE = auto()
    ADVERB = auto()  # any word that only ever modifies
    MARKER = auto()  # prepositions, subordinators, possessive "'s" and fronted wh-words


class Role(Enum):
    SUBJECT = auto()
    ARGUMENT = auto()
    DETERMINER = auto()
    MODIFIER = auto()  # inside the noun's N: adjectives, numbers, parts of compounds and names
    ADJUNCT = auto()
    ASIDE = auto()  # an adjunct of the whole clause, outside its subject
    CONJUNCT = auto()


@dataclass(eq=False)
class Phrase:
    """A head word with its dependents."""

    position: int
    word: str  # in lower case
    tag: str
    kind: Kind
    role: Role = Role.ADJUNCT
    parent: Phrase | None = field(default=None, repr=False)
    children: list[Phrase] = field(default_factory=list)
    coordinator: Phrase | None = None  # the word or mark before a conjunct
    form: str = ""  # a verb's CCGbank feature, such as dcl or pss
    expletive: str = ""  # the feature of a verb's dummy subject: thr or expl
    category: Category | None = None  # what it is as an argument, where its kind does not say
    gap: Category | None = None  # an argument of this head that was extracted
    binds_gap: bool = False  # a gap inside this phrase is filled by its parent
    is_relative: bool = False

    def adopt(self, child: Phrase, role: Role | None = None) -> None:
        child.detach()
        child.parent, child.role = self, role or child.role
        self.children.append(child)
        self.children.sort(key=lambda phrase: phrase.position)

    def detach(self) -> None:
        if self.parent:
            self.parent.children.remove(self)
        self.parent = None

    def take_place_of(self, other: Phrase) -> None:
        """Stand in the tree where `other` stood, leaving `other` without a parent."""
        parent = other.parent
        self.detach()
        other.detach()
        self.role, self.coordinator, other.coordinator = other.role, other.coordinator, None
        self.is_relative, other.is_relative = other.is_relative, False
        if parent:
            parent.adopt(self)

    def having(self, *roles: Role) -> list[Phrase]:
        return [child for child in self.children if child.role in roles]

    def descendants(self) -> Iterator[Phrase]:
        """This phrase and all below it, coordinators included."""
        yield self
        if self.coordinator:
            yield from self.coordinator.descendants()
        for child in self.children:
            yield from child.descendants()

    @property
    def start(self) -> int:
        return min(phrase.position for phrase in self.descendants())

    @property
    def end(self) -> int:
        return max(phrase.position for phrase in self.descendants()) + 1

    @property
    def has_open_gap(self) -> bool:
        return self.gap is not None or any(
            child.has_open_gap for child in self.children if not child.binds_gap
        )


def make_projective(root: Phrase) -> None:
    """Lift each phrase that is cut off from its head, as an adjunct, until none is."""
    while crossing := _shortest_crossing(root):
        assert crossing.parent is not None
        if crossing.parent.parent is None:
            raise ConversionError("a coordinator is cut off from its conjunct")
        keeps_role = crossing.role in (Role.CONJUNCT, Role.ASIDE)
        crossing.parent.parent.adopt(crossing, None if keeps_role else Role.ADJUNCT)


def _shortest_crossing(root: Phrase) -> Phrase | None:
    positions = {phrase.position for phrase in root.descendants()}
    crossings = []
    for head in root.descendants():
        outside = positions - {phrase.position for phrase in head.descendants()}
        for child in head.children:
            low, high = sorted((head.position, child.position))
            if not outside.isdisjoint(range(low, high)):
                crossings.append((high - low, child))
    return min(crossings, key=lambda crossing: crossing[0])[1] if crossings else None
