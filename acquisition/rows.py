"""Between Python's rows and Arrow's tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow

INTEGER, BIGINT, TEXT = pyarrow.int32(), pyarrow.int64(), pyarrow.string()
BOOLEAN, FLOAT, DOUBLE = pyarrow.bool_(), pyarrow.float32(), pyarrow.float64()
Tables = dict[str, pyarrow.Table]  # rows for tables of `ccg_store`, by name


def schema(**columns: pyarrow.DataType) -> pyarrow.Schema:
    return pyarrow.schema(columns)


def as_table(rows: Sequence[Sequence[Any]], columns: pyarrow.Schema) -> pyarrow.Table:
    values = zip(*rows, strict=True) if rows else [()] * len(columns)
    arrays = map(pyarrow.array, values, columns.types)
    return pyarrow.Table.from_arrays(list(arrays), schema=columns)


def as_lists(table: pyarrow.Table) -> list[list[Any]]:
    """The columns as lists. NumPy is many times faster, and makes each distinct string once."""
    return [
        column.to_pylist() if column.null_count else column.to_numpy().tolist()
        for column in table.columns
    ]


def slices_by_sentence(table: pyarrow.Table) -> dict[int, slice]:
    """Where each sentence's rows lie, in a table that is in the order of `sentence_id`."""
    ids, starts = np.unique(table["sentence_id"].to_numpy(), return_index=True)
    edges = [*starts.tolist(), len(table)]
    return dict(zip(ids.tolist(), map(slice, edges, edges[1:]), strict=True))


def rows_by_sentence(table: pyarrow.Table) -> dict[int, list[Any]]:
    rows = list(zip(*as_lists(table.drop_columns("sentence_id")), strict=True))
    return {number: rows[span] for number, span in slices_by_sentence(table).items()}
