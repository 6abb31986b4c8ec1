"""Parquet, with a document in each row."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from acquisition.corpus.document import Note, Records
from acquisition.corpus.records import cell_text, python_values
from acquisition.corpus.tabular.columns import choose_columns
from acquisition.corpus.tabular.headers import TEXT_NAMES, Row, column_name, opening_of
from parser import InputError, TextFile

_LARGEST_BATCH, _ROWS_OF_A_BATCH = 128_000_000, 256  # the first in bytes
_BYTES_OF_A_ROW = 50  # so that millions of empty rows count too


def read_parquet(
    file: TextFile, stream: io.BufferedReader, text_column: str | None, groups: range | None = None
) -> Records:
    """A document for each row of the file, or of some of its row groups."""
    import pyarrow
    import pyarrow.parquet

    try:
        with file.seekable(stream) as source:
            yield from _records(file, pyarrow.parquet.ParquetFile(source), text_column, groups)
    except MemoryError as error:
        raise InputError(f"{file.name}: too large to read in the memory that is free") from error
    except (pyarrow.ArrowException, UnicodeError) as error:
        raise InputError(f"{file.name}: not a readable Parquet file ({error})") from error


def _records(file: TextFile, table: Any, text_column: str | None, groups: range | None) -> Records:
    wanted = {*TEXT_NAMES, "id", "title", "date", column_name(text_column or "text")}
    names = [field.name for field in table.schema_arrow if _is_worth_reading(field, wanted)]
    everything = range(table.metadata.num_row_groups)
    if not names:
        raise InputError(f"{file.name}: none of its columns holds text")
    opening = opening_of(_rows(file, table, names, set(names), everything))
    columns = choose_columns(file.name, names, opening, text_column)
    is_first = not groups or groups.start == 0
    if columns.is_guess and is_first:
        taken = f"took the column {names[columns.text]!r} as the text"
        yield Note("warning", f"{file.name}: {taken}; --text-column names another")
    if groups:  # each reader of a part has its share of the allowance
        sizes = [_packed_size(table.metadata.row_group(n)) for n in everything]
        share = max(sum(sizes[n] for n in groups) / max(1, sum(sizes)), len(groups) / len(sizes))
        file.allowance.spend(int(file.allowance.left * (1 - share)))
    n_other_texts = columns.n_other_texts if is_first else 0
    places = columns.text, columns.id, columns.title, columns.date
    needed = {names[place] for place in places if place is not None}
    for row in _rows(file, table, names, needed, groups or everything):
        document = columns.document(row)
        if n_other_texts and document.text:
            document = replace(document, left_out={"other text column": n_other_texts})
            n_other_texts = 0
        yield document


def _is_worth_reading(field: Any, wanted: set[str]) -> bool:
    """Columns of strings are, and others of single values if their names are wanted."""
    from pyarrow import types

    kind = field.type.value_type if types.is_dictionary(field.type) else field.type
    if types.is_string(kind) or types.is_large_string(kind) or types.is_string_view(kind):
        return True
    is_wide = types.is_fixed_size_binary(kind) and kind.byte_width > 64
    return column_name(field.name) in wanted and not (types.is_nested(kind) or is_wide)


def _chunks(group: Any) -> Iterator[Any]:
    return map(group.column, range(group.num_columns))


def _packed_size(group: Any) -> int:
    return sum(chunk.total_compressed_size for chunk in _chunks(group))


def _rows(
    file: TextFile, table: Any, names: Sequence[str], needed: set[str], groups: range
) -> Iterator[Row]:
    """Rows with a cell for each name. Those that are not needed are left empty."""
    line = sum(table.metadata.row_group(n).num_rows for n in range(groups.start))
    for number in groups:
        chunks = _chunks(table.metadata.row_group(number))
        size = sum(c.total_uncompressed_size for c in chunks if c.path_in_schema in needed)
        if size > file.allowance.left:
            file.allowance.spend(size)
        # Through a dictionary or a shared prefix, every row may be as large as its whole group.
        n_rows = max(1, min(_ROWS_OF_A_BATCH, _LARGEST_BATCH // max(1, size)))
        for batch in table.iter_batches(n_rows, [number], sorted(needed), use_threads=False):
            arrays = dict(zip(batch.schema.names, map(_plain, batch.columns), strict=True))
            spent = sum(array.nbytes for array in arrays.values())
            file.allowance.spend(spent + _BYTES_OF_A_ROW * len(batch))
            columns = [
                python_values(arrays[name]) if name in needed else [None] * len(batch)
                for name in names
            ]
            for values in zip(*columns, strict=True):
                line += 1
                yield Row(line, list(map(cell_text, values)))


def _plain(array: Any) -> Any:
    """The array with each value written out, so that its size counts every use of one."""
    import pyarrow

    if pyarrow.types.is_dictionary(array.type):
        array = array.dictionary_decode()
    return array.cast(pyarrow.large_string()) if pyarrow.types.is_string_view(array.type) else array
