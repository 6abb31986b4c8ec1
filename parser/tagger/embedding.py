"""Turns words into the vectors that the tagger's graph takes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from parser.kernels.arrays import Floats, Ints
from parser.tagger import features

# Every input lies within this range, and two extra inputs sit at its ends. ONNX Runtime picks its
# int8 scale from the range of a whole batch; pinning it makes a parse independent of the batch.
INPUT_RANGE = 4.0
LEARNED_TABLES = ("learned", "affixes", "shapes")  # beside them, `pretrained` is fixed
_MOST_CACHED_WORDS = 200_000


class Embedder:
    """Gives words their vectors. `tables` are the arrays of a model's embeddings."""

    def __init__(self, tables: dict[str, Any]) -> None:
        self._tables = tables
        self.words = tables["words"].tobytes().decode("utf-8").split("\n")
        self._vocabulary = dict(zip(self.words, range(len(self.words)), strict=True))
        self._affixes = tables["affixes"].astype(np.float32)
        self._row_of: dict[str, int] = {}
        self._vectors = self._embed([])

    def inputs(self, words: Sequence[str]) -> Callable[[Ints], dict[str, Floats]]:
        """A function to the graph's input, from [sentence, word] in the distinct `words`."""
        rows = self._rows(words)
        vectors = self._vectors
        return lambda batch: {"x": vectors[rows[batch.T]]}

    def _rows(self, words: Sequence[str]) -> Ints:
        new = [word for word in words if word not in self._row_of]
        if len(self._row_of) + len(new) > len(self._vectors):
            new, self._row_of = list(words), {}
            shape = max(_MOST_CACHED_WORDS, len(new)), self._vectors.shape[1]
            self._vectors = np.empty(shape, np.float32)
        first = len(self._row_of)
        self._vectors[first : first + len(new)] = self._embed(new)
        self._row_of.update(zip(new, range(first, first + len(new)), strict=True))
        return np.fromiter(map(self._row_of.__getitem__, words), np.int64, len(words))

    def _embed(self, words: Sequence[str]) -> Floats:
        tables, rows = self._tables, features.word_features(words, self._vocabulary)
        word = rows[:, features.WORD]
        spelled = self._affixes[rows[:, features.AFFIXES]].sum(axis=1)
        spelled += tables["learned"][word * (word < len(tables["learned"]))]
        parts = (
            tables["pretrained"][word] * tables["pretrained_scale"],
            spelled,
            tables["shapes"][rows[:, features.SHAPE]],
            np.tile(np.array([-INPUT_RANGE, INPUT_RANGE], np.float32), (len(words), 1)),
        )
        vectors: Floats = np.concatenate(parts, axis=1, dtype=np.float32)
        return vectors.clip(-INPUT_RANGE, INPUT_RANGE)
