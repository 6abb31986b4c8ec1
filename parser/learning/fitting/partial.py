"""Training from lexical categories alone (Clark and Curran 2006).

The relations that are in nearly every derivation of the categories are taken as true. The
gradient of the likelihood of all derivations that have them is the mean gradient of those
derivations under the model, so each pass trains on one drawn afresh.

Shares are estimated by drawing too. Counting them exactly means splitting the forest by heads,
which without the tagger's scores to prune it takes about a second a sentence.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from parser.forest.cky import VITERBI, Forest, Pruning, build_forest
from parser.forest.sampling import sample_derivations
from parser.grammar.derivation import from_rows
from parser.grammar.tables import Grammar
from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.examples import CATEGORY, IGNORED, Example, Labeller, Partial
from parser.learning.treebank.supertagged import Supertagged
from parser.relations.extractor import Extractor
from parser.relations.scheme import DEPENDENT, HEAD, NAME, SENTENCE
from parser.relations.word_classes import word_class
from parser.search.lattice import Lattice, build_lattice
from parser.text.lemmas import lemma_of

_DRAWS_FOR_SHARES = 200
_DRAWS_FOR_TRAINING = (4, 40)  # more, if none of the first few is consistent
_STEP_BEAMS = (9.0, np.inf)
_EDGES_PER_WORD = 2000


def relation_keys(rows: Ints) -> Ints:
    """One number for each row of a table of relations."""
    wide = rows.astype(np.int64)
    return wide[:, NAME] << 32 | wide[:, HEAD] << 16 | wide[:, DEPENDENT] + 1


class PartialLabeller:
    def __init__(self, grammar: Grammar, tags: list[str]) -> None:
        self._grammar, self._labeller = grammar, Labeller(grammar, tags)
        self._rules, self._extractor = grammar.rule_table(), Extractor(grammar.categories)

    def example(self, sentence: Supertagged, min_share: float, rng: np.random.Generator) -> Example:
        """Its categories, and the relations that they settle if they have a derivation."""
        example = self._labeller.supertagged_example(sentence)
        if len(example.words) < len(sentence.words):
            return example
        tagged = zip(sentence.words, sentence.tags, strict=True)
        classes = np.array([word_class(lemma_of(word, tag), tag) for word, tag in tagged], np.int32)
        found = self.shares(example.labels[:, CATEGORY], classes, _DRAWS_FOR_SHARES, rng)
        if found is None:
            return example
        keys, shares = found
        return replace(example, partial=Partial(classes, keys[shares >= min_share]))

    def shares(
        self, categories: Ints, classes: Ints, draws: int, rng: np.random.Generator
    ) -> tuple[Ints, Floats] | None:
        """Relation keys, each with the share of the categories' derivations that have it."""
        if (categories == IGNORED).any():
            return None
        n_words, n_targets = len(categories), len(self._grammar.unary_targets)
        even = np.zeros((n_words, n_words), np.float32), np.zeros((n_words, n_targets), np.float32)
        lattice = _lattice(categories, *even)
        lattice.unary_costs[:] = 0
        forest, roots = self._forest(lattice, np.inf)
        if not len(roots):
            return None
        relations = self._draw(forest, roots, classes, draws, rng)[2]
        keys, counts = np.unique(relation_keys(relations), return_counts=True)
        return keys, counts / draws

    def labels(
        self, batch: Sequence[Example], attachment: Floats, unary: Floats, rng: np.random.Generator
    ) -> Ints:
        """The batch's labels. A partial example's are of a consistent derivation, drawn afresh."""
        sentences = zip(batch, attachment, unary, strict=True)
        return np.stack([self._completed(*sentence, rng).labels for sentence in sentences])

    def _completed(
        self, example: Example, attachment: Floats, unary: Floats, rng: np.random.Generator
    ) -> Example:
        if example.partial is None:
            return example
        classes, required = example.partial
        lattice = _lattice(example.labels[:, CATEGORY], attachment, unary)
        forests = map(partial(self._forest, lattice), _STEP_BEAMS)
        for forest, roots in (found for found in forests if len(found[1])):
            for draws in _DRAWS_FOR_TRAINING:
                nodes, offsets, relations = self._draw(forest, roots, classes, draws, rng)
                is_required = np.isin(relation_keys(relations), required)
                met = np.bincount(relations[is_required, SENTENCE], minlength=draws)
                for number in np.flatnonzero(met == len(required))[:1]:
                    rows = nodes[offsets[number] : offsets[number + 1]].tolist()
                    [derivation] = from_rows(rows, self._grammar.categories)
                    return self._labeller.with_derivation(example, derivation)
        return example

    def _forest(self, lattice: Lattice, step_beam: float) -> tuple[Forest, Ints]:
        pruning = Pruning(np.inf, step_beam, np.inf, 0, VITERBI)
        budget = _EDGES_PER_WORD * (len(lattice.counts) + 20)
        return build_forest(self._rules, lattice, pruning, budget)[:2]

    def _draw(
        self, forest: Forest, roots: Ints, classes: Ints, draws: int, rng: np.random.Generator
    ) -> tuple[Ints, Ints, Ints]:
        """Nodes, their offsets, and their relations."""
        nodes, offsets = sample_derivations(forest, roots, self._rules, draws, rng.integers(2**31))
        tokens = np.tile(classes, draws), len(classes) * np.arange(draws + 1)
        return nodes, offsets, self._extractor.relations(nodes, offsets, *tokens)


def _lattice(categories: Ints, attachment: Floats, unary: Floats) -> Lattice:
    logits = np.zeros((len(categories), 1), np.float32), attachment, unary, 0 * attachment
    lattice = build_lattice(*(np.ascontiguousarray(a, np.float32) for a in logits), 1.0, 1)
    lattice.categories[:, 0] = categories
    return lattice
