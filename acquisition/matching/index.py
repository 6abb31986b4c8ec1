"""Finds a feature's column by its hash, which is had from its symbols without spelling it out.

The hash of a text is the sum of its bytes times the powers of a base, modulo 2**64. So that of two
texts together follows from theirs, and a classifier's features can stay readable names.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from acquisition.matching.features import END_OF_FEATURE, FIRST_SYMBOL
from acquisition.matching.routes import helper

_BASE = 0x9E3779B97F4A7C15
_TEXTS_AT_ONCE = 2000
_SEPARATOR = b"\xff"  # which UTF-8 never has


class Spelling(NamedTuple):
    """Each symbol's text, the hash of that after a space, and the base to the power of its size."""

    texts: list[str]
    hashes: Any
    powers: Any

    @classmethod
    def of(cls, texts: list[str]) -> "Spelling":
        return cls(texts, *_hashed(_SEPARATOR.join(map(str.encode, texts)), _SEPARATOR))


class Features(NamedTuple):
    """Some pairs' features. Pair n has those from `offsets[n]` up to `offsets[n + 1]`."""

    hashes: Any
    offsets: Any
    starts: Any  # where each begins in `symbols`, and where the last stops
    symbols: Any
    texts: list[str]

    @classmethod
    def of(cls, symbols: Any, stops: Any, spelling: Spelling) -> "Features":
        """From what `write_features` wrote."""
        hashes, starts = np.empty(len(symbols) // 2, np.uint64), np.empty(len(symbols), np.int64)
        with np.errstate(over="ignore"):
            count = _hash_features(symbols, spelling.hashes, spelling.powers, hashes, starts)
        offsets = np.searchsorted(starts[: count + 1], np.append(FIRST_SYMBOL, stops))
        return cls(hashes[:count], offsets, starts, symbols, spelling.texts)

    def name(self, number: int) -> str:
        symbols = self.symbols[self.starts[number] : self.starts[number + 1] - 1]
        return " ".join([self.texts[symbol] for symbol in symbols.tolist()])


class FeatureIndex:
    """A fixed list of features, given as their names on lines. The first is empty: the bias's."""

    def __init__(self, lines: bytes) -> None:
        self.lines = lines

    @classmethod
    def of(cls, names: Sequence[str]) -> "FeatureIndex":
        return cls("\n".join(name.replace("\n", " ") for name in names).encode())

    @cached_property
    def names(self) -> list[str]:
        return self.lines.decode().split("\n")

    def __len__(self) -> int:
        return len(self._table[0])

    @cached_property
    def _table(self) -> tuple[Any, Any, Any, Any]:
        """The sorted hashes, their columns, where each value of their top bits starts, a shift."""
        hashes = _hashed(self.lines, b"\n")[0]
        columns, bits = np.argsort(hashes).astype(np.int32), len(hashes).bit_length()
        shift = np.uint64(64 - bits)
        sizes = np.bincount((hashes >> shift).astype(np.int64), minlength=1 << bits)
        return hashes[columns], columns, np.append(0, np.cumsum(sizes)).astype(np.int32), shift

    def columns(self, features: Features) -> Any:
        """Each feature's column, or 0 if it has none."""
        columns = np.zeros(len(features.hashes), np.int32)
        _look_up(features.hashes, *self._table, columns)
        return columns


class GrowingIndex:
    """An index that gives each new feature the next column."""

    def __init__(self, known: FeatureIndex | None = None) -> None:
        self._known = known or FeatureIndex(b"")
        self._added: dict[int, int] = {}
        self._added_names: list[str] = []

    @property
    def names(self) -> list[str]:
        return self._known.names + self._added_names

    def __len__(self) -> int:
        return len(self._known) + len(self._added)

    def columns(self, features: Features) -> Any:
        columns = self._known.columns(features)
        unknown = np.flatnonzero(columns == 0)
        hashes, firsts, which = np.unique(features.hashes[unknown], True, True)
        for number in np.sort(unknown[firsts]).tolist():
            if (key := int(features.hashes[number])) not in self._added:
                self._added[key] = len(self)
                self._added_names.append(features.name(number))
        columns[unknown] = np.array([self._added[key] for key in hashes.tolist()], np.int32)[which]
        return columns


def as_matrix(columns: Any, offsets: Any, width: int) -> sparse.csr_array:
    """A matrix of ones, given the columns that are set in each row. Column 0 stays empty."""
    kept = np.flatnonzero(columns)
    parts = (
        np.ones(len(kept), np.float32),
        columns[kept],
        kept.searchsorted(offsets).astype(np.int32),
    )
    return sparse.csr_array(parts, (len(offsets) - 1, width))


def stacked(matrices: Sequence[Any], width: int) -> sparse.csr_array:
    """The rows of matrices that were made while an index grew to `width`."""
    blocks = [sparse.csr_array((0, width), dtype=np.float32)]
    blocks += (
        sparse.csr_array((m.data, m.indices, m.indptr), (m.shape[0], width)) for m in matrices
    )
    return sparse.vstack(blocks, format="csr")


def _hashed(joined: bytes, separator: bytes) -> tuple[Any, Any]:
    """For each text, with a space before it: its hash, and the base to the power of its size."""
    data = np.frombuffer(separator + joined, np.uint8).copy()
    starts = np.append(np.flatnonzero(data == separator[0]), len(data))
    data[starts[:-1]] = ord(" ")
    hashes, scales = [], []
    for at in range(0, len(starts) - 1, _TEXTS_AT_ONCE):
        bounds = starts[at : at + _TEXTS_AT_ONCE + 1]
        chunk, places = data[bounds[0] : bounds[-1]], bounds[:-1] - bounds[0]
        powers, inverses = _powers(len(chunk).bit_length())
        hashes.append(np.add.reduceat(chunk * powers[: len(chunk)], places) * inverses[places])
        scales.append(powers[np.diff(bounds)])
    return np.concatenate(hashes), np.concatenate(scales)


@cache
def _powers(bits: int) -> Any:
    """The first 2**bits powers of the base, and of its inverse."""
    factors = np.empty((2, 1 << bits), np.uint64)
    factors[0], factors[1], factors[:, 0] = _BASE, pow(_BASE, -1, 1 << 64), 1
    return np.cumprod(factors, axis=1)


@helper
def _hash_features(symbols: Any, hashes: Any, powers: Any, found: Any, starts: Any) -> int:
    count, total, power = 0, np.uint64(0), np.uint64(1)
    starts[0] = FIRST_SYMBOL
    for at in range(FIRST_SYMBOL, len(symbols)):
        if symbols[at] == END_OF_FEATURE:
            found[count], starts[count + 1] = total, at + 1
            count, total, power = count + 1, np.uint64(0), np.uint64(1)
        else:
            total, power = total + power * hashes[symbols[at]], power * powers[symbols[at]]
    return count


@helper
def _look_up(wanted: Any, hashes: Any, columns: Any, starts: Any, shift: Any, found: Any) -> None:
    for number in range(len(wanted)):
        bucket = np.int64(wanted[number] >> shift)
        for at in range(starts[bucket], starts[bucket + 1]):
            if hashes[at] == wanted[number]:
                found[number] = columns[at]
