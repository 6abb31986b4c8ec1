"""An example's pattern: the Steiner tree over its captures and its other content words."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

import networkx

from acquisition.reading.graph import Graph, arrows
from acquisition.reading.sentence import DATE, NAME, NOUN, PRONOUN
from acquisition.searching.example import Example, example_error
from similarity import Neighbours

AND = "and"  # the label of the edge between two members of a list
_NEAREST = 8
_PARTS_OF_SPEECH = {"N": "noun", "V": "verb", "J": "adj", "R": "adv"}
# Of two ways to join words, the parse's own edges are preferred, and a list is the last resort.
_COST, _COST_OF_A_SHORTCUT, _COST_OF_A_LIST = 10, 11, 25


class Node(NamedTuple):
    """What a node of the text must be. One with no `labels`, `names` or `type` may be anything."""

    capture: str | None = None
    type: str | None = None
    labels: tuple[str, ...] = ()
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.capture:
            return f"{{{self.capture}:{self.type}}}" if self.type else f"{{{self.capture}}}"
        shown = "|".join(self.labels + self.names) or (self.type or "anything").upper()
        return shown.replace(" ", "_")


class Pattern(NamedTuple):
    """The nodes and edges that a match must have.

    Each of `edges` has the numbers of its head and its dependent, around its label.
    """

    nodes: list[Node]
    edges: list[tuple[int, str, int]]
    is_negated: bool = False

    @property
    def captures(self) -> list[str]:
        return [node.capture for node in self.nodes if node.capture]

    def __str__(self) -> str:
        """A path a line, in the notation of facts' patterns. Later ones branch off earlier ones."""
        return "\n".join(" ".join(path) for path in self._paths()) or str(self.nodes[0])

    def _paths(self) -> Iterator[list[str]]:
        left, reached = list(self.edges), [0]
        while left:
            at = next(n for n in reached if any(n in (e[0], e[2]) for e in left))
            path = [str(self.nodes[at])]
            while edge := next((e for e in left if at in (e[0], e[2])), None):
                left.remove(edge)
                is_up = edge[2] == at
                reached.append(at := edge[0] if is_up else edge[2])
                path += arrows(edge[1])[is_up], str(self.nodes[at])
            yield path


def pattern_of(example: Example, thesaurus: Neighbours | None = None) -> Pattern:
    """The example's pattern. `thesaurus` is needed if a word is marked with `~`."""
    graph, links = example.graph, _links(example.graph)
    content = [n for n in links if n not in example.inside and _is_content(graph, n)]
    terminals = list(dict.fromkeys([*example.captures.values(), *example.choices, *content]))
    if sum(any(map(str.isalnum, word)) for word in graph.sentence.words) == 1:
        terminals = terminals or [0]
    if not terminals:
        raise example_error(example.source, "it has no capture and no content word to search for")
    joined = networkx.node_connected_component(links, terminals[0])
    if stray := [node for node in terminals if node not in joined]:
        one, other = (repr(_words(graph, node)) for node in (terminals[0], stray[0]))
        raise example_error(
            example.source,
            f"its parse does not connect {one} with {other}; shorten it to one plain clause",
        )
    tree = _steiner_tree(links.subgraph(joined), terminals)
    order = list(dict.fromkeys([*terminals, *sorted(tree)]))
    nodes = [_node(example, node, thesaurus, is_asked_for=node in terminals) for node in order]
    edges = sorted(edge for _, _, edge in tree.edges(data="edge"))
    if not edges and not (nodes[0].labels or nodes[0].names or nodes[0].type):
        raise example_error(
            example.source, "it would match every word; add one outside the capture"
        )
    numbered = [(order.index(head), label, order.index(node)) for head, label, node in edges]
    return Pattern(nodes, numbered, not graph.negated.isdisjoint(order))


def _links(graph: Graph) -> networkx.Graph:
    links = networkx.Graph()
    links.add_nodes_from(sorted(set(graph.node_of)))
    for one, other in combinations(sorted(graph.conjuncts), 2):
        if graph.conjuncts[one].first == graph.conjuncts[other].first:
            links.add_edge(one, other, weight=_COST_OF_A_LIST, edge=(one, AND, other))
    for edge in sorted(graph.edges, key=lambda own: own not in graph.shortcuts):
        cost = _COST_OF_A_SHORTCUT if edge in graph.shortcuts else _COST
        links.add_edge(edge[0], edge[2], weight=cost, edge=edge)
    return links


def _steiner_tree(links: networkx.Graph, terminals: list[int]) -> networkx.Graph:
    if len(terminals) == 1:
        return links.subgraph(terminals)
    return networkx.approximation.steiner_tree(links, terminals, method="kou")


def _is_content(graph: Graph, node: int) -> bool:
    """Whether it must match. A copula, an auxiliary and "such" in "such as" need not."""
    if graph.form(node) in (NAME, DATE, NOUN):
        return True
    is_linked = graph.below.get(node) or graph.above.get(node)
    is_open = graph.sentence.tags[node][0] in "VJC" and graph.label(node) not in ("be", "such")
    return bool(is_linked) and is_open


def _words(graph: Graph, node: int) -> str:
    mention = graph.mentions.get(node)
    return graph.sentence.phrase(node, mention.end if mention else node + 1)


def _node(example: Example, node: int, thesaurus: Neighbours | None, *, is_asked_for: bool) -> Node:
    graph = example.graph
    mention, is_name = graph.mentions.get(node), graph.form(node) in (NAME, DATE)
    kind = mention.type if mention and is_name else None
    if capture := next((name for name, own in example.captures.items() if own == node), None):
        return Node(capture, None if kind == "other" else kind)
    if graph.form(node) == PRONOUN or (is_name and not is_asked_for):
        return Node(type=kind)
    words = [mention.text if mention and is_name else graph.label(node)]
    if node in example.choices:
        pos = _PARTS_OF_SPEECH.get(graph.sentence.tags[node][0])
        words = [word.lemma for word in example.choices[node]]
        for word in (own.lemma for own in example.choices[node] if own.is_loose):
            near = thesaurus.table.get(f"{pos} {word}") if thesaurus else None
            if not near:
                raise example_error(
                    example.source, f"the thesaurus has no {pos or 'word'} {word!r}"
                )
            words += islice(near, _NEAREST)
    distinct = tuple(dict.fromkeys(words))
    return Node(names=distinct) if is_name else Node(labels=distinct)
