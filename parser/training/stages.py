"""The stages of a training run. Each resumes from its own checkpoint."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import torch

from parser.training.examples import Example
from parser.training.gold import Gold
from parser.training.network import SmallNetwork
from parser.training.optimization import Schedule, fit
from parser.training.silver import Voters, silver_examples
from parser.training.teacher import Teacher
from parser.training.vectors import vocabulary_with_vectors

_UNITS = 192
_TEACHER_EPOCHS, _STUDENT_EPOCHS = 6, 3
_TEACHERS_VOTE = 0.6  # the small network has the rest; they make different mistakes


@dataclass(frozen=True)
class Stages:
    gold: Gold
    folder: Path
    report: Callable[[str], None]

    def small_network(self, vectors: Path | None, epochs: int) -> SmallNetwork:
        words = (word for examples in self.gold.examples for e in examples for word in e.words)
        vocabulary = vocabulary_with_vectors(words, vectors)
        torch.manual_seed(0)
        network = SmallNetwork(self.gold.grammar, len(self.gold.tags), *vocabulary, _UNITS)
        schedule = Schedule(self.gold.epochs(epochs, random.Random(0)), 4e-3, 0, 900)
        fit(network, schedule, self.folder / "small.npz", self._stage("tagger"))
        return network

    def teacher(self, transformer: Path) -> Teacher:
        torch.manual_seed(0)
        network = Teacher(transformer, self.gold.grammar, len(self.gold.tags))
        schedule = Schedule(self.gold.epochs(_TEACHER_EPOCHS, random.Random(0)), 2e-3, 3e-4, 900)
        fit(network, schedule, self.folder / "teacher.npz", self._stage("teacher"))
        return network

    def voters(self, teacher: Teacher, small: SmallNetwork) -> Voters:
        return (teacher, _TEACHERS_VOTE), (small, 1 - _TEACHERS_VOTE)

    def silver(self, voters: Voters, texts: Iterable[str], n_words: int) -> list[Example]:
        return silver_examples(
            texts, n_words, voters, self.gold, self.folder, self._stage("corpus")
        )

    def distil(self, student: SmallNetwork, silver: list[Example]) -> None:
        """Go on training the small network, on parsed text and gold together."""
        gold = self.gold.epochs(2 * _STUDENT_EPOCHS, random.Random(1))
        epochs = [silver + gold[2 * n] + gold[2 * n + 1] for n in range(_STUDENT_EPOCHS)]
        student.dropout = 0.1  # there is now too much data to overfit
        schedule = Schedule(epochs, 2.5e-3, 0, 1800)
        fit(student, schedule, self.folder / "student.npz", self._stage("student"))

    def polish(self, student: SmallNetwork) -> None:
        """End on gold alone, gently, which corrects some of what the teacher got wrong."""
        student.dropout = 0.2
        schedule = Schedule(
            self.gold.epochs(_STUDENT_EPOCHS, random.Random(2))[-1:] * 2, 8e-4, 0, 1500
        )
        fit(student, schedule, self.folder / "polished.npz", self._stage("gold again"))

    def _stage(self, name: str) -> Callable[[str], None]:
        return lambda message: self.report(f"{name}: {message}")
