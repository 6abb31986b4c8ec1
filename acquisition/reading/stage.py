"""Reads the documents of a warehouse that have not been read, and stores the result."""

from functools import cache
from itertools import islice

import parser
from acquisition.reading.document import read_document
from acquisition.reading.passes import (
    SQL,
    Db,
    Part,
    Pass,
    Progress,
    Tables,
    remaining_sentences,
    writing,
)
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.tables import Parsed, as_table, as_tables
from warehouse import Warehouse

READING = "reading"
_HAS_PROGRESS = "FROM duckdb_tables() WHERE schema_name = 'ccg_store' AND table_name = 'progress'"


def read_documents(
    db: Db = "acquire.duckdb",
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> int:
    """Fill the views `mentions` and `entities`, and return how many sentences were read.

    Only new documents are read, so an interrupted call can be repeated. `progress` is given the
    sentences done and the sentences to do.
    """
    reading = Pass(READING, Parsed.fetch, _read)
    with Warehouse(db, threads=1) as warehouse:
        is_migrated = bool(warehouse.query(_HAS_PROGRESS))
        if is_migrated and warehouse.query(SQL / "is_linked.sql") == [(True,)]:
            return 0
    Warehouse(db, write=True).close()  # so that one which cannot be written fails before the work
    done = reading.run(db, workers, scheduler, progress)
    with writing(db) as warehouse:
        warehouse.query(SQL / "link_entities.sql")
        if not remaining_sentences(warehouse, READING):
            warehouse.query(
                "UPDATE ccg_store.linked SET revision = (SELECT revision FROM ccg_store.state)"
            )
    return done


def _read(parts: list[Part], parsed: Parsed) -> Tables:
    sentences = parsed.as_sentences()
    documents = [(part, list(islice(sentences, part.size))) for part in parts]
    names = _add_names([s for part, own in documents if not part.has_names for s in own])
    readings = (read_document(own, part.title, is_start=part.is_start) for part, own in documents)
    return as_tables(readings) | names


@cache
def _shipped_parser() -> "parser.Parser":
    return parser.Parser()


def _add_names(sentences: list[ParsedSentence]) -> Tables:
    """Tags the names of sentences that were stored before the tagger found any."""
    if not sentences:
        return {}
    columns = _shipped_parser().parse_to_columns([sentence.words for sentence in sentences])
    for number, start, end, kind in columns.names.tolist():
        sentences[number].names.append((start, end, columns.name_types[kind]))
    rows = [(sentence.id, *name) for sentence in sentences for name in sentence.names]
    return {"name": as_table(rows, "liis")}
