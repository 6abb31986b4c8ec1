"""Fine-tunes every layer of a model, with PyTorch."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from pathlib import Path

import numpy as np
import torch

from parser.names.labels import n_labels
from parser.tagger.embedding import Embedder
from parser.training.draft import Draft
from parser.training.examples import Example
from parser.training.export import EMBEDDING_TABLES, with_weights_of
from parser.training.network import Sizes, SmallNetwork
from parser.training.optimization import Schedule, fit
from parser.training.partial import PartialLabeller

_RATE, _WORDS_PER_BATCH, _DROPOUT = 2e-3, 600, 0.2
_WORDS_TO_SEE, _MOST_EPOCHS = 200_000, 10


def fine_tune(
    draft: Draft,
    examples: Sequence[Example],
    rehearsal: Sequence[Example],
    seed: int,
    checkpoint: Path,
    report: Callable[[str], None],
) -> Draft:
    tables = draft.embeddings
    pretrained = (tables["pretrained"] * tables["pretrained_scale"]).astype(np.float32)
    arrays = draft.weights | {f"{name}.weight": tables[name] for name in EMBEDDING_TABLES}
    vocabulary, n_names = (Embedder(tables).words, pretrained), n_labels(len(draft.name_types))
    network = SmallNetwork(draft.grammar, len(draft.tags), *vocabulary, Sizes.of(arrays), n_names)
    start = {name: torch.tensor(arrays[name]).float() for name in network.state_dict()}
    network.load_state_dict(start)
    original = deepcopy(network).eval()
    network.dropout = _DROPOUT
    n_words = sum(len(example.words) for example in examples)
    epochs = [[*examples, *rehearsal]] * min(_MOST_EPOCHS, max(1, round(_WORDS_TO_SEE / n_words)))
    completer = PartialLabeller(draft.grammar, draft.tags)
    schedule = Schedule(epochs, _RATE, 0, _WORDS_PER_BATCH, seed, completer, original)
    fit(network, schedule, checkpoint, report)
    return with_weights_of(network, draft)
