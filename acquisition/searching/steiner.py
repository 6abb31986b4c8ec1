"""A cheap tree that joins some nodes. Importing networkx for it would slow every search."""

from heapq import heappop, heappush

Edge = tuple[int, str, int]
Links = dict[int, dict[int, tuple[int, Edge]]]  # each node's neighbours, with a cost and the edge


def steiner_tree(links: Links, terminals: list[int]) -> list[Edge]:
    """The edges of a tree that reaches all the terminals that the first is connected with.

    It joins the nearest terminal each time (Takahashi and Matsuyama, 1980). That is exact for two,
    and never costs twice the best.
    """
    inside, edges = {terminals[0]}, []
    while path := _path_to_nearest(links, inside, set(terminals) - inside):
        inside.update(node for edge in path for node in edge[::2])
        edges += path
    return edges


def _path_to_nearest(links: Links, sources: set[int], targets: set[int]) -> list[Edge]:
    queue: list[tuple[int, int, list[Edge]]] = [(0, node, []) for node in sorted(sources)]
    seen = set()
    while queue and targets:
        cost, node, path = heappop(queue)
        if node in targets:
            return path
        if node not in seen:
            seen.add(node)
            for other, (step, edge) in links[node].items():
                heappush(queue, (cost + step, other, [*path, edge]))
    return []
