"""A forest whose every edge makes a known set of relations (Watson, Carroll and Briscoe 2005).

A packed item may have several heads, so it is split into one node for each sign that it can have.
Weights then follow by inside-outside, with no derivation unpacked.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby, product
from typing import NamedTuple

from parser.forest.cky import LEFT, RIGHT, Forest
from parser.forest.signs import Outcome, Row, Sign, binary_sign, lexical_sign, unary_sign
from parser.grammar.combinators import Rule
from parser.grammar.tables import RuleTable
from parser.kernels.arrays import Ints
from parser.relations.extractor import Extractor
from parser.relations.word_classes import WordClass
from parser.search.chart import END, NONE

NodeRow = tuple[int, int, int, int]  # a row of a table of nodes
_MOST_ROUNDS = 10


class _Edge(NamedTuple):
    row: NodeRow
    children: tuple[int, ...]
    cost: float
    relations: frozenset[Row]


class RelationForest:
    """Some edges of a forest, split by sign.

    `edges` are those of `forest` to use. An item keeps its `most_signs` cheapest signs.
    With `required`, tests on relations, only derivations that pass every test are kept.
    """

    def __init__(
        self,
        forest: Forest,
        roots: Ints,
        edges: Ints,
        rules: RuleTable,
        extractor: Extractor,
        classes: Sequence[int],
        *,
        most_signs: int,
        required: Sequence[Callable[[Row], bool]] = (),
    ) -> None:
        self._extractor, self._classes, self._required = extractor, classes, required
        self._edges: list[list[_Edge]] = []  # of each node; children come before parents
        self._signs: list[tuple[Sign, int]] = []  # with a bit for each requirement met
        self._costs: list[float] = []
        nodes_of: dict[int, list[int]] = {}
        spans = forest.items[edges[:, 0], : END + 1]
        table = zip(
            edges[:, 0].tolist(),
            rules.category[spans[:, 0]].tolist(),
            spans[:, 1:].tolist(),
            forest.edges[edges[:, 1], : RIGHT + 1].tolist(),
            forest.edge_costs[edges[:, 1]].tolist(),
            strict=True,
        )
        for item, group in groupby(table, key=lambda row: row[0]):
            found: defaultdict[tuple[Sign, int], list[_Edge]] = defaultdict(list)
            for _, category, (start, end), how, cost in group:
                row = how[0], category, start, end
                for children in product(*(nodes_of.get(c, ()) for c in how[LEFT:] if c != NONE)):
                    sign, relations = self._outcome(row, children)
                    found[sign, self._met(children, relations)].append(
                        _Edge(row, children, cost, relations)
                    )
            nodes_of[item] = self._add_nodes(found, most_signs)
        everything = (1 << len(required)) - 1
        spanning = (node for root in roots.tolist() for node in nodes_of.get(root, ()))
        self._roots = [node for node in spanning if self._signs[node][1] == everything]

    def __bool__(self) -> bool:
        return bool(self._roots)

    def weights(self, temperature: float = 1.0) -> dict[Row, float]:
        """Each relation's share of the probability of all derivations."""
        inside: list[float] = []  # relative to the node's best derivation, so it cannot underflow
        shares = []
        for node, edges in enumerate(self._edges):
            masses = [
                math.exp((self._costs[node] - self._cost(edge)) / temperature)
                * math.prod(inside[child] for child in edge.children)
                for edge in edges
            ]
            inside.append(sum(masses))
            shares.append([mass / inside[-1] for mass in masses])
        best = min(self._costs[root] for root in self._roots)
        masses = [math.exp((best - self._costs[r]) / temperature) * inside[r] for r in self._roots]
        probability = defaultdict(
            float, {r: m / sum(masses) for r, m in zip(self._roots, masses, strict=True)}
        )
        weights: defaultdict[Row, float] = defaultdict(float)
        for node in reversed(range(len(self._edges))):
            for edge, share in (
                zip(self._edges[node], shares[node], strict=True) if node in probability else ()
            ):
                for child in edge.children:
                    probability[child] += probability[node] * share
                for relation in edge.relations:
                    weights[relation] += probability[node] * share
        return {relation: min(1.0, weight) for relation, weight in weights.items()}

    def cheapest(self) -> tuple[list[NodeRow], float]:
        """A derivation as a table of nodes, and its cost."""
        return _described(self._best(lambda edge: -edge.cost))

    def best_on_average(self, weights: dict[Row, float]) -> tuple[list[NodeRow], float]:
        """BEST-AVG: the derivation whose relations have the highest mean weight.

        A mean does not add up over edges, so Dinkelbach's method maximises the sum of the weights
        less the best mean so far, until that no longer rises.
        """
        chosen, mean = self._best(lambda edge: -edge.cost), -1.0
        for _ in range(_MOST_ROUNDS):
            found = [weights.get(relation, 0.0) for edge in chosen for relation in edge.relations]
            if not found or sum(found) / len(found) < mean + 1e-9:
                break
            mean = sum(found) / len(found)

            def gain(edge: _Edge, mean: float = mean) -> float:
                return sum(weights.get(r, 0.0) - mean for r in edge.relations) - 1e-7 * edge.cost

            chosen = self._best(gain)
        return _described(chosen)

    def _best(self, gain: Callable[[_Edge], float]) -> list[_Edge]:
        best: list[tuple[float, _Edge]] = []
        for edges in self._edges:
            scored = ((gain(e) + sum(best[child][0] for child in e.children), e) for e in edges)
            best.append(max(scored, key=lambda pair: pair[0]))
        pending, parents_first = [max(self._roots, key=lambda root: best[root][0])], []
        while pending:
            parents_first.append(best[pending.pop()][1])
            pending += parents_first[-1].children
        return parents_first[::-1]

    def _outcome(self, row: NodeRow, children: tuple[int, ...]) -> Outcome:
        rule, category, start, _ = row
        if rule == Rule.LEXICAL:
            return lexical_sign(self._extractor.word_frame(category, self._classes[start]), start)
        signs = [self._signs[child][0] for child in children]
        below = [self._edges[child][0].row[1] for child in children]
        if rule == Rule.UNARY:
            is_set_off = start > 0 and self._classes[start - 1] == WordClass.SETS_OFF
            return unary_sign(self._extractor.rule_frame(below[0], category), signs[0], is_set_off)
        categories = self._extractor.categories
        return binary_sign(
            rule, signs[0], signs[1], (categories[below[0]], categories[below[1]]), self._classes
        )

    def _met(self, children: tuple[int, ...], relations: frozenset[Row]) -> int:
        met = sum(any(map(test, relations)) << bit for bit, test in enumerate(self._required))
        for child in children:
            met |= self._signs[child][1]
        return met

    def _cost(self, edge: _Edge) -> float:
        return edge.cost + sum(self._costs[child] for child in edge.children)

    def _add_nodes(self, found: dict[tuple[Sign, int], list[_Edge]], most_signs: int) -> list[int]:
        first, kept = len(self._edges), defaultdict[int, int](int)
        costs = {key: min(map(self._cost, edges)) for key, edges in found.items()}
        for key in sorted(costs, key=costs.__getitem__):
            kept[key[1]] += 1
            if kept[key[1]] <= most_signs:
                self._edges.append(found[key])
                self._signs.append(key)
                self._costs.append(costs[key])
        return list(range(first, len(self._edges)))


def _described(edges: list[_Edge]) -> tuple[list[NodeRow], float]:
    return [edge.row for edge in edges], sum(edge.cost for edge in edges)
