"""Files of names: a token and its label on each line, and an empty line after each sentence."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parser.errors import InputError
from parser.kernels.arrays import Ints
from parser.names.labels import OUTSIDE, PLACES_IN_A_NAME, TYPES, label_of, n_labels, places_in
from parser.text.files import display_name, read_lines

UNKNOWN = "?"
_OTHER_SPELLINGS = {
    "per": "person",
    **dict.fromkeys(("loc", "location", "gpe", "fac"), "place"),
    **dict.fromkeys(("org", "organization"), "organisation"),
    "work_of_art": "work",
    "norp": "nationality",
    "misc": "work|event|product|nationality|other",
}
_OPENING, _CONTINUING, _CLOSING = "BSU", "IEL", "ELSU"


class Span(NamedTuple):
    """A name of one of `types`. With none, nothing is known of these words."""

    start: int
    end: int
    types: tuple[str, ...]


class NamedSentence(NamedTuple):
    words: list[str]
    spans: list[Span]


@dataclass(frozen=True)
class NameFile:
    name: str
    sentences: list[NamedSentence]

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "NameFile":
        file = cls(Path(path).name, list(read_iob(path)))
        if not file.types:
            raise InputError(f"{display_name(path)}: there are no names in this file")
        return file

    @property
    def types(self) -> set[str]:
        return {name for _, spans in self.sentences for span in spans for name in span.types}

    def allowed_labels(self, types: Sequence[str]) -> Iterator[Ints]:
        """[word, label] for each sentence. A file says nothing of the types that it never uses."""
        used_types = self.types
        outside = np.repeat([name not in used_types for name in types], PLACES_IN_A_NAME)
        outside = np.insert(outside, OUTSIDE, True)
        for words, spans in self.sentences:
            allowed = np.broadcast_to(outside, (len(words), n_labels(len(types)))).copy()
            for start, end, names in spans:
                allowed[start:end] = not names
                for name in names:
                    labels = [label_of(types.index(name), p) for p in places_in(end - start)]
                    allowed[range(start, end), labels] = True
            yield allowed


def read_iob(path: str | os.PathLike[str]) -> Iterator[NamedSentence]:
    """Reads IOB1, IOB2 or IOBES. The token is the first column and the label the last."""
    words: list[str] = []
    spans: list[Span] = []
    is_open = False
    for number, line in enumerate(chain(read_lines(path), [""]), 1):
        columns = [c for c in map(str.strip, line.split("\t" if "\t" in line else None)) if c]
        if not columns or columns[0] == "-DOCSTART-":
            if words:
                yield NamedSentence(words, spans)
            words, spans, is_open = [], [], False
        elif (label := _label(columns)) is not None:
            mark, types = label
            if is_open and mark in _CONTINUING and spans[-1].types == types:
                spans[-1] = spans[-1]._replace(end=len(words) + 1)
            elif mark != "O":
                spans.append(Span(len(words), len(words) + 1, types))
            is_open = bool(types) and mark not in _CLOSING
            words.append("_".join(columns[0].split()))
        elif words or not line.startswith("#"):
            raise InputError(
                f"{display_name(path)}, line {number}: expected a token and a label such as "
                f"B-person, I-person or O, but found {line.strip()[:60]!r}"
            )


def _label(columns: list[str]) -> tuple[str, tuple[str, ...]] | None:
    if len(columns) < 2:
        return None
    mark, _, names = columns[-1].partition("-")
    if columns[-1].upper() in ("O", UNKNOWN):
        return mark.upper(), ()
    if len(mark) != 1 or mark.upper() not in _OPENING + _CONTINUING or "" in names.split("|"):
        return None
    return mark.upper(), tuple(chain.from_iterable(map(_standard, names.split("|"))))


def _standard(name: str) -> list[str]:
    lower = name.lower()
    return _OTHER_SPELLINGS.get(lower, lower if lower in TYPES else name).split("|")


def write_iob(path: Path, sentences: Iterable[NamedSentence]) -> None:
    with path.open("w", encoding="utf-8") as file:
        for words, spans in sentences:
            labels = ["O"] * len(words)
            for start, end, types in spans:
                marks = "B" + "I" * (end - start - 1)
                labels[start:end] = [f"{m}-{'|'.join(types)}" if types else UNKNOWN for m in marks]
            file.writelines(f"{w}\t{label}\n" for w, label in zip(words, labels, strict=True))
            file.write("\n")
