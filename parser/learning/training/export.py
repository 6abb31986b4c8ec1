"""Writes a trained small network as a model folder."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from parser.learning.fitting.draft import SENTENCES_FOR_LEVELS, Draft
from parser.learning.training.gold import Gold
from parser.learning.training.network import SmallNetwork
from parser.learning.treebank.auto import read_auto
from parser.learning.treebank.sentence import GoldSentence
from parser.pruning.tables import PruningTables
from parser.tagger.embedding import INPUT_RANGE, LEARNED_TABLES

_CALIBRATED = 400  # sentences, which set the range of the last hidden layer


def export(
    network: SmallNetwork, gold: Gold, checkpoints: Path, folder: Path, training: dict[str, Any]
) -> None:
    """Writes the model, with pruning tables from the derivations in `checkpoints`."""
    description = {
        "tags": gold.tags,
        "name_types": gold.name_types,
        "treebanks": gold.sources,
        "training": training,
    }
    tables = PruningTables.learn(_derivations(checkpoints, "gold", "silver"))
    step = sum(map(len, gold.examples)) // SENTENCES_FOR_LEVELS + 1
    sample = list(islice(_derivations(checkpoints, "gold"), 0, None, step))
    draft = _with_weights_of(network, Draft(gold.grammar, {}, {}, description, tables))
    calibration = [sentence.words for sentence in sample[:: len(sample) // _CALIBRATED + 1]]
    draft.with_levels(sample).write(folder, draft.largest_hidden(calibration))


def _with_weights_of(network: SmallNetwork, draft: Draft) -> Draft:
    weights = {name: tensor.numpy().copy() for name, tensor in network.state_dict().items()}
    scale = np.float32(INPUT_RANGE / 127)
    embeddings = {
        "words": np.frombuffer("\n".join(network.words).encode("utf-8"), np.uint8),
        "pretrained": np.round(network.pretrained.numpy() / scale).clip(-127, 127).astype(np.int8),
        "pretrained_scale": scale,
        **{name: weights.pop(f"{name}.weight").astype(np.float16) for name in LEARNED_TABLES},
    }
    return replace(draft, embeddings=embeddings, weights=draft.weights | weights)


def _derivations(checkpoints: Path, *kinds: str) -> Iterator[GoldSentence]:
    for kind in kinds:
        for path in sorted(checkpoints.glob(f"{kind}-*.auto")):
            yield from read_auto(path)
