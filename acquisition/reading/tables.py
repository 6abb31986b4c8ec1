"""Readings as rows for the warehouse's tables."""

from collections.abc import Sequence
from typing import Any

import pyarrow

from acquisition.reading.document import Reading
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import NOUN, Mention
from acquisition.rows import BIGINT, BOOLEAN, FLOAT, INTEGER, TEXT, Tables, as_table, schema

NAMES = schema(sentence_id=BIGINT, start_position=INTEGER, end_position=INTEGER, type=TEXT)
_SCHEMAS = {
    "node": schema(
        sentence_id=BIGINT, position=INTEGER, end_position=INTEGER, form=TEXT, label=TEXT
    ),
    "edge": schema(
        sentence_id=BIGINT,
        head=INTEGER,
        label=TEXT,
        dependent=INTEGER,
        weight=FLOAT,
        is_shortcut=BOOLEAN,
    ),
    "mark": schema(sentence_id=BIGINT, position=INTEGER, negated=BOOLEAN, modality=TEXT),
    "conjunct": schema(
        sentence_id=BIGINT,
        position=INTEGER,
        first_position=INTEGER,
        rank=INTEGER,
        is_last=BOOLEAN,
        is_paired=BOOLEAN,
    ),
    "mention": schema(
        sentence_id=BIGINT,
        position=INTEGER,
        start_position=INTEGER,
        end_position=INTEGER,
        char_start=BIGINT,
        char_end=BIGINT,
        text=TEXT,
        form=TEXT,
        value=TEXT,
        type=TEXT,
        entity_key=BIGINT,
        name=TEXT,
        sex=TEXT,
        is_topic=BOOLEAN,
        nouns=TEXT,
        confidence=FLOAT,
    ),
    "profile": schema(
        sentence_id=BIGINT,
        entity_key=BIGINT,
        usual_id=BIGINT,
        core=TEXT,
        name=TEXT,
        type=TEXT,
        title=TEXT,
        qualifier=TEXT,
        scope=TEXT,
        born=INTEGER,
        died=INTEGER,
        active=INTEGER,
        within=TEXT,
        link=TEXT,
        is_fixed=BOOLEAN,
        is_typed=BOOLEAN,
        is_full=BOOLEAN,
        sex=TEXT,
        said=TEXT,
        mentions=INTEGER,
    ),
    "form": schema(sentence_id=BIGINT, entity_key=BIGINT, core=TEXT, kind=TEXT),
}
Rows = list[tuple[Any, ...]]


def as_tables(readings: Sequence[Reading]) -> Tables:
    rows: dict[str, Rows] = {name: [] for name in _SCHEMAS}
    for reading in readings:
        for graph in reading.graphs:
            _add_graph(graph, rows)
        first = reading.graphs[0].sentence.id
        rows["profile"] += [(first, *profile[:-1]) for profile in reading.profiles]
        rows["form"] += [(first, *form[:-1]) for form in reading.forms]
    tables = {name: as_table(rows[name], columns) for name, columns in _SCHEMAS.items()}
    return tables | {"mention": as_mention_table(readings)}


def as_mention_table(readings: Sequence[Reading]) -> pyarrow.Table:
    rows: Rows = []
    for reading in readings:
        for graph in reading.graphs:
            _add_mentions(graph, reading.determiners, rows)
    return as_table(rows, _SCHEMAS["mention"])


def _add_graph(graph: Graph, rows: dict[str, Rows]) -> None:
    number, mentions, shortcuts = graph.sentence.id, graph.mentions, graph.shortcuts
    nodes, label_of = sorted({*graph.below, *graph.above, *mentions}), graph.label
    rows["node"] += [
        (number, node, mention.end, mention.form, label_of(node))
        if (mention := mentions.get(node))
        else (number, node, node + 1, "", label_of(node))
        for node in nodes
    ]
    rows["edge"] += [
        (number, edge[0], edge[1], edge[2], weight, edge in shortcuts)
        for edge, weight in graph.edges.items()
    ]
    if graph.negated or graph.modality:
        rows["mark"] += [
            (number, node, node in graph.negated, graph.modality.get(node, ""))
            for node in graph.marked_nodes()
        ]
    if graph.conjuncts:
        rows["conjunct"] += [(number, node, *place) for node, place in graph.conjuncts.items()]


def _add_mentions(graph: Graph, determiners: dict[Mention, int], rows: Rows) -> None:
    sentence = graph.sentence
    for node, mention in graph.mentions.items():
        entity = mention.entity
        if entity is None and mention.form == NOUN:
            continue
        start = determiners.get(mention, node)
        first, last = sentence.span(start, mention.end)
        place = sentence.id, node, start, mention.end, sentence.start + first, sentence.start + last
        form = "description" if mention.form == NOUN or mention.is_term else mention.form
        common = *place, sentence.text[first:last], form, mention.text
        if entity is None:
            rows.append((*common, mention.type or None, None, None, "", False, "", None))
            continue
        for key, name, kind, *known in (entity, mention.partner) if mention.partner else (entity,):
            rows.append((*common, kind, key, name, *known, mention.confidence))
