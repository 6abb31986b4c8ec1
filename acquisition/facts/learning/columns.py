"""What kind of thing each column of the seeds holds, as the text shows it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from acquisition.english.dates import read_date
from acquisition.facts.seeds.seed_set import Seed
from acquisition.matching.ends import COUNTRY, DEMONYM, NUMBER, TERM_KINDS, Words, read_number
from acquisition.matching.terms import (
    Classes,
    Term,
    TermClass,
    may_modify,
    name_at,
    term_words,
    units_of,
)
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE, TYPES

_MOSTLY_NAMES, _OFTEN_NAMES = 0.7, 0.4


@dataclass
class Members:
    """A column's own terms in the text.

    `terms` has their words as `units_of` gives them, and `before` each word that stood just before
    one, with its first. `types` counts for each the types that it had as a name, and "" otherwise.
    """

    terms: Counter[Words] = field(default_factory=Counter)
    before: Counter[tuple[str, str]] = field(default_factory=Counter)
    types: dict[Words, Counter[str]] = field(default_factory=dict)

    @property
    def heads(self) -> set[str]:
        return {words[-1] for words in self.terms}

    def add(self, graph: Graph, term: Term) -> None:
        units, name = units_of(graph.sentence), name_at(graph, term)
        inside = [
            n for n, unit in enumerate(units) if term.start <= unit.start < unit.end <= term.end
        ]
        if inside:
            self.terms[(*(units[n].word for n in inside),)] += 1
            if inside[0] and may_modify(before := units[inside[0] - 1]):
                self.before[before.word, units[inside[0]].word] += 1
        self.types.setdefault(term_words(term.name), Counter())[name.type if name else ""] += 1

    def share_of(self, types: Collection[str]) -> float:
        shares = (sum(found[t] for t in types) / found.total() for found in self.types.values())
        return sum(shares) / max(1, len(self.types))


@dataclass(frozen=True)
class Column:
    """`kinds` are those of the ends that it takes. If it `has_terms`, its class is learned."""

    kinds: frozenset[str]
    listed: TermClass
    members: Members
    has_terms: bool = False


def columns_of(
    seeds: Sequence[Seed], graphs: Sequence[Graph], types: Collection[str], own: Collection[str]
) -> list[Column]:
    """`types` are those that a name may have, and `own` those of the user's vocabulary."""
    values = list(zip(*seeds, strict=True))
    plain = [
        DATE if all(map(read_date, cells)) else NUMBER if all(map(read_number, cells)) else None
        for cells in values
    ]
    subjects, objects = (
        TermClass(frozenset(filter(None, map(term_words, () if kind else cells))))
        for cells, kind in zip(values, plain, strict=True)
    )
    found = _members(Classes((subjects, objects)), graphs)
    sides = zip(plain, TERM_KINDS, (subjects, objects), found, values, strict=True)
    one, other = (
        Column(frozenset([kind]), side, members)
        if kind
        else _column(term_kind, side, members, cells, types, own)
        for kind, term_kind, side, members, cells in sides
    )
    if one.listed.types or other.listed.types:  # then all that are listed show what a member is
        found = _members(Classes((one.listed, other.listed)), graphs)
    return [
        replace(column, members=members)
        for column, members in zip((one, other), found, strict=True)
    ]


def _members(classes: Classes, graphs: Iterable[Graph]) -> tuple[Members, Members]:
    found = Members(), Members()
    for graph in graphs:
        for term in classes.terms(graph):
            for members in compress(found, term.chances):
                members.add(graph, term)
    return found


def _column(
    kind: str,
    side: TermClass,
    members: Members,
    cells: Sequence[str],
    types: Collection[str],
    own: Collection[str],
) -> Column:
    listed = frozenset(name for name in own if name not in TYPES and members.share_of([name]) > 0.3)
    in_capitals = sum(not cell.removeprefix("the ")[:1].islower() for cell in cells) / len(cells)
    named = 0.0 if listed else min(in_capitals, members.share_of(types) if members.types else 1)
    names = {*types, COUNTRY, DEMONYM} - {DATE} if named >= _OFTEN_NAMES else set()
    learned = TermClass(side.listed, bool(names), listed)
    return Column(frozenset({kind, *names}), learned, members, named < _MOSTLY_NAMES)
