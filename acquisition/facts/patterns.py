"""Patterns: the paths that join two arguments, and their generalisations.

`X <-obj- bear -in-> Y` is a path from the subject X to the object Y. In a more general pattern, `*`
stands for any one word and `...` for any way there. `Y:known`, `Y:first` and `Y:last` narrow one to
an object that is among the seeds, or that opens or closes a coordination.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import networkx
from networkx.algorithms.approximation import steiner_tree

from acquisition.reading.graph import IS, WHERE, Graph

Path = tuple[str, ...]  # steps and the words between them, from X to Y
KNOWN = "known"
MOST_STEPS = 4
DATE_RANGE = "(date range)"  # the anchor of patterns over such a bracket
_PLACEHOLDERS = frozenset({"*", "...", "X", "Y", "DATE", "NAME", "PRONOUN"})
_MOST_PATHS_FROM_A_NODE = 2000


class Route(NamedTuple):
    path: Path
    weight: float  # that of its weakest relation


class Step(NamedTuple):
    """`there` and `back` are how a pattern shows the edge in each direction, such as `<-obj-`."""

    to: int
    there: str
    back: str
    weight: float
    is_shortcut: bool


def steps_from(graph: Graph, node: int) -> Iterator[Step]:
    for label, other in graph.below.get(node, ()):
        edge = node, label, other
        yield Step(other, *_arrows(label), graph.edges[edge], edge in graph.shortcuts)
    for label, other in graph.above.get(node, ()):
        edge = other, label, node
        yield Step(other, *_arrows(label)[::-1], graph.edges[edge], edge in graph.shortcuts)


@lru_cache(maxsize=10_000)
def _arrows(label: str) -> tuple[str, str]:
    return (f"-{IS}-", f"-{IS}-") if label == IS else (f"-{label}->", f"<-{label}-")


def steiner_paths(graph: Graph, subject: int, target: int) -> set[Path]:
    """The Steiner tree of the two arguments, with the graph's shortcuts and without them."""
    paths = set()
    for with_shortcuts in True, False:
        usable = (edge for edge in graph.edges if with_shortcuts or edge not in graph.shortcuts)
        network = networkx.Graph((head, dependent) for head, _, dependent in usable)
        if subject not in network or target not in (
            part := networkx.node_connected_component(network, subject)
        ):
            continue
        tree = steiner_tree(network.subgraph(part), [subject, target], method="kou")
        nodes = networkx.shortest_path(tree, subject, target)
        if len(nodes) <= MOST_STEPS + 1:
            parts = []
            for here, there in pairwise(nodes):
                steps = (s for s in steps_from(graph, here) if with_shortcuts or not s.is_shortcut)
                parts += [next(s.there for s in steps if s.to == there), graph.label(there)]
            paths.add(tuple(parts[:-1]))
    return paths


def routes_to(graph: Graph, target: int, avoided: set[int]) -> dict[int, list[Route]]:
    """From each mention, the paths to `target` that are at most a step longer than the shortest."""
    found: dict[int, list[Route]] = {}
    frontier: list[tuple[tuple[int, ...], Path, float]] = [((target,), (), 1.0)]
    for _ in range(MOST_STEPS):
        reached = []
        for nodes, path, weight in frontier[:_MOST_PATHS_FROM_A_NODE]:
            rest = (graph.label(nodes[-1]), *path) if path else ()
            for step in steps_from(graph, nodes[-1]):
                if step.to in nodes or step.to in avoided or graph.is_mismatched(step.to, nodes):
                    continue
                route = Route((step.back, *rest), min(weight, step.weight))
                reached.append(((*nodes, step.to), *route))
                if step.to in graph.mentions:
                    routes = found.setdefault(step.to, [])
                    if not routes or len(route.path) <= len(routes[0].path) + 2:
                        routes.append(route)
        frontier = reached
    return found


@lru_cache(maxsize=300_000)
def generalisations(path: Path) -> tuple[str, ...]:
    """The path's own pattern, then the wider ones."""
    shapes = [path]
    words = path[1::2]
    if len(words) > 1:
        shapes += [(*path[:n], "*", *path[n + 1 :]) for n in range(1, len(path), 2)]
        if _PLACEHOLDERS.isdisjoint(words):
            shapes += [("...", *path[-2:]), (*path[:2], "...")]
    shapes = [
        shape for shape in shapes if shape is path or not _PLACEHOLDERS.issuperset(shape[1::2])
    ]
    return tuple(" ".join(("X", *shape, "Y")) for shape in shapes)


def narrowed(pattern: str, role: str) -> str:
    return f"{pattern}:{role}"


ANY_KNOWN = narrowed("X ... Y", KNOWN)


def is_general(pattern: str) -> bool:
    return " * " in pattern or " ... " in pattern


def anchors(pattern: str) -> list[str]:
    """Lemmas that every sentence which the pattern matches must hold; perhaps none."""
    parts = pattern.split(" ")[1:-1]
    words = [
        part for part in parts if not part.startswith(("-", "<-")) and part not in _PLACEHOLDERS
    ]
    labels = [part.strip("<->") for part in parts if part.startswith(("-", "<-"))]
    structural = (
        "is",
        "subj",
        "obj",
        "when",
        "of",
        "nn",
        "mod",
        "appos",
        "comp",
        "as",
        "in",
        WHERE,
    )
    ranges = [DATE_RANGE for label in labels if label.startswith("(")]
    words = [lemma for word in words for lemma in word.split("_")]  # "pass_away"
    return words + ranges or [label for label in labels if label not in structural]
