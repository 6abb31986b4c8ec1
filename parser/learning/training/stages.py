"""The stages of a training run. Each resumes from its own checkpoint."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import torch

from parser.learning.fitting.examples import Example
from parser.learning.training.gold import Gold
from parser.learning.training.network import Sizes, SmallNetwork
from parser.learning.training.optimization import Schedule, fit
from parser.learning.training.silver import Lessons
from parser.learning.training.teacher import Teacher
from parser.learning.training.vectors import vocabulary_with_vectors
from parser.names.labels import n_labels

TEACHER = "teacher.npz"
_TEACHER_EPOCHS = 3
_TEACHER_WORDS_PER_FILE_OF_NAMES = 150_000  # it needs few, and a large file would set the style
_ENCODER_RATE_TIMES_WIDTH = 0.077
_SPREAD_OF_WORD_VECTORS = 0.3
_REPEATS_OF_RARE_CONSTRUCTIONS = 2


@dataclass(frozen=True)
class Stages:
    gold: Gold
    folder: Path
    report: Callable[[str], None]

    def from_gold(self, vectors: Path | None, epochs: int) -> SmallNetwork:
        rng = random.Random(0)
        passes = self.gold.epochs(epochs, rng)
        self.gold.add_names(passes, epochs, rng)
        network = self._small_network([*self.gold.examples, *self.gold.named], vectors)
        schedule = Schedule(passes, 4e-3, 0, 1500, muon_rate=4e-3)
        fit(network, schedule, self.folder / f"small-{epochs}.npz", self._stage("tagger"))
        return network

    def teacher(self, transformer: str) -> Teacher:
        torch.manual_seed(0)
        gold = self.gold
        network = Teacher(transformer, gold.grammar, len(gold.tags), n_labels(len(gold.name_types)))
        rng = random.Random(0)
        passes = gold.epochs(_TEACHER_EPOCHS, rng, share_with_penn=1 / _TEACHER_EPOCHS)
        gold.add_names(passes[1:], 1, rng, _TEACHER_WORDS_PER_FILE_OF_NAMES)
        schedule = Schedule(passes, 1.5e-3, _ENCODER_RATE_TIMES_WIDTH / network.width, 900)
        fit(network, schedule, self.folder / TEACHER, self._stage("teacher"))
        return network

    def from_teacher(
        self,
        teacher: Teacher,
        texts: Iterable[str],
        n_words: int,
        vectors: Path | None,
        epochs: int,
    ) -> SmallNetwork:
        """Distils the teacher. Each epoch has its text once, and the gold twice."""
        lessons = Lessons(teacher, self.gold, self.folder, self._stage("corpus"))
        gold, silver = lessons.for_gold(), lessons.for_texts(texts, n_words)
        network = self._small_network([*gold.examples, *gold.named, silver], vectors)
        learned = network.learned.weight.data
        start = teacher.word_vectors(network.words[1 : len(learned)], learned.shape[1])
        learned[1:] = _SPREAD_OF_WORD_VECTORS * start
        network.dropout = 0.1  # there is too much data to overfit
        rng = random.Random(1)
        halves = gold.epochs(2 * epochs, rng)
        gold.add_names(halves, epochs, rng)
        silver += self.gold.made_up * _REPEATS_OF_RARE_CONSTRUCTIONS
        passes = [silver + halves[2 * n] + halves[2 * n + 1] for n in range(epochs)]
        checkpoint = self.folder / f"student-{epochs}-{n_words}.npz"
        fit(
            network,
            Schedule(passes, 3e-3, 0, 3600, muon_rate=5e-3),
            checkpoint,
            self._stage("student"),
        )
        return network

    def _small_network(
        self, parts: Sequence[Sequence[Example]], vectors: Path | None
    ) -> SmallNetwork:
        words = (word for examples in parts for example in examples for word in example.words)
        vocabulary, gold = vocabulary_with_vectors(words, vectors), self.gold
        torch.manual_seed(0)
        n_names = n_labels(len(gold.name_types))
        return SmallNetwork(gold.grammar, len(gold.tags), *vocabulary, Sizes(), n_names)

    def _stage(self, name: str) -> Callable[[str], None]:
        return lambda message: self.report(f"{name}: {message}")
