"""Which of a table's columns hold a document's text, id, title and date."""

from collections.abc import Sequence
from typing import NamedTuple

from acquisition.corpus.document import Document
from acquisition.corpus.tabular.headers import (
    OTHER_TEXT_NAMES,
    TEXT_NAMES,
    Row,
    column_name,
    is_heading,
)
from parser import InputError

_WORDS_OF_PROSE = 5  # in the average cell


class Columns(NamedTuple):
    """Columns by their places. `n_other_texts` counts those that hold prose and are not read."""

    text: int
    id: int | None
    title: int | None
    date: int | None
    is_guess: bool
    n_other_texts: int

    def document(self, row: Row) -> Document:
        identifier, title, date = (
            row.cell(column).strip() or None for column in (self.id, self.title, self.date)
        )
        return Document(row.cell(self.text), identifier, title, row.line, date=date)


def choose_columns(
    table_name: str, headings: Sequence[str], rows: Sequence[Row], text_column: str | None
) -> Columns:
    """The text is in the column that is named, or has a usual name, or has by far the most words.

    A column without a heading is known by its number, from 1.
    """
    headings = [heading or str(number) for number, heading in enumerate(headings, 1)]
    names = [column_name(heading) for heading in headings]
    words, filled = [0] * len(names), [0] * len(names)
    for row in rows:
        for column, cell in enumerate(row.cells[: len(names)]):
            if cell:
                words[column] += len(cell[:100_000].split()) - 1
                filled[column] += 1
    prose = {n for n, count in enumerate(words) if count >= (_WORDS_OF_PROSE - 1) * filled[n] > 0}

    def place(name: str) -> int | None:
        return names.index(name) if name in names else None

    if text_column:
        text, is_guess = place(column_name(text_column)), False
    else:
        text, is_guess = _text_column(headings, words, filled, prose)
    if text is None:
        problem = (
            f"there is no column {text_column!r}"
            if text_column
            else "no one column is plainly the text"
        )
        shown = ", ".join(h for h, n in zip(headings, filled, strict=True) if n or not h.isdigit())
        raise InputError(f"{table_name}: {problem}; give --text-column one of {shown}")
    others = prose - {text, place("id"), place("title"), place("date")}
    return Columns(text, place("id"), place("title"), place("date"), is_guess, len(others))


def _text_column(
    headings: list[str], words: list[int], filled: list[int], prose: set[int]
) -> tuple[int | None, bool]:
    """The column, and whether it is a guess."""
    names = [column_name(heading) for heading in headings]
    most, runner_up, *_ = sorted([*words, 0, 0], reverse=True)
    for name in TEXT_NAMES:
        # A column called `article` or `review` may hold only a number or a verdict.
        if name in names:
            column = names.index(name)
            if name == "text" or column in prose or not prose or 3 * words[column] >= most:
                return column, False
    if not most:
        return None, False
    column = words.index(most)
    endings = (*TEXT_NAMES, *OTHER_TEXT_NAMES)
    is_named = is_heading(headings[column]) and names[column].removesuffix("s").endswith(endings)
    if (most > 3 * runner_up and most >= 2 * filled[column]) or (is_named and column in prose):
        return column, not is_named or most <= 3 * runner_up
    return None, False
