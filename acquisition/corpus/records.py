"""Records that are already in memory: strings, mappings, and pandas, Polars and Arrow tables."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from acquisition.corpus.document import Document
from acquisition.corpus.json_lines import document_of
from parser import InputError


def documents_of(
    records: object, text_column: str | None = None, *, name: str = "the input"
) -> Iterator[Document | InputError]:
    """A document or an error for each record, whose number from 1 is the document's `line`.

    A record is a string, or has the fields of JSON Lines. A missing text is an empty one.
    """
    text_name = (text_column or "text").strip().lower()
    for number, record in enumerate(mappings_of(records, name=name), 1):
        try:
            if record is None or isinstance(record, str):
                yield Document(str(record or ""), line=number)
            elif isinstance(record, dict):
                missing = (key for key in record if record[key] is None)
                empty = {key: "" for key in missing if key.strip().lower() == text_name}
                yield document_of(record | empty, text_column, number)
            else:
                raise ValueError(
                    f"expected a string or a mapping with `{text_name}`, "
                    f"not {type(record).__name__}"
                )
        except ValueError as error:
            yield InputError(f"{name}, record {number}: {error}")


def mappings_of(records: object, *, name: str = "the input") -> Iterator[Any]:
    """Each row of a table, or each mapping of an iterable, as a dict with None where it has NaN.

    Other items, such as strings and pairs, pass through. One string or mapping is one record.
    """
    for record in _rows(records, name):
        fields = record._asdict() if hasattr(record, "_asdict") else record
        if isinstance(fields, Mapping):
            yield {str(key): _plain(value) for key, value in fields.items()}
        else:
            yield _plain(record)


def cell_text(value: object) -> str:
    """A cell as a spreadsheet shows it, with a date as ISO 8601."""
    value = _plain(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, bytes):
        return value.decode("utf-8", "backslashreplace")
    return "" if value is None else str(value)


def python_values(array: Any) -> list[Any]:
    """An Arrow array's values. Times are text, since Python's have no nanoseconds or years BC."""
    import pyarrow

    if pyarrow.types.is_timestamp(array.type) or pyarrow.types.is_date(array.type):
        array = array.cast(pyarrow.string())
    return list(array.to_pylist())


def _rows(records: Any, name: str) -> Iterable[Any]:
    if isinstance(records, str | Mapping):
        return [records]
    if hasattr(records, "itertuples"):  # pandas, whose columns of mixed types Arrow refuses
        labels = [label for label in records.index.names if label is not None]
        if labels and not any(label in records.columns for label in labels):
            records = records.reset_index()
        rows = records.itertuples(index=False, name=None)
        return (dict(zip(records.columns, row, strict=True)) for row in rows)
    if hasattr(records, "to_pylist") and not hasattr(records, "schema"):  # one column of Arrow
        return python_values(records)
    if hasattr(records, "__arrow_c_stream__") and not hasattr(type(records), "dtype"):
        return _arrow_rows(records)
    if isinstance(records, bytes) or not isinstance(records, Iterable):
        raise InputError(f"{name}: expected a table or an iterable, not {type(records).__name__}")
    return records


def _arrow_rows(table: object) -> Iterator[dict[str, Any]]:
    import pyarrow

    for batch in pyarrow.RecordBatchReader.from_stream(table):
        for start in range(0, len(batch), 1000):
            columns = map(python_values, batch.slice(start, 1000).columns)
            for row in zip(*columns, strict=True):
                yield dict(zip(batch.schema.names, row, strict=True))


def _plain(value: object) -> object:
    """None for a missing value. A whole number is an int: a gap makes pandas' columns float."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, float) or type(value).__name__ in ("float16", "float32"):
        number: Any = value
        return None if number != number else int(number) if number.is_integer() else value
    return value
