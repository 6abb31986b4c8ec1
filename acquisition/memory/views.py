"""The warehouse's views, over tables in memory. A query to DuckDB would cost more than a parse."""

from collections import defaultdict
from typing import Any, NamedTuple

import pyarrow

from acquisition.identity.resolution import Link
from acquisition.matching.match import Qualifiers
from acquisition.reading.sentence import NAME
from acquisition.rows import BIGINT, FLOAT, INTEGER, TEXT, as_lists, as_table, schema

_ENTITIES = schema(
    entity_id=BIGINT,
    name=TEXT,
    type=TEXT,
    title=TEXT,
    aliases=pyarrow.list_(TEXT),
    mentions=BIGINT,
    documents=BIGINT,
    link=TEXT,
)
_RELATIONS = schema(
    sentence_id=BIGINT,
    relation=TEXT,
    head=TEXT,
    dependent=TEXT,
    weight=FLOAT,
    subtype=TEXT,
    initial=TEXT,
    head_position=INTEGER,
    dependent_position=INTEGER,
    head_tag=TEXT,
    dependent_tag=TEXT,
)
_OF_A_MENTION = "sentence_id start_position end_position char_start char_end text form type".split()
_OF_A_TRIPLE = """
    sentence_id subject predicate object qualifiers negated modality speaker confidence agent
    patient passive subject_lemma predicate_lemma object_lemma
""".split()
Links = dict[int, Link]


class Sentence(NamedTuple):
    document_id: str
    title: str | None
    start: int
    text: str


def evidence(rows: pyarrow.Table, facts: pyarrow.Table, sentences: list[Sentence]) -> pyarrow.Table:
    places = rows["fact_id"].to_numpy() - 1
    of_fact = {
        name: facts[name].take(places) for name in ("fact_id", "relation", "subject", "object")
    }
    texts = _of_sentences(rows, sentences, "text")
    words = {
        f"{end}_text": _texts(
            None if start is None else text[start:stop]
            for text, start, stop in zip(
                texts, rows[f"{end}_start"].to_pylist(), rows[f"{end}_end"].to_pylist(), strict=True
            )
        )
        for end in ("subject", "object")
    }
    return pyarrow.table(
        of_fact
        | {"document_id": _texts(_of_sentences(rows, sentences, "document_id"))}
        | {"sentence_id": rows["sentence_id"], "sentence": _texts(texts)}
        | {name: rows[name] for name in rows.column_names[2:] if name not in Qualifiers._fields}
        | words
        | {"page": pyarrow.nulls(len(rows), INTEGER)}
        | {name: rows[name] for name in Qualifiers._fields}
    )


def mentions(rows: pyarrow.Table, links: Links, sentences: list[Sentence]) -> pyarrow.Table:
    return pyarrow.table(
        {"document_id": _texts(_of_sentences(rows, sentences, "document_id"))}
        | {name: rows[name] for name in _OF_A_MENTION}
        | {"type": _of_entities(rows["entity_key"], rows["type"], links, "type")}
        | {"entity_id": _linked(rows["entity_key"], links), "confidence": rows["confidence"]}
    )


def entities(rows: pyarrow.Table, links: Links, sentences: list[Sentence]) -> pyarrow.Table:
    """The most mentioned first. A date has no link, and is its own entity."""
    columns = "entity_key", "name", "type", "is_topic", "form", "value", "sentence_id"
    by_entity = defaultdict(list)
    for key, name, kind, *rest in zip(*as_lists(rows.select(columns)), strict=True):
        if key is not None:
            link = links.get(key) or Link(key, key, name, name, kind, None)
            by_entity[link.entity_id, link.name, link.type, link.link].append(rest)
    found: list[Any] = []
    for (*named, address), group in by_entity.items():
        places = [(is_topic, sentences[number - 1]) for is_topic, *_, number in group]
        titles = (place.title for is_topic, place in places if is_topic and place.title)
        aliases = sorted({value for _, form, value, _ in group if form == NAME})
        counts = len(group), len({place.document_id for _, place in places})
        found.append((*named, min(titles, default=None), aliases, *counts, address))
    return as_table(sorted(found, key=lambda row: (-row[5], row[1], row[0])), _ENTITIES)


def triples(rows: pyarrow.Table, links: Links, sentences: list[Sentence]) -> pyarrow.Table:
    ends = zip(
        *(rows[c].to_pylist() for c in ("passive", "subject_key", "object_key")), strict=True
    )
    patients = pyarrow.array(
        [one if is_passive else other for is_passive, one, other in ends], BIGINT
    )
    return pyarrow.table(
        {"document_id": _texts(_of_sentences(rows, sentences, "document_id"))}
        | {name: rows[name] for name in _OF_A_TRIPLE}
        | {"agent": _of_entities(rows["agent_key"], rows["agent"], links, "name")}
        | {"patient": _of_entities(patients, rows["patient"], links, "name")}
        | {f"{end}_entity": _linked(rows[f"{end}_key"], links) for end in ("subject", "object")}
        | {"sentence": _texts(_of_sentences(rows, sentences, "text"))}
    )


def relations(rows: pyarrow.Table, first_id: int) -> pyarrow.Table:
    """From a shard's, whose sentences count from 0."""
    rows = rows.set_column(0, "sentence_id", [rows["sentence_id"].to_numpy() + first_id])
    return rows.select(_RELATIONS.names).cast(_RELATIONS)


def _of_sentences(rows: pyarrow.Table, sentences: list[Sentence], field: str) -> list[str]:
    return [getattr(sentences[number - 1], field) for number in rows["sentence_id"].to_pylist()]


def _texts(values: Any) -> pyarrow.Array:
    return pyarrow.array(list(values), TEXT)


def _linked(keys: pyarrow.ChunkedArray, links: Links) -> pyarrow.Array:
    return _of_entities(keys, keys, links, "entity_id")


def _of_entities(keys: Any, otherwise: Any, links: Links, field: str) -> pyarrow.Array:
    pairs = zip(map(links.get, keys.to_pylist()), otherwise.to_pylist(), strict=True)
    return pyarrow.array(
        [getattr(link, field) if link else value for link, value in pairs], otherwise.type
    )
