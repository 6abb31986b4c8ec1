"""A model before and after retraining, side by side."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from parser.learning.evaluation.evaluate import score_relations
from parser.learning.evaluation.tally import Tally, percent
from parser.learning.retraining.annotation import Annotation
from parser.pipeline import Parser
from parser.result import Parse

_TIMINGS = 3


class Measure(NamedTuple):
    data: str
    name: str
    before: float
    after: float


@dataclass(frozen=True)
class Retrained:
    """The outcome of retraining.

    `measures` are of the new weights, even if `kept_old_weights` says that they were dropped.
    """

    measures: list[Measure]
    kept_old_weights: bool


class Comparison:
    """Measures new models against the one `before`.

    `dev` has annotation by name, and `text` is raw text that was not trained on.
    """

    def __init__(self, before: Path, dev: dict[str, Annotation], text: list[list[str]]) -> None:
        self._before, self._dev, self._text = Parser(before), dev, text
        self._scores = {name: _scores(self._before, annotation) for name, annotation in dev.items()}

    def accuracy(self, after: Path) -> tuple[list[Measure], bool]:
        """Its scores, and whether it is worse on any of the data, by F1 where there are trees."""
        parser, measures, is_worse = Parser(after), [], False
        for data, annotation in self._dev.items():
            scores, old = _scores(parser, annotation), self._scores[data]
            data_measures = [
                Measure(data, name, old[name], score) for name, score in scores.items()
            ]
            is_worse |= data_measures[0].after < data_measures[0].before
            measures += data_measures
        return measures, is_worse

    def behaviour(self, after: Path) -> Iterator[Measure]:
        parsers = self._before, Parser(after)
        texts = {name: annotation.sentences for name, annotation in self._dev.items()}
        if self._text:
            texts["raw text"] = self._text
            old, new = (list(parser.parse_tokenized(self._text)) for parser in parsers)
            yield Measure("raw text", "agreement with the old model", 100.0, _agreement(old, new))
            spanning = (
                percent(sum(p.is_spanning for p in parses), len(parses)) for parses in (old, new)
            )
            yield Measure("raw text", "coverage", *spanning)
        for data, sentences in texts.items():
            # Taking turns, so that other work on the machine slows both alike.
            speeds = [
                [tokens_a_second(parser, sentences) for parser in parsers] for _ in range(_TIMINGS)
            ]
            yield Measure(data, "tokens a second", *map(max, zip(*speeds, strict=True)))


def _scores(parser: Parser, dev: Annotation) -> dict[str, float]:
    parses, scores = list(parser.parse_tokenized(dev.sentences)), {}
    if dev.trees:
        scores["F1"] = score_relations(dev.trees, [parse.relations for parse in parses])["all"].f1
    is_right = [
        token.category == category
        for parse, categories in zip(parses, dev.category_sequences(), strict=True)
        for token, category in zip(parse.tokens, categories, strict=False)
    ]
    return scores | {"supertag accuracy": percent(sum(is_right), len(is_right))}


def _agreement(old: Sequence[Parse], new: Sequence[Parse]) -> float:
    tally = Tally()
    for one, other in zip(old, new, strict=True):
        shared = set(one.relations) & set(other.relations)
        tally.add(len(shared), len(other.relations), len(one.relations))
    return tally.f1


def tokens_a_second(parser: Parser, sentences: list[list[str]]) -> int:
    started = time.perf_counter()
    parser.parse_to_columns(sentences)
    return round(sum(map(len, sentences)) / (time.perf_counter() - started))
