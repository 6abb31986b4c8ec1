"""What the tagger sees of a word: its place in the vocabulary, its affixes and its shape."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np

from parser.kernels.arrays import Ints

# Columns of a table of features.
WORD, SHAPE, AFFIXES = 0, 1, slice(2, 6)
UNKNOWN_WORD = 0
N_SHAPES, N_AFFIXES = 512, 16384

_PLAIN = str.maketrans("123456789‘’`´“”„«»", '000000000\'\'\'\'"""""')
_REPEATS = re.compile(r"(.)\1{4,}")
_LETTER_RUNS = re.compile(r"(x)x+|(XX)X+")


def _kind(character: str) -> str:
    if character.isupper():
        return "X"
    return "x" if character.isalpha() else "0" if character.isdigit() else character


_ASCII_KINDS = {code: _kind(chr(code)) for code in range(128)}


def normal_form(word: str) -> str:
    """The word in lower case, with every digit a zero, straight quotes and no accents."""
    word = word.lower().translate(_PLAIN).replace("''", '"')
    if not word.isascii():
        decomposed = unicodedata.normalize("NFKD", word)
        word = "".join(c for c in decomposed if not unicodedata.combining(c)) or word
    return word


def shape_of(word: str) -> int:
    return _shape(word.translate(_ASCII_KINDS) if word.isascii() else "".join(map(_kind, word)))


@lru_cache(maxsize=20_000)
def _shape(kinds: str) -> int:
    return _bucket(_LETTER_RUNS.sub(r"\1\2", _REPEATS.sub(r"\1\1\1\1", kinds))[:8], N_SHAPES)


def word_features(words: Sequence[str], vocabulary: dict[str, int]) -> Ints:
    rows = []
    for word in words:
        form = normal_form(word)
        affixes = f"<{form[:3]}", f"{form[-2:]}2", f"{form[-3:]}3", f"{form[-4:]}4"
        known = vocabulary.get(form) or vocabulary.get(form.rpartition("-")[2], UNKNOWN_WORD)
        rows.append((known, shape_of(word[:40]), *(_bucket(a, N_AFFIXES) for a in affixes)))
    return np.array(rows, np.int64).reshape(-1, 6)


def _bucket(text: str, buckets: int) -> int:
    return crc32(text.encode("utf-8", "replace")) % buckets
