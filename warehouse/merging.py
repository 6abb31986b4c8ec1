"""Joins warehouses."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from parser import InputError
from warehouse.files import stored_version
from warehouse.reloading import forget_reading
from warehouse.store import Warehouse

_FIRST_WITH_A_VOCABULARY = 9
_SQL = Path(__file__).with_name("sql")
_Path = str | os.PathLike[str]
_SENTENCES_AT_ONCE, _MEMORY = 100_000, "1GB"
_FIRST_WITH_NAMES, _FIRST_WITH_COPIES, _FIRST_WITH_METHODS = 3, 5, 7  # format versions


class Merged(NamedTuple):
    """Counts of documents. `renamed` are those of `added` whose id another text already had."""

    added: int
    unchanged: int
    renamed: int


def merge(sources: Iterable[_Path], db: _Path = "acquire.duckdb") -> Merged:
    """Add the documents, parses, judgements and vocabulary of other warehouses to `db`.

    The sources are only read. Each is added whole or not at all, so a call can be repeated.
    """
    versions = {Path(source): stored_version(Path(source)) for source in sources}
    for source in versions:
        if Path(db).exists() and source.samefile(db):
            raise InputError(f"{source}: this is the warehouse that the others are merged into")
    totals = Merged(0, 0, 0)
    with Warehouse(db, write=True, create=True) as warehouse:
        warehouse.limit_memory(_MEMORY)
        for source, version in versions.items():
            quoted = str(source.absolute()).replace("'", "''")
            warehouse.query(f"ATTACH '{quoted}' AS ccg_source (READ_ONLY)")
            with warehouse.transaction():
                counts = _add(warehouse, version)
            warehouse.query("DETACH ccg_source")
            totals = Merged(*(a + b for a, b in zip(totals, counts, strict=True)))
    return totals


def _add_vocabulary(warehouse: Warehouse) -> None:
    """Adds the names that are new here. If there are any, what has been read is read again."""
    new = "FROM ccg_source.ccg_store.{} WHERE name NOT IN (SELECT name FROM ccg_store.vocabulary)"
    for table in "listing", "vocabulary":
        [(count,)] = warehouse.query(f"INSERT INTO ccg_store.{table} {new.format(table)}")
    if count:
        forget_reading(warehouse, warehouse.arrow("SELECT first_sentence FROM ccg_store.document"))


def _add(warehouse: Warehouse, version: int) -> tuple[int, int, int]:
    [(added, unchanged, renamed, end)] = warehouse.query(_SQL / "merge_documents.sql")
    if version >= _FIRST_WITH_A_VOCABULARY:
        _add_vocabulary(warehouse)
    tables = ["token", "relation", *["name"] * (version >= _FIRST_WITH_NAMES)]
    for first in range(1, end, _SENTENCES_AT_ONCE):
        span = [first, first + _SENTENCES_AT_ONCE - 1]
        warehouse.query(_SQL / "merge_stretch.sql", span)
        for table in "sentence", *tables:
            renaming = ", new_document AS document_id" * (table == "sentence")
            warehouse.query(
                f"INSERT INTO ccg_store.{table} BY NAME "
                f"SELECT t.* REPLACE (new_id AS sentence_id{renaming}) "
                f"FROM ccg_source.ccg_store.{table} t JOIN moved USING (sentence_id) "
                "WHERE t.sentence_id BETWEEN ? AND ? ORDER BY t.rowid",
                span,
            )
    theirs = (
        "FROM arriving a JOIN ccg_source.ccg_store.{} USING (first_sentence) WHERE a.sentences > 0"
    )
    unnamed = theirs.format("unnamed_document" if version >= _FIRST_WITH_NAMES else "document")
    warehouse.query(f"INSERT INTO ccg_store.unnamed_document SELECT DISTINCT new_first {unnamed}")
    if version >= _FIRST_WITH_METHODS:
        warehouse.query(
            f"INSERT INTO ccg_store.method SELECT new_first, method {theirs.format('method')}"
        )
    if version >= _FIRST_WITH_COPIES:
        warehouse.query(
            "INSERT INTO ccg_store.copy FROM ccg_source.ccg_store.copy EXCEPT FROM ccg_store.copy"
        )
    return added, unchanged, renamed
