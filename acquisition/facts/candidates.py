"""The pairs of entities in stored sentences that might stand in a relation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from acquisition.facts.arguments import Argument, common_noun, named_argument
from acquisition.facts.patterns import Route, routes_to
from acquisition.reading.graph import Graph
from acquisition.reading.names import name_words
from acquisition.reading.sentence import DATE, NOUN, Mention
from acquisition.reading.stored import stored_graphs
from warehouse import Warehouse

_LONGEST_SENTENCE = 250


@dataclass(frozen=True)
class Slot:
    """What may fill one argument. `known` holds the seeds' values, as `name_words` gives them."""

    is_date: bool = False
    takes_nouns: bool = False
    known: frozenset[tuple[str, ...]] = field(default=frozenset(), repr=False)

    def admits(self, mention: Mention) -> bool:
        return (mention.form == DATE) == self.is_date


@dataclass(frozen=True, slots=True)
class Candidate:
    graph: Graph
    document: int  # the id of its first sentence
    subject: Argument
    object: Argument
    subject_mention: Mention
    object_mention: Mention
    routes: list[Route]
    is_nearest: bool  # no other possible subject is nearer to the object


def find_candidates(
    warehouse: Warehouse,
    sentence_ids: Sequence[int],
    slots: tuple[Slot, Slot],
    is_promising: Callable[[list[Route]], bool] = lambda routes: True,
) -> Iterator[Candidate]:
    """`is_promising` passes over pairs that no pattern could match."""
    for graph, document, title in stored_graphs(warehouse, sentence_ids):
        if len(graph.node_of) <= _LONGEST_SENTENCE:
            for found in _pairs(graph, title, slots, is_promising):
                yield Candidate(graph, document, *found)


def _pairs(
    graph: Graph,
    title: str | None,
    slots: tuple[Slot, Slot],
    is_promising: Callable[[list[Route]], bool],
) -> Iterator[tuple[Argument, Argument, Mention, Mention, list[Route], bool]]:
    def entity(mention: Mention, slot: Slot) -> Argument | None:
        found = named_argument(mention, title)
        if found is None and slot.takes_nouns and mention.form == NOUN:
            return common_noun(graph, mention, slot.known)
        return found

    objects = [
        mention
        for mention in graph.mentions.values()
        if slots[1].admits(mention) and (slots[1].takes_nouns or mention.form != NOUN)
    ]
    avoided = graph.negated | graph.modality.keys()
    for target in objects:
        if target.start in avoided:
            continue
        paired: set[str] = set()
        for node, routes in routes_to(graph, target.start, avoided).items():  # the nearest first
            source = graph.mentions[node]
            if not slots[0].admits(source) or not is_promising(routes):
                continue
            first, second = entity(source, slots[0]), entity(target, slots[1])
            if not first or not second or first.name == second.name or not name_words(first.name):
                continue
            if first.name in paired:  # not by way of its own other mention
                routes = [route for route in routes if "NAME" not in route.path]
            if routes:
                yield first, second, source, target, routes, not paired
            paired.add(first.name)
