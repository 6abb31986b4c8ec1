"""The chart of the A* search, and the reading of derivations out of it."""

from typing import NamedTuple

import numpy as np

from parser.grammar import derivation
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints, with_room

NONE = -1
# Columns of `Chart.items`. The NEXT columns link the items of a cell, and the finished items
# that share a start or an end.
STATE, START, END, RULE, LEFT, RIGHT, IS_FINISHED, NEXT_IN_CELL, NEXT_FROM, NEXT_TO = range(10)
HEAD = 10  # the head word of its best derivation
N_ITEMS, N_PUSHES = range(2)  # cells of `Chart.used`
_COST_OF_A_FRAGMENT, _COST_OF_AN_ODD_FRAGMENT = 4.0, 6.0


class Chart(NamedTuple):
    items: Ints  # [item, column]
    costs: Floats  # [item]
    agenda: Ints
    first_in_cell: Ints  # [start, end]
    first_from: Ints  # [position]: the finished items that start there
    first_to: Ints  # [position]: the finished items that end there
    used: Ints  # how many items there are, and how many times one was put on the agenda


@kernel
def new_chart(n_words: int, capacity: int) -> Chart:
    return Chart(
        np.empty((capacity, HEAD + 1), np.int32),
        np.empty(capacity, np.float32),
        np.empty(capacity + 2, np.int64),
        np.empty((n_words + 1, n_words + 1), np.int32),
        np.empty(n_words + 1, np.int32),
        np.empty(n_words + 1, np.int32),
        np.empty(2, np.int64),
    )


@kernel
def clear(chart: Chart) -> None:
    chart.first_in_cell.fill(NONE)
    chart.first_from.fill(NONE)
    chart.first_to.fill(NONE)
    chart.used.fill(0)
    chart.agenda[0] = 0


@kernel
def best_fragments(chart: Chart, rules: RuleTable) -> Ints:
    """The items that cover the sentence most cheaply, from left to right."""
    n_words = len(chart.first_from) - 1
    cheapest, last = np.full(n_words + 1, np.inf), np.full(n_words + 1, NONE)
    cheapest[0] = 0.0
    for start in range(n_words):
        for end in range(start + 1, n_words + 1):
            item = chart.first_in_cell[start, end]
            while item != NONE:
                is_root = rules.is_root[chart.items[item, STATE]]
                extra = _COST_OF_A_FRAGMENT if is_root else _COST_OF_AN_ODD_FRAGMENT
                if cheapest[start] + chart.costs[item] + extra < cheapest[end]:
                    cheapest[end], last[end] = cheapest[start] + chart.costs[item] + extra, item
                item = chart.items[item, NEXT_IN_CELL]
    fragments, first, end = np.empty(n_words, np.int64), n_words, n_words
    while end > 0:
        first -= 1
        fragments[first], end = last[end], chart.items[last[end], START]
    return fragments[first:]


@kernel
def write_nodes(
    items: Ints, rules: RuleTable, root: int, rows: Ints, count: int
) -> tuple[Ints, int]:
    """Append the derivation below `root` to a table of nodes."""
    parents_first, pending = [np.int64(root)][:0], [np.int64(root)]
    while pending:
        item = pending.pop()
        parents_first.append(item)
        for child in items[item, LEFT], items[item, RIGHT]:
            if child != NONE:
                pending.append(np.int64(child))
    rows = with_room(rows, count + len(parents_first))
    while parents_first:
        item = parents_first.pop()
        rows[count, derivation.NODE_RULE] = items[item, RULE]
        rows[count, derivation.CATEGORY] = rules.category[items[item, STATE]]
        rows[count, derivation.START] = items[item, START]
        rows[count, derivation.END] = items[item, END]
        count += 1
    return rows, count
