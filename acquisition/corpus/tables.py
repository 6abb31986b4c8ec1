"""Tables with a document in each row: CSV, TSV and Parquet."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from acquisition.corpus.delimited import column_name, find_header, read_rows
from acquisition.corpus.document import Document, Records
from parser import InputError, TextFile

_TEXT_NAMES = ("text", "content", "body", "article", "abstract", "sentence", "review", "comment")
_ROWS_TO_JUDGE = 50


def read_delimited(file: TextFile, lines: Iterable[str], text_column: str | None) -> Records:
    wanted = {column_name(text_column)} if text_column else set(_TEXT_NAMES)
    numbered = ([*row, str(file.line_number)] for row in read_rows(file, lines))
    header, rows = find_header(numbered, lambda names: not wanted.isdisjoint(names))
    header = header or next(rows, None)
    if header:
        yield from _documents(
            file, header[:-1], ((int(row[-1]), row[:-1]) for row in rows), text_column
        )


def read_parquet(file: TextFile, stream: io.BufferedReader, text_column: str | None) -> Records:
    import pyarrow
    import pyarrow.parquet

    is_seekable = file.path.is_file() and file.path.suffix.lower() not in (".gz", ".bz2", ".xz")
    try:
        table = pyarrow.parquet.ParquetFile(file.path if is_seekable else io.BytesIO(stream.read()))
        batches = table.iter_batches(256, use_threads=False)
        rows = (row for batch in batches for row in zip(*batch.to_pydict().values(), strict=True))
        yield from _documents(file, table.schema_arrow.names, enumerate(rows, 1), text_column)
    except pyarrow.ArrowException as error:
        raise InputError(f"{file.name}: not a readable Parquet file ({error})") from error


def _documents(
    file: TextFile,
    header: list[str],
    rows: Iterator[tuple[int, Sequence[Any]]],
    text_column: str | None,
) -> Records:
    names, first = [column_name(cell) for cell in header], list(islice(rows, _ROWS_TO_JUDGE))
    text = _text_column(names, [row for _, row in first], text_column)
    if text is None:
        problem = (
            f"there is no column {text_column!r}"
            if text_column
            else "no one column is plainly the text"
        )
        raise InputError(f"{file.name}: {problem}; give --text-column one of {', '.join(header)}")
    for line, row in chain(first, rows):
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
    """The one named, or with a usual name, or with far more words than any other."""
    for name in [column_name(named)] if named else _TEXT_NAMES:
        if name in names:
            return names.index(name)
    if named:
        return None
    columns = ([row[n] for row in rows if n < len(row)] for n in range(len(names)))
    words = [sum(cell.count(" ") for cell in cells if isinstance(cell, str)) for cells in columns]
    most, runner_up, *_ = sorted([*words, 0], reverse=True)
    return words.index(most) if most > 3 * runner_up and most >= 2 * len(rows) else None
