"""The stages of retraining. Each writes a whole model, and is skipped if it finds one there."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parser.grammar.category import Category
from parser.model import MANIFEST, Model
from parser.names.iob import NameFile
from parser.pipeline import Parser
from parser.pruning.tables import PruningTables
from parser.retraining.extension import with_categories
from parser.retraining.lessons import as_gold
from parser.retraining.names import with_names
from parser.retraining.narrowing import find_bottleneck
from parser.retraining.refitting import refit
from parser.retraining.rehearsal import rehearsal_sentences
from parser.retraining.settings import RetrainSettings
from parser.training.draft import Draft
from parser.training.estimators import HERE, Spread
from parser.training.examples import Example

_REHEARSED_WORDS = 25_000
_SENTENCES_FOR_CALIBRATION, _SENTENCES_FOR_NARROWING = 300, 2000
_SENTENCES_REHEARSED = 800  # of the raw text
_HEADROOM = 1.1  # for text that the calibration did not see


class Trust(NamedTuple):
    """How far a kind of lesson may move the model.

    Keeping only a share of the change keeps most of a gain, and undoes most forgetting.
    """

    of_maxent: float
    of_online_updates: float  # these stop just past an error, so less than all would not mend it
    of_fine_tuning: float
    rehearses_text: bool = False

    def share_for(self, settings: RetrainSettings) -> float:
        if settings.full:
            return self.of_fine_tuning
        return self.of_maxent if settings.estimator == "maxent" else self.of_online_updates


ANNOTATION = Trust(0.9, 1.0, 0.6)
CONSTRAINTS = Trust(
    0.9, 1.0, 0.6, rehearses_text=True
)  # they say nothing of the rest of the domain
OWN_PARSES = Trust(0.3, 0.3, 0.3)


class Stages:
    def __init__(
        self,
        original: Model,
        folder: Path,
        text: list[list[str]],
        settings: RetrainSettings,
        report: Callable[[str], None],
        spread: Spread = HERE,
    ) -> None:
        self._spread = spread
        self._folder, self._text, self._settings, self._report = folder, text, settings, report
        self._original, self._n_known = original, original.grammar().n_lexical
        self._rehearsal = list(rehearsal_sentences(_REHEARSED_WORDS, settings.seed))

    def start(self, categories: Sequence[Category], record: dict[str, object]) -> Path:
        """The model at its full width, with any new categories, and `record` in its history."""

        def extended() -> Draft:
            draft = with_categories(Draft.of(self._original), categories)
            if added := draft.grammar.lexical[self._n_known :]:
                self._report(f"New categories: {' '.join(map(str, added))}")
            history = [*draft.description.get("retraining", []), record]
            return replace(draft, description=draft.description | {"retraining": history})

        return self._stage("start", extended)

    def learn(
        self, name: str, source: Path, lessons: Callable[[], list[Example]], trust: Trust
    ) -> Path:
        def trained() -> Draft:
            draft, examples = Draft.of(Model.open(source)), lessons()
            if not examples:
                return draft
            n_words = sum(len(example.words) for example in examples)
            self._report(f"{name}: learning from {len(examples):,} sentences, {n_words:,} words")
            held = self._rehearsal + self._text[:_SENTENCES_REHEARSED] * trust.rehearses_text
            rehearsal = [replace(Example.unlabelled(words), is_rehearsal=True) for words in held]
            share = trust.share_for(self._settings)
            fitted = self._fit(name, draft, examples, rehearsal)
            blended, new = draft.towards(fitted, share), slice(self._n_known, draft.outputs[0])
            for layer in "labels.weight", "labels.bias":  # a new category has nothing to forget
                blended.weights[layer][new] = fitted.weights[layer][new]
            return blended

        return self._stage(name, trained)

    def _fit(
        self, name: str, draft: Draft, examples: list[Example], rehearsal: list[Example]
    ) -> Draft:
        seed = self._settings.seed
        if not self._settings.full:
            return refit(
                draft,
                examples,
                rehearsal,
                self._settings.estimator,
                np.random.default_rng(seed),
                self._spread,
            )
        from parser.retraining.fine_tuning import fine_tune

        checkpoint = self._path(name).with_suffix(".npz")
        return fine_tune(draft, examples, rehearsal, seed, checkpoint, self._report)

    def learn_names(self, source: Path, files: Sequence[NameFile]) -> Path:
        def taught() -> Draft:
            self._report(f"Learning names from {sum(len(f.sentences) for f in files):,} sentences")
            return with_names(Draft.of(Model.open(source)), files, self._rehearsal)

        return self._stage("names", taught)

    def prune(self, source: Path) -> Path:
        """With the tag dictionary and the pruning tags learned from its parses of the text."""

        def pruned() -> Draft:
            self._report("Learning the tag dictionary and the pruning tags")
            draft = Draft.of(Model.open(source))
            parsed = list(map(as_gold, Parser(source).parse_tokenized(self._text)))
            tables = PruningTables.learn(parsed)
            tables = draft.tables.updated(tables) if draft.tables else tables
            return replace(draft.with_levels(parsed), tables=tables)

        return self._stage("pruned", pruned)

    def narrow(self, source: Path) -> Path:
        draft, folder = Draft.of(Model.open(source)), self._path("narrow")
        sample = self._text[:_SENTENCES_FOR_NARROWING] + self._rehearsal
        draft.write(folder, self._largest_hidden(draft), find_bottleneck(draft, sample))
        return folder

    def _stage(self, name: str, make: Callable[[], Draft]) -> Path:
        if not (self._path(name) / MANIFEST).exists():
            draft = make()
            draft.write(self._path(name), self._largest_hidden(draft))
        return self._path(name)

    def _path(self, name: str) -> Path:
        return self._folder / name.lower().replace(",", "").replace(" ", "-")

    def _largest_hidden(self, draft: Draft) -> float:
        size = _SENTENCES_FOR_CALIBRATION
        return _HEADROOM * draft.largest_hidden(self._text[:size] + self._rehearsal[:size])
