"""Trains the networks that find where sentences end in text with no punctuation.

python -m parser.learning.tables.pauses DATA
"""

import random
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import softmax
from threadpoolctl import threadpool_limits

from parser.kernels.arrays import Floats
from parser.learning.tables.spoken_text import training_passages
from parser.text.pauses import (
    DILATIONS,
    EDGE,
    N_FEATURES,
    NOTHING,
    STOP,
    TABLE,
    UNKNOWN,
    Network,
    features_of,
    forward,
)

_N_ROWS, _VECTOR_WIDTH, _WIDTH = 30_000, 32, 64
_BATCH, _RATE, _VECTOR_RATE = 1024, 0.003, 0.1
_SALAD_ROWS, _SALAD_PASSAGES, _SALAD_LENGTH = 3000, 25_000, 64
_FEWEST_USES, _MOST_STOPS = 500, 0.004  # of an open word


class Examples(NamedTuple):
    features: list[str]
    rows: np.ndarray  # words × features, with an EDGE between passages
    marks: np.ndarray


def examples_of(passages: Iterable[tuple[list[str], list[int]]], rng: random.Random) -> Examples:
    numbers = {("", False): 0}  # of each word, in a text with or without capitals
    numbered = []
    for words, marks in passages:
        is_cased = not all(word == word.lower() for word in words)
        word_numbers = [numbers.setdefault((word, is_cased), len(numbers)) for word in words]
        numbered.append(np.array([[0, *word_numbers], [STOP, *marks]], np.int32))
    rng.shuffle(numbered)
    stream, all_marks = np.concatenate(numbered, axis=1)
    described, uses = [features_of(*word) for word in numbers], Counter[str]()
    for word_features, count in zip(described, np.bincount(stream).tolist(), strict=True):
        uses.update(dict.fromkeys(word_features, count))
    features = ["unknown", "edge", *(feature for feature, _ in uses.most_common(_N_ROWS))]
    row_of = {feature: row for row, feature in enumerate(features)}
    rows = np.array([[row_of.get(f, UNKNOWN) for f in word] for word in described], np.int32)
    rows[0] = EDGE
    return Examples(features, rows[stream], all_marks)


def salad_examples(examples: Examples) -> Examples:
    """Real passages, and others, marked STOP, whose words are drawn at random."""
    rng, passages, marks = np.random.default_rng(0), [], []
    for start in rng.integers(len(examples.rows) - 1000, size=_SALAD_PASSAGES):
        nearby = examples.rows[start : start + 1000]
        rows, is_salad = nearby[:_SALAD_LENGTH], rng.random() < 0.25
        if is_salad:
            distinct = np.unique(nearby, axis=0)
            few = rng.choice(rows, rng.choice([1, 3, 10]))
            rare = distinct[(distinct[:, 0] == UNKNOWN) | (distinct[:, 0] >= _SALAD_ROWS)]
            pools = [pool for pool in (nearby, nearby, nearby, distinct, few, rare) if len(pool)]
            rows = rng.choice(pools[rng.integers(len(pools))], _SALAD_LENGTH)
        passages.append(np.where(rows < _SALAD_ROWS, rows, UNKNOWN))
        marks.append(STOP if is_salad else NOTHING)
    features = examples.features[:_SALAD_ROWS]
    return Examples(features, np.concatenate(passages), np.repeat(marks, _SALAD_LENGTH))


def gradients(network: Network, rows: np.ndarray, marks: np.ndarray) -> tuple[Floats, list[Floats]]:
    """Of the summed cross-entropy, by each word's vector and by each layer."""
    scores, trace = forward(network, rows)
    errors = softmax(scores, axis=1)
    errors[np.arange(len(marks)), marks] -= 1
    by_layer = [np.vstack([trace[-1][0].T @ errors, errors.sum(axis=0)])]
    by_state = errors @ network.layers[-1][:-1].T
    for number, dilation in reversed(list(enumerate(DILATIONS))):
        inputs, outputs = trace[number]
        errors = by_state * (outputs > 0)
        by_layer.append(np.vstack([inputs.T @ errors, errors.sum(axis=0)]))
        before, here, after = np.split(errors @ network.layers[number][:-1].T, 3, axis=1)
        by_state = by_state + here if number else here
        by_state[:-dilation] += before[dilation:]
        by_state[dilation:] += after[:-dilation]
    return by_state, by_layer[::-1]


def untrained(n_rows: int) -> Network:
    rng = np.random.default_rng(0)
    hidden = [(3 * _WIDTH, _WIDTH)] * (len(DILATIONS) - 1)
    shapes = [(3 * _VECTOR_WIDTH, _WIDTH), *hidden, (_WIDTH, 3)]
    layers = [rng.standard_normal((n + 1, m), np.float32) / n**0.5 for n, m in shapes]
    return Network(0.05 * rng.standard_normal((n_rows, _VECTOR_WIDTH), np.float32), layers)


def train(examples: Examples) -> Network:
    """One pass: Adam for the layers, and AdaGrad for the vectors, of which a batch has few."""
    network = untrained(len(examples.features))
    means, squares = ([np.zeros_like(layer) for layer in network.layers] for _ in range(2))
    vector_squares = np.full(len(network.vectors), 1e-3, np.float32)
    for step, start in enumerate(range(0, len(examples.rows), _BATCH), 1):
        rows, marks = (part[start : start + _BATCH] for part in (examples.rows, examples.marks))
        pace = min(step / 100, 1, 2 * (1 - start / len(examples.rows)))
        by_word, by_layer = gradients(network, rows, marks)
        for layer, gradient, mean, square in zip(
            network.layers, by_layer, means, squares, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            layer -= pace * _RATE * mean / (np.sqrt(square) + 1e-4)
        used, places = np.unique(rows.ravel(), return_inverse=True)
        firsts = np.arange(0, rows.size + 1, N_FEATURES)
        by_row = csr_array((np.ones(rows.size, np.float32), places, firsts)).T @ by_word
        vector_squares[used] += (by_row**2).mean(axis=1)
        network.vectors[used] -= pace * _VECTOR_RATE * by_row / vector_squares[used, None] ** 0.5
    return network


def open_words(examples: Examples) -> list[str]:
    uses = np.bincount(examples.rows[:, 0])
    stops = np.bincount(examples.rows[:, 0], examples.marks == STOP)
    rows = np.flatnonzero((uses >= _FEWEST_USES) & (stops <= _MOST_STOPS * uses))
    return sorted(examples.features[row].removeprefix("word ") for row in rows)


def _packed(name: str, network: Network) -> dict[str, Any]:
    scale = np.abs(network.vectors).max() / 127
    return {
        f"{name} vectors": np.round(network.vectors / scale).astype(np.int8),
        f"{name} scale": scale,
        **{f"{name} layer {n}": layer.astype(np.float16) for n, layer in enumerate(network.layers)},
    }


def main(data: Path) -> None:
    rng = random.Random(0)
    examples = examples_of(training_passages(data, rng), rng)
    with threadpool_limits(1):
        arrays = _packed("stops", train(examples))
        arrays |= _packed("salad", train(salad_examples(examples)))
    for name, items in ("features", examples.features), ("open_words", open_words(examples)):
        arrays[name] = np.frombuffer("\n".join(items).encode(), np.uint8)
    np.savez_compressed(TABLE, **arrays)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
