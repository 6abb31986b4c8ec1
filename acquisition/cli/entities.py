"""`acquire entities`, and the reading that other commands run first."""

from pathlib import Path
from typing import Annotated

from typer import Option

import warehouse
from acquisition.cli.ingesting import after_ingesting
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Encoding,
    Model,
    Paths,
    RowFormat,
    Sample,
    Scheduler,
    TextColumn,
    Workers,
)
from acquisition.cli.output import plural, print_rows, progress_display, say

_ENTITIES = """
    SELECT entity_id AS entity, name, type, mentions, documents, aliases FROM ccg_store.entity
    WHERE type = coalesce(?, type) ORDER BY mentions DESC, name, entity_id
"""
_MENTIONS = """
    SELECT document_id AS document, char_start AS start, char_end AS "end", text, type,
           entity_id AS entity
    FROM ccg_store.linked_mention WHERE $1 IS NULL OR type = $1 ORDER BY sentence_id, position
"""


def entities(
    paths: Paths = None,
    kind: Annotated[
        str | None,
        Option("--type", metavar="T", help="Only this type, such as person, place or work."),
    ] = None,
    show_mentions: Annotated[
        bool, Option("--mentions", help="List each name, date, pronoun and description.")
    ] = False,
    sample: Sample = False,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
    scheduler: Scheduler = None,
    row_format: RowFormat = "table",
) -> None:
    """Ingest any PATHs, then list the people, places and things that the text speaks of."""
    options = {"model": model, "workers": workers, "scheduler": scheduler, "encoding": encoding}
    with after_ingesting(paths, sample, db, text_column=text_column, **options):
        require_documents(db)
        read_with_progress(db, workers, scheduler)
        with warehouse.Warehouse(db) as opened:
            kind = _known_type(opened, kind) if kind else None
            print_rows(
                *opened.stream(_MENTIONS if show_mentions else _ENTITIES, [kind]), row_format
            )


def _known_type(opened: "warehouse.Warehouse", kind: str) -> str:
    sql = "SELECT DISTINCT type FROM ccg_store.mention WHERE type IS NOT NULL ORDER BY 1"
    stored = [name for (name,) in opened.query(sql)]
    plain = kind.lower().replace("organization", "organisation")
    if kind not in stored and plain not in stored:
        say(f"Nothing here has the type {kind}. The types are: {', '.join(stored) or 'none'}.")
    return kind if kind in stored else plain


def require_documents(db: Path) -> None:
    with warehouse.Warehouse(db) as opened:
        opened.require_documents()


def read_with_progress(
    db: Path, workers: int | None, scheduler: str | None = None, *, with_triples: bool = False
) -> None:
    from acquisition.analysis.stage import READING, TRIPLES, catch_up

    with progress_display("Reading") as show:

        def progress(done: int, total: int) -> None:
            show(f"Read {plural(done, 'sentence')}", done, total)

        catch_up(db, [TRIPLES if with_triples else READING], workers, scheduler, progress)
