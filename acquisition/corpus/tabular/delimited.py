"""CSV and TSV as people and spreadsheets save them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, dropwhile, islice, pairwise

from acquisition.corpus.tabular.headers import Row, column_name, is_heading
from acquisition.corpus.tabular.quoting import Splitter
from parser import InputError, TextFile

__all__ = ["column_name", "delimited_rows", "find_header", "read_rows", "without_errors"]

_DELIMITERS = "\t,;|"
_LINES_TO_SNIFF, _CHARACTERS_TO_SNIFF = 200, 20_000  # the second is for each line


def delimited_rows(
    file: TextFile, lines: Iterable[str], *, may_be_prose: bool = False
) -> Iterator[Row | InputError]:
    """The rows that are not empty, and an error for each that cannot be split.

    With `may_be_prose`, the table may be one column of texts whose commas are not quoted.
    """
    lines = iter(lines)
    opening = list(islice(lines, _LINES_TO_SNIFF))
    if opening and (named := re.match(r'"?sep=([^"]?)', opening[0], re.IGNORECASE)):  # by Excel
        delimiter, opening[0] = named[1] or ",", ""
    else:
        delimiter = _delimiter([line[:_CHARACTERS_TO_SNIFF] for line in opening], may_be_prose)
    has_quotes = delimiter != "\t" or not _has_lone_marks(opening)
    for line, cells in Splitter(chain(opening, lines), delimiter, has_quotes=has_quotes):
        if cells is None:
            yield InputError(
                f"{file.name}, line {line}: a quotation mark opens a cell and is not closed"
            )
            continue
        cells = [unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip() for cell in cells]
        if any(cells):
            yield Row(line, cells)


def without_errors(rows: Iterable[Row | InputError]) -> Iterator[Row]:
    """The rows of a table that is of no use in part. The first error is raised."""
    for row in rows:
        if isinstance(row, InputError):
            raise row
        yield row


def read_rows(file: TextFile) -> Iterator[list[str]]:
    """The rows of a table of short entries, from below any title and comments."""
    rows = list(without_errors(delimited_rows(file, file.lines())))
    least = 2 if any(row.n_filled > 1 for row in rows) else 1
    for row in dropwhile(lambda row: row.is_comment or row.n_filled < least, rows):
        file.line_number = row.line
        yield row.cells


def find_header(
    rows: Iterator[list[str]], is_header: Callable[[list[str]], bool]
) -> tuple[list[str] | None, Iterator[list[str]]]:
    """A header of fixed names and the rows after it; or None, and all the rows."""
    passed = []
    for row in islice(rows, 5):
        if is_header([column_name(cell) for cell in row]):
            return row, rows
        passed.append(row)
    return None, chain(passed, rows)


def _delimiter(lines: list[str], may_be_prose: bool) -> str:
    """The one that gives the most rows of one width. No line holds the one for one column."""
    best, most = "\n", (False, 0.0)
    for delimiter in _DELIMITERS:
        rows = [cells for _, cells in Splitter(lines, delimiter) if cells and any(cells)]
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        if not widths:
            continue
        is_punctuation = delimiter != "\t" and _is_punctuation(rows)
        merit = not is_punctuation, max(widths.values()) / len(rows)
        if merit > most and not (is_punctuation and may_be_prose):
            best, most = delimiter, merit
    return best


def _is_punctuation(rows: list[list[str]]) -> bool:
    """Whether these rows were split at the commas of sentences, and not between columns."""
    rows = list(dropwhile(lambda cells: len(cells) < 2, rows))
    split = [cells for cells in rows if len(cells) > 1]
    if any(
        all(len(cell.split()) < 4 for cell in cells)
        and (all(map(is_heading, cells)) or "".join(cells).islower() or _has_a_boundary(cells))
        and sum(len(other) == len(cells) for other in rows) > max(1, len(rows) / 2)
        for cells in split[:3]
    ):
        return False
    return sum(map(_has_a_boundary, split)) < len(rows) / 2


def _has_a_boundary(cells: list[str]) -> bool:
    """Whether some cut is neither before a space nor inside a number, or follows a row's number."""
    for number, (before, after) in enumerate(pairwise(cells)):
        if before[-1:].isdigit() and re.match(r"\d{3}(?![\d./-])", after):
            continue
        if not re.match(r"[\"'”’]? ", after) or (number == 0 and before.isdigit()):
            return True
    return False


def _has_lone_marks(lines: list[str]) -> bool:
    """Whether a TSV file has quotation marks that a spreadsheet would have doubled."""
    cells = (cell for line in lines for cell in line.split("\t") if cell.startswith('"'))
    return any('"' in cell[1:].replace('""', "").rstrip().removesuffix('"') for cell in cells)
