"""Soft targets from the forest: how likely each decision is, given that the whole must parse."""

from collections.abc import Sequence

import numpy as np

from parser.forest.decoding import Decoder
from parser.forest.marginals import SHARE, add_decisions, edge_scores
from parser.learning.fitting.examples import CATEGORY, GOVERNOR, HEAD, SoftTargets
from parser.model import Model
from parser.passes.first_pass import Analyser
from parser.search.lattice import Lattice
from parser.settings import Settings

_TEMPERATURE = 1.5


class ForestTargets:
    def __init__(self, model: Model) -> None:
        self._analyser = analyser = Analyser(model, Settings())
        self._decoder = Decoder(analyser.rules, analyser.extractor, Settings())

    def targets(self, text: Sequence[list[str]]) -> list[SoftTargets | None]:
        """Each sentence's soft targets, or None if no derivation spans it."""
        lattices = self._analyser.analyse(text, np.ones(len(text), bool)).lattices
        return [self._of(lattices[n]) if n in lattices else None for n in range(len(text))]

    def _of(self, lattice: Lattice) -> SoftTargets | None:
        if (found := self._decoder.likely_edges(lattice)) is None:
            return None
        forest, roots, edges = found
        n_words, grammar = len(lattice.counts), self._analyser.grammar
        widths = grammar.n_lexical, n_words, len(grammar.unary_targets), n_words
        category, attachment, unary, governor = arrays = [np.zeros((n_words, n)) for n in widths]
        shares = edge_scores(forest, roots, edges, _TEMPERATURE)[:, SHARE]
        add_decisions(forest, self._analyser.rules, edges, shares, *arrays)
        columns = {CATEGORY: category, HEAD: attachment, GOVERNOR: governor.clip(0)}
        return SoftTargets.of(columns, unary.clip(0, 1))
