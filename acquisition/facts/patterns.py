"""Patterns: the paths that join two arguments, and their generalisations.

`X <-obj- bear -in-> Y` is a path from the subject X to the object Y. In a more general pattern, `*`
stands for any one word and `...` for any way there. `Y:known`, `Y:first` and `Y:last` narrow one to
an object that is among the seeds, or that opens or closes a coordination.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import networkx
from networkx.algorithms.approximation import steiner_tree

from acquisition.facts.reading.graph import WHERE, Graph
from acquisition.facts.reading.mentions import Form

Path = tuple[str, ...]  # steps and the words between them, from X to Y
KNOWN = "known"
MOST_STEPS = 4
DATE_RANGE = "(date range)"  # the anchor of patterns over such a bracket
_PLACEHOLDERS = frozenset({"*", "...", "X", "Y", *(form.value for form in Form)})
_MOST_PATHS_FROM_A_NODE = 2000


class Route(NamedTuple):
    path: Path
    weight: float  # that of its weakest relation


def steiner_paths(graph: Graph, subject: int, target: int) -> set[Path]:
    """The Steiner tree of the two arguments, with the graph's shortcuts and without them."""
    paths = set()
    for with_shortcuts in True, False:
        network = networkx.Graph()
        for node, edges in graph.edges.items():
            network.add_edges_from(
                (node, e.to) for e in edges if with_shortcuts or not e.is_shortcut
            )
        if subject not in network or target not in (
            part := networkx.node_connected_component(network, subject)
        ):
            continue
        tree = steiner_tree(network.subgraph(part), [subject, target], method="kou")
        nodes = networkx.shortest_path(tree, subject, target)
        if len(nodes) <= MOST_STEPS + 1:
            parts = []
            for here, there in pairwise(nodes):
                usable = (e for e in graph.edges[here] if with_shortcuts or not e.is_shortcut)
                parts += [
                    next(edge.step for edge in usable if edge.to == there),
                    graph.label(there),
                ]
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
            for edge in graph.edges.get(nodes[-1], ()):
                if edge.to in nodes or edge.to in avoided:
                    continue
                route = Route((_reversed(edge.step), *rest), min(weight, edge.weight))
                reached.append(((*nodes, edge.to), *route))
                if edge.to in graph.mentions:
                    routes = found.setdefault(edge.to, [])
                    if not routes or len(route.path) <= len(routes[0].path) + 2:
                        routes.append(route)
        frontier = reached
    return found


@lru_cache(maxsize=10_000)
def _reversed(step: str) -> str:
    if step.endswith(">"):
        return f"<{step[:-1]}"
    return f"{step[1:]}>" if step.startswith("<") else step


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
    return words + ranges or [label for label in labels if label not in structural]
