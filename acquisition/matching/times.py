"""When a fact began and ended, by logistic regressions over the dates of its sentence."""

import json
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from math import exp
from pathlib import Path

from acquisition.english.word_classes import DASHES
from acquisition.english.word_lists import word_table
from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.pairs import Pair
from acquisition.reading.graph import WHEN, Graph
from acquisition.reading.sentence import DATE

TIME_WEIGHTS = Path(__file__).with_name("shipped") / "times.json"
SLOTS = "since", "until"
_SURE_ENOUGH = 0.55
_MOST_DATES = 12
_TURNS = word_table("verbs.turning")
_RANGING = DASHES | {"to", "until", "till", "through", "and"}


@cache
def shipped_weights() -> dict[str, dict[str, float]]:
    """For `since`, `until` and `former`, each feature's weight."""
    return dict(json.loads(TIME_WEIGHTS.read_text(encoding="utf-8")))


def dates_of(graph: Graph) -> list[int]:
    dates = [
        node for node, mention in graph.mentions.items() if mention.form == DATE and mention.text
    ]
    return dates[:_MOST_DATES]


def times_of(pair: Pair, relation: str) -> dict[str, str]:
    """The date of each slot that has one."""
    weights, best = shipped_weights(), dict[str, tuple[float, str]]()
    for date in dates_of(pair.graph):
        features = list(date_features(pair, relation, date))
        odds = {slot: exp(_logit(weights[slot], features)) for slot in SLOTS}
        for slot, own in odds.items():
            chance = own / (1 + sum(odds.values()))
            if chance >= best.get(slot, (_SURE_ENOUGH,))[0]:
                best[slot] = chance, pair.graph.mentions[date].text
    times = {slot: date for slot, (_, date) in best.items()}
    if len(times) == len(SLOTS) and times["since"][:4] > times["until"][:4]:
        del times[min(best, key=best.__getitem__)]
    return times


def is_former(pair: Pair, relation: str) -> bool:
    words, nodes = pair.graph.sentence.words, set(pair.route.nodes) - {NOWHERE}
    if any(words[node].lower().startswith("ex-") for node in nodes):
        return True
    return _logit(shipped_weights()["former"], former_features(pair, relation)) > 0.4


def _logit(weights: Mapping[str, float], features: Iterable[str]) -> float:
    return min(30.0, weights[""] + sum(weights.get(feature, 0.0) for feature in set(features)))


def _held(pair: Pair) -> End:
    """The end that tells this fact from its neighbours: the post or the body, not the person."""
    is_object = pair.object.node != NOWHERE and (
        pair.object.kind != "person" or pair.subject.kind == "person"
    )
    return pair.object if is_object or pair.subject.node == NOWHERE else pair.subject


def date_features(pair: Pair, relation: str, date: int) -> Iterator[str]:
    graph, held = pair.graph, _held(pair)
    words = ["^", "^", *(word.lower() for word in graph.sentence.words), "$"]
    end = graph.mentions[date].end
    before, after = words[date + 1], words[end + 2]
    opens = after in _RANGING and graph.form(end + 1) == DATE
    closes = before in _RANGING and date > 1 and graph.form(graph.node_of[date - 2]) == DATE
    place = f"opens {after}" if opens else f"closes {before}" if closes else f"alone {before}"
    yield from (place, f"{relation} {place}", f"after {words[date]} {before}", f"before {after}")
    # The end of a range belongs wherever its start does.
    first = graph.node_of[date - 2] if closes else date
    shape = place.split()[0] + (f" {before}" if before in ("until", "since", "from", "to") else "")
    for sign in _signs_of_belonging(pair, held, first, {first, date}):
        yield from (sign, f"{sign} {shape}")
    for node in {first, date}:
        for label, head in graph.above.get(node, ()):
            is_own = head in pair.route.nodes
            yield from (
                f"{label} of {graph.label(head)} {is_own}",
                f"{relation} of {graph.label(head)}",
            )
    for head in graph.heads(date, WHEN):
        if turn := _TURNS.get(graph.label(head)):
            yield from (turn, f"{turn} {head in pair.route.nodes}", f"{turn} {date > held.node}")
    for node in pair.route.nodes[1:-1]:
        yield f"through {graph.label(node)} {shape}"
    yield f"{relation} {shape}"


def _signs_of_belonging(pair: Pair, held: End, first: int, nodes: set[int]) -> Iterator[str]:
    graph, route = pair.graph, set(pair.route.nodes)
    reached, steps = nodes, 0
    while steps < 3 and route.isdisjoint(reached):
        reached = {head for node in reached for _, head in graph.above.get(node, ())}
        steps += 1
    side = "later" if first > held.node else "earlier"
    between = range(held.end, first) if first > held.node else range(first + 1, held.start)
    mentions = [graph.mentions[n] for n in between if n in graph.mentions and n not in route]
    n_dates = sum(mention.form == DATE for mention in mentions)
    n_rivals = sum(
        mention.type == held.kind or mention.type == "organisation" for mention in mentions
    )
    tags, words = (
        {column[n] for n in between} for column in (graph.sentence.tags, graph.sentence.words)
    )
    has_verb = any(graph.sentence.tags[n][0] == "V" and n not in route for n in between)
    yield from (f"steps {steps}", f"steps {steps} {side} dates {min(n_dates, 2)}")
    yield from (f"{side} rivals {min(n_rivals, 2)}", f"{side} verb {has_verb}")
    yield f"{side} apart {min(len(between).bit_length(), 5)}"
    yield f"{side} and {'CC' in tags} semicolon {';' in words} dates {n_dates > 0}"
    own = (n for n in dates_of(graph) if n not in nodes and held.end <= n <= held.end + 2)
    yield f"has its own {any(True for _ in own)} {side}"
    yield f"in a bracket {graph.sentence.words[first - 1] == '('} {len(between) <= 1}"


def former_features(pair: Pair, relation: str) -> Iterator[str]:
    graph, held = pair.graph, _held(pair)
    words, tags = graph.sentence.words, graph.sentence.tags
    nodes = [node for node in pair.route.nodes if node != NOWHERE]
    yield relation
    for node in nodes:
        if tags[node][0] == "V":
            yield from (f"verb {graph.label(node)} {tags[node]}", f"{relation} {graph.label(node)}")
        for _, other in graph.below.get(node, ()):
            if other not in nodes and tags[other][0] in "JV":
                yield f"with {words[other].lower()}"
    for start in {held.start, *nodes[1:-1]}:
        for at in range(max(0, start - 4), start):
            if tags[at][0] in "JRV":
                yield f"just after {words[at].lower()}"
    yield from (
        f"earlier {word.lower()}"
        for word, tag in zip(words[: held.start], tags, strict=False)
        if tag[0] == "R"
    )
    yield f"opens {words[0].lower()}"
