"""Reads the documents of a warehouse that have not been read, and stores the result."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np
import pyarrow

import parser
from acquisition.ingestion.workers import every_core, map_in_order
from acquisition.reading.document import read_document
from acquisition.reading.sentence import Sentence
from acquisition.reading.tables import SQL, Parsed, as_tables
from warehouse import Warehouse

_SENTENCES_PER_PART = 2000  # a longer document is read in parts, which keeps memory flat
_SENTENCES_PER_BATCH, _BATCHES_PER_COMMIT = 5000, 4
_MEMORY = "400MB"

_Path = str | os.PathLike[str]


class Part(NamedTuple):
    """A document, or a stretch of a long one. Those of older warehouses have no names yet."""

    first: int
    size: int
    title: str | None
    is_start: bool
    has_names: bool


class _Read(NamedTuple):
    parts: list[Part]
    tables: dict[str, pyarrow.Table]


def read_documents(
    db: _Path = "acquire.duckdb",
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> int:
    """Fill the views `mentions` and `entities`, and return how many sentences were read.

    Only new documents are read, so an interrupted call can be repeated. `progress` is given the
    sentences done and the sentences to do.
    """
    with Warehouse(db, threads=1) as warehouse:
        if is_read(warehouse):
            return 0
    with Warehouse(db, write=True, threads=1) as warehouse:
        [(total,)] = warehouse.query(SQL / "count_unread.sql")
    done = 0
    with closing(map_in_order(_read, _batches(db), workers or every_core(), scheduler)) as results:
        while ready := list(islice(results, _BATCHES_PER_COMMIT)):
            with _writing(db) as warehouse:
                done += sum(_store(warehouse, batch) for batch in ready)
            if progress:
                progress(done, total)
    with _writing(db) as warehouse:
        warehouse.query(SQL / "link_entities.sql")
    return done


def is_read(warehouse: Warehouse) -> bool:
    has_tables = warehouse.query(
        "FROM duckdb_tables() WHERE schema_name = 'ccg_store' AND table_name = 'reading'"
    )
    return bool(has_tables) and warehouse.query(SQL / "is_read.sql") == [(True,)]


@contextmanager
def _writing(db: _Path) -> Iterator[Warehouse]:
    with Warehouse(db, write=True, threads=1) as warehouse:
        warehouse.query("SET memory_limit = ?", [_MEMORY])
        with warehouse.transaction():
            yield warehouse


def _batches(db: _Path) -> Iterator[tuple[list[Part], Parsed]]:
    """The warehouse is open only while a few are fetched, so that others can use it meanwhile."""
    after = 0
    while True:
        with Warehouse(db, threads=1) as warehouse:
            wanted = {"after": after, "part": _SENTENCES_PER_PART}
            most = {
                "most": _SENTENCES_PER_BATCH * _BATCHES_PER_COMMIT,
                "batch": _SENTENCES_PER_BATCH,
            }
            rows = warehouse.query(SQL / "unread_parts.sql", wanted | most)
            groups = [
                [Part(*row[1:]) for row in own] for _, own in groupby(rows, lambda row: row[0])
            ]
            batches = [(parts, Parsed.fetch(warehouse, _sentence_ids(parts))) for parts in groups]
        if not batches:
            return
        after = groups[-1][-1].first
        yield from batches


def _sentence_ids(parts: Sequence[Part]) -> np.ndarray:
    return np.concatenate([np.arange(part.first, part.first + part.size) for part in parts])


def _read(batch: tuple[list[Part], Parsed]) -> _Read:
    parts, parsed = batch
    with _without_collection():
        sentences = parsed.as_sentences()
        documents = [(part, list(islice(sentences, part.size))) for part in parts]
        names = _add_names([s for part, own in documents if not part.has_names for s in own])
        readings = (read_document(own, p.title, is_start=p.is_start) for p, own in documents)
        return _Read(parts, as_tables(readings) | names)


@contextmanager
def _without_collection() -> Iterator[None]:
    """A batch makes millions of small objects and no cycles, so looking for them is a waste."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@cache
def _shipped_parser() -> "parser.Parser":
    return parser.Parser()


def _add_names(sentences: list[Sentence]) -> dict[str, pyarrow.Table]:
    """For sentences that were stored before the tagger found names."""
    if not sentences:
        return {}
    columns = _shipped_parser().parse_to_columns([sentence.words for sentence in sentences])
    rows = [(sentences[n], a, b, columns.name_types[t]) for n, a, b, t in columns.names.tolist()]
    for sentence, start, end, kind in rows:
        sentence.names.append((start, end, kind))
    stored = [(sentence.id, *span) for sentence, *span in rows]
    return (
        {"name": pyarrow.table(list(map(list, zip(*stored, strict=True))), list("abcd"))}
        if rows
        else {}
    )


def _store(warehouse: Warehouse, batch: _Read) -> int:
    """Unless another process has meanwhile read or replaced some of it; it is then left unread."""
    firsts = pyarrow.table(
        {
            "first_sentence": [p.first for p in batch.parts],
            "sentences": [p.size for p in batch.parts],
        }
    )
    if warehouse.query(SQL / "is_still_unread.sql", part=firsts) != [(True,)]:
        return 0
    for name, table in batch.tables.items():
        warehouse.query(f"INSERT INTO ccg_store.{name} FROM added", added=table)
    warehouse.query("INSERT INTO ccg_store.reading SELECT *, false FROM part", part=firsts)
    return sum(part.size for part in batch.parts)
