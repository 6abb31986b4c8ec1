"""Teaches a model a user's names, and types of their own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.estimators import maxent
from parser.learning.fitting.examples import Example, named_examples
from parser.learning.fitting.layers import Labels
from parser.learning.treebank.iob import NameFile
from parser.names.decoding import best_labels
from parser.names.labels import OUTSIDE, n_labels, with_types

_HANDICAP = 6.0  # below the logit of "outside", until a new label is trained
_PRIOR = 0.004  # weak, since a new type starts from nothing


def with_names(draft: Draft, files: Sequence[NameFile], rehearsal: Sequence[list[str]]) -> Draft:
    """Refits the name layer. Where a label allows several types, the old model chooses."""
    types = with_types(draft.name_types, (name for file in files for name in file.types))
    start = _extended_layer(draft, len(types))
    examples = list(named_examples(files, types))
    batches = [
        Labels(features, _likeliest_allowed(features @ start, [examples[n] for n in members]))
        for members, features in _features(draft, [example.words for example in examples])
    ]
    kept = [
        Labels(features, np.zeros(features.shape[:2], np.int64))
        for _, features in _features(draft, rehearsal if draft.name_types else [])
    ]
    layer = maxent(start.ravel(), batches, kept, prior=_PRIOR).reshape(start.shape)
    weights = draft.weights | {"names.weight": layer[:-1].T, "names.bias": layer[-1]}
    return replace(draft, weights=weights, description=draft.description | {"name_types": types})


def _extended_layer(draft: Draft, n_types: int) -> Floats:
    """[feature, label], with the biases last."""
    weights = draft.weights
    width = weights["projection.weight"].shape[1] + weights["labels.weight"].shape[1]
    old = np.zeros((width + 1, 1), np.float32)
    if draft.name_types:
        old = np.vstack((weights["names.weight"].T, weights["names.bias"]))
    new = np.repeat(old[:, OUTSIDE, None], n_labels(n_types) - old.shape[1], axis=1)
    new[-1] -= _HANDICAP
    return np.hstack((old, new))


def _features(draft: Draft, sentences: Sequence[list[str]]) -> list[tuple[list[int], Floats]]:
    encoder = draft.encoder()
    return [
        (members, np.concatenate((upper, encoder.features(upper).hidden), -1))
        for members, _, upper in encoder.encode(sentences)
    ]


def _likeliest_allowed(logits: Floats, examples: Sequence[Example]) -> Ints:
    allowed = np.stack([example.names for example in examples if example.names is not None])
    return best_labels(np.where(allowed, logits, -1e4).astype(np.float32))
