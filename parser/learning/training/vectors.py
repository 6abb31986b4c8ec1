"""The tagger's vocabulary, with pretrained word vectors where there are any."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from parser.errors import InputError
from parser.kernels.arrays import Floats
from parser.tagger.features import normal_form
from parser.text.files import read_lines

_COMMON_WORDS, _ALL_WORDS = 40_000, 160_000


def vocabulary_with_vectors(words: Iterable[str], path: Path | None) -> tuple[list[str], Floats]:
    """The text's common words, then the vector file's in its order. Word 0 is the unknown."""
    counts = Counter[str]()
    for word, count in Counter(words).items():
        counts[normal_form(word)] += count
    vocabulary = dict.fromkeys(["", *(w for w, n in counts.most_common(_COMMON_WORDS) if n > 1)])
    found: dict[str, Floats] = {}
    for word, vector in _read_vectors(path) if path else ():
        form = normal_form(word)
        if form and (len(vocabulary) < _ALL_WORDS or form in vocabulary):
            vocabulary[form] = None
            found.setdefault(form, vector)
    missing = np.zeros(len(next(iter(found.values()), [0, 0])), np.float32)
    return list(vocabulary), np.stack([found.get(word, missing) for word in vocabulary])


def _read_vectors(path: Path) -> Iterator[tuple[str, Floats]]:
    if path.is_dir():
        yield from _read_matrix(path)
        return
    width = 0
    for number, line in enumerate(read_lines(path), 1):
        word, *values = line.rstrip().split(" ")
        if len(values) < 2:  # word2vec's header, or an empty line
            continue
        width = width or len(values)
        try:
            yield word, np.array(values[-width:], np.float32).reshape(width)
        except ValueError as error:
            message = f"{path}, line {number}: expected a word and {width} numbers"
            raise InputError(message) from error
    if not width:
        raise InputError(f"{path}: there are no word vectors in this file")


def _read_matrix(folder: Path) -> Iterator[tuple[str, Floats]]:
    import pyarrow.parquet

    matrices, lists = sorted(folder.rglob("*.npy")), sorted(folder.rglob("*.parquet"))
    if len(matrices) != 1 or len(lists) != 1:
        raise InputError(f"{folder}: expected one .npy matrix and one .parquet list of its words")
    words = pyarrow.parquet.read_table(lists[0]).column(0).to_pylist()
    yield from zip(words, np.load(matrices[0]).astype(np.float32), strict=False)
