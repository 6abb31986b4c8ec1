"""A model in memory and before quantisation, which training changes and then writes."""

from __future__ import annotations

import io
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from parser.grammar.tables import Grammar
from parser.kernels.arrays import Floats
from parser.learning.fitting.encoder import Encoder
from parser.learning.fitting.estimators import maxent
from parser.learning.fitting.layers import Labels, with_bias
from parser.learning.fitting.onnx_graph import Bottleneck, build_graph
from parser.learning.treebank.sentence import GoldSentence
from parser.model import EMBEDDINGS, GRAMMAR, GRAPH, PRUNING, WEIGHTS, Model, write_model
from parser.pruning.levels import BEGIN, END, HIGHEST_LEVEL, maxspan_tags
from parser.pruning.tables import PruningTables

SENTENCES_FOR_LEVELS = 6000


@dataclass(frozen=True)
class Draft:
    """A model that can be changed.

    `weights` has PyTorch's names, and `description` goes into the manifest.
    """

    grammar: Grammar
    embeddings: dict[str, Any]
    weights: dict[str, Floats]
    description: dict[str, Any]
    tables: PruningTables | None = None

    @classmethod
    def of(cls, model: Model) -> Draft:
        return cls(
            model.grammar(),
            model.arrays(EMBEDDINGS),
            {name: array.astype(np.float32) for name, array in model.arrays(WEIGHTS).items()},
            model.description,
            PruningTables.from_bytes(model.read(PRUNING)) if model.has(PRUNING) else None,
        )

    @property
    def tags(self) -> list[str]:
        return list(self.description["tags"])

    @property
    def name_types(self) -> list[str]:
        return list(self.description.get("name_types", ()))

    @property
    def outputs(self) -> list[int]:
        """The sizes of the category, unary and tag layers."""
        return [self.grammar.n_lexical, len(self.grammar.unary_targets), len(self.tags)]

    def encoder(self) -> Encoder:
        return Encoder(self.embeddings, self.weights)

    def towards(self, other: Draft, share: float) -> Draft:
        """The draft this share of the way from its own weights to those of a retrained copy."""

        def between(arrays: dict[str, Any], others: dict[str, Any]) -> dict[str, Any]:
            return arrays | {
                name: (array + share * (others[name].astype(np.float32) - array)).astype(
                    array.dtype
                )
                for name, array in arrays.items()
                if array.dtype.kind == "f"
            }

        embeddings = between(self.embeddings, other.embeddings)
        return replace(self, embeddings=embeddings, weights=between(self.weights, other.weights))

    def with_levels(self, sentences: Sequence[GoldSentence]) -> Draft:
        """With a layer for cell pruning, fitted to an even sample of these derivations."""
        sample = sentences[:: len(sentences) // SENTENCES_FOR_LEVELS + 1]
        tagged = [(s.words, maxspan_tags(s.derivation)) for s in sample if s.derivation]
        if not tagged:
            return self
        batches: dict[int, list[Labels]] = {BEGIN: [], END: []}
        for members, _, states in self.encoder().encode([words for words, _ in tagged]):
            gold, features = np.stack([tagged[n][1] for n in members]), with_bias(states)
            for side, side_batches in batches.items():
                side_batches.append(Labels(features, gold[..., side]))
        layer = np.zeros((self.weights["projection.weight"].shape[1] + 1, 2 * (HIGHEST_LEVEL + 1)))
        if "levels.bias" in self.weights:
            layer = np.vstack((self.weights["levels.weight"].T, self.weights["levels.bias"]))
        for start, side_batches in zip(np.hsplit(layer, 2), batches.values(), strict=True):
            start[:] = maxent(start.ravel(), side_batches).reshape(start.shape)
        added = {"levels.weight": layer[:-1].T, "levels.bias": layer[-1]}
        return replace(self, weights=self.weights | added)

    def largest_hidden(self, sentences: Sequence[Sequence[str]]) -> float:
        encoder = self.encoder()
        return max(float(encoder.features(e.upper).hidden.max()) for e in encoder.encode(sentences))

    def write(
        self, folder: Path, largest_hidden: float, bottleneck: Bottleneck | None = None
    ) -> None:
        """Writes it as a model.

        `largest_hidden` is the range that the last hidden layer is quantised to.
        """
        files = {
            GRAMMAR: json.dumps(self.grammar.to_json(), separators=(",", ":")).encode(),
            GRAPH: build_graph(self.weights, self.outputs, largest_hidden, bottleneck),
            EMBEDDINGS: _packed(self.embeddings),
            WEIGHTS: _packed({name: w.astype(np.float16) for name, w in self.weights.items()}),
        }
        files |= {PRUNING: self.tables.to_bytes()} if self.tables else {}
        write_model(folder, files, self.description)


def _packed(arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()
