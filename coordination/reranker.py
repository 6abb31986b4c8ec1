"""Feeds the classifier's choices back, so that each sentence ends with one consistent parse."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from coordination.candidates import alternatives, contested_coordinations
from coordination.classifier import Classifier
from coordination.features import FEATURES, feature_table
from parser import Columns, Parse, Parser, Sentence
from similarity import Neighbours

_PARSERS_SAY = 0.1  # the classifier has seen the parser's probabilities, so they only break ties


class Choice(NamedTuple):
    """One candidate pair of conjuncts, with the classifier's probability for it."""

    sentence: int
    coordinator: int
    conjuncts: tuple[int, int]
    probability: float
    is_chosen: bool
    features: dict[str, float]


class Reranker:
    """`neighbours` is a thesaurus in place of the shipped one."""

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
        return self.explain(sentences)[0]

    def explain(self, sentences: Sequence[Sequence[str]]) -> tuple[Columns, list[Choice]]:
        """The chosen parses, and the candidates of each coordination that was in doubt."""
        columns = alternatives(self._parser, sentences)
        merit, judged = _PARSERS_SAY * columns.scores.astype(float), []
        for coordination in contested_coordinations(columns):
            table = feature_table(coordination, self._neighbours)
            probabilities = self._classifier.probabilities(table).clip(1e-9).tolist()
            # A parse in which the word coordinates nothing counts as the worst candidate.
            floor = math.log(min(probabilities))
            for candidate, row, probability in zip(
                coordination.candidates, table, probabilities, strict=True
            ):
                merit[candidate.parses] += math.log(probability) - floor
                judged.append((coordination, candidate, probability, row))
        order = np.lexsort((-merit, columns.sentences))
        chosen = order[np.searchsorted(columns.sentences, np.arange(len(sentences)))]
        choices = [
            Choice(
                coordination.sentence,
                coordination.coordinator,
                candidate.pair,
                probability,
                chosen[coordination.sentence] in candidate.parses,
                dict(zip(FEATURES, row.tolist(), strict=True)),
            )
            for coordination, candidate, probability, row in judged
        ]
        best = columns.take(chosen)
        best.probabilities.fill(np.nan)  # it is no longer one of the n best
        return best, choices
