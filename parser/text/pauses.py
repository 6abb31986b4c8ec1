"""Where a writer would have put a full stop, and whether the words are in any order at all.

A few dilated convolutions over each word's vector, which is the sum of those of its features.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parser.kernels.arrays import Floats
from parser.text.lemmas import is_word, lemma_of

TABLE = Path(__file__).with_name("pauses.npz")
DILATIONS = (1, 1, 2, 4, 1)
NOTHING, COMMA, STOP = range(3)  # what follows a word
UNKNOWN, EDGE = range(2)  # the rows of a rare feature, and of the place before and after a text
N_FEATURES = 4

_REACH, _WORDS_AT_ONCE = sum(DILATIONS), 4096
_AROUND = re.compile(r"^[\W_]+|(?<=[^\W_])[\W_]+$")
_DIGIT = re.compile(r"\d")
_LONGEST_WORD = 30


class Network(NamedTuple):
    """A layer's last row is its bias. The last layer gives NOTHING, COMMA and STOP their scores."""

    vectors: Floats
    layers: list[Floats]


class Table(NamedTuple):
    rows: dict[str, int]  # of the networks' vectors, by feature, from the commonest
    stops: Network
    salad: Network  # gives STOP to words in no order; it knows the commonest features only
    open_words: frozenset[str]  # hardly ever the last of a sentence or a heading


@cache
def table() -> Table:
    with np.load(TABLE) as saved:
        features, open_words = (
            saved[name].tobytes().decode().split("\n") for name in ("features", "open_words")
        )
        stops, salad = (
            Network(
                saved[f"{name} vectors"] * saved[f"{name} scale"],
                [saved[f"{name} layer {n}"].astype(np.float32) for n in range(len(DILATIONS) + 1)],
            )
            for name in ("stops", "salad")
        )
    return Table({f: row for row, f in enumerate(features)}, stops, salad, frozenset(open_words))


def features_of(word: str, is_cased: bool) -> tuple[str, ...]:
    """The word, its ending, its class, and its case if the text has both cases."""
    word = _AROUND.sub("", word).replace("’", "'")
    plain = _DIGIT.sub("0", word.lower())
    case = "upper" if word[1:].isupper() else "title" if word[:1].isupper() else "lower"
    inflections = "".join(str(int(_is_inflected(plain, tag))) for tag in ("NNS", "VBD", "VBG"))
    kind = f"class {is_word(plain):d}{inflections}"
    return f"word {plain}", f"end {plain[-3:]}", kind, f"case {case if is_cased else 'none'}"


def _is_inflected(word: str, tag: str) -> bool:
    lemma = lemma_of(word, tag)
    return lemma != word and is_word(lemma)


def windows(states: Floats, dilation: int) -> Floats:
    """Each row between the rows `dilation` before and after it, with zeros past the ends."""
    width = states.shape[1]
    joined = np.zeros((len(states), 3 * width), states.dtype)
    joined[dilation:, :width] = states[:-dilation]
    joined[:, width:-width] = states
    joined[:-dilation, -width:] = states[dilation:]
    return joined


def forward(network: Network, rows: np.ndarray) -> tuple[Floats, list[tuple[Floats, Floats]]]:
    """The scores (words × 3) of `rows` (words × features), and each layer's input and output."""
    states, trace = network.vectors[rows.T].sum(axis=0), list[tuple[Floats, Floats]]()
    for dilation, layer in zip(DILATIONS, network.layers, strict=False):
        inputs = windows(states, dilation)
        outputs = np.maximum(inputs @ layer[:-1] + layer[-1], 0)
        states = states + outputs if trace else outputs
        trace.append((inputs, outputs))
    scores = states @ network.layers[-1][:-1] + network.layers[-1][-1]
    return scores, [*trace, (states, scores)]


def stop_odds(words: Sequence[str], rivals: Sequence[int] = (NOTHING, COMMA)) -> Floats:
    """The log-odds of a STOP after each word, against `rivals`. Punctuation is not looked at."""
    return _odds(table().stops, words, rivals)


def salad_odds(words: Sequence[str]) -> Floats:
    """The log-odds that each word is among words in no order."""
    return _odds(table().salad, words, [NOTHING])


def _odds(network: Network, words: Sequence[str], rivals: Sequence[int]) -> Floats:
    is_cased, edge = _is_cased(words), (EDGE,) * N_FEATURES
    rows = np.array([edge, *(_rows_of(word[:_LONGEST_WORD], is_cased) for word in words), edge])
    rows[rows >= len(network.vectors)] = UNKNOWN
    odds = []
    for start in range(0, len(rows), _WORDS_AT_ONCE):
        before = min(start, _REACH)
        scores, _ = forward(network, rows[start - before : start + _WORDS_AT_ONCE + _REACH])
        scores = scores[before : before + _WORDS_AT_ONCE]
        odds.append(scores[:, STOP] - np.logaddexp.reduce(scores[:, rivals], axis=1))
    return np.concatenate(odds)[1:-1]


def _is_cased(words: Sequence[str]) -> bool:
    """Whether capitals tell anything: not if only "I" and the first word have one, or all do."""
    capitals = sum(word[0].isupper() and word[1:2].islower() for word in words[1:])
    return len(words) / 200 < capitals < 0.9 * (len(words) - 1)


@lru_cache(maxsize=100_000)
def _rows_of(word: str, is_cased: bool) -> tuple[int, ...]:
    return tuple(table().rows.get(feature, UNKNOWN) for feature in features_of(word, is_cased))
