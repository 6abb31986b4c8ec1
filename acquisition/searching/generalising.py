"""An example's pattern: the Steiner tree over its captures and its other content words."""

from itertools import combinations, islice
from typing import TYPE_CHECKING

from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE, MONEY, NAME, NOUN, OTHER, PRONOUN
from acquisition.searching.example import Example, example_error
from acquisition.searching.pattern import AND, Node, Pattern
from acquisition.searching.steiner import Links, steiner_tree

if TYPE_CHECKING:
    from similarity import Neighbours

_NEAREST, _ANY = 8, "any"
_PARTS_OF_SPEECH = {"N": "noun", "V": "verb", "J": "adj", "R": "adv"}
# Of two ways to join words, the parse's own edges are preferred, and a list is the last resort.
_COST, _COST_OF_A_SHORTCUT, _COST_OF_A_LIST = 10, 11, 25


def pattern_of(example: Example, thesaurus: "Neighbours | None" = None) -> Pattern:
    """The example's pattern. `thesaurus` is needed if a word is marked with `~`."""
    graph, links = example.graph, _links(example.graph)
    content = [n for n in links if n not in example.inside and _is_content(graph, n)]
    terminals = list(dict.fromkeys([*example.captures.values(), *example.choices, *content]))
    if sum(any(map(str.isalnum, word)) for word in graph.sentence.words) == 1:
        terminals = terminals or [0]
    if not terminals:
        raise example_error(example.source, "it has no capture and no content word to search for")
    tree = steiner_tree(links, terminals)
    joined = {terminals[0], *(node for edge in tree for node in edge[::2])}
    if stray := [node for node in terminals if node not in joined]:
        one, other = (repr(_words(graph, node)) for node in (terminals[0], stray[0]))
        raise example_error(
            example.source,
            f"its parse does not connect {one} with {other}; shorten it to one plain clause",
        )
    order = list(dict.fromkeys([*terminals, *sorted(joined)]))
    nodes = [_node(example, node, thesaurus, is_asked_for=node in terminals) for node in order]
    edges = sorted(tree)
    if not edges and not (nodes[0].labels or nodes[0].names or nodes[0].type):
        raise example_error(
            example.source, "it would match every word; add one outside the capture"
        )
    numbered = [(order.index(head), label, order.index(node)) for head, label, node in edges]
    return Pattern(nodes, numbered, not graph.negated.isdisjoint(order))


def _links(graph: Graph) -> Links:
    lists = [
        (one, AND, other)
        for one, other in combinations(sorted(graph.conjuncts), 2)
        if graph.conjuncts[one].first == graph.conjuncts[other].first
    ]
    links: Links = {node: {} for node in sorted(set(graph.node_of))}
    for edge in *lists, *sorted(graph.edges, key=lambda edge: edge not in graph.shortcuts):
        cost = _COST_OF_A_SHORTCUT if edge in graph.shortcuts else _COST
        link = cost if edge in graph.edges else _COST_OF_A_LIST, edge
        links.setdefault(edge[0], {})[edge[2]] = links.setdefault(edge[2], {})[edge[0]] = link
    return links


def _is_content(graph: Graph, node: int) -> bool:
    """Whether it must match. A copula, an auxiliary and "such" in "such as" need not."""
    if graph.form(node) in (NAME, DATE, MONEY, NOUN):
        return True
    is_linked = graph.below.get(node) or graph.above.get(node)
    is_open = graph.sentence.tags[node][0] in "VJC" and graph.label(node) not in ("be", "such")
    return bool(is_linked) and is_open


def _words(graph: Graph, node: int) -> str:
    mention = graph.mentions.get(node)
    return graph.sentence.phrase(node, mention.end if mention else node + 1)


def _node(
    example: Example, node: int, thesaurus: "Neighbours | None", *, is_asked_for: bool
) -> Node:
    graph = example.graph
    mention, is_name = graph.mentions.get(node), graph.form(node) in (NAME, DATE, MONEY)
    kind = mention.type if mention and is_name else None
    if capture := next((name for name, head in example.captures.items() if head == node), None):
        told = example.types.get(capture, _ANY if kind == OTHER else kind)
        return Node(capture, None if told == _ANY else told)
    if graph.form(node) == PRONOUN or (is_name and not is_asked_for):
        return Node(type=kind)
    words = [mention.text if mention and is_name else graph.label(node)]
    if node in example.choices:
        pos = _PARTS_OF_SPEECH.get(graph.sentence.tags[node][0])
        words = [word.lemma for word in example.choices[node]]
        for word in (choice.lemma for choice in example.choices[node] if choice.is_loose):
            near = thesaurus.table.get(f"{pos} {word}") if thesaurus else None
            if not near:
                raise example_error(
                    example.source, f"the thesaurus has no {pos or 'word'} {word!r}"
                )
            words += islice(near, _NEAREST)
    distinct = tuple(dict.fromkeys(words))
    return Node(names=distinct) if is_name else Node(labels=distinct)
