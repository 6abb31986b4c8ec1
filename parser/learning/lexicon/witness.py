"""What a model brings to chart inference: costs for a sentence, and a prior over categories."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from parser.grammar.category import BACKWARD, FORWARD, Category, parse_category
from parser.grammar.combinators import matches
from parser.learning.lexicon.chart import Cell, ChartInference, SentenceCosts
from parser.model import Model
from parser.search.lattice import build_lattice
from parser.tagger.runtime import Tagger

_BETA, _MOST_CATEGORIES = 1e-3, 8
_TEMPERATURE = 2.0  # the tagger is too sure of the neighbours of a word that it has misread
_COST_OF_A_SURPRISE, COST_OF_A_NEW_TYPE = 3.0, 6.0
_COST_OF_A_NODE, _COST_OF_AN_ODD_ORDER = 0.25, 2.0


@lru_cache(maxsize=100_000)
def oddness(category: Category) -> float:
    """What a category's form costs.

    English functors are small, and take what is on their right before what is on their left.
    """
    is_odd = category.slash == BACKWARD and category.result.slash == FORWARD
    node_cost = _COST_OF_A_NODE + _COST_OF_AN_ODD_ORDER * (
        is_odd and not category.result.is_modifier
    )
    return node_cost + sum(map(oddness, category.parts))


class Witness:
    """Gives chart inference a model's costs.

    `roots` limits the category of a whole sentence; a bare S stands for any clause.
    """

    def __init__(self, model: Model, roots: Sequence[str] | None = None) -> None:
        self.grammar, self._tagger = model.grammar(), Tagger(model)
        known = self.grammar.categories
        self._known = set(known)
        self._ranks = {c: rank for rank, c in enumerate(self.grammar.lexical, 1)}  # by frequency
        changes = [(known[source], known[target]) for source, target in self.grammar.unary]
        self.inference = ChartInference(changes, self._strangeness)
        wanted = [parse_category(text) for text in roots or ()]
        usual = [known[root] for root in self.grammar.roots]
        chosen = [*wanted, *(root for root in usual if any(matches(w, root) for w in wanted))]
        self._roots = dict.fromkeys(chosen or usual, 0.0)

    def read(self, words: list[str], gap: int) -> tuple[SentenceCosts, Cell]:
        """The sentence's costs, and the tagger's for each category of the word at `gap`."""
        distinct = list(dict.fromkeys(words))
        scores = self._tagger.scorer(distinct)(np.array([list(map(distinct.index, words))]))
        category, attachment = (
            batch_scores[0] / np.float32(_TEMPERATURE) for batch_scores in scores[:2]
        )
        logits = category, attachment, scores.unary[0], np.zeros_like(attachment)
        lattice = build_lattice(*logits, _BETA, _MOST_CATEGORIES)
        lexical, targets = self.grammar.lexical, self.grammar.unary_targets
        cells = [
            {lexical[n]: cost for n, cost in zip(row[:count], costs.tolist(), strict=False)}
            for count, row, costs in zip(*lattice[:3], strict=True)
        ]
        unary = [dict(zip(targets, row, strict=True)) for row in lattice.unary_costs.tolist()]
        evidence = SentenceCosts(cells, lattice.attachment_costs.tolist(), unary, self._roots)
        guesses = (category[gap].max() - category[gap]).tolist()
        return evidence, dict(zip(lexical, guesses, strict=True))

    def with_prior(self, found: Cell, guesses: Cell) -> Cell:
        """The costs with a prior added, which is from the tagger's guesses.

        As it may never have seen the right answer, a category's frequency, or a new one's form,
        limits what it can cost. The likeliest new one is a good guess with one more argument.
        """

        def prior(category: Category) -> float:
            if category in guesses:
                return min(guesses[category], _COST_OF_A_SURPRISE + math.log(self._ranks[category]))
            form = _COST_OF_A_SURPRISE + oddness(category)
            if category.slash and category.result in guesses:
                added = oddness(category) - oddness(category.result)
                form = min(form, guesses[category.result] + added)
            return COST_OF_A_NEW_TYPE + form

        return {category: cost + prior(category) for category, cost in found.items()}

    def _strangeness(self, category: Category) -> float:
        """What the category costs as that of a phrase which holds the word."""
        return oddness(category) + _COST_OF_A_SURPRISE * (category not in self._known)
