"""Applies the pruning that the settings ask for."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from parser.constraints import Constraints
from parser.errors import InputError
from parser.grammar.tables import Grammar
from parser.kernels.arrays import Ints
from parser.model import PRUNING, Model
from parser.pruning.levels import HIGHEST_LEVEL, open_cells
from parser.pruning.rules import with_free_backward_composition, with_seen_rules_only
from parser.pruning.tables import NGRAM_LENGTHS, PruningTables
from parser.search.lattice import Limits
from parser.settings import Settings
from parser.tagger.scores import Scores

_ANY_CATEGORY = 0  # this row of `Limits.allowed` is followed by one for each single category


class Pruner:
    def __init__(self, model: Model, grammar: Grammar, settings: Settings) -> None:
        self._model, self._grammar, self._settings = model, grammar, settings
        self._is_active = settings.tag_dictionary or settings.ngrams or settings.cell_pruning
        if (self._is_active or settings.seen_rules) and not model.has(PRUNING):
            raise InputError(
                f"{model.folder}: this model has no pruning tables; `acquire retrain` adds them"
            )
        self._number = {category.text: n for n, category in enumerate(grammar.lexical)}

    def searched_grammar(self) -> Grammar:
        grammar = self._grammar
        if self._settings.seen_rules:
            grammar = with_seen_rules_only(grammar, self._tables.seen_rules)
        is_free = self._settings.free_backward_composition
        return with_free_backward_composition(grammar) if is_free else grammar

    def limits(self, words: Sequence[str], batch: Ints, scores: Scores) -> Limits | None:
        """What is left of a batch, [sentence, word] in `words`; None if nothing is pruned."""
        if not self._is_active:
            return None
        settings, (n_sentences, n_words) = self._settings, batch.shape
        sentences = [[words[code] for code in codes] for codes in batch.tolist()]
        row_of, allowed = self._dictionary
        rows = np.array([[row_of.get(word, _ANY_CATEGORY) for word in s] for s in sentences])
        if settings.cell_pruning and scores.levels is not None:
            highest = HIGHEST_LEVEL if settings.cell_pruning == "level" else 1
            is_open = open_cells(scores.levels, highest, settings.cell_threshold)
        else:
            is_open = np.ones((n_sentences, n_words + 1, n_words + 1), bool)
        for number, sentence in enumerate(sentences if settings.ngrams else ()):
            self._fix_ngrams(sentence, rows[number], is_open[number])
        return Limits(allowed, rows, is_open)

    @cached_property
    def _tables(self) -> PruningTables:
        return PruningTables.from_bytes(self._model.read(PRUNING))

    @cached_property
    def _dictionary(self) -> tuple[dict[str, int], Ints]:
        entries = self._tables.dictionary if self._settings.tag_dictionary else {}
        n_lexical = len(self._number)
        allowed = np.eye(1 + n_lexical + len(entries), n_lexical, -1, dtype=bool)
        allowed[_ANY_CATEGORY] = True
        row_of = {word: row for row, word in enumerate(entries, 1 + n_lexical)}
        for word, texts in entries.items():
            allowed[row_of[word], [self._number[t] for t in texts if t in self._number]] = True
        return row_of, allowed

    def _fix_ngrams(self, words: list[str], rows: Ints, is_open: Ints) -> None:
        """Fixes known n-grams, from left to right without overlaps (the 2009 report, 5.4)."""
        ngrams, start = self._tables.ngrams, 0
        while start < len(words):
            found = (ngrams.get(" ".join(words[start : start + n])) for n in NGRAM_LENGTHS)
            parse = next(filter(None, found), None)
            end = start + (len(parse.categories) if parse else 1)
            if parse and end <= len(words):  # a token may itself hold a space
                rows[start:end] = [1 + self._number.get(text, -1) for text in parse.categories]
                if parse.is_constituent:
                    Constraints(spans=[(start, end)]).close_cells(is_open)
            start = end
