"""Changes the user's vocabulary, and reads again the documents that the change touches."""

from pathlib import Path
from typing import Any, NamedTuple

import pyarrow

from acquisition.analysis.stage import READING, catch_up
from acquisition.english.names import spelled_words
from acquisition.facts.summing import weigh_again
from acquisition.identity.listings import as_listing_table
from acquisition.identity.vocabulary_files import read_vocabulary
from acquisition.rows import TEXT, as_table, schema
from acquisition.workers.passes import Db, Progress, writing
from warehouse import Warehouse, forget_reading

_SQL = Path(__file__).with_name("sql")
_ROWS = schema(name=TEXT, type=TEXT, aliases=TEXT, id=TEXT)
ALL_ROWS = "FROM ccg_store.vocabulary ORDER BY name"


class VocabularyChange(NamedTuple):
    rows: int  # that it now has
    documents: int  # that the change touches


def vocabulary(
    rows: Any = None,
    db: Db = "acquire.duckdb",
    *,
    clear: bool = False,
    workers: int | None = None,
) -> pyarrow.Table:
    """Add `rows` to the warehouse's vocabulary, emptied first with `clear`, and return it whole.

    They are a CSV, TSV or XLSX file, rows, or a pandas, Polars or Arrow table, of `name`,
    `type`, and optionally `aliases` (between `|`) and `id`. A row replaces that of the same name.
    Entities and facts that were found before are brought up to date.
    """
    if rows is not None or clear:
        change_vocabulary(rows, db, clear=clear, workers=workers)
    with Warehouse(db) as warehouse:
        return warehouse.arrow(ALL_ROWS)


def change_vocabulary(
    source: Any, db: Db, *, clear: bool, workers: int | None, progress: Progress | None = None
) -> VocabularyChange:
    rows = [] if source is None else read_vocabulary(source)
    given, listings = as_table(rows, _ROWS), as_listing_table(rows)
    del rows
    Warehouse(db, write=True, create=source is not None).close()
    replaced = "true" if clear else "name IN (SELECT name FROM given)"
    with writing(db) as warehouse:
        was_read = bool(warehouse.query("FROM ccg_store.progress LIMIT 1"))
        old = f"FROM ccg_store.listing WHERE {replaced}"
        warehouse.query(
            "CREATE OR REPLACE TEMP TABLE changed AS SELECT DISTINCT first_word, last_word "
            f"FROM (({old} EXCEPT FROM new) UNION ALL (FROM new EXCEPT {old}))",
            given=given,
            new=listings,
        )
        touched = _touched(warehouse)
        forget_reading(warehouse, touched)
        for table, added in ("vocabulary", given), ("listing", listings):
            warehouse.query(f"DELETE FROM ccg_store.{table} WHERE {replaced}", given=given)
            warehouse.query(f"INSERT INTO ccg_store.{table} FROM added", added=added)
        [(count,)] = warehouse.query("SELECT count(*) FROM ccg_store.vocabulary")
    if was_read:  # also after a change that was interrupted, and now touches nothing
        catch_up(db, [READING], workers, None, progress)
        with writing(db) as warehouse:
            weigh_again(warehouse)
    return VocabularyChange(count, len(touched))


def _touched(warehouse: Warehouse) -> pyarrow.Table:
    sql = "SELECT DISTINCT word FROM ccg_store.token WHERE NOT regexp_full_match(word, '[A-Za-z]+')"
    parts = [(word, part) for (word,) in warehouse.query(sql) for part in spelled_words(word)]
    spelled = as_table(parts, schema(word=TEXT, part=TEXT))
    return warehouse.arrow(_SQL / "touched_documents.sql", spelled=spelled)
