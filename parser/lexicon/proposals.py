"""Ranks the categories that chart inference finds for a word, over all its sentences."""

import math
import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from parser.arrays import Floats
from parser.grammar.category import Category
from parser.lexicon.chart import Cell
from parser.lexicon.evidence import Witness
from parser.model import EMBEDDINGS, Model
from parser.tagger.embedding import Embedder
from parser.tagger.features import normal_form

_LONGEST_SENTENCE = 40
_ROUNDS_OF_EM, _WEIGHT_OF_THE_PRIOR = 20, 1.0


class Proposal(NamedTuple):
    """`probability` is the category's share of the word's uses; `example` shows it best."""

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

    def unknown(self, words: Iterable[str]) -> list[str]:
        """Those that are not in the model's vocabulary."""
        vocabulary = set(Embedder(self._model.arrays(EMBEDDINGS)).words)
        return [word for word in words if normal_form(word) not in vocabulary]

    def propose(self, word: str, sentences: Iterable[Sequence[str]]) -> list[Proposal]:
        """Best first, from the word's first use in each tokenised sentence of up to 40 tokens."""
        usable = [list(s) for s in sentences if word in s and len(s) <= _LONGEST_SENTENCE]
        uses = [(words, cell) for words in usable if (cell := self._costs(words, word))]
        categories = list(dict.fromkeys(category for _, cell in uses for category in cell))
        if not categories:
            return []
        table = np.array([[cell.get(c, math.inf) for c in categories] for _, cell in uses])
        shares = _shares(np.exp(table.min(axis=1, keepdims=True) - table))
        lexical = set(self._witness.grammar.lexical)
        proposals = (
            Proposal(category, float(own.mean()), category not in lexical, uses[own.argmax()][0])
            for category, own in zip(categories, shares.T, strict=True)
        )
        return sorted(proposals, key=lambda proposal: -proposal.probability)

    def _costs(self, words: list[str], word: str) -> Cell:
        witness, gap = self._witness, words.index(word)
        evidence, guesses = witness.read(words, gap)
        return witness.with_prior(witness.inference.categories_for(evidence, gap), guesses)


def _shares(likelihoods: Floats) -> Floats:
    """[use, category]. EM lets a category that explains many uses win the doubtful ones too."""
    shares = likelihoods / likelihoods.sum(axis=1, keepdims=True)
    for _ in range(_ROUNDS_OF_EM):
        in_other_uses = (shares.sum(axis=0) - shares).clip(0)
        shares = likelihoods * (_WEIGHT_OF_THE_PRIOR + in_other_uses)
        shares /= shares.sum(axis=1, keepdims=True)
    return shares
