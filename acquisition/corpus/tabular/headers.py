"""Finds a table's header, by how each opening row differs from the columns below it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median_high
from typing import Literal, NamedTuple, TypeVar

from acquisition.english.dates import read_date

TEXT_NAMES = ("text", "content", "body", "article", "abstract", "sentence", "review", "comment")
OTHER_TEXT_NAMES = frozenset(
    """
    description summary message paragraph passage document transcript story tweet post note
    feedback response answer narrative biography bio
    """.split()
)
_HEADINGS = OTHER_TEXT_NAMES.union(
    TEXT_NAMES,
    """
    id index url label type category subject object name person people entity item value date place
    city town country title work film author director founder spouse capital organisation
    organization company born died x y arg1 arg2 dob birthday birthdate birthplace head tail source
    target key year inventor invention book
    """.split(),
)
_MISSING = frozenset("? - na n/a nan none null unknown".split())
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_ROWS_TO_JUDGE, _CHARACTERS_TO_JUDGE, _DEEPEST_HEADER = 1000, 2_000_000, 50
_Kind = Literal["figure", "address", "code", "prose", "name", "word"]
_T = TypeVar("_T")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def n_filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def is_comment(self) -> bool:
        return next(filter(None, self.cells), "").startswith("#")

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Header(NamedTuple):
    """A header's `place` among the rows. Unless it `is_plain`, it might be a row of data."""

    place: int
    is_plain: bool


def column_name(cell: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return "".join(character for character in cell.lower() if character.isalnum())


def is_heading(cell: str) -> bool:
    """Whether it is a usual name for a column, or ends in one, as `itemLabel` does."""
    if len(cell) > 40:
        return False
    words = _WORD.findall(cell)
    last = words[-1].lower() if 0 < len(words) < 4 and cell[-1] not in ".!?" else ""
    return not _HEADINGS.isdisjoint((column_name(cell), last, last.removesuffix("s")))


def opening_of(rows: Iterator[Row | _T]) -> list[Row | _T]:
    """Takes as many rows as show what the columns hold."""
    opening, size = [], 0
    for row in rows:
        opening.append(row)
        if isinstance(row, Row):
            size += len(row.cells) + sum(map(len, row.cells))
        if len(opening) >= _ROWS_TO_JUDGE or size > _CHARACTERS_TO_JUDGE:
            break
    return opening


def decide_header(rows: Sequence[Row], named: str | None = None) -> Header | None:
    """The likeliest header above the first row of data. `named` should be a heading in it."""
    if not rows:
        return None
    below = _Columns(rows)
    usual_width = median_high(row.n_filled for row in rows[len(rows) // 2 :])
    candidates = []
    for place, row in enumerate(rows[:_DEEPEST_HEADER]):
        below.remove(row)
        headings = sum(map(is_heading, row.cells))
        has_name = named is not None and _has_name(row, named)
        evidence = below.evidence_for_header(row) + 4 * has_name
        is_apart = _is_set_apart(rows[place : place + 3])
        if row.n_filled == 1 and not has_name:
            is_candidate = evidence > 0 and _may_be_lone_heading(row, usual_width)
        else:
            is_candidate = evidence > 0 and (headings > 0 or not row.is_comment)
        if is_candidate:
            merit = has_name, min(row.n_filled, usual_width), not is_apart, headings, -place
            candidates.append((merit, Header(place, evidence > 1)))
            if usual_width == 1 and headings and not is_apart and not row.is_comment:
                break
        elif not (row.is_comment or is_apart or below.is_title(row, usual_width)):
            has_sentence = any(cell.endswith((".", "!", "?")) for cell in row.cells)
            if candidates or has_sentence or not any(map(_is_unmistakable, rows[place + 1 : 5])):
                break
    return max(candidates)[1] if candidates else None


def _is_unmistakable(row: Row) -> bool:
    names = {column_name(cell[:40]) for cell in row.cells if cell}
    is_usual = names <= _HEADINGS and ("text" in names or {"id"} < names)
    return is_usual or {"subject", "object"} <= names


def _has_name(row: Row, named: str) -> bool:
    name = column_name(named)
    return bool(name) and not name.isdigit() and name in (column_name(c[:500]) for c in row.cells)


def _is_set_apart(rows: Sequence[Row]) -> bool:
    """Whether an empty line follows the first of these rows, and not the second."""
    return len(rows) == 3 and rows[1].line - rows[0].line > 1 == rows[2].line - rows[1].line


def _may_be_lone_heading(row: Row, usual_width: int) -> bool:
    cell = max(row.cells)
    if usual_width > 1:  # pandas gives its index no heading
        is_after_index = not row.cells[0] and usual_width == 2
        return is_after_index or column_name(cell) in TEXT_NAMES
    if row.is_comment:
        return column_name(cell) in TEXT_NAMES
    # "Review text" is a heading, but "No comment" may be a text.
    ends_like_one = cell.lower().endswith((" text", " body", " description")) and is_heading(cell)
    return ends_like_one or cell.isidentifier() or cell == "0"


def _kind(cell: str) -> _Kind:
    words = cell[:200].split() or [""]
    if len(cell) < 40 and re.search(r"\d", cell):
        is_number = not re.search(r"[^\W\d]", cell)
        if is_number or read_date(cell):
            return "figure"
    if len(words) > 4 or (
        len(words) > 1 and cell.endswith((".", "!", "?")) and words[-1].islower()
    ):
        return "prose"
    if len(words) == 1 and re.search(r"://|\w@\w", words[0]):
        return "address"
    if len(words) == 1 and re.search(r"\d", words[0]):
        return "code"
    return "word" if words[0].islower() else "name"


class _Columns:
    """The kinds and the values of each column's cells."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._kinds: dict[int, Counter[_Kind]] = {}
        self._values = Counter[tuple[int, str]]()
        self._rows = Counter(tuple(row.cells) for row in rows)
        for cells in self._rows:  # once each, since joined files repeat their header
            self._count(cells, 1)

    def remove(self, row: Row) -> None:
        if self._rows.pop(tuple(row.cells), 0):
            self._count(row.cells, -1)

    def _count(self, cells: Sequence[str], step: int) -> None:
        for column, cell in enumerate(cells):
            if cell:
                self._kinds.setdefault(column, Counter())[_kind(cell)] += step
                self._values[column, cell] += step

    def _usual_kind(self, column: int) -> _Kind | None:
        kinds = self._kinds.get(column, Counter())
        return next((kind for kind, n in kinds.items() if n > 0.6 * kinds.total()), None)

    def is_title(self, row: Row, usual_width: int) -> bool:
        """Whether it has too few cells, or cells of the wrong kinds, to be a row of data."""
        filled = [(column, cell) for column, cell in enumerate(row.cells) if cell]
        misfits = sum(self._usual_kind(n) not in (None, _kind(cell)) for n, cell in filled)
        is_short = all(_kind(cell) != "prose" for _, cell in filled) or len(filled) == 1
        return is_short and (len(filled) <= usual_width / 2 or misfits > len(filled) / 2)

    def evidence_for_header(self, row: Row) -> float:
        """Above 0 if the row is more like a header than like the rows below."""
        filled = [cell for cell in row.cells if cell]
        if filled == [str(n) for n in range(len(filled))]:  # pandas' names for unnamed columns
            return 2
        votes = sum(self._vote(n, cell) for n, cell in enumerate(row.cells) if cell)
        is_repeated = any(self._values[n, cell] > 0 for n, cell in enumerate(row.cells))
        if is_repeated:
            return votes
        if all(map(is_heading, filled)):
            are_like_names = all(" " in cell and cell.istitle() for cell in filled)
            return max(votes, 1 if are_like_names else 2)
        # However many of the other headings are years or numbers.
        names = [column_name(cell[:40]) for cell in row.cells]
        heads_prose = any(
            name in TEXT_NAMES and self._usual_kind(n) == "prose" for n, name in enumerate(names)
        )
        is_sure = heads_prose and ("text" in names or sum(n in _HEADINGS for n in names) > 1)
        return max(votes, 2) if is_sure else votes

    def _vote(self, column: int, cell: str) -> float:
        kind, usual = _kind(cell), self._usual_kind(column)
        if self._values[column, cell] > 0:
            return -2
        if cell.lower() in _MISSING:
            return 0
        if kind == "prose":  # a survey's headings are its questions
            return 1 if usual == "figure" else -1 if cell.endswith("?") else -2
        if kind in ("figure", "address") or kind == usual == "code":
            return -2 if kind == usual else -1
        is_usual_name = is_heading(cell)
        if usual in ("figure", "address", "code"):
            return 2 + is_usual_name
        if usual not in (None, kind):
            return 1 + is_usual_name
        # "company" may well be a value, but hardly in the column that says what a row is about.
        is_telling = column == 0 and column_name(cell) in _HEADINGS
        if is_telling or (is_usual_name and re.search("_|[a-z][A-Z]", cell)):
            return 1
        return 0 if is_usual_name or usual is None else -0.5
