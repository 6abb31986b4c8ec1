"""The pairs of a sentence's ends that might stand in a relation, and the patterns that join them.

A pattern is the Steiner tree of the two ends, which for two is their shortest path:
`X <-obj- bear -in/at-> Y` leads from the subject X to the object Y. `...` stands for a gap, where
the parse does not join them or one is a topic that the sentence leaves unsaid.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from acquisition.facts.ends import NOWHERE, End
from acquisition.reading.graph import IS, OBJECT, SUBJECT, Graph, arrows
from acquisition.reading.sentence import DATE, NAME, PERSON, PRONOUN
from acquisition.reading.vocabulary import FEMALE, MALE, PRONOUNS

GAP = "..."
MOST_STEPS = 5
_MOST_STEPS_TO_A_TOPIC = 3
_WIDEST_GAP = 12  # tokens between two ends that the parse does not join; thrice for the first
_MOST_ENDS = 40
_MOST_WAYS, _MOST_STEPS_OF_ANOTHER_WAY = 3, 3
_LIGHTEST_EDGE = 0.2
_BOUNDS = frozenset(f"-{word}->" for word in ("before", "after", "bef.", "aft."))


class Route(NamedTuple):
    """A way through the graph.

    `steps` lie between the `nodes`, from X to Y. `weight` is that of the weakest edge.
    """

    nodes: tuple[int, ...]
    steps: tuple[str, ...]
    weight: float = 1.0

    def reversed(self) -> "Route":
        return Route(self.nodes[::-1], tuple(map(_reversed, self.steps[::-1])), self.weight)


class Pair(NamedTuple):
    graph: Graph
    subject: End
    object: End
    route: Route

    def reversed(self) -> "Pair":
        return Pair(self.graph, self.object, self.subject, self.route.reversed())

    @property
    def pattern(self) -> str:
        words = [*map(self.graph.label, self.route.nodes[1:-1]), "Y"]
        return " ".join(["X", *map(" ".join, zip(self.route.steps, words, strict=True))])


def words_of(pattern: str) -> list[str]:
    """Its lemmas, without its steps and the NAME or DATE that it passes through."""
    return [word for word in pattern.split(" ")[2:-1:2] if not word.isupper()]


@lru_cache(maxsize=10_000)
def _reversed(step: str) -> str:
    if step.endswith(">"):
        return f"<{step[:-1]}"
    return f"{step[1:]}>" if step.startswith("<") else step


def routes_from(graph: Graph, start: int) -> dict[int, Route]:
    """A shortest route to each node within reach; of several, one that asserts what it passes."""
    found, edges = {start: Route((start,), ())}, graph.edges
    frontier, has_marks = [start], bool(graph.negated or graph.modality)
    for _ in range(MOST_STEPS):
        reached = []
        if has_marks:
            frontier.sort(key=lambda node: not is_asserted(graph, found[node].nodes))
        for node in frontier:
            nodes, steps, weight = found[node]
            for is_up, links in enumerate((graph.below.get(node, ()), graph.above.get(node, ()))):
                for label, other in links:
                    if other in found:
                        continue
                    own = edges[(other, label, node) if is_up else (node, label, other)]
                    if own >= _LIGHTEST_EDGE:
                        step = arrows(label)[is_up]
                        found[other] = Route((*nodes, other), (*steps, step), min(weight, own))
                        reached.append(other)
        frontier = reached
    return found


def is_asserted(graph: Graph, nodes: Sequence[int]) -> bool:
    if not (graph.negated.isdisjoint(nodes) and graph.modality.keys().isdisjoint(nodes)):
        return False
    return not (graph.conjuncts and any(graph.is_mismatched(node, nodes) for node in nodes))


def is_ruled_out(pair: Pair) -> bool:
    """A date that is only a bound, or an unsaid topic where the clause is about someone else."""
    graph, subject, target, (nodes, steps, _) = pair
    if target.kind == DATE and steps[-1] in _BOUNDS:
        return True
    if subject.node != NOWHERE or subject.kind != PERSON or not subject.entity:
        return False
    doers = (n for label, n in graph.below.get(nodes[1], ()) if label in (SUBJECT, OBJECT))
    for mention in (graph.mentions[n] for n in doers if n in graph.mentions and n < nodes[1]):
        if mention.entity and mention.type == PERSON and mention.start != target.node:
            return True
        if mention.form == PRONOUN and {PRONOUNS[mention.text], subject.entity.sex} == {
            MALE,
            FEMALE,
        }:
            return True
    return False


def find_pairs(
    graph: Graph, ends: Sequence[End], topic: End | None, kinds: Collection[tuple[str, str]]
) -> Iterator[Pair]:
    """The pairs of a sentence's ends, and of those and the topic, whose kinds are wanted."""
    ends = ends[:_MOST_ENDS]
    for one, other, route in _joined_ends(graph, ends, kinds):
        if (one.kind, other.kind) in kinds:
            yield Pair(graph, one, other, route)
        if (other.kind, one.kind) in kinds:
            yield Pair(graph, other, one, route.reversed())
    if topic and not any(end.is_topic for end in ends):
        for end in ends:
            is_subject, is_object = (end.kind, topic.kind) in kinds, (topic.kind, end.kind) in kinds
            if (is_subject or is_object) and (way := _route_to_topic(graph, end.node)):
                yield from [Pair(graph, end, topic, way)] * is_subject
                yield from [Pair(graph, topic, end, way.reversed())] * is_object


def _joined_ends(
    graph: Graph, ends: Sequence[End], kinds: Collection[tuple[str, str]]
) -> Iterator[tuple[End, End, Route]]:
    """Two ends with a route. Entities that are mentioned often get their closest few."""
    found = defaultdict(list)
    is_plain = not (graph.negated or graph.modality)
    for number, one in enumerate(ends):
        routes = None
        for other in ends[number + 1 :]:
            is_wanted = (one.kind, other.kind) in kinds or (other.kind, one.kind) in kinds
            if not is_wanted or one.node == other.node or (one.name == other.name and one.name):
                continue
            routes = routes or routes_from(graph, one.node)
            gap, route = abs(other.start - one.end), routes.get(other.node)
            is_near = gap <= _WIDEST_GAP * (3 if number == 0 else 1)
            if route is None and is_plain and is_near:
                route = Route((one.node, other.node), (GAP,))
            if route:
                cost = MOST_STEPS + 1 if GAP in route.steps else len(route.steps), gap
                names = frozenset((one.name or one, other.name or other))
                found[names].append((cost, one, other, route))
    for ways in found.values():
        ways.sort(key=itemgetter(0))
        for rank, ((steps, _), one, other, route) in enumerate(ways[:_MOST_WAYS]):
            if (rank == 0 or steps <= _MOST_STEPS_OF_ANOTHER_WAY) and is_asserted(
                graph, route.nodes
            ):
                yield one, other, route


def _route_to_topic(graph: Graph, node: int) -> Route | None:
    """Up to the nearest verb, from where the topic is understood: "Music was written by Y"."""
    nodes, steps = [node], list[str]()
    while len(steps) < _MOST_STEPS_TO_A_TOPIC and (
        len(nodes) == 1 or nodes[-1] in graph.mentions or graph.sentence.tags[nodes[-1]][0] != "V"
    ):
        links = [(IS, n) for n in graph.equals(nodes[-1]) if graph.form(n) != NAME]
        links += [link for link in graph.above.get(nodes[-1], ()) if link[0] != IS]
        label, head = next((link for link in links if link[1] not in nodes), ("", NOWHERE))
        if head == NOWHERE:
            break
        nodes.append(head)
        steps.append(arrows(label)[1])
    return Route((*nodes, NOWHERE), (*steps, GAP)) if is_asserted(graph, nodes) else None
