"""CSV and TSV as people and spreadsheets save them."""

import csv
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from parser import TextFile

_DELIMITERS = "\t,;|"
_LINES_TO_SNIFF = 60
_LONGEST_CELL = 100_000_000


def read_rows(file: TextFile, lines: Iterable[str] | None = None) -> Iterator[list[str]]:
    """The rows of a table, without empty ones, comments or a title above the header."""
    lines = iter(file.lines() if lines is None else lines)
    opening = list(islice(lines, _LINES_TO_SNIFF))
    if opening and opening[0].lower().startswith("sep="):  # Excel's way to name the delimiter
        delimiter, opening[0] = opening[0][4:5] or ",", ""
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(opening, candidate))
    is_table = _regularity(opening, delimiter) > 0
    quoted = delimiter != "\t" or _tabs_use_quotes(opening)
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    reader = _reader(chain(opening, lines), delimiter, quoted)
    has_begun = False
    try:
        for row in reader:
            file.line_number = reader.line_num
            cells = [
                unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip() for cell in row
            ]
            filled = [cell for cell in cells if cell]
            is_preamble = filled and (filled[0].startswith("#") or (is_table and len(filled) < 2))
            if filled and (has_begun or not is_preamble):
                has_begun = True
                yield cells
    except csv.Error as error:
        raise file.error(f"not a readable table ({error})") from error


def find_header(
    rows: Iterator[list[str]], is_header: Callable[[list[str]], bool]
) -> tuple[list[str] | None, Iterator[list[str]]]:
    """The header among the first rows, and the rows after it; or None, and all the rows."""
    passed = []
    for row in islice(rows, 5):
        if is_header([column_name(cell) for cell in row]):
            return row, rows
        passed.append(row)
    return None, chain(passed, rows)


def column_name(cell: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return "".join(character for character in cell.lower() if character.isalnum())


def _reader(lines: Iterable[str], delimiter: str, quoted: bool) -> Any:
    quoting: Any = csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE
    ended = (line + "\n" for line in lines)
    return csv.reader(
        ended, delimiter=delimiter, quoting=quoting, skipinitialspace=delimiter != "\t"
    )


def _regularity(lines: list[str], delimiter: str) -> float:
    """The share of rows that have the commonest width, if that is more than one column."""
    try:
        widths = [len(row) for row in _reader(lines, delimiter, delimiter != "\t") if any(row)]
    except csv.Error:
        return 0.0
    return max((widths.count(width) / len(widths) for width in widths if width > 1), default=0.0)


def _tabs_use_quotes(lines: list[str]) -> bool:
    """Whether a TSV file's cells are quoted.

    Spreadsheets quote cells in TSV; most programs write a quotation mark as itself.
    """
    cells = [cell for line in lines for cell in line.split("\t") if cell.startswith('"')]
    inner = (cell[1:].removesuffix('"').replace('""', "") for cell in cells)
    return not any('"' in text for text in inner) and all(
        line.count('"') % 2 == 0
        or any(other.count('"') % 2 for other in lines if other is not line)
        for line in lines
    )
