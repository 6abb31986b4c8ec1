"""Facts as an Arrow table, and as Parquet."""

from collections.abc import Sequence
from dataclasses import asdict, fields, is_dataclass
from types import NoneType
from typing import Any, get_args, get_origin, get_type_hints

import pyarrow
import pyarrow.parquet

from acquisition.facts.storage import Fact

_TYPES = {
    str: pyarrow.string(),
    int: pyarrow.int64(),
    float: pyarrow.float64(),
    bool: pyarrow.bool_(),
}


def as_arrow(facts: Sequence[Fact]) -> pyarrow.Table:
    schema = pyarrow.schema(_arrow_type(Fact))
    return pyarrow.Table.from_pylist([asdict(fact) for fact in facts], schema)


def as_parquet(facts: Sequence[Fact]) -> bytes:
    buffer = pyarrow.BufferOutputStream()
    pyarrow.parquet.write_table(as_arrow(facts), buffer)
    return bytes(buffer.getvalue())


def _arrow_type(hint: Any) -> pyarrow.DataType:
    """From the annotations, so that a column has its type even where all its values are None."""
    if is_dataclass(hint):
        hints = get_type_hints(hint)
        return pyarrow.struct([(f.name, _arrow_type(hints[f.name])) for f in fields(hint)])
    if hint in _TYPES:
        return _TYPES[hint]
    [inner] = (argument for argument in get_args(hint) if argument is not NoneType)
    return pyarrow.list_(_arrow_type(inner)) if get_origin(hint) is list else _arrow_type(inner)
