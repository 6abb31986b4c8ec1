"""A sentence's logits as the costs that a search adds up.

A cost is the log-probability given up against the best choice for the same word. So the bound of
Lewis and Steedman (2014), the best score of every word outside a span, is a cost of zero.
"""

import math
from typing import NamedTuple

import numpy as np

from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints

WIDEST_BETA, MOST_CATEGORIES = 1e-7, 32  # of the lattices that forests are built from
_UNEXPECTED = float(np.log(2))  # the cost of a rule that is as likely as not


class Lattice(NamedTuple):
    counts: Ints  # [word]: how many candidate categories it has
    categories: Ints  # [word, candidate], best first
    category_costs: Floats  # [word, candidate]
    attachment_costs: Floats  # [word, head]
    unary_costs: Floats  # [word, target]
    governor_costs: Floats  # [word, governor]; a root governs itself
    is_open: Ints  # [start, end]: whether a constituent may cover the span
    best_score: float  # the log-probability of a derivation that costs nothing


class Limits(NamedTuple):
    """What pruning leaves of a batch of sentences."""

    allowed: Ints  # [row, category]
    rows: Ints  # [sentence, word]
    is_open: Ints  # [sentence, start, end]


@kernel(fastmath={"nnan", "nsz", "reassoc"})
def _largest(values: Floats) -> np.float32:
    largest = values[0]
    for index in range(len(values)):
        largest = values[index] if values[index] > largest else largest
    return largest


@kernel
def _select(logits: Floats, beam: float, categories: Ints, costs: Floats) -> int:
    """Keep the best categories within `beam` of the very best, by insertion; count them."""
    best, count = _largest(logits), 0
    floor = np.float32(np.float64(best) - beam)
    for category in range(len(logits)):
        if logits[category] >= floor:
            cost, at = best - logits[category], min(count, len(costs) - 1)
            while at > 0 and costs[at - 1] > cost:
                categories[at], costs[at] = categories[at - 1], costs[at - 1]
                at -= 1
            categories[at], costs[at] = category, cost
            count = min(count + 1, len(costs))
            if count == len(costs):
                floor = best - costs[count - 1]
    return count


@kernel
def build_lattice(
    category: Floats,
    attachment: Floats,
    unary: Floats,
    governor: Floats,
    beta: float,
    most_categories: int,
) -> Lattice:
    """One sentence's costs. A candidate category is at least `beta` as likely as the best."""
    n_words = len(category)
    counts = np.empty(n_words, np.int32)
    categories = np.empty((n_words, most_categories), np.int32)
    category_costs = np.empty((n_words, most_categories), np.float32)
    attachment_costs = np.zeros((n_words, n_words), np.float32)
    unary_costs = np.empty(unary.shape, np.float32)
    governor_costs = np.empty((n_words, n_words), np.float32)
    best_score, beam = 0.0, -math.log(beta)
    for word in range(n_words):
        counts[word] = _select(category[word], beam, categories[word], category_costs[word])
        best_score -= _log_total(category_costs[word, : counts[word]])
        if word > 0:
            best = _largest(attachment[word, :word])
            for head in range(word):
                attachment_costs[word, head] = best - attachment[word, head]
            best_score -= _log_total(attachment_costs[word, :word])
        best = _largest(governor[word])
        for head in range(n_words):
            governor_costs[word, head] = best - governor[word, head]
        for target in range(unary.shape[1]):
            logit = np.float64(unary[word, target])
            unary_costs[word, target] = -logit if logit < -6 else math.log1p(math.exp(-logit))
    is_open = np.ones((n_words + 1, n_words + 1), np.bool_)
    costs = category_costs, attachment_costs, unary_costs, governor_costs
    return Lattice(counts, categories, *costs, is_open, best_score)


@kernel(inline="always")
def govern(
    costs: Floats, left: int, right: int, is_right_headed: int, is_whole: bool
) -> tuple[int, float]:
    """Which of two heads leads, and the cost of the other's depending on it."""
    head, dependent = (right, left) if is_right_headed else (left, right)
    return head, np.float64(costs[dependent, head]) + np.float64(costs[head, head]) * is_whole


@kernel(inline="always")
def forgoing(unary_costs: Floats, start: int, score: int) -> float:
    """The cost of doing without a unary rule that the tagger expects, which is otherwise free.

    Only type-raising is charged for, since nothing else tells "the song [we heard _ today]" from
    "the day [we heard music]". Charging for every rule loses accuracy.
    """
    if score < 0 or np.float64(unary_costs[start, score]) > _UNEXPECTED:
        return 0.0
    cost = np.float64(unary_costs[start, score])
    return max(0.0, -math.log(-math.expm1(-cost - 1e-3)) - _UNEXPECTED)


@kernel
def apply_limits(lattice: Lattice, limits: Limits, sentence: int) -> None:
    """Prunes the lattice in place. A word keeps all its candidates if none is allowed."""
    categories, costs = lattice.categories, lattice.category_costs
    for word in range(len(categories)):
        kept = 0
        for n in range(lattice.counts[word]):
            if limits.allowed[limits.rows[sentence, word], categories[word, n]]:
                categories[word, kept], costs[word, kept] = categories[word, n], costs[word, n]
                kept += 1
        if kept:
            lattice.counts[word] = kept
    for start in range(len(categories)):
        for end in range(start + 1, len(categories) + 1):
            lattice.is_open[start, end] = limits.is_open[sentence, start, end]


@kernel
def _log_total(costs: Floats) -> float:
    total = 0.0
    for cost in costs:
        if cost < 10:
            total += math.exp(-np.float64(cost))
    return math.log(total)
