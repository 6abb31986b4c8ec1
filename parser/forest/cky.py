"""CKY parsing into a packed forest, with the cell beam of the 2009 report, 5.1."""

import math
from typing import NamedTuple

import numpy as np

from parser.grammar import tables
from parser.grammar.combinators import Rule
from parser.grammar.tables import RuleTable
from parser.kernels import kernel, kernel_without_allocation
from parser.kernels.arrays import Floats, Ints
from parser.search.chart import END, NONE, START, STATE
from parser.search.lattice import Lattice, forgoing, govern

# `Forest.items` begins with the columns STATE, START and END of the A* chart.
FIRST_EDGE, BEST_EDGE, IS_PRUNED, HEAD = range(3, 7)
RULE, LEFT, RIGHT, NEXT_EDGE = range(4)  # columns of `Forest.edges`
VITERBI, INSIDE = range(2)  # columns of `Forest.costs`, which are negative logarithms
_ITEMS, _EDGES, _ORDERED, _IS_FULL = range(4)


class Pruning(NamedTuple):
    """Beams are costs. The cell beam drops what is that much worse than the best in its cell."""

    category_beam: float
    step_beam: float  # for one attachment or unary rule
    cell_beam: float
    longest_pruned: int  # the report's δ: longer spans are spared the cell beam
    cell_score: int  # VITERBI or INSIDE
    ceiling: float = math.inf  # the most that a constituent may cost


class Forest(NamedTuple):
    """An item is a state over a span; an edge is one way to build it.

    As in A*, an item has the head word of its best derivation.
    """

    items: Ints
    costs: Floats  # [item, column]
    edges: Ints
    edge_costs: Floats  # without the costs of the children
    order: Ints  # the items, children before parents
    cells: Ints  # [start, end]: its first item, and one past its last
    used: Ints


@kernel_without_allocation
def _add_edge(
    forest: Forest,
    item_of: Ints,
    state: int,
    start: int,
    end: int,
    how: tuple[int, int, int],
    step_cost: float,
    head: int,
) -> None:
    """Adds a way to build an item, and the item if it is new.

    `item_of` maps each state to its newest item, which may be in an earlier cell.
    """
    items, costs, used = forest.items, forest.costs, forest.used
    if used[_EDGES] == len(forest.edges):
        used[_IS_FULL] = 1
        return
    item, edge = item_of[state], used[_EDGES]
    if item < forest.cells[start, end, 0]:
        item = item_of[state] = used[_ITEMS]
        used[_ITEMS] += 1
        items[item, STATE], items[item, START], items[item, END] = state, start, end
        items[item, FIRST_EDGE] = NONE
        costs[item, VITERBI] = costs[item, INSIDE] = np.inf
    used[_EDGES] += 1
    items[item, IS_PRUNED] = 0  # what a unary rule makes is never pruned
    forest.edges[edge, RULE], forest.edges[edge, LEFT], forest.edges[edge, RIGHT] = how
    forest.edges[edge, NEXT_EDGE], items[item, FIRST_EDGE] = items[item, FIRST_EDGE], edge
    forest.edge_costs[edge] = best = total = step_cost
    for child in how[1:]:
        if child != NONE:
            best, total = best + costs[child, VITERBI], total + costs[child, INSIDE]
    if best < costs[item, VITERBI]:
        costs[item, VITERBI], items[item, BEST_EDGE], items[item, HEAD] = best, edge, head
    costs[item, INSIDE] = -np.logaddexp(-costs[item, INSIDE], -total)


@kernel_without_allocation
def _combine_cells(
    forest: Forest,
    rules: RuleTable,
    lattice: Lattice,
    item_of: Ints,
    start: int,
    middle: int,
    end: int,
    ceiling: float,
) -> None:
    items, binary = forest.items, rules.binary
    attachment = lattice.attachment_costs[middle, start]
    is_whole = end - start == len(lattice.counts)
    for left in range(forest.cells[start, middle, 0], forest.cells[start, middle, 1]):
        for right in range(forest.cells[middle, end, 0], forest.cells[middle, end, 1]):
            states = items[left, STATE], items[right, STATE]
            least = forest.costs[left, VITERBI] + forest.costs[right, VITERBI] + attachment
            is_pruned = items[left, IS_PRUNED] or items[right, IS_PRUNED] or least > ceiling
            row = NONE if is_pruned else rules.first_binary[states]
            while row >= 0 and (binary[row, tables.LEFT], binary[row, tables.RIGHT]) == states:
                how = np.int64(binary[row, tables.RULE]), np.int64(left), np.int64(right)
                heads = items[left, HEAD], items[right, HEAD]
                side = binary[row, tables.IS_RIGHT_HEADED]
                head, cost = govern(lattice.governor_costs, heads[0], heads[1], side, is_whole)
                cost += forgoing(lattice.unary_costs, start, binary[row, tables.FORGONE])
                state = binary[row, tables.RESULT]
                if least + cost <= ceiling:
                    step_cost = attachment + cost
                    _add_edge(forest, item_of, state, start, end, how, step_cost, np.int64(head))
                row += 1


@kernel_without_allocation
def _prune_cell(forest: Forest, first: int, pruning: Pruning) -> None:
    best = np.inf
    for item in range(first, forest.used[_ITEMS]):
        best = min(best, forest.costs[item, pruning.cell_score])
    for item in range(first, forest.used[_ITEMS]):
        forest.items[item, IS_PRUNED] = (
            forest.costs[item, pruning.cell_score] > best + pruning.cell_beam
        )


@kernel_without_allocation
def _close_cell(
    forest: Forest,
    rules: RuleTable,
    item_of: Ints,
    start: int,
    end: int,
    costs: Floats,
    beam: float,
) -> None:
    """Apply the unary rules. An item is complete before any rule is applied to it."""
    items, used = forest.items, forest.used
    for depth in range(tables.DEEPEST_UNARY + 1):
        for item in range(forest.cells[start, end, 0], used[_ITEMS]):
            state = items[item, STATE]
            if rules.unary_depth[state] != depth:
                continue
            forest.order[used[_ORDERED]] = item
            used[_ORDERED] += 1
            for row in range(rules.first_unary[state], rules.first_unary[state + 1]):
                cost = costs[rules.unary[row, tables.SCORE]]
                target = rules.unary[row, tables.TARGET]
                if cost <= beam and not items[item, IS_PRUNED]:
                    how, head = (Rule.UNARY.value, item, NONE), np.int64(items[item, HEAD])
                    _add_edge(forest, item_of, target, start, end, how, cost, head)
    forest.cells[start, end, 1] = used[_ITEMS]


@kernel_without_allocation
def _fill(
    forest: Forest, rules: RuleTable, lattice: Lattice, pruning: Pruning, item_of: Ints
) -> None:
    n_words, cells = len(lattice.counts), forest.cells
    for end in range(1, n_words + 1):
        for start in range(end - 1, -1, -1):
            first = cells[start, end, 0] = forest.used[_ITEMS]
            for n in range(lattice.counts[start] if end - start == 1 else 0):
                cost, how = lattice.category_costs[start, n], (Rule.LEXICAL.value, NONE, NONE)
                if cost <= pruning.category_beam:
                    state = lattice.categories[start, n]
                    _add_edge(forest, item_of, state, start, end, how, cost, start)
            for middle in range(start + 1, end if lattice.is_open[start, end] else 0):
                cost = lattice.attachment_costs[middle, start]
                if cost > pruning.step_beam or forest.used[_IS_FULL]:
                    continue
                # Most cells are empty, and a call costs more than these tests.
                has_left = cells[start, middle, 0] < cells[start, middle, 1]
                if has_left and cells[middle, end, 0] < cells[middle, end, 1]:
                    _combine_cells(
                        forest, rules, lattice, item_of, start, middle, end, pruning.ceiling
                    )
            cells[start, end, 1] = forest.used[_ITEMS]
            if first == forest.used[_ITEMS]:
                continue
            if 1 < end - start <= min(pruning.longest_pruned, n_words - 1):
                _prune_cell(forest, first, pruning)
            unary_costs = lattice.unary_costs[start]
            _close_cell(forest, rules, item_of, start, end, unary_costs, pruning.step_beam)


@kernel
def build_forest(
    rules: RuleTable, lattice: Lattice, pruning: Pruning, most_edges: int
) -> tuple[Forest, Ints, bool]:
    """The forest, its spanning items, and whether it outgrew `most_edges` and so has none."""
    n_words = len(lattice.counts)
    forest = Forest(
        np.empty((most_edges, HEAD + 1), np.int32),
        np.empty((most_edges, 2)),
        np.empty((most_edges, 4), np.int32),
        np.empty(most_edges),
        np.empty(most_edges, np.int32),
        np.empty((n_words + 1, n_words + 1, 2), np.int32),
        np.zeros(4, np.int64),
    )
    _fill(forest, rules, lattice, pruning, np.full(len(rules.category), NONE))
    n_items, n_edges, is_full = forest.used[_ITEMS], forest.used[_EDGES], forest.used[_IS_FULL] > 0
    spanning = range(forest.cells[0, n_words, 0], 0 if is_full else n_items)
    roots = np.array([item for item in spanning if rules.is_root[forest.items[item, STATE]]])
    trimmed = Forest(
        forest.items[:n_items],
        forest.costs[:n_items],
        forest.edges[:n_edges],
        forest.edge_costs[:n_edges],
        forest.order[:n_items],
        forest.cells,
        forest.used,
    )
    return trimmed, roots, is_full


@kernel(inline="always")
def edge_cost(forest: Forest, edge: int, column: int) -> float:
    """The cost of an edge with its children's Viterbi or inside costs."""
    cost = forest.edge_costs[edge]
    for child in forest.edges[edge, LEFT], forest.edges[edge, RIGHT]:
        cost += forest.costs[child, column] if child != NONE else 0.0
    return float(cost)


@kernel
def edges_within(forest: Forest, roots: Ints, margin: float, most: int) -> Ints:
    """The edges of derivations that cost at most `margin` more than the best, children first.

    Rows are (item, edge). The margin narrows as needed to keep them to about `most`.
    """
    outside, excess = np.full(len(forest.items), np.inf), np.full(len(forest.edges), np.inf)
    outside[roots] = -forest.costs[roots, VITERBI].min()
    for item in forest.order[::-1]:
        edge = forest.items[item, FIRST_EDGE] if outside[item] < np.inf else NONE
        while edge != NONE:
            excess[edge] = outside[item] + edge_cost(forest, edge, VITERBI)
            for child in forest.edges[edge, LEFT], forest.edges[edge, RIGHT]:
                if child != NONE:
                    outside[child] = min(
                        outside[child], excess[edge] - forest.costs[child, VITERBI]
                    )
            edge = forest.edges[edge, NEXT_EDGE]
    limit = margin
    if np.sum(excess <= margin) > most:
        limit = np.sort(excess)[most]
    rows, count = np.empty((len(excess), 2), np.int32), 0
    for item in forest.order:
        edge = forest.items[item, FIRST_EDGE]
        while edge != NONE:
            if excess[edge] <= limit + 1e-6 and excess[edge] < np.inf:
                rows[count, 0], rows[count, 1] = item, edge
                count += 1
            edge = forest.edges[edge, NEXT_EDGE]
    return rows[:count]
