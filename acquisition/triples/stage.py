"""Stores the triples of the documents that have none yet, and reads them back."""

from pathlib import Path
from typing import Any, NamedTuple

import pyarrow

from acquisition.reading.passes import Db, Part, Pass, Progress, Tables
from acquisition.reading.stage import READING, read_documents
from acquisition.reading.stored import Stored
from acquisition.reading.tables import as_table, rows_by_sentence, rows_of
from acquisition.triples.extraction import triples_of
from warehouse import Warehouse

TRIPLES = "triples"
ALL_TRIPLES = Path(__file__).with_name("sql") / "all_triples.sql"


class _Fetched(NamedTuple):
    stored: Stored
    relations: pyarrow.Table
    scores: pyarrow.Table


def extract_triples(
    db: Db,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> None:
    read_documents(db, workers=workers, scheduler=scheduler)
    Pass(TRIPLES, _fetch, _extract, after=READING).run(db, workers, scheduler, progress)


def find_triples(
    db: Db = "acquire.duckdb",
    *,
    min_confidence: float = 0.0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> pyarrow.Table:
    """Fill the view `triples` for any new documents, and return its rows in the text's order."""
    extract_triples(db, workers, scheduler, progress)
    with Warehouse(db, threads=workers) as warehouse:
        return warehouse.arrow(ALL_TRIPLES, [min_confidence])


def _fetch(warehouse: Warehouse, ids: Any) -> _Fetched:
    tables = (rows_of(warehouse, name, ids) for name in ("relations", "scores"))
    return _Fetched(Stored.fetch(warehouse, ids), *tables)


def _extract(_: list[Part], fetched: _Fetched) -> Tables:
    relations, scores = rows_by_sentence(fetched.relations), rows_by_sentence(fetched.scores)
    rows = []
    for graph, _document, _title in fetched.stored.graphs():
        sentence = graph.sentence
        sentence.relations = relations.get(sentence.id, [])
        found = triples_of(graph, *scores[sentence.id][0])
        rows += [(sentence.id, number, *triple) for number, triple in enumerate(found)]
    return {"triple": as_table(rows, "lisssSbssdsssllbss")}
