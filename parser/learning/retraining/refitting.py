"""Refits a model's output layers over its frozen encoder."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.encoder import Features
from parser.learning.fitting.estimators import ESTIMATORS, HERE, Spread
from parser.learning.fitting.examples import CATEGORY, GOVERNOR, HEAD, IGNORED, TAG, UNARY, Example
from parser.learning.fitting.layers import Attachments, Decisions, Labels, Switches
from parser.learning.fitting.partial import PartialLabeller

_PASSES_OVER_PARTIAL_DATA = 2
_PAIR_LAYERS = {HEAD: "", GOVERNOR: "governors."}  # the prefixes of their weights


class _Batch(NamedTuple):
    examples: list[Example]
    features: Features


def refit(
    draft: Draft,
    examples: Sequence[Example],
    rehearsal: Sequence[Example],
    estimator: str,
    rng: np.random.Generator,
    spread: Spread = HERE,
) -> Draft:
    is_online = estimator != "maxent"
    batches, rehearsed = (_batches(draft, e, is_online=is_online) for e in (examples, rehearsal))
    start, completer = _layers(draft), PartialLabeller(draft.grammar, draft.tags)
    layers = dict(start)
    is_partial = any(example.partial for example in examples)
    for number in range(_PASSES_OVER_PARTIAL_DATA if is_partial else 1):
        labels = [_labels(batch, draft, layers, completer, rng) for batch in batches]
        for column in [c for c in start if not (number and c in (CATEGORY, TAG))]:
            decisions = (
                _decisions(column, batch.features, batch_labels[..., column], draft)
                for batch, batch_labels in zip(batches, labels, strict=True)
            )
            if known := [batch for batch in decisions if len(batch.gold)]:
                kept = [_rehearsal(column, batch.features, draft) for batch in rehearsed]
                layers[column] = ESTIMATORS[estimator](
                    start[column], known, kept, rng, spread=spread
                )
    return _with_layers(draft, layers)


def _batches(draft: Draft, examples: Sequence[Example], *, is_online: bool) -> list[_Batch]:
    """The examples with their features; one sentence to a batch for an online estimator."""
    encoder, batches = draft.encoder(), []
    for members, _, states in encoder.encode([example.words for example in examples]):
        batch_examples, features = (
            [examples[number] for number in members],
            encoder.features(states),
        )
        parts = (
            [slice(n, n + 1) for n in range(len(batch_examples))] if is_online else [slice(None)]
        )
        batches += [
            _Batch(batch_examples[part], Features(*(f[part] for f in features))) for part in parts
        ]
    return batches


def _decisions(column: int, features: Features, gold: Ints, draft: Draft) -> Decisions:
    if column == HEAD:
        return Attachments(*features[1:3], gold, len(draft.weights["distance"]))
    if column == GOVERNOR:
        n_distances = len(draft.weights["governors.distance"])
        return Attachments(features.governed, features.governors, gold, n_distances, is_free=True)
    if column == UNARY:
        return Switches(features.hidden, gold, len(draft.grammar.unary_targets))
    return Labels(features.hidden, gold)


def _rehearsal(column: int, features: Features, draft: Draft) -> Decisions:
    anything = np.zeros(features.hidden.shape[:2], np.int64)
    if column == HEAD:
        anything[:, 0] = IGNORED
    return _decisions(column, features, anything, draft)


def _labels(
    batch: _Batch,
    draft: Draft,
    layers: dict[int, Floats],
    completer: PartialLabeller,
    rng: np.random.Generator,
) -> Ints:
    """[sentence, word, column], with a derivation drawn for each partial example."""
    labels = np.stack([example.labels for example in batch.examples])
    if any(example.partial for example in batch.examples):
        hidden, dependents, heads = batch.features[:3]
        arcs = Attachments(dependents, heads, labels[..., HEAD], len(draft.weights["distance"]))
        logits = arcs.all_logits(layers[HEAD]), hidden @ layers[UNARY].reshape(hidden.shape[2], -1)
        labels = completer.labels(batch.examples, *logits, rng)
    return labels


def _layers(draft: Draft) -> dict[int, Floats]:
    """Flat weights, by the column of labels that they predict."""
    parts = np.split(_matrix(draft, "labels"), np.cumsum(draft.outputs)[:-1], axis=1)
    layers = {c: part.ravel() for c, part in zip((CATEGORY, UNARY, TAG), parts, strict=True)}
    for column, prefix in _PAIR_LAYERS.items():
        if (biases := draft.weights.get(f"{prefix}distance")) is not None:
            layers[column] = np.concatenate((_matrix(draft, f"{prefix}bilinear").ravel(), biases))
    return layers


def _matrix(draft: Draft, layer: str) -> Floats:
    return np.vstack((draft.weights[f"{layer}.weight"].T, draft.weights[f"{layer}.bias"]))


def _with_layers(draft: Draft, layers: dict[int, Floats]) -> Draft:
    weights, n_hidden = dict(draft.weights), draft.weights["labels.weight"].shape[1]
    labels = np.hstack([layers[c].reshape(n_hidden + 1, -1) for c in (CATEGORY, UNARY, TAG)])
    matrices = {"labels": labels}
    for column in layers.keys() & _PAIR_LAYERS.keys():
        prefix = _PAIR_LAYERS[column]
        units = len(weights[f"{prefix}bilinear.bias"])
        bilinear, weights[f"{prefix}distance"] = np.split(layers[column], [(units + 1) * units])
        matrices[f"{prefix}bilinear"] = bilinear.reshape(units + 1, units)
    for name, matrix in matrices.items():
        weights[f"{name}.weight"], weights[f"{name}.bias"] = matrix[:-1].T, matrix[-1]
    return replace(draft, weights=weights)
