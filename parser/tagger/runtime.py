"""Runs a model's tagger with ONNX Runtime."""

from collections.abc import Callable, Sequence

import onnxruntime

from parser.kernels.arrays import Ints
from parser.model import EMBEDDINGS, GRAPH, SHIPPED_MODEL, Model
from parser.tagger.embedding import Embedder
from parser.tagger.scores import Scores


def open_session(graph: bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])


class Tagger:
    """Scores words with a model. One that has not learned names gets the shipped one's."""

    def __init__(self, model: Model) -> None:
        self._session = open_session(model.read(GRAPH))
        self._embedder = Embedder(model.arrays(EMBEDDINGS))
        self._outputs = [output.name for output in self._session.get_outputs()]
        lacks_names = not model.name_types and model.folder != SHIPPED_MODEL
        self._for_names = Tagger(Model.open()) if lacks_names else None
        self.name_types: list[str] = (self._for_names or model).name_types

    def scorer(self, words: Sequence[str]) -> Callable[[Ints], Scores]:
        """A function that scores a [sentence, word] array of positions in the distinct `words`."""
        inputs = self._embedder.inputs(words)
        borrowed = self._for_names and self._for_names.scorer(words)

        def score(batch: Ints) -> Scores:
            arrays = self._session.run(self._outputs, inputs(batch))
            scores = Scores(**dict(zip(self._outputs, arrays, strict=True)))
            return scores._replace(names=borrowed(batch).names) if borrowed else scores

        return score
