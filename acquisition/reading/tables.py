"""Parsed sentences out of the warehouse's tables, and readings into them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from acquisition.reading.document import Reading
from acquisition.reading.graph import Graph
from acquisition.reading.passes import SQL
from acquisition.reading.sentence import NOUN, Mention, ParsedSentence
from warehouse import Warehouse

_TYPES = {"i": pyarrow.int32(), "l": pyarrow.int64(), "s": pyarrow.string()}
_TYPES |= {"b": pyarrow.bool_(), "f": pyarrow.float32(), "d": pyarrow.float64()}
_TYPES |= {"S": pyarrow.list_(pyarrow.string())}
# The types of the columns of each table in `ccg_store`, in their order.
_COLUMNS = {
    "node": "liiss",
    "edge": "lisifb",
    "mark": "libs",
    "conjunct": "liiibb",
    "mention": "liiillsssslssbsf",
    "alias": "lllb",
}


class Parsed(NamedTuple):
    """Some sentences' parses, as tables in the order of their first column, the sentence id."""

    sentences: pyarrow.Table
    tokens: pyarrow.Table
    relations: pyarrow.Table
    names: pyarrow.Table

    @classmethod
    def fetch(cls, warehouse: Warehouse, ids: Any) -> "Parsed":
        return cls(*(rows_of(warehouse, name, ids) for name in cls._fields))

    def as_sentences(self) -> Iterator[ParsedSentence]:
        relations, names = rows_by_sentence(self.relations), rows_by_sentence(self.names)
        for sentence in bare_sentences(self.sentences, self.tokens):
            sentence.relations = relations.get(sentence.id, [])
            sentence.names = names.get(sentence.id, [])
            yield sentence


def rows_of(warehouse: Warehouse, query: str, ids: Any) -> pyarrow.Table:
    """The result of a query in `sql/` for the sentences with these ids, which are sorted."""
    wanted = pyarrow.table({"sentence_id": pyarrow.array(ids, pyarrow.int64())})
    bounds = {"first": int(ids[0]), "last": int(ids[-1])} if len(ids) else {"first": 0, "last": 0}
    return warehouse.arrow(SQL / f"{query}.sql", bounds, wanted=wanted)


def bare_sentences(sentences: pyarrow.Table, tokens: pyarrow.Table) -> Iterator[ParsedSentence]:
    """The sentences with their tokens, but no relations or names."""
    columns, bounds = _lists(tokens)[1:], _bounds(tokens)
    for number, start, text, *_ in zip(*_lists(sentences), strict=True):
        own = bounds[number]
        yield ParsedSentence(number, start, text, *(column[own] for column in columns))


def rows_by_sentence(table: pyarrow.Table) -> dict[int, list[Any]]:
    rows = list(zip(*_lists(table.drop_columns("sentence_id")), strict=True))
    return {number: rows[own] for number, own in _bounds(table).items()}


def _lists(table: pyarrow.Table) -> list[list[Any]]:
    """The columns as lists. NumPy is many times faster, and makes each distinct string once."""
    return [
        column.to_pylist() if column.null_count else column.to_numpy().tolist()
        for column in table.columns
    ]


def _bounds(table: pyarrow.Table) -> dict[int, slice]:
    ids, starts = np.unique(table.column(0).to_numpy(), return_index=True)
    edges = [*starts.tolist(), len(table)]
    return dict(zip(ids.tolist(), map(slice, edges, edges[1:]), strict=True))


def as_tables(readings: Iterable[Reading]) -> dict[str, pyarrow.Table]:
    rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in _COLUMNS}
    for reading in readings:
        for graph in reading.graphs:
            _add_graph(graph, rows)
            rows["mention"] += _mention_rows(graph, reading.determiners)
        rows["alias"] += [(reading.graphs[0].sentence.id, *alias) for alias in reading.aliases]
    return {name: as_table(rows[name], types) for name, types in _COLUMNS.items()}


def as_table(rows: Sequence[Sequence[Any]], types: str) -> pyarrow.Table:
    """The rows as an Arrow table. `types` has a key of `_TYPES` for each column."""
    columns = zip(*rows, strict=True) if rows else [()] * len(types)
    arrays = [pyarrow.array(own, _TYPES[kind]) for own, kind in zip(columns, types, strict=True)]
    return pyarrow.table(arrays, [f"column_{n}" for n in range(len(types))])


def _add_graph(graph: Graph, rows: dict[str, list[tuple[Any, ...]]]) -> None:
    number, mentions, shortcuts = graph.sentence.id, graph.mentions, graph.shortcuts
    nodes = sorted({*graph.below, *graph.above, *mentions})
    rows["node"] += [
        (number, node, own.end, own.form, graph.label(node))
        if (own := mentions.get(node))
        else (number, node, node + 1, "", graph.label(node))
        for node in nodes
    ]
    rows["edge"] += [
        (number, *edge, weight, edge in shortcuts) for edge, weight in graph.edges.items()
    ]
    if graph.negated or graph.modality:
        marked = (node for node in nodes if node in graph.negated or node in graph.modality)
        rows["mark"] += [(number, n, n in graph.negated, graph.modality.get(n, "")) for n in marked]
    rows["conjunct"] += [(number, node, *own) for node, own in graph.conjuncts.items()]


def _mention_rows(graph: Graph, determiners: dict[Mention, int]) -> Iterator[tuple[Any, ...]]:
    sentence = graph.sentence
    for node, mention in graph.mentions.items():
        entity = mention.entity
        if mention.form == NOUN and entity is None:
            continue
        start = determiners.get(mention, node)
        first, last = sentence.span(start, mention.end)
        key, name, kind, *rest = entity or (None, None, mention.type or None, "", False, "")
        yield (
            *(sentence.id, node, start, mention.end, sentence.start + first, sentence.start + last),
            sentence.text[first:last],
            "description" if mention.form == NOUN else mention.form,
            mention.text,
            kind,
            *(key, name, *rest),
            mention.confidence if entity else None,
        )
