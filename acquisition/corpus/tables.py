"""Tables with a document in each row: CSV, TSV, XLSX and Parquet."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any
from zipfile import ZipFile

from acquisition.corpus.delimited import column_name, find_header, read_rows
from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.spreadsheets import read_sheets
from parser import InputError, TextFile

_TEXT_NAMES = ("text", "content", "body", "article", "abstract", "sentence", "review", "comment")
_ROWS_TO_JUDGE = 50


def read_delimited(file: TextFile, lines: Iterable[str], text_column: str | None) -> Records:
    return _read_rows(file, read_rows(file, lines), text_column)


def read_workbook(file: TextFile, archive: ZipFile, text_column: str | None) -> Records:
    """A document for each row. A sheet with no text is passed over, unless all are so."""
    refusals, has_text = [], False
    for name, rows in read_sheets(file, archive):
        records = _read_rows(file, rows, text_column, is_ragged=True)
        try:
            first = list(islice(records, 1))
        except InputError as error:
            refusals.append((name, error))
        else:
            has_text |= bool(first)
            yield from chain(first, records)
    if refusals and not has_text:
        raise refusals[0][1]
    yield from (Note("passed over", f"{file.name}/{name}") for name, _ in refusals)


def _read_rows(
    file: TextFile, table: Iterator[list[str]], text_column: str | None, *, is_ragged: bool = False
) -> Records:
    wanted = {column_name(text_column)} if text_column else set(_TEXT_NAMES)
    numbered = ([*row, str(file.line_number)] for row in table)
    header, rows = find_header(numbered, lambda names: not wanted.isdisjoint(names))
    if header := header or next(rows, None):
        width = len(header) - 1
        cells = (
            (int(row[-1]), (row[:-1] + [""] * width)[:width] if is_ragged else row[:-1])
            for row in rows
        )
        first = list(islice(cells, _ROWS_TO_JUDGE))
        yield from _documents(file, header[:-1], first, chain(first, cells), text_column)


def read_parquet(
    file: TextFile, stream: io.BufferedReader, text_column: str | None, groups: range | None = None
) -> Records:
    """A document for each row of the file, or of some of its row groups."""
    import pyarrow
    import pyarrow.parquet

    def numbered(wanted: range | None, size: int) -> Iterator[tuple[int, Sequence[Any]]]:
        before = sum(
            table.metadata.row_group(n).num_rows for n in range(wanted[0] if wanted else 0)
        )
        batches = table.iter_batches(size, wanted, use_threads=False)
        rows = (row for batch in batches for row in zip(*batch.to_pydict().values(), strict=True))
        return enumerate(rows, before + 1)

    try:
        with file.seekable(stream) as source:
            table = pyarrow.parquet.ParquetFile(source)
            first = list(islice(numbered(None, _ROWS_TO_JUDGE), _ROWS_TO_JUDGE))
            names = table.schema_arrow.names
            yield from _documents(file, names, first, numbered(groups, 256), text_column)
    except pyarrow.ArrowException as error:
        raise InputError(f"{file.name}: not a readable Parquet file ({error})") from error


def _documents(
    file: TextFile,
    header: list[str],
    first: Sequence[tuple[int, Sequence[Any]]],
    rows: Iterator[tuple[int, Sequence[Any]]],
    text_column: str | None,
) -> Records:
    """A document for each row.

    `first` are the table's opening rows, which show what its columns hold.
    """
    names = [column_name(cell) for cell in header]
    text = _text_column(names, [row for _, row in first], text_column)
    if text is None:
        problem = (
            f"there is no column {text_column!r}"
            if text_column
            else "no one column is plainly the text"
        )
        raise InputError(f"{file.name}: {problem}; give --text-column one of {', '.join(header)}")
    for line, row in rows:
        if len(row) <= text or any(row[len(names) :]):
            yield InputError(
                f"{file.name}, line {line}: {len(row)} cells, but {len(names)} headings"
            )
            continue
        cells = {
            name: str(cell)
            for name, cell in zip(names, row, strict=False)
            if cell not in (None, "")
        }
        yield Document(str(row[text] or ""), cells.get("id"), cells.get("title"), line)


def _text_column(names: list[str], rows: list[Sequence[Any]], named: str | None) -> int | None:
    """The column that is named, or has a usual name, or has far more words than any other."""
    for name in [column_name(named)] if named else _TEXT_NAMES:
        if name in names:
            return names.index(name)
    if named:
        return None
    columns = ([row[n] for row in rows if n < len(row)] for n in range(len(names)))
    words = [sum(cell.count(" ") for cell in cells if isinstance(cell, str)) for cells in columns]
    most, runner_up, *_ = sorted([*words, 0], reverse=True)
    return words.index(most) if most > 3 * runner_up and most >= 2 * len(rows) else None
