"""The conjuncts that a forest offers each coordinator, and the best derivation for a choice.

They are read off the forest's coordination edges, which is far quicker than listing parses.
"""

from typing import NamedTuple

import numpy as np

from parser.forest.cky import BEST_EDGE, HEAD, LEFT, RIGHT, RULE, VITERBI, Forest, edge_cost
from parser.forest.marginals import EXCESS, SHARE, edge_scores
from parser.grammar.combinators import Rule
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints
from parser.search.chart import END, NONE, START, STATE
from parser.search.lattice import Lattice

# When a word hands its phrase's meaning to its argument, as "in" and the auxiliary "have" do.
NEVER, TO_A_VERB_PHRASE, ALWAYS = range(3)
# Columns of a table of candidates. A conjunct's WORD is its head, past any such function words.
COORDINATOR, LEFT_WORD, RIGHT_WORD, LEFT_HEAD, RIGHT_HEAD = range(5)
LEFT_START, LEFT_END, RIGHT_START, RIGHT_END, CATEGORY = range(5, 10)
# Columns of what is known of an item. A list has a first and a last conjunct.
_FIRST_HEAD, _FIRST_WORD, _LAST_HEAD, _LAST_WORD, _COORDINATOR, _CONJUNCT_START = range(6)
_CLOSE = 1.7  # the cost of a rival decision that makes for doubt


class Candidates(NamedTuple):
    rows: Ints
    scores: Floats  # in the columns of an edge's scores
    of_edge: Ints  # for each of the edges that were given: its candidate, or NONE


@kernel
def has_doubtful_coordinator(lattice: Lattice, conj: int) -> bool:
    """Whether a word may have the category `conj`, and the tagger hesitates around it.

    It is a quick test that spares most sentences their forest.
    """
    n_words, governors = len(lattice.counts), lattice.governor_costs
    for word in range(1, n_words):
        is_coordinator, n_likely = False, 0
        while n_likely < lattice.counts[word] and lattice.category_costs[word, n_likely] < _CLOSE:
            is_coordinator |= lattice.categories[word, n_likely] == conj
            n_likely += 1
        if not is_coordinator:
            continue
        # In ", and" it is the comma that attaches to the left conjunct.
        attachments = (
            lattice.attachment_costs[word, :word],
            lattice.attachment_costs[word - 1, : word - 1],
        )
        if (
            n_likely > 1
            or max(_n_under(attachments[0], _CLOSE), _n_under(attachments[1], _CLOSE / 2)) > 1
        ):
            return True
        for later in range(word + 1, n_words):
            before = _n_under(governors[later, :word], _CLOSE / 2)
            if before and before + _n_under(governors[later, word:], _CLOSE / 2) > 1:
                return True
    return False


@kernel
def _n_under(costs: Floats, limit: float) -> int:
    count = 0
    for cost in costs:
        count += cost < limit
    return count


@kernel
def _heads(
    forest: Forest, rules: RuleTable, edges: Ints, passing: Ints, is_verb_phrase: Ints
) -> Ints:
    """Each item's conjuncts and coordinator, as in its best derivation."""
    items, known = forest.items, np.empty((len(forest.items), _CONJUNCT_START + 1), np.int32)
    for row in range(len(edges)):
        item, edge = edges[row, 0], edges[row, 1]
        if edge != items[item, BEST_EDGE]:
            continue
        rule, left, right = (
            forest.edges[edge, RULE],
            forest.edges[edge, LEFT],
            forest.edges[edge, RIGHT],
        )
        if left == NONE:
            known[item].fill(items[item, START])
            continue
        leader = left if items[item, HEAD] == items[left, HEAD] else right
        for column in range(known.shape[1]):
            known[item, column] = known[leader, column]
        if rule == Rule.COORDINATION:
            known[item, _LAST_HEAD] = known[right, _LAST_HEAD]
            known[item, _LAST_WORD] = known[right, _LAST_WORD]
        elif rule == Rule.CONJUNCTION:
            known[item, _COORDINATOR] = items[left, HEAD]
            known[item, _CONJUNCT_START] = items[right, START]
        elif rule == Rule.FORWARD_APPLICATION and leader == left:
            takes_verb = is_verb_phrase[rules.category[items[right, STATE]]]
            if passing[known[left, _FIRST_WORD]] >= (TO_A_VERB_PHRASE if takes_verb else ALWAYS):
                known[item, _FIRST_WORD] = known[item, _LAST_WORD] = known[right, _FIRST_WORD]
    return known


@kernel
def find_candidates(
    forest: Forest,
    roots: Ints,
    rules: RuleTable,
    edges: Ints,
    passing: Ints,
    is_verb_phrase: Ints,
    temperature: float,
) -> Candidates:
    """A candidate for each coordinator and pair of words, with its best derivation's spans.

    `edges` are from `edges_within`. `passing` is by word, and `is_verb_phrase` by category.
    """
    items, known = forest.items, _heads(forest, rules, edges, passing, is_verb_phrase)
    of_edges, count = edge_scores(forest, roots, edges, temperature), 0
    rows, scores = np.empty((len(edges), CATEGORY + 1), np.int32), np.zeros((len(edges), 2))
    of_edge = np.full(len(edges), NONE)
    for row in range(len(edges)):
        item, edge = edges[row, 0], edges[row, 1]
        if forest.edges[edge, RULE] != Rule.COORDINATION:
            continue
        left, right = forest.edges[edge, LEFT], forest.edges[edge, RIGHT]
        key = known[right, _COORDINATOR], known[left, _LAST_WORD], known[right, _FIRST_WORD]
        at = 0
        while (
            at < count and (rows[at, COORDINATOR], rows[at, LEFT_WORD], rows[at, RIGHT_WORD]) != key
        ):
            at += 1
        if at == count or of_edges[row, EXCESS] < scores[at, EXCESS]:
            candidate = rows[at]
            candidate[COORDINATOR], candidate[LEFT_WORD], candidate[RIGHT_WORD] = key
            candidate[LEFT_HEAD], candidate[RIGHT_HEAD] = (
                known[left, _LAST_HEAD],
                known[right, _FIRST_HEAD],
            )
            candidate[LEFT_START], candidate[LEFT_END] = items[left, START], items[left, END]
            candidate[RIGHT_START], candidate[RIGHT_END] = (
                known[right, _CONJUNCT_START],
                items[right, END],
            )
            candidate[CATEGORY] = rules.category[items[item, STATE]]
            scores[at, EXCESS] = of_edges[row, EXCESS]
        scores[at, SHARE] += of_edges[row, SHARE]
        of_edge[row], count = at, max(count, at + 1)
    return Candidates(rows[:count].copy(), scores[:count].copy(), of_edge)


@kernel
def reward(forest: Forest, roots: Ints, edges: Ints, rewards: Floats) -> float:
    """Takes a reward off the cost of each of `edges`, and finds each item's best among them.

    Returns the rewards that the best derivation earns.
    """
    earned = np.zeros(len(forest.items) + 1)
    forest.costs[:, VITERBI].fill(np.inf)
    for row in range(len(edges)):
        item, edge = edges[row, 0], edges[row, 1]
        forest.edge_costs[edge] -= rewards[row]
        cost = edge_cost(forest, edge, VITERBI)
        if cost < forest.costs[item, VITERBI]:
            forest.costs[item, VITERBI], forest.items[item, BEST_EDGE] = cost, edge
            below = earned[forest.edges[edge, LEFT]] + earned[forest.edges[edge, RIGHT]]
            earned[item] = rewards[row] + below
    best = roots[0]
    for root in roots:
        best = root if forest.costs[root, VITERBI] < forest.costs[best, VITERBI] else best
    return earned[best]
