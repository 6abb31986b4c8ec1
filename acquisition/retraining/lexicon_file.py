"""Reads the table that `acquire lexicon` prints, as the user has edited it."""

import os
from collections import defaultdict

from acquisition.corpus.tabular.delimited import column_name, find_header, read_rows
from parser import Category, InputError, TextFile

LEAST_PROBABILITY = 0.1  # the long tail of a ranked list is mostly wrong


def read_lexicon(path: str | os.PathLike[str]) -> dict[str, dict[str, float]]:
    """Each word's categories, with their probabilities.

    With no header, the columns are word, category and an optional probability.
    """
    file = TextFile(path)
    numbered = ([str(file.line_number), *row] for row in read_rows(file))
    header, rows = find_header(numbered, lambda names: {"word", "category"} <= set(names))
    names = list(map(column_name, header[1:])) if header else ["word", "category", "probability"]
    lexicon: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for line, *row in rows:
        cells = dict(zip(names, row, strict=False))
        try:
            category, probability = _entry(cells)
        except ValueError as error:
            raise InputError(f"{file.name}, line {line}: {error}") from error
        if probability >= LEAST_PROBABILITY:
            lexicon[cells["word"]][category] = probability
    if not lexicon:
        raise InputError(f"{file.name}: no entry has a probability of {LEAST_PROBABILITY} or more")
    return dict(lexicon)


def _entry(cells: dict[str, str]) -> tuple[str, float]:
    if not cells.get("word") or not cells.get("category"):
        raise ValueError("expected a word and a category, with a tab or a comma between them")
    category, text = Category.read(cells["category"]), cells.get("probability") or "1"
    try:
        probability = float(text.replace(",", "."))
    except ValueError:
        probability = -1.0
    if not 0 <= probability <= 1:
        raise ValueError(f"{text!r} is not a probability")
    return category.text, probability
