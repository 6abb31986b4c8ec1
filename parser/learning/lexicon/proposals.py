"""Ranks the categories that chart inference finds for a word, over all its sentences."""

import math
import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from parser.grammar.category import Category
from parser.kernels.arrays import Floats, Ints
from parser.learning.lexicon.chart import Cell
from parser.learning.lexicon.witness import COST_OF_A_NEW_TYPE, Witness
from parser.model import EMBEDDINGS, Model
from parser.tagger.embedding import Embedder
from parser.tagger.features import normal_form

_LONGEST_SENTENCE = 40
_ROUNDS_OF_EM, _USES_OF_A_COINCIDENCE = 30, 0.5


class Proposal(NamedTuple):
    """A category for a word.

    `probability` is the category's share of the word's uses; `example` shows it best.
    """

    category: Category
    probability: float
    is_new: bool  # the model has no such lexical category
    example: list[str]


class Lexicographer:
    """Proposes categories for words. `roots` limits the category of a whole sentence."""

    def __init__(
        self, model: str | os.PathLike[str] | None = None, *, roots: Sequence[str] | None = None
    ) -> None:
        self._model = Model.open(model)
        self._witness = Witness(self._model, roots)
        self._lexical = set(self._witness.grammar.lexical)

    def unknown(self, words: Iterable[str]) -> list[str]:
        """Those that are not in the model's vocabulary."""
        vocabulary = set(Embedder(self._model.arrays(EMBEDDINGS)).words)
        return [word for word in words if normal_form(word) not in vocabulary]

    def propose(self, word: str, sentences: Iterable[Sequence[str]]) -> list[Proposal]:
        """The word's categories, the best first, from tokenised sentences of up to 40 tokens."""
        usable = [list(s) for s in sentences if word in s and len(s) <= _LONGEST_SENTENCE]
        uses = [(words, cell) for words in usable if (cell := self._costs(words, word))]
        categories = list(dict.fromkeys(category for _, cell in uses for category in cell))
        if not categories:
            return []
        costs = np.array([[cell.get(c, math.inf) for c in categories] for _, cell in uses])
        is_new = [category not in self._lexical for category in categories]
        shares = _shares(costs, np.array(is_new)).T
        proposals = (
            Proposal(category, float(use_shares.mean()), new, uses[use_shares.argmax()][0])
            for category, use_shares, new in zip(categories, shares, is_new, strict=True)
        )
        return sorted(proposals, key=lambda proposal: -proposal.probability)

    def _costs(self, words: list[str], word: str) -> Cell:
        witness, gap = self._witness, words.index(word)
        evidence, guesses = witness.read(words, gap)
        return witness.with_prior(witness.inference.categories_for(evidence, gap), guesses)


def _shares(costs: Floats, is_new: Ints) -> Floats:
    """[use, category], by EM, in which a category gains from the other uses that it explains.

    A new type's cost is paid once and not in every sentence.
    """
    alone = np.exp(costs.min(axis=1, keepdims=True) - costs)
    reused = alone * np.exp(COST_OF_A_NEW_TYPE * is_new)
    shares = reused / reused.sum(axis=1, keepdims=True)
    for _ in range(_ROUNDS_OF_EM):
        in_other_uses = (shares.sum(axis=0) - shares - _USES_OF_A_COINCIDENCE).clip(0)
        shares = alone + reused * in_other_uses
        shares /= shares.sum(axis=1, keepdims=True)
    return shares
