"""Writes a trained small network as a model folder."""

import io
import json
from pathlib import Path
from typing import Any

import numpy as np
import torch

from parser.model import EMBEDDINGS, GRAMMAR, GRAPH, WEIGHTS, write_model
from parser.tagger.runtime import INPUT_RANGE
from parser.training.gold import Gold
from parser.training.graph import build_graph
from parser.training.network import SmallNetwork

_CALIBRATION_SENTENCES = 100  # from each treebank


def export(network: SmallNetwork, gold: Gold, folder: Path, training: dict[str, Any]) -> None:
    weights = {name: tensor.numpy() for name, tensor in network.state_dict().items()}
    scale = np.float32(INPUT_RANGE / 127)
    embeddings = {
        "words": np.frombuffer("\n".join(network.words).encode("utf-8"), np.uint8),
        "pretrained": np.round(network.pretrained.numpy() / scale).clip(-127, 127).astype(np.int8),
        "pretrained_scale": scale,
        **{
            n: weights.pop(f"{n}.weight").astype(np.float16)
            for n in ("learned", "affixes", "shapes")
        },
    }
    files = {
        GRAMMAR: json.dumps(gold.grammar.to_json(), separators=(",", ":")).encode(),
        GRAPH: build_graph(weights, network.outputs, _largest_hidden(network, gold)),
        EMBEDDINGS: _packed(embeddings),
        WEIGHTS: _packed({name: array.astype(np.float16) for name, array in weights.items()}),
    }
    write_model(folder, files, {"tags": gold.tags, "treebanks": gold.sources, "training": training})


def _largest_hidden(network: SmallNetwork, gold: Gold) -> float:
    """The range that the last hidden layer is quantised to."""
    largest = 1e-3
    with torch.inference_mode():
        for examples in gold.examples:
            for example in examples[:: len(examples) // _CALIBRATION_SENTENCES + 1]:
                hidden = network.projection(network.encode([example.words]))
                largest = max(largest, float(hidden[..., : network.split[0]].max()))
    return largest


def _packed(arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()
