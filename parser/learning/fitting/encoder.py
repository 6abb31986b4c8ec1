"""The tagger's frozen encoder, run without PyTorch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.kernels.arrays import Floats
from parser.learning.fitting.layers import with_bias
from parser.learning.fitting.onnx_graph import build_encoder
from parser.tagger.embedding import Embedder
from parser.tagger.runtime import open_session

_WORDS_PER_BATCH = 450


class Encoded(NamedTuple):
    """Sentences of one length; `members` are their numbers. Arrays are [sentence, word, unit]."""

    members: list[int]
    lower: Floats  # the inputs of the second LSTM
    upper: Floats


class Features(NamedTuple):
    """What the output layers read."""

    hidden: Floats
    dependents: Floats
    heads: Floats
    governed: Floats  # these two have no units before version 3
    governors: Floats


class Encoder:
    def __init__(self, embeddings: dict[str, Any], weights: dict[str, Floats]) -> None:
        self._embedder, self._weights = Embedder(embeddings), weights
        self._session = open_session(build_encoder(weights))

    def encode(self, sentences: Sequence[Sequence[str]]) -> Iterator[Encoded]:
        code_of = {w: n for n, w in enumerate(dict.fromkeys(w for s in sentences for w in s))}
        inputs, by_length = self._embedder.inputs(list(code_of)), defaultdict(list)
        for number, words in enumerate(sentences):
            by_length[len(words)].append(number)
        for length, numbers in by_length.items():
            size = _WORDS_PER_BATCH // length + 1
            for at in range(0, len(numbers), size):
                members = numbers[at : at + size]
                codes = np.array([[code_of[word] for word in sentences[n]] for n in members])
                yield Encoded(members, *self._session.run(None, inputs(codes)))

    def features(self, states: Floats) -> Features:
        """What the output layers read.

        All but the two kinds of head end in a constant 1, for the bias.
        """
        weights, arc = self._weights, len(self._weights["bilinear.bias"])
        projected = states @ weights["projection.weight"].T + weights["projection.bias"]
        hidden, dependents, heads = np.split(projected.clip(0), [-2 * arc, -arc], axis=-1)
        ends = states[..., :0]
        if "governors.distance" in weights:
            ends = (
                states @ weights["governors.projection.weight"].T
                + weights["governors.projection.bias"]
            )
        governed, governors = np.split(ends.clip(0), 2, axis=-1)
        return Features(
            with_bias(hidden),
            with_bias(dependents),
            heads.copy(),
            with_bias(governed),
            governors.copy(),
        )
