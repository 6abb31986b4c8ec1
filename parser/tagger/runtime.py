"""Runs a model's tagger with ONNX Runtime."""

from collections.abc import Callable, Sequence

import onnxruntime

from parser.arrays import Ints
from parser.model import EMBEDDINGS, GRAPH, Model
from parser.tagger.embedding import Embedder
from parser.tagger.scores import Scores


def open_session(graph: bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])


class Tagger:
    def __init__(self, model: Model) -> None:
        self._session = open_session(model.read(GRAPH))
        self._embedder = Embedder(model.arrays(EMBEDDINGS))
        self._outputs = Scores._fields[: len(self._session.get_outputs())]

    def scorer(self, words: Sequence[str]) -> Callable[[Ints], Scores]:
        """A function that scores a [sentence, word] array of positions in the distinct `words`."""
        inputs = self._embedder.inputs(words)
        return lambda batch: Scores(*self._session.run(self._outputs, inputs(batch)))
