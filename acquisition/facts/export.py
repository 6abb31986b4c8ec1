"""Facts as Parquet and as N-Triples."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from urllib.parse import quote

import pyarrow
import pyarrow.parquet

from acquisition.facts.storage import Fact
from acquisition.reading.dates import read_date

_NAMESPACE = "urn:ccg-acquire:"
_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
_DATE_TYPES = ("gYear", "gYearMonth", "date")


def as_parquet(facts: Sequence[Fact]) -> bytes:
    text = pyarrow.string()
    evidence = pyarrow.struct([(name, text) for name in ("document", "sentence", "pattern")])
    schema = pyarrow.schema(
        [
            *((name, text) for name in ("relation", "subject", "object")),
            ("confidence", pyarrow.float64()),
            ("evidence", pyarrow.list_(evidence)),
            ("disputed", pyarrow.bool_()),
        ]
    )
    buffer = pyarrow.BufferOutputStream()
    pyarrow.parquet.write_table(
        pyarrow.Table.from_pylist([asdict(f) for f in facts], schema), buffer
    )
    return bytes(buffer.getvalue())


def as_triples(facts: Iterable[Fact]) -> Iterator[str]:
    """Lines that `--seeds` reads back: each fact, and a label for each entity."""
    labelled = set()
    for fact in facts:
        date = read_date(fact.object)
        is_date = date is not None and date.value == fact.object
        value = _date_literal(fact.object) if is_date else _iri("entity", fact.object)
        yield f"{_iri('entity', fact.subject)} {_iri('relation', fact.relation)} {value} ."
        for name in (fact.subject,) if is_date else (fact.subject, fact.object):
            if name not in labelled:
                labelled.add(name)
                yield f"{_iri('entity', name)} {_LABEL} {json.dumps(name, ensure_ascii=False)}@en ."


def _iri(kind: str, name: str) -> str:
    return f"<{_NAMESPACE}{kind}/{quote(name.replace(' ', '_'), safe='')}>"


def _date_literal(value: str) -> str:
    return f'"{value}"^^<http://www.w3.org/2001/XMLSchema#{_DATE_TYPES[value[1:].count("-")]}>'
