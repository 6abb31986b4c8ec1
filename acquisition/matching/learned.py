"""A relation that was learned from seeds, and its matches."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass
from functools import cached_property
from hashlib import blake2b
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from acquisition.matching.classifier import Classifier, Signature
from acquisition.matching.match import Match
from acquisition.matching.matches import LEAST_CONFIDENCE, as_match
from acquisition.matching.statements import SHORT_DOCUMENT, Statements
from acquisition.reading.graph import PlacedGraph

_OF_FURTHER_EVIDENCE = 0.3  # too little to add to a fact, whose best match already counts it
_BEHIND_THE_BEST = 1.5  # logits


class Record(NamedTuple):
    """A pattern's distinct seeds, its mean confidence on them, and the round that found it."""

    support: int
    precision: float
    round: int = 1


@dataclass(frozen=True)
class LearnedRelation:
    """`classifier` scores sentences, and `judge` a document's statements by their signs.

    Its last weight is the bias. No confidence is above `ceiling`.
    """

    classifier: Classifier
    judge: Any
    ceiling: float
    patterns: Mapping[str, Record]

    @property
    def signature(self) -> Signature:
        return self.classifier.pairing.signatures[0]

    @cached_property
    def digest(self) -> str:
        classes = self.classifier.pairing.classes
        parts = (
            self.classifier.digest,
            self.judge.tolist(),
            self.ceiling,
            classes and astuple(classes),
        )
        described = json.dumps(parts, default=sorted, sort_keys=True)
        return blake2b(described.encode(), digest_size=8).hexdigest()

    def matches(self, graphs: Iterable[PlacedGraph]) -> Iterator[Match]:
        parts = (list(part) for _, part in groupby(graphs, lambda placed: placed.part))
        documents = ((part, len(part) <= SHORT_DOCUMENT) for part in parts)
        found = Statements.of(self.classifier.pairing, documents, self.classifier.index)
        weights = self.classifier.weights[:, 0]
        logits = found.matrix @ weights + weights[0]
        best, signs = found.signs(logits)
        chances = np.minimum(expit(signs @ self.judge[:-1] + self.judge[-1]), self.ceiling)
        confidences = chances[found.owners] * found.ceilings
        is_further = best[found.owners] != np.arange(len(logits))
        confidences[is_further] = confidences[is_further].clip(max=_OF_FURTHER_EVIDENCE)
        is_telling = logits >= logits[best][found.owners] - _BEHIND_THE_BEST
        for row in np.flatnonzero(is_telling & (confidences >= LEAST_CONFIDENCE)).tolist():
            pair, document = found.pair(row)
            confidence = float(np.float32(confidences[row]))
            for way in (pair, pair.reversed()) if self.signature.is_symmetric else (pair,):
                yield as_match(way, way.pattern, self.signature, confidence, document)
