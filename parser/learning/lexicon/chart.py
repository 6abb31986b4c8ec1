"""A partial chart, filled bottom-up around one word and then top-down towards it.

It works on categories and not on the grammar's tables, so it can reach ones that no table has.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from parser.grammar.category import Category
from parser.learning.lexicon.inverse import missing_children, results_of

Cell = dict[Category, float]  # costs, which are negative logarithms
Span = tuple[int, int]
_Links = dict[Category, list[tuple[Category, Category]]]  # the other end, and the target


@dataclass(frozen=True)
class SentenceCosts:
    """What a model says of one sentence, as costs."""

    words: Sequence[Cell]
    attachment: Sequence[Sequence[float]]  # [word, head]
    unary: Sequence[Mapping[Category, float]]  # [word]: for making each target here
    roots: Cell


@dataclass(frozen=True)
class ChartInference:
    """Finds the categories with which one word would complete a parse.

    `changes` are the unary rules, as (source, target).
    A cell keeps its `most_sisters` best categories on the way up and its `most_parents` on the way
    down, where `oddness` counts too. No step may cost more than `beam` above the best.
    """

    changes: Sequence[tuple[Category, Category]]
    oddness: Callable[[Category], float]
    most_sisters: int = 8
    most_parents: int = 24
    beam: float = 7.0

    def categories_for(self, evidence: SentenceCosts, gap: int) -> Cell:
        """For each category of the word at `gap`, the cost of the best parse of the rest."""
        n_words = len(evidence.words)
        inside = self.fill(evidence, {}, (s for s in spans(n_words) if not s[0] <= gap < s[1]))
        outside: defaultdict[Span, Cell] = defaultdict(dict)
        outside[0, n_words].update(evidence.roots)
        for start, end in reversed([s for s in spans(n_words) if s[0] <= gap < s[1]]):
            cell = outside[start, end]
            self._close(cell, evidence.unary[start], is_downward=True)
            parents = self._best(cell, self.most_parents, self.oddness) if end - start > 1 else {}
            for middle, step in self._splits(evidence, start, end) if parents else ():
                is_left = gap < middle
                gap_span, other = ((start, middle), (middle, end))[:: 1 if is_left else -1]
                for result, sister, both in self._pairs(parents, inside[other], step):
                    for category, cost in missing_children(result, sister, is_left=is_left):
                        _offer(outside[gap_span], category, both + cost)
        return {c: cost for c, cost in outside[gap, gap + 1].items() if not c.awaits_conjunct}

    def fill(
        self, evidence: SentenceCosts, chart: dict[Span, Cell], wanted: Iterable[Span]
    ) -> dict[Span, Cell]:
        """CKY over the `wanted` cells, which must come after any that they are made of."""
        for start, end in wanted:
            cell = dict(evidence.words[start]) if end - start == 1 else {}
            for middle, step in self._splits(evidence, start, end):
                for left, right, both in self._pairs(
                    chart[start, middle], chart[middle, end], step
                ):
                    for category, cost in results_of(left, right):
                        _offer(cell, category, both + cost)
            self._close(cell, evidence.unary[start], is_downward=False)
            chart[start, end] = self._best(cell, self.most_sisters, lambda _: 0.0)
        return chart

    def _splits(self, evidence: SentenceCosts, start: int, end: int) -> Iterator[tuple[int, float]]:
        for middle in range(start + 1, end):
            if (step := evidence.attachment[middle][start]) <= self.beam:
                yield middle, step

    def _pairs(
        self, some: Cell, others: Cell, step: float
    ) -> list[tuple[Category, Category, float]]:
        limit = min(some.values(), default=0) + min(others.values(), default=0) + self.beam
        return [
            (one, other, cost)
            for one, first in some.items()
            for other, second in others.items()
            if (cost := first + second + step) <= limit
        ]

    def _close(self, cell: Cell, costs: Mapping[Category, float], *, is_downward: bool) -> None:
        """Apply the unary rules, or their inverses, until nothing improves."""
        pending = list(cell)
        while pending:
            known = pending.pop()
            for other, target in self._links[is_downward].get(known, ()):
                if (step := costs[target]) <= self.beam and _offer(cell, other, cell[known] + step):
                    pending.append(other)

    @cached_property
    def _links(self) -> tuple[_Links, _Links]:
        upward: _Links = defaultdict(list)
        downward: _Links = defaultdict(list)
        for source, target in self.changes:
            upward[source].append((target, target))
            downward[target].append((source, target))
        return upward, downward

    def _best(self, cell: Cell, most: int, oddness: Callable[[Category], float]) -> Cell:
        ranked = ((category, cost + oddness(category)) for category, cost in cell.items())
        best = heapq.nsmallest(most, ranked, key=itemgetter(1))
        return {
            category: cell[category] for category, cost in best if cost <= best[0][1] + self.beam
        }


def spans(n_words: int) -> Iterator[Span]:
    """Every span of a sentence, the shortest first."""
    for size in range(1, n_words + 1):
        yield from enumerate(range(size, n_words + 1))


def _offer(cell: Cell, category: Category, cost: float) -> bool:
    if is_better := cost < cell.get(category, math.inf):
        cell[category] = cost
    return is_better
