"""Feeds the classifier's choices back, so that each sentence ends with one consistent parse."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from coordination.candidates import Choices, are_among, conjuncts_in
from coordination.classifier import Classifier
from coordination.features import FEATURES, feature_table
from parser import Columns, Conjuncts, Parse, Parser, Sentence
from similarity import Neighbours


class Choice(NamedTuple):
    """One candidate pair of conjuncts, with the classifier's probability for it."""

    sentence: int
    coordinator: int
    conjuncts: tuple[int, int]
    probability: float
    is_chosen: bool
    features: dict[str, float]


class Reranker:
    """Parses with a second opinion on each doubtful coordination.

    `neighbours` is a thesaurus in place of the shipped one.
    """

    def __init__(
        self,
        parser: Parser,
        neighbours: Neighbours | None = None,
        classifier: Classifier | None = None,
    ) -> None:
        self._parser, self._neighbours = parser, neighbours or Neighbours.shipped()
        self._classifier = classifier or Classifier.load()

    def parse_sentences(self, sentences: Sequence[Sentence]) -> Iterator[Parse]:
        columns = self.parse_to_columns([sentence.tokens for sentence in sentences])
        return self._parser.parses_of(sentences, columns)

    def parse_to_columns(self, sentences: Sequence[Sequence[str]]) -> Columns:
        return self._parser.parse_with_judge(sentences, self.judge)

    def judge(self, columns: Columns, conjuncts: Conjuncts) -> np.ndarray:
        """Each candidate's probability, as `Parser.parse_with_judge` asks for it."""
        return self._judged(columns, conjuncts)[0]

    def explain(self, sentences: Sequence[Sequence[str]]) -> tuple[Columns, list[Choice]]:
        """The chosen parses, and the candidates of each coordination that was in doubt."""
        seen: list[tuple[Conjuncts, np.ndarray, np.ndarray]] = []

        def judge(columns: Columns, conjuncts: Conjuncts) -> np.ndarray:
            seen.append((conjuncts, *self._judged(columns, conjuncts)))
            return seen[-1][1]

        chosen = self._parser.parse_with_judge(sentences, judge)
        return chosen, [choice for judged in seen for choice in _choices(chosen, *judged)]

    def _judged(self, columns: Columns, conjuncts: Conjuncts) -> tuple[np.ndarray, np.ndarray]:
        """Each pair's probability and features."""
        choices = Choices(conjuncts)
        table = feature_table(columns, conjuncts, choices, self._neighbours)
        probabilities = self._classifier.probabilities(table, choices.starts)
        return probabilities[choices.is_pair], table[choices.is_pair]


def _choices(
    chosen: Columns, conjuncts: Conjuncts, probabilities: np.ndarray, table: np.ndarray
) -> Iterator[Choice]:
    is_chosen = are_among(conjuncts, conjuncts_in(chosen))
    columns = *conjuncts[:3], probabilities, is_chosen, table
    for sentence, coordinator, words, probability, is_in, row in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        features = dict(zip(FEATURES, row, strict=True))
        yield Choice(sentence, coordinator, tuple(words), probability, is_in, features)
