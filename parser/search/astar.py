"""A* parsing (Lewis and Steedman 2014) with attachment scores (Yoshikawa et al. 2017).

An item keeps only the head word of its best derivation. That makes the search inexact for the
scores between head words, but a category and a span seldom leave the head in doubt.
"""

from typing import NamedTuple

import numpy as np

from parser.grammar import tables
from parser.grammar.combinators import Rule
from parser.grammar.tables import RuleTable
from parser.kernels import kernel, kernel_without_allocation
from parser.kernels.arrays import Floats, Ints
from parser.search.agenda import pop, push
from parser.search.chart import (
    END,
    HEAD,
    IS_FINISHED,
    LEFT,
    N_ITEMS,
    N_PUSHES,
    NEXT_FROM,
    NEXT_IN_CELL,
    NEXT_TO,
    NONE,
    RIGHT,
    RULE,
    START,
    STATE,
    Chart,
    best_fragments,
    clear,
    new_chart,
    write_nodes,
)
from parser.search.lattice import Lattice, Limits, apply_limits, build_lattice, forgoing, govern


class Attempt(NamedTuple):
    """One try at a sentence. With no `haste`, the parse found is the best within the beams."""

    beta: float  # how much less likely than a word's best category another may be
    most_categories: int
    step_beam: float  # the most that one attachment or unary rule may cost
    items_per_word: int  # the budget of work
    haste: float  # how much cost each word still outside an item is guessed to add
    pairs_per_word: int = 8000  # the budget of neighbours looked at; another language uses it up


# Narrow beams settle most sentences quickly. The rest get wider ones, and last a greedier search.
ATTEMPTS = (
    Attempt(5e-3, 6, 6.0, 80, 0.05),
    Attempt(1e-4, 12, 10.0, 400, 0.3),
    Attempt(1e-7, 32, 18.0, 1500, 1.0),
)


@kernel(inline="always")
def _offer(
    chart: Chart,
    haste: float,
    cost: float,
    state: int,
    start: int,
    end: int,
    how: tuple[int, int, int],
    head: int,
) -> None:
    """Put an item on the agenda, unless one as good has the same state and span."""
    items = chart.items
    item = chart.first_in_cell[start, end]
    while item != NONE and items[item, STATE] != state:
        item = items[item, NEXT_IN_CELL]
    is_better = item == NONE or (not items[item, IS_FINISHED] and cost < chart.costs[item])
    if is_better and chart.used[N_PUSHES] < len(items):
        if item == NONE:
            item = chart.used[N_ITEMS]
            chart.used[N_ITEMS] += 1
            items[item, STATE], items[item, START], items[item, END] = state, start, end
            items[item, IS_FINISHED] = 0
            items[item, NEXT_IN_CELL] = chart.first_in_cell[start, end]
            chart.first_in_cell[start, end] = item
        items[item, RULE], items[item, LEFT], items[item, RIGHT] = how
        chart.costs[item], items[item, HEAD] = cost, head
        chart.used[N_PUSHES] += 1
        push(chart.agenda, cost + haste * int(len(chart.first_from) - end + start), int(item))


@kernel(inline="always")
def _combine(
    chart: Chart, rules: RuleTable, lattice: Lattice, haste: float, left: int, right: int
) -> None:
    items, binary = chart.items, rules.binary
    states = items[left, STATE], items[right, STATE]
    row, start, end = rules.first_binary[states], items[left, START], items[right, END]
    while row >= 0 and (binary[row, tables.LEFT], binary[row, tables.RIGHT]) == states:
        head, cost = govern(
            lattice.governor_costs,
            items[left, HEAD],
            items[right, HEAD],
            binary[row, tables.IS_RIGHT_HEADED],
            end - start == len(lattice.counts),
        )
        cost += lattice.attachment_costs[items[right, START], start]
        cost += forgoing(lattice.unary_costs, start, binary[row, tables.FORGONE])
        cost += chart.costs[left] + chart.costs[right]
        how = (np.int64(binary[row, tables.RULE]), np.int64(left), np.int64(right))
        _offer(chart, haste, cost, binary[row, tables.RESULT], start, end, how, head)
        row += 1


@kernel_without_allocation
def search(chart: Chart, rules: RuleTable, lattice: Lattice, attempt: Attempt) -> int:
    """The item of the first spanning parse, or NONE if the agenda or the budget runs out."""
    items, n_words, haste = chart.items, len(lattice.counts), attempt.haste
    clear(chart)
    for word in range(n_words):
        for n in range(lattice.counts[word]):
            cost, state = np.float64(lattice.category_costs[word, n]), lattice.categories[word, n]
            how = Rule.LEXICAL.value, NONE, NONE
            _offer(chart, haste, cost, state, word, word + 1, how, word)
    budget = min(len(items), attempt.items_per_word * (n_words + 5))
    pairs_left = attempt.pairs_per_word * (n_words + 5)
    while chart.agenda[0] > 0 and chart.used[N_PUSHES] < budget and pairs_left > 0:
        item = pop(chart.agenda)
        if items[item, IS_FINISHED]:
            continue
        state, start, end = items[item, STATE], items[item, START], items[item, END]
        if end - start == n_words and rules.is_root[state]:
            return item
        items[item, IS_FINISHED] = 1
        items[item, NEXT_FROM], chart.first_from[start] = chart.first_from[start], item
        items[item, NEXT_TO], chart.first_to[end] = chart.first_to[end], item

        for row in range(rules.first_unary[state], rules.first_unary[state + 1]):
            change = lattice.unary_costs[start, rules.unary[row, tables.SCORE]]
            if change <= attempt.step_beam:
                target, how = rules.unary[row, tables.TARGET], (Rule.UNARY.value, item, NONE)
                cost = np.float64(chart.costs[item] + change)
                _offer(chart, haste, cost, target, start, end, how, items[item, HEAD])
        if end < n_words and lattice.attachment_costs[end, start] <= attempt.step_beam:
            right = chart.first_from[end]
            while right != NONE:
                if lattice.is_open[start, items[right, END]]:
                    _combine(chart, rules, lattice, haste, item, right)
                right, pairs_left = items[right, NEXT_FROM], pairs_left - 1
        left = chart.first_to[start]
        while left != NONE:
            attachment = lattice.attachment_costs[start, items[left, START]]
            if attachment <= attempt.step_beam and lattice.is_open[items[left, START], end]:
                _combine(chart, rules, lattice, haste, left, item)
            left, pairs_left = items[left, NEXT_TO], pairs_left - 1
    return NONE


@kernel
def best_derivations(
    rules: RuleTable,
    category: Floats,
    attachment: Floats,
    unary: Floats,
    governor: Floats,
    attempts: tuple[Attempt, ...],
    limits: Limits | None = None,
) -> tuple[Ints, Ints, Ints, Floats]:
    """Parse sentences of one length, given the arrays of their `Scores`.

    `limits` binds only the first attempt, so pruning never costs a sentence its parse.
    Returns a table of nodes, and for each sentence its number of nodes, whether one derivation
    spans it, and its log-probability.
    """
    n_sentences, n_words = category.shape[:2]
    capacity = 0
    for attempt in attempts:
        capacity = max(capacity, (attempt.items_per_word + attempt.most_categories) * (n_words + 5))
    chart = new_chart(n_words, capacity)
    rows, count = np.empty((3 * n_sentences * n_words, 4), np.int32), 0
    sizes, is_spanning = np.empty(n_sentences, np.int64), np.empty(n_sentences, np.bool_)
    scores = np.empty(n_sentences, np.float32)
    for sentence in range(n_sentences):
        root, score, first = NONE, 0.0, count
        for number, attempt in enumerate(attempts):
            logits = category[sentence], attachment[sentence], unary[sentence], governor[sentence]
            lattice = build_lattice(*logits, attempt.beta, attempt.most_categories)
            if limits is not None and number == 0:
                apply_limits(lattice, limits, sentence)
            root, score = search(chart, rules, lattice, attempt), lattice.best_score
            if root != NONE:
                break
        for item in best_fragments(chart, rules) if root == NONE else np.full(1, root):
            rows, count = write_nodes(chart.items, rules, item, rows, count)
            score -= np.float64(chart.costs[item])
        sizes[sentence], is_spanning[sentence], scores[sentence] = (
            count - first,
            root != NONE,
            score,
        )
    return rows[:count], sizes, is_spanning, scores
