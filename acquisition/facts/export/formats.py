"""Facts as Parquet, as N-Triples and as a graph."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, astuple, fields, replace
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import pyarrow
import pyarrow.parquet

from acquisition.english.dates import read_date
from acquisition.facts.builtin.catalogue import BUILTIN
from acquisition.facts.storage import Evidence, Fact

if TYPE_CHECKING:
    import networkx

_WIKIDATA = "http://www.wikidata.org/prop/direct/"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NAMESPACE = "urn:ccg-acquire:"
_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
_DATE_TYPES = ("gYear", "gYearMonth", "date")


def as_arrow(facts: Sequence[Fact]) -> pyarrow.Table:
    text = pyarrow.string()
    evidence = pyarrow.struct([(name, text) for name in (field.name for field in fields(Evidence))])
    schema = pyarrow.schema(
        [
            *((name, text) for name in ("relation", "subject", "object")),
            ("confidence", pyarrow.float64()),
            ("evidence", pyarrow.list_(evidence)),
            ("disputed", pyarrow.bool_()),
        ]
    )
    return pyarrow.Table.from_pylist([asdict(fact) for fact in facts], schema)


def as_parquet(facts: Sequence[Fact]) -> bytes:
    buffer = pyarrow.BufferOutputStream()
    pyarrow.parquet.write_table(as_arrow(facts), buffer)
    return bytes(buffer.getvalue())


def as_triples(facts: Iterable[Fact]) -> Iterator[str]:
    """Lines that `--seeds` reads back: each fact, and a label for each entity."""
    labelled = set()
    for fact in facts:
        is_date = _is_date(fact)
        value = _date_literal(fact.object) if is_date else _iri("entity", fact.object)
        yield f"{_iri('entity', fact.subject)} {_property(fact.relation)} {value} ."
        for name in (fact.subject,) if is_date else (fact.subject, fact.object):
            if name not in labelled:
                labelled.add(name)
                yield f"{_iri('entity', name)} {_LABEL} {json.dumps(name, ensure_ascii=False)}@en ."


def as_graph(facts: Iterable[Fact]) -> "networkx.MultiDiGraph":
    """A node for each name or date, and an edge for each fact with its best evidence."""
    import networkx

    graph = networkx.MultiDiGraph()
    for fact in facts:
        graph.add_node(fact.subject, label="Entity")
        graph.add_node(fact.object, label="Date" if _is_date(fact) else "Entity")
        best = fact.evidence[0]
        about = {
            "confidence": fact.confidence,
            "document": best.document,
            "sentence": best.sentence,
        }
        graph.add_edge(fact.subject, fact.object, relation=fact.relation, **about)
    return graph


def as_graphml(facts: Iterable[Fact]) -> Iterator[str]:
    """Lines of GraphML, without the characters that XML cannot hold."""
    import networkx

    def plain(text: str) -> str:
        return _NOT_XML.sub(" ", text)

    cleaned = (
        replace(
            f,
            relation=plain(f.relation),
            subject=plain(f.subject),
            object=plain(f.object),
            evidence=[Evidence(*map(plain, astuple(f.evidence[0])))],
        )
        for f in facts
    )
    return iter(networkx.generate_graphml(as_graph(cleaned), named_key_ids=True))


def neo4j_table(
    facts: Iterable[Fact], kind: str
) -> tuple[tuple[str, ...], Iterable[tuple[Any, ...]]]:
    """The columns and rows of the `nodes` or the `edges`, for `neo4j-admin database import`."""
    graph = as_graph(facts)
    if kind == "nodes":
        return ("name:ID", ":LABEL"), graph.nodes(data="label")
    rows = (
        (
            a,
            b,
            e["relation"].upper().replace("-", "_"),
            e["confidence"],
            e["document"],
            " ".join(e["sentence"].split()),
        )
        for a, b, e in graph.edges(data=True)
    )
    return (":START_ID", ":END_ID", ":TYPE", "confidence:float", "document", "sentence"), rows


def _is_date(fact: Fact) -> bool:
    if fact.relation in BUILTIN and BUILTIN[fact.relation].object != "date":
        return False
    date = read_date(fact.object)
    return date is not None and date.value == fact.object


def _property(relation: str) -> str:
    return (
        f"<{_WIKIDATA}{BUILTIN[relation].wikidata}>"
        if relation in BUILTIN
        else _iri("relation", relation)
    )


def _iri(kind: str, name: str) -> str:
    return f"<{_NAMESPACE}{kind}/{quote(name.replace(' ', '_'), safe='')}>"


def _date_literal(value: str) -> str:
    return f'"{value}"^^<http://www.w3.org/2001/XMLSchema#{_DATE_TYPES[value[1:].count("-")]}>'
