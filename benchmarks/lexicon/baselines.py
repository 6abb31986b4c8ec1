"""The paper's brute-force and rule-based learners (2.1 and 2.2)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from parser.grammar.category import BACKWARD, FORWARD, Category, functor
from parser.grammar.combinators import matches
from parser.learning.lexicon.chart import Cell, ChartInference, SentenceCosts, Span, spans

_MOST_CONSTITUENTS = 6


def brute_force(
    inference: ChartInference, evidence: SentenceCosts, gap: int, known: Iterable[Category]
) -> Cell:
    """Parse once with each known category."""
    n_words, found = len(evidence.words), {}
    chart = inference.fill(evidence, {}, (s for s in spans(n_words) if not s[0] <= gap < s[1]))
    over_gap = [s for s in spans(n_words) if s[0] <= gap < s[1]]
    for category in known:
        words = [*evidence.words[:gap], {category: 0.0}, *evidence.words[gap + 1 :]]
        top = inference.fill(replace(evidence, words=words), chart, over_gap)[0, n_words]
        costs = (cost + evidence.roots.get(root, math.inf) for root, cost in top.items())
        if (cost := min(costs, default=math.inf)) < math.inf:
            found[category] = cost
    return found


def rule_based(
    inference: ChartInference,
    evidence: SentenceCosts,
    gap: int,
    roots: Iterable[Category],
    dearest: float = math.inf,
) -> Cell:
    """Reduce each side to few constituents, and apply the paper's Figure 1.

    A tagger gives nearly any span some analysis, at a price. `dearest` limits that price.
    """
    n_words = len(evidence.words)
    chart = inference.fill(evidence, {}, (s for s in spans(n_words) if not s[0] <= gap < s[1]))
    cheap = {span: cell for span, cell in chart.items() if cell and min(cell.values()) <= dearest}
    left, right = _constituents(cheap, 0, gap), _constituents(cheap, gap + 1, n_words)
    is_short = len(left) + len(right) <= _MOST_CONSTITUENTS
    found = [category for root in roots if is_short for category in _derive(left, right, root)]
    found += [source for source, target in inference.changes if target in found]
    return dict.fromkeys(found, 0.0)


def _constituents(chart: dict[Span, Cell], start: int, end: int) -> list[Category]:
    found = []
    while start < end:
        longest = next(stop for stop in range(end, start, -1) if (start, stop) in chart)
        found.append(min(chart[start, longest].items(), key=lambda pair: pair[1])[0])
        start = longest
    return [category for category in found if not category.is_punctuation]


def _derive(left: list[Category], right: list[Category], result: Category) -> Iterator[Category]:
    if not left and not right:
        yield result
    if left:
        if left[0].slash == FORWARD and matches(left[0].result, result):
            yield from _derive(left[1:], right, left[0].argument)
        yield from _derive(left[1:], right, functor(result, BACKWARD, left[0]))
    if right:
        if right[-1].slash == BACKWARD and matches(right[-1].result, result):
            yield from _derive(
                left, right[:-1], result if right[-1].is_modifier else right[-1].argument
            )
        yield from _derive(left, right[:-1], functor(result, FORWARD, right[-1]))
