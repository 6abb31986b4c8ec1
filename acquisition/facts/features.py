"""What a classifier sees of a pair: its pattern, the words that hang off it, and its surroundings.

A feature that holds a word of the text has it between spaces, so that a near word can stand in.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

from acquisition.facts.ends import NOWHERE, NUMBER, End
from acquisition.facts.pairs import GAP, Pair
from acquisition.reading.graph import COMPOUND, IS, MODIFIER, OBJECT, SUBJECT, Graph
from acquisition.reading.names import name_words
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import DATE, NOUN, PERSON

Index = Callable[[str], int | None]  # the column of a feature, if it has one; never 0
_MOST_WORDS_BETWEEN = 7
_FINITE = frozenset(("VBD", "VBZ", "VBP", "MD"))
_DISTANCES = (0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 7)


def columns_of(pair: Pair, index: Index) -> list[int]:
    graph, subject, target, route = pair
    words = [_shown(graph, node) for node in route.nodes[1:-1]]
    features = [f"kinds {subject.kind} {target.kind}", *_of_route(pair, words)]
    if NOWHERE in route.nodes:
        features += _of_topic(pair)
        features = [f"topic {feature}" for feature in features]
        roles = "topic's X", "topic's Y"
    else:
        features += _of_surface(pair)
        roles = "X", "Y"
    columns = [column for column in map(index, features) if column]
    for role, end in zip(roles, (subject, target), strict=True):
        if role not in end.features:
            own = [f"{role} {trait}" for trait in _of_end(graph, end)]
            end.features[role] = [column for column in map(index, own) if column]
        columns += end.features[role]
    return columns


def _shown(graph: Graph, node: int) -> str:
    """A word's label, or a name's type in capitals."""
    mention = graph.mentions.get(node)
    if mention is None or (mention.form == NOUN and not mention.entity) or not mention.type:
        return graph.label(node)
    return mention.type.upper()


def _of_route(pair: Pair, words: list[str]) -> Iterator[str]:
    graph, subject, target, (nodes, steps, _) = pair
    parts = ["X", *[part for both in zip(steps, [*words, "Y"], strict=True) for part in both]]
    skeleton = " ".join(steps)
    yield " ".join(parts)
    yield f"steps {skeleton}"
    yield f"steps {skeleton} {subject.kind} {target.kind}"
    yield f"length {len(steps)}"
    yield f"first {steps[0]}"
    yield f"last {steps[-1]} {target.kind}"
    names = sum(word.isupper() for word in words)
    yield f"names on it {names}"
    # An article's names all bear on its topic, so a loose link says more there than elsewhere.
    looseness = "gap" if GAP in steps else sum(step != f"-{IS}-" for step in steps)
    if looseness not in (0, 1) and not (subject.is_in_article or target.is_in_article):
        yield f"loose in no article {looseness}"
    if last := next((word for word in reversed(words) if not word.isupper()), None):
        # "By" gives a novel its author, and a song its performer.
        yield f"{subject.kind} of {last} {steps[-1]} {target.kind}"
        for noun in subject.entity.nouns.split()[:2] if subject.entity else ():
            yield f"a {noun} of {last} {steps[-1]}"
    for at, word in enumerate(words):
        before, after, node = steps[at], steps[at + 1], nodes[at + 1]
        yield f"on it {word} "
        yield f"{before} {word} {after}"
        if len(words) > 1:
            yield f"{parts[2 * at]} {before} {word} "
            yield f" {word} {after} {parts[2 * at + 4]} "
        else:
            yield f"X {before} {word} "
            yield f" {word} {after} Y"
        if not word.isupper():
            if kind := node in graph.mentions and noun_class(word):
                yield f"{before} a {kind} {after}"
            yield from _hanging(graph, node, word, nodes)


def _hanging(graph: Graph, node: int, word: str, on_route: tuple[int, ...]) -> Iterator[str]:
    """Features of a word's dependents off the route: "fashion" in "the fashion capital of"."""
    for label, other in graph.below.get(node, ())[:5]:
        if other not in on_route and not any(n in on_route for n in graph.equals(other)):
            yield f"under {word} {label}"
            if label in (MODIFIER, COMPOUND, OBJECT, SUBJECT):
                yield f"under {word} {label} {(hanging := _shown(graph, other))} "
                yield f"hangs {label} {hanging} "


def _of_surface(pair: Pair) -> Iterator[str]:
    graph, subject, target, route = pair
    first, last = (subject, target) if subject.start < target.start else (target, subject)
    order, node_of = "XY" if first is subject else "YX", graph.node_of
    nodes = [n for n in range(first.end, last.start) if node_of[n] == n]
    yield f"{order} apart {_DISTANCES[min(len(nodes), len(_DISTANCES) - 1)]}"
    types = [
        graph.mentions[n].type for n in nodes if n in graph.mentions and graph.mentions[n].entity
    ]
    yield f"{order} names between {min(3, len(types))}"
    for role, end in ("X", subject), ("Y", target):
        if end.entity and end.entity.type in types:
            yield f"{order} another {role} between"
    one, other = graph.conjuncts.get(subject.node), graph.conjuncts.get(target.node)
    if one and other and one.first == other.first:
        yield "in one list"
    if len(nodes) <= _MOST_WORDS_BETWEEN:
        words = [_shown(graph, n) for n in nodes]
        yield f"{order}: {' '.join(words)} "
        yield from (f"{order} between {word} " for word in set(words))
    else:
        yield from (f"{order} far {_shown(graph, n)} " for n in (*nodes[:2], *nodes[-3:]))
    yield from _of_sentence(graph, first, last)
    if GAP in route.steps:
        yield f"{order} unjoined {subject.kind} {target.kind}"


def _of_sentence(graph: Graph, first: End, last: End) -> Iterator[str]:
    """Signs that the sentence states nothing.

    A signature, an address or a citation has no verb, and a list of places runs on.
    """
    words, tags = graph.sentence.words, graph.sentence.tags
    if not any(tag in _FINITE for tag in tags):
        yield f"no verb {first.kind} {last.kind}"
    if last.start == first.end + 1 and words[first.end] == ",":
        is_followed = words[last.end : last.end + 1] in ([","], ["and"], ["or"])
        later = (graph.mentions.get(n) for n in range(last.end + 1, last.end + 3))
        goes_on = is_followed and any(
            own and last.entity and own.type == last.entity.type for own in later
        )
        yield f"comma {first.kind} {last.kind} {goes_on}"


def _of_topic(pair: Pair) -> Iterator[str]:
    """Whether the clause is about something else."""
    graph, subject, target, route = pair
    top = route.nodes[1] if route.nodes[0] == NOWHERE else route.nodes[-2]
    others = [n for label, n in graph.below.get(top, ()) if label in (SUBJECT, OBJECT) and n < top]
    about = [_shown(graph, n) for n in others if n not in route.nodes][:1]
    yield f"about {about[0]} " if about else "about nothing"
    yield f"about a name {any(word.isupper() for word in about)}"
    topic = subject if subject.node == NOWHERE else target
    for noun in topic.entity.nouns.split()[:1] if topic.entity else ():
        yield f" {noun} {route.steps[0]} {route.steps[-1]} {_shown(graph, top)} "


def _of_end(graph: Graph, end: End) -> list[str]:
    traits = [end.kind, *_of_name(end.name, end.kind)]
    if entity := end.entity:
        traits += [f"is a {noun} " for noun in entity.nouns.split()]
        traits += [f"sex {entity.sex}"] * bool(entity.sex) + ["is the topic"] * entity.is_topic
    if end.node == NOWHERE:
        return traits
    words = graph.sentence.words
    before = _shown(graph, graph.node_of[end.start - 1]) if end.start else "^"
    after = _shown(graph, graph.node_of[end.end]) if end.end < len(words) else "$"
    traits += f"after {before} ", f"before {after} "
    for label, other in graph.below.get(end.node, ())[:3]:
        traits.append(f"{label} {_shown(graph, other)} " if label == IS else f"has {label}")
    if listed := graph.conjuncts.get(end.node):
        traits.append("listed last" if listed.is_last else f"listed {min(listed.rank, 1)}")
    return traits + ["encloses"] * end.is_enclosing


@lru_cache(maxsize=100_000)
def _of_name(name: str, kind: str) -> tuple[str, ...]:
    """Features of the name itself.

    Common nouns such as "University" and "Records" tell what a name is of.
    """
    words = name_words(name)
    if kind == DATE:
        return (f"parts {name[1:].count('-')}",)
    if kind == NUMBER:
        return (f"digits {len(name.partition('.')[0])}", f"decimal {'.' in name}")
    if kind == PERSON or not words:
        return (f"words {min(len(words), 2)}",)
    if kind == NOUN:
        return f"ends in {words[-1]} ", f"class {noun_class(words[-1])}", f"suffix {name[-3:]}"
    common = [f"named {word} " for word in words if noun_class(word) or len(word) <= 3]
    return (f"ends in {words[-1]} ", f"words {min(len(words), 3)}", *common[:5])
