"""The steps of retraining. Each writes a whole model, and is skipped if it finds one there."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parser.grammar.category import Category
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.estimators import HERE, Spread
from parser.learning.fitting.examples import Example
from parser.learning.retraining.extension import with_categories
from parser.learning.retraining.fine_tuning import Tuning, fine_tune
from parser.learning.retraining.lessons import as_gold
from parser.learning.retraining.names import with_names
from parser.learning.retraining.narrowing import find_bottleneck
from parser.learning.retraining.refitting import refit
from parser.learning.retraining.rehearsal import rehearsal_sentences
from parser.learning.retraining.settings import RetrainSettings
from parser.learning.retraining.vocabulary import Thesaurus, with_words
from parser.learning.treebank.iob import NameFile
from parser.model import MANIFEST, Model
from parser.pipeline import Parser
from parser.pruning.tables import PruningTables

_REHEARSED_WORDS, _REHEARSAL_FOR_EACH_WORD = 25_000, 0.6
_SENTENCES_FOR_CALIBRATION, _SENTENCES_FOR_NARROWING = 300, 2000
_SENTENCES_REHEARSED = 800  # of the raw text
_HEADROOM = 1.1  # for text that the calibration did not see


class Trust(NamedTuple):
    """How far a kind of lesson may move the model.

    Keeping only a share of the change keeps most of a gain, and undoes most forgetting. A model
    that a teacher taught has its own tuning: its own parses are a worse teacher, and at the usual
    rate it forgets more than they teach.
    """

    of_maxent: float
    of_online_updates: float  # these stop just past an error, so less than all would not mend it
    of_fine_tuning: float
    tuning: Tuning
    tuning_if_distilled: Tuning | None = None
    rehearses_text: bool = False

    def tuning_for(self, draft: Draft) -> Tuning:
        is_distilled = draft.description.get("training", {}).get("teacher")
        return (
            self.tuning_if_distilled if is_distilled and self.tuning_if_distilled else self.tuning
        )

    def share_for(self, estimator: str | None) -> float:
        if estimator is None:
            return self.of_fine_tuning
        return self.of_maxent if estimator == "maxent" else self.of_online_updates


ANNOTATION = Trust(0.9, 1.0, 0.6, Tuning(1.5e-3, 0.2, 130_000))
# Constraints say nothing of the rest of the domain.
CONSTRAINTS = Trust(
    0.9, 1.0, 0.6, Tuning(5e-4, 0.1, 50_000), Tuning(1e-4, 0.1, 50_000), rehearses_text=True
)
# It is the dropout that teaches: the tagger must reach its own best answers with less to go on.
OWN_PARSES = Trust(0.3, 0.3, 0.6, Tuning(1.5e-3, 0.3, 0), Tuning(3e-4, 0.1, 0))


class Steps:
    def __init__(
        self,
        original: Model,
        folder: Path,
        text: list[list[str]],
        settings: RetrainSettings,
        report: Callable[[str], None],
        spread: Spread = HERE,
    ) -> None:
        self._spread, self._estimator = spread, settings.estimator
        if settings.full or spread is not HERE:  # only the estimators can be spread
            self._estimator = None if settings.full else settings.estimator or "maxent"
        self._folder, self._text, self._settings, self._report = folder, text, settings, report
        self._original, self._n_known = original, original.grammar().n_lexical
        self._rehearsal = list(rehearsal_sentences(_REHEARSED_WORDS, settings.seed))

    def start(
        self, categories: Sequence[Category], thesaurus: Thesaurus, record: dict[str, object]
    ) -> Path:
        """The model at full width, with new categories and words, and `record` in its history."""

        def extended() -> Draft:
            draft = with_categories(Draft.of(self._original), categories)
            if added := draft.grammar.lexical[self._n_known :]:
                self._report(f"New categories: {' '.join(map(str, added))}")
            if self._estimator is None or thesaurus:
                parses = Parser(self._original.folder).parse_tokenized(self._text)
                draft = with_words(draft, parses, thesaurus)
            history = [*draft.description.get("retraining", []), record]
            return replace(draft, description=draft.description | {"retraining": history})

        return self._step("start", extended)

    def learn(
        self,
        name: str,
        source: Path,
        lessons: Callable[[], list[Example]],
        trust: Trust,
    ) -> Path:
        def trained() -> Draft:
            draft, examples = Draft.of(Model.open(source)), lessons()
            if not examples:
                return draft
            n_words = sum(len(example.words) for example in examples)
            self._report(f"{name}: learning from {len(examples):,} sentences, {n_words:,} words")
            fitted = self._fit(draft, examples, trust)
            blended = draft.towards(fitted, trust.share_for(self._estimator))
            new = slice(self._n_known, draft.outputs[0])
            for layer in "labels.weight", "labels.bias":  # a new category has nothing to forget
                blended.weights[layer][new] = fitted.weights[layer][new]
            return blended

        return self._step(name, trained)

    def _fit(self, draft: Draft, examples: list[Example], trust: Trust) -> Draft:
        seed, n_words, tuning = self._settings.seed, _REHEARSED_WORDS, trust.tuning_for(draft)
        if self._estimator is None:
            seen = tuning.epochs(examples) * sum(len(example.words) for example in examples)
            n_words = max(n_words, round(_REHEARSAL_FOR_EACH_WORD * seen))
        held = chain(
            rehearsal_sentences(n_words, seed),
            self._text[:_SENTENCES_REHEARSED] * trust.rehearses_text,
        )
        rehearsal = [replace(Example.unlabelled(words), is_rehearsal=True) for words in held]
        if self._estimator is None:
            return fine_tune(draft, examples, rehearsal, tuning, seed, self._report)
        rng = np.random.default_rng(seed)
        return refit(draft, examples, rehearsal, self._estimator, rng, self._spread)

    def learn_names(self, source: Path, files: Sequence[NameFile]) -> Path:
        def taught() -> Draft:
            self._report(f"Learning names from {sum(len(f.sentences) for f in files):,} sentences")
            return with_names(Draft.of(Model.open(source)), files, self._rehearsal)

        return self._step("names", taught)

    def prune(self, source: Path) -> Path:
        """The model with a tag dictionary and pruning tags learned from its parses of the text."""

        def pruned() -> Draft:
            self._report("Learning the tag dictionary and the pruning tags")
            draft = Draft.of(Model.open(source))
            parsed = list(map(as_gold, Parser(source).parse_tokenized(self._text)))
            tables = PruningTables.learn(parsed)
            tables = draft.tables.updated(tables) if draft.tables else tables
            return replace(draft.with_levels(parsed), tables=tables)

        return self._step("pruned", pruned)

    def narrow(self, source: Path) -> Path:
        draft, folder = Draft.of(Model.open(source)), self._path("narrow")
        sample = self._text[:_SENTENCES_FOR_NARROWING] + self._rehearsal
        draft.write(folder, self._largest_hidden(draft), find_bottleneck(draft, sample))
        return folder

    def _step(self, name: str, make: Callable[[], Draft]) -> Path:
        if not (self._path(name) / MANIFEST).exists():
            draft = make()
            draft.write(self._path(name), self._largest_hidden(draft))
        return self._path(name)

    def _path(self, name: str) -> Path:
        return self._folder / name.lower().replace(",", "").replace(" ", "-")

    def _largest_hidden(self, draft: Draft) -> float:
        size = _SENTENCES_FOR_CALIBRATION
        return _HEADROOM * draft.largest_hidden(self._text[:size] + self._rehearsal[:size])
