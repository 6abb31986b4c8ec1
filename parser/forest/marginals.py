"""Each edge's share of a forest, and so each of the tagger's decisions' share."""

import math

import numpy as np

from parser.forest.cky import HEAD, LEFT, RIGHT, RULE, VITERBI, Forest, edge_cost
from parser.grammar import tables
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints
from parser.search.chart import NONE, START, STATE

# Columns of an edge's scores. EXCESS is what its best derivation costs above the best of all.
SHARE, EXCESS = range(2)


@kernel
def edge_scores(forest: Forest, roots: Ints, edges: Ints, temperature: float) -> Floats:
    """[row of `edges`, column], by the inside-outside algorithm over those edges alone."""
    # The masses are relative to each item's best derivation, so they cannot underflow.
    inside, outside = np.zeros(len(forest.items) + 1), np.zeros(len(forest.items) + 1)
    excess, scores = np.full(len(forest.items) + 1, np.inf), np.empty((len(edges), 2))
    inside[NONE] = 1.0
    for row in range(len(edges)):
        item, edge = edges[row, 0], edges[row, 1]
        scores[row, EXCESS] = edge_cost(forest, edge, VITERBI) - forest.costs[item, VITERBI]
        scores[row, SHARE] = math.exp(-scores[row, EXCESS] / temperature)
        below = inside[forest.edges[edge, LEFT]] * inside[forest.edges[edge, RIGHT]]
        inside[item] += scores[row, SHARE] * below
    best, total = np.inf, 0.0
    for root in roots:
        best = min(best, forest.costs[root, VITERBI])
    for root in roots:
        excess[root] = forest.costs[root, VITERBI] - best
        outside[root] = math.exp(-excess[root] / temperature)
        total += outside[root] * inside[root]
    for row in range(len(edges) - 1, -1, -1):
        item, edge = edges[row, 0], edges[row, 1]
        left, right = forest.edges[edge, LEFT], forest.edges[edge, RIGHT]
        above = outside[item] * scores[row, SHARE]
        scores[row, SHARE] = above * inside[left] * inside[right] / total
        scores[row, EXCESS] += excess[item]
        for child, sister in (left, right), (right, left):
            outside[child] += above * inside[sister]
            excess[child] = min(excess[child], scores[row, EXCESS])
    return scores


@kernel
def add_decisions(
    forest: Forest,
    rules: RuleTable,
    edges: Ints,
    shares: Floats,
    category: Floats,
    attachment: Floats,
    unary: Floats,
    governor: Floats,
) -> None:
    """Adds the share of each of `edges` to what it decides. The arrays are those of `Scores`."""
    items = forest.items
    for number in range(len(edges)):
        item, edge, share = edges[number, 0], edges[number, 1], shares[number]
        left, right = forest.edges[edge, LEFT], forest.edges[edge, RIGHT]
        start, state = items[item, START], items[item, STATE]
        if left == NONE:
            category[start, state] += share
            governor[start, start] += share  # until it is found to depend on another
        elif right == NONE:
            row = rules.first_unary[items[left, STATE]]
            while rules.unary[row, tables.TARGET] != state:
                row += 1
            unary[start, rules.unary[row, tables.SCORE]] += share
        else:
            row = rules.first_binary[items[left, STATE], items[right, STATE]]
            made = state, forest.edges[edge, RULE]
            while (rules.binary[row, tables.RESULT], rules.binary[row, tables.RULE]) != made:
                row += 1
            is_right_headed = rules.binary[row, tables.IS_RIGHT_HEADED]
            head, dependent = (right, left) if is_right_headed else (left, right)
            attachment[items[right, START], start] += share
            governor[items[dependent, HEAD], items[head, HEAD]] += share
            governor[items[dependent, HEAD], items[dependent, HEAD]] -= share
