"""Patterns as grammatical relations, which the parser can be made to obey (the 2009 report, 7.4).

The fact finder's patterns fold prepositions and passives away. A template keeps every word and
relation on the Steiner tree of the two arguments: `X <-ncsubj- bear -ncmod-> in -dobj-> Y`.
"""

from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

import networkx

from parser import Parse, Relation

Span = tuple[int, int]
_MOST_STEPS, _MOST_PLACINGS = 4, 500
_FARTHEST_OBJECT = 4  # tokens between a preposition or verb and where its object starts
_NO_PATH_THROUGH = ("conj", "det", "aux")
_NEVER_SUBJECTS = frozenset("him his her its them their".split())


class Step(NamedTuple):
    relation: str
    is_down: bool  # from head to dependent, on the way from X to Y
    is_rightward: bool


class Template(NamedTuple):
    steps: tuple[Step, ...]
    lemmas: tuple[str, ...]  # between the steps

    def __str__(self) -> str:
        arrows = (f"-{name}->" if is_down else f"<-{name}-" for name, is_down, _ in self.steps)
        return " ".join(("X", *map(" ".join, zip(arrows, (*self.lemmas, "Y"), strict=True))))

    def relations(self, positions: tuple[int, ...]) -> list[Relation]:
        """The template laid on a sentence, with X, each lemma and Y at `positions`."""
        return [
            Relation(name, *(ends if is_down else ends[::-1]))
            for (name, is_down, _), ends in zip(self.steps, pairwise(positions), strict=True)
        ]


def template_between(parse: Parse, subject: Span, value: Span) -> Template | None:
    """The Steiner tree of the two arguments, which is the shortest path between them."""
    graph = networkx.DiGraph()
    for r in parse.relations:
        if r.dependent is not None and r.name not in _NO_PATH_THROUGH:
            is_head_first = r.head < r.dependent
            graph.add_edge(r.head, r.dependent, step=Step(r.name, True, is_head_first))
            graph.add_edge(r.dependent, r.head, step=Step(r.name, False, not is_head_first))
    try:
        path = networkx.shortest_path(graph, head_of(parse, subject), head_of(parse, value))
    except (networkx.NodeNotFound, networkx.NetworkXNoPath):
        return None
    steps = tuple(graph.edges[pair]["step"] for pair in pairwise(path))
    lemmas = tuple(parse.tokens[position].lemma.lower() for position in path[1:-1])
    return Template(steps, lemmas) if len(steps) <= _MOST_STEPS else None


def head_of(parse: Parse, span: Span) -> int:
    """A span's head: its last word that has a relation, and depends on none of the others."""
    inside = range(*span)
    linked = {n for r in parse.relations for n in (r.head, r.dependent) if n in inside}
    governed = {r.dependent for r in parse.relations if r.head in inside}
    return max((n for n in inside if n in linked - governed), default=span[1] - 1)


def placings(
    template: Template, parse: Parse, subject: Span, value: Span
) -> Iterator[list[Relation]]:
    """The ways to lay the template on a sentence's words, in its own word order."""
    taken = {*range(*subject), *range(*value)}
    options = (
        [n for n, t in enumerate(parse.tokens) if t.lemma.lower() == lemma and n not in taken]
        for lemma in template.lemmas
    )
    first, last = head_of(parse, subject), head_of(parse, value)
    starts = {first: subject[0], last: value[0]}
    for middle in islice(product(*options), _MOST_PLACINGS):
        path = first, *middle, last
        order = [one < other for one, other in pairwise(path)]
        if len(set(path)) == len(path) and order == [step.is_rightward for step in template.steps]:
            relations = template.relations(path)
            if all(_is_plausible(relation, parse.words, starts) for relation in relations):
                yield relations


def _is_plausible(relation: Relation, words: list[str], starts: dict[int, int]) -> bool:
    """Whether the word order allows the relation.

    `starts` has the first word of each argument, by its head.
    """
    assert relation.dependent is not None
    start = starts.get(relation.dependent, relation.dependent)
    between = words[relation.head + 1 : start]
    if relation.name == "dobj":
        return len(between) < _FARTHEST_OBJECT
    if relation.name == "ta":
        return between.count("(") == 1 and ")" not in between
    return relation.name != "ncsubj" or words[relation.dependent].lower() not in _NEVER_SUBJECTS
