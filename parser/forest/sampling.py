"""Derivations drawn from a forest, each with its share of the probability."""

import numpy as np

from parser.forest.cky import FIRST_EDGE, INSIDE, LEFT, NEXT_EDGE, RIGHT, Forest, edge_cost
from parser.forest.kbest import STEP_EDGE, STEP_ITEM, as_nodes
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Ints, with_room
from parser.search.chart import NONE


@kernel
def sample_derivations(
    forest: Forest, roots: Ints, rules: RuleTable, count: int, seed: int
) -> tuple[Ints, Ints]:
    """A table of nodes, and each derivation's offset in it."""
    np.random.seed(seed)
    shares = np.full(len(forest.edges), -1.0)  # of its item's inside score, once it is needed
    root_costs = forest.costs[roots, INSIDE]
    up_to_root = np.cumsum(np.exp(root_costs.min() - root_costs))
    steps, offsets = np.empty((256, 2), np.int32), np.zeros(count + 1, np.int64)
    for number in range(count):
        size = offsets[number]
        pending = [np.int64(roots[np.searchsorted(up_to_root, np.random.rand() * up_to_root[-1])])]
        steps = with_room(steps, size + len(forest.items))
        while pending:
            item, left_over = pending.pop(), np.random.rand()
            edge = forest.items[item, FIRST_EDGE]
            while forest.edges[edge, NEXT_EDGE] != NONE:
                if shares[edge] < 0:
                    inside = forest.costs[item, INSIDE]
                    shares[edge] = np.exp(inside - edge_cost(forest, edge, INSIDE))
                left_over -= shares[edge]
                if left_over < 0:
                    break
                edge = forest.edges[edge, NEXT_EDGE]
            steps[size, STEP_ITEM], steps[size, STEP_EDGE] = item, edge
            size += 1
            for child in forest.edges[edge, LEFT], forest.edges[edge, RIGHT]:
                if child != NONE:
                    pending.append(np.int64(child))
        offsets[number + 1] = size
    return as_nodes(forest, rules, steps, offsets), offsets
