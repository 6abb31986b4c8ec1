"""One sentence's forest, built with adaptive supertagging, and the ways to read it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from parser.constraints import Constraints
from parser.forest.cky import INSIDE, VITERBI, Forest, Pruning, build_forest, edges_within
from parser.forest.kbest import k_best_derivations
from parser.forest.relation_forest import RelationForest
from parser.grammar.tables import RuleTable
from parser.kernels.arrays import Floats, Ints
from parser.relations.extractor import Extractor
from parser.search.lattice import WIDEST_BETA, Lattice
from parser.settings import Settings

_BETAS = (1e-3, 1e-5, WIDEST_BETA)
_EDGES_PER_WORD = 3000
_WEIGHING_MARGIN, _WEIGHED_EDGES_PER_WORD, _WEIGHED_SIGNS = 7.0, 25, 6
_CONSTRAINED_MARGINS, _CONSTRAINED_EDGES_PER_WORD, _CONSTRAINED_SIGNS = (4, 8, 12, 18, 30), 400, 30


class Derivations(NamedTuple):
    """Derivations of one sentence, the best first."""

    nodes: Ints
    offsets: Ints
    scores: Floats  # log-probabilities under the tagger
    probabilities: Floats  # shares of the forest


class Decoder:
    def __init__(self, rules: RuleTable, extractor: Extractor, settings: Settings) -> None:
        self._rules, self._extractor, self._settings = rules, extractor, settings

    def k_best(self, lattice: Lattice, k: int, margin: float = math.inf) -> Derivations | None:
        """The k best derivations. The beams widen until there are k, unless there is a `margin`."""
        found = None
        for forest, roots in self._forests(lattice):
            nodes, offsets, costs = k_best_derivations(forest, roots, self._rules, k, margin)
            total = np.logaddexp.reduce(-forest.costs[roots, INSIDE])
            found = Derivations(nodes, offsets, lattice.best_score - costs, np.exp(-costs - total))
            if len(costs) == k or margin < math.inf:
                break
        return found

    def likely_edges(self, lattice: Lattice) -> tuple[Forest, Ints, Ints] | None:
        """The narrowest forest that spans, its roots, and the edges that are worth weighing."""
        for forest, roots in self._forests(lattice):
            most = _WEIGHED_EDGES_PER_WORD * len(lattice.counts)
            return forest, roots, edges_within(forest, roots, _WEIGHING_MARGIN, most)
        return None

    def relation_forest(self, lattice: Lattice, classes: Sequence[int]) -> RelationForest | None:
        if (found := self.likely_edges(lattice)) is None:
            return None
        grammar = self._rules, self._extractor
        return RelationForest(*found, *grammar, classes, most_signs=_WEIGHED_SIGNS)

    def constrained(
        self,
        lattice: Lattice,
        classes: Sequence[int],
        constraints: Constraints,
        widest: float = math.inf,
    ) -> tuple[Ints, float] | None:
        """The best derivation with the required relations, and its score.

        The lattice already obeys the other constraints. More and more of the forest is searched,
        up to a margin of `widest`.
        """
        tests = constraints.relation_tests()
        if not tests:
            found = self.k_best(lattice, 1)
            return (found.nodes, float(found.scores[0])) if found else None
        best = None
        for forest, roots in self._forests(lattice, cell_beam=False):
            cheapest, size = forest.costs[roots, VITERBI].min(), 0
            for margin in (min(margin, widest) for margin in _CONSTRAINED_MARGINS):
                edges = edges_within(
                    forest, roots, margin, _CONSTRAINED_EDGES_PER_WORD * len(classes)
                )
                if len(edges) == size:
                    continue
                size = len(edges)
                if split := RelationForest(
                    forest, roots, edges, self._rules, self._extractor, classes,
                    most_signs=_CONSTRAINED_SIGNS, required=tests,
                ):  # fmt: skip
                    rows, cost = split.cheapest()
                    best = np.array(rows, np.int32), lattice.best_score - cost
                    if cost <= cheapest + margin:  # so nothing outside the margin is better
                        break
            if best:
                break
        return best

    def _forests(
        self, lattice: Lattice, *, cell_beam: bool = True
    ) -> Iterator[tuple[Forest, Ints]]:
        """Ever wider forests that span the sentence, until one outgrows the budget."""
        settings = self._settings
        first = settings.beta or _BETAS[0]
        beams = [-math.log(beta) for beta in (first, *(b for b in _BETAS if b < first))]
        cell = -math.log(settings.cell_beta) if settings.cell_beta and cell_beam else math.inf
        score = INSIDE if settings.cell_score == "inside" else VITERBI
        budget = _EDGES_PER_WORD * (len(lattice.counts) + 20)
        for number, beam in enumerate(beams):
            for narrowing in 1.0, 0.6, 0.35:  # a long sentence may fit only within narrower beams
                widths = (
                    narrowing * beam,
                    narrowing * (beam + 1),
                    narrowing * (cell + beam - beams[0]),
                )
                pruning = Pruning(*widths, settings.cell_length, score)
                forest, roots, is_full = build_forest(self._rules, lattice, pruning, budget)
                if not is_full or number > 0:
                    break
            if len(roots):
                yield forest, roots
            if is_full:
                return
