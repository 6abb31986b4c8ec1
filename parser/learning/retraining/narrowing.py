"""Makes the tagger faster on one kind of text.

The largest matrix leads from the first LSTM layer to the second. On the text of one domain its
outputs lie close to a space of few dimensions, so two thin matrices can stand in for it.
"""

from collections.abc import Sequence

import numpy as np

from parser.learning.fitting.draft import Draft
from parser.learning.fitting.onnx_graph import Bottleneck

_SHARE_OF_UNITS = 0.42
_DEVIATIONS = 5.0  # how much of each unit's spread fits in its int8 range
_DIRECTIONS = ("l0", "l0_reverse")


def find_bottleneck(draft: Draft, sentences: Sequence[Sequence[str]]) -> Bottleneck:
    weights = draft.weights
    matrix = np.concatenate([weights[f"layers.1.weight_ih_{d}"] for d in _DIRECTIONS])
    batches = (e.lower.reshape(-1, matrix.shape[1]) for e in draft.encoder().encode(sentences))
    states = np.concatenate(list(batches))
    mean, covariance = states.mean(axis=0), np.cov(states.T, bias=True)
    n_units = round(_SHARE_OF_UNITS * len(mean))

    basis = np.linalg.eigh(matrix @ covariance @ matrix.T)[1][:, -n_units:]
    # Turned at random, so that the units have like spreads and can share one int8 scale.
    basis = basis @ np.linalg.qr(np.random.default_rng(0).normal(size=(n_units, n_units)))[0]
    down = matrix.T @ basis
    reach = _DEVIATIONS * np.sqrt(np.einsum("su,su->u", down, covariance @ down)) + 1e-6
    changed = {}
    parts = np.split(basis * reach, 2), np.split(matrix @ mean, 2)
    for direction, up, offset in zip(_DIRECTIONS, *parts, strict=True):
        changed[f"layers.1.weight_ih_{direction}"] = up
        changed[f"layers.1.bias_ih_{direction}"] = weights[f"layers.1.bias_ih_{direction}"] + offset
    return Bottleneck(down / reach, -mean @ down / reach, changed)
