"""The k cheapest derivations of a forest, by Lawler's method.

A derivation is its edges in pre-order. Each one found gives rise to candidates that copy it up to
some position, take another edge there, and take the best edge everywhere after.
"""

import heapq

import numpy as np

from parser.forest.cky import (
    BEST_EDGE,
    FIRST_EDGE,
    LEFT,
    NEXT_EDGE,
    RIGHT,
    RULE,
    VITERBI,
    Forest,
    edge_cost,
)
from parser.grammar import derivation
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints, with_room
from parser.search.chart import END, NONE, START, STATE

STEP_ITEM, STEP_EDGE = range(2)  # columns of a table of steps: edges in pre-order


@kernel
def k_best_derivations(
    forest: Forest, roots: Ints, rules: RuleTable, k: int, margin: float
) -> tuple[Ints, Ints, Floats]:
    """A table of nodes, each derivation's offset in it, and their costs, within `margin`."""
    steps, offsets, costs = np.empty((256, 2), np.int32), [0], [0.0][:0]
    limit = forest.costs[roots, VITERBI].min() + margin
    # Cost, the derivation copied (or NONE), the position that differs, and the edge or root there.
    candidates = [(forest.costs[root, VITERBI], NONE, NONE, np.int64(root)) for root in roots]
    heapq.heapify(candidates)
    while candidates and len(costs) < k and candidates[0][0] <= limit:
        cost, parent, changed, choice = heapq.heappop(candidates)
        first = count = offsets[-1]
        pending = [choice if parent == NONE else np.int64(steps[offsets[parent], STEP_ITEM])]
        while pending:
            item, position = pending.pop(), count - first
            edge = np.int64(forest.items[item, BEST_EDGE])
            if position <= changed:
                edge = (
                    choice if position == changed else steps[offsets[parent] + position, STEP_EDGE]
                )
            other = forest.items[item, FIRST_EDGE] if position > changed else NONE
            while other != NONE:
                dearer = cost + edge_cost(forest, other, VITERBI) - forest.costs[item, VITERBI]
                if other != edge and dearer <= limit:
                    heapq.heappush(candidates, (dearer, len(costs), position, np.int64(other)))
                other = forest.edges[other, NEXT_EDGE]
            steps = with_room(steps, count + 1)
            steps[count, STEP_ITEM], steps[count, STEP_EDGE] = item, edge
            count += 1
            # The right child goes first, so that the reverse of this order is a table of nodes.
            for child in forest.edges[edge, LEFT], forest.edges[edge, RIGHT]:
                if child != NONE:
                    pending.append(np.int64(child))
        offsets.append(count)
        costs.append(cost)
    return as_nodes(forest, rules, steps, np.array(offsets)), np.array(offsets), np.array(costs)


@kernel
def as_nodes(forest: Forest, rules: RuleTable, steps: Ints, offsets: Ints) -> Ints:
    nodes = np.empty((offsets[-1], 4), np.int32)
    for number in range(len(offsets) - 1):
        for at in range(offsets[number], offsets[number + 1]):
            item, row = steps[at, STEP_ITEM], offsets[number] + offsets[number + 1] - 1 - at
            nodes[row, derivation.NODE_RULE] = forest.edges[steps[at, STEP_EDGE], RULE]
            nodes[row, derivation.CATEGORY] = rules.category[forest.items[item, STATE]]
            nodes[row, derivation.START] = forest.items[item, START]
            nodes[row, derivation.END] = forest.items[item, END]
    return nodes
