"""`acquire triples` and `acquire search`."""

from itertools import chain, islice
from typing import Annotated

from typer import Argument, Option

import warehouse
from acquisition.cli.entities import read_with_progress, require_documents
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
from acquisition.cli.output import print_rows, say

_TRIPLES = """
    SELECT {} FROM ccg_store.linked_triple WHERE confidence >= ? ORDER BY sentence_id, position
"""
_FOR_PROGRAMS = """
    document_id AS document, sentence, subject, predicate, object, qualifiers, negated, modality,
    speaker, confidence
"""
_FOR_READING = """
    subject, predicate, object, array_to_string(qualifiers, '; ') AS qualifiers,
    concat_ws(', ', if(negated, 'negated', NULL), modality, 'says ' || speaker) AS stance
"""


def triples(
    paths: Paths = None,
    min_confidence: Annotated[float, Option(metavar="P", min=0, max=1)] = 0.0,
    sample: Sample = False,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
    scheduler: Scheduler = None,
    row_format: RowFormat = "table",
) -> None:
    """Ingest any PATHs, then list what each sentence says, as subject, predicate and object."""
    options = {"model": model, "workers": workers, "scheduler": scheduler, "encoding": encoding}
    with after_ingesting(paths, sample, db, text_column=text_column, **options):
        require_documents(db)
        read_with_progress(db, workers, scheduler, with_triples=True)
        from acquisition.workers.passes import listing

        with listing(db) as opened:
            sql = _TRIPLES.format(_FOR_READING if row_format == "table" else _FOR_PROGRAMS)
            print_rows(*opened.stream(sql, [min_confidence]), row_format)


def search(
    example: Annotated[
        str, Argument(metavar="EXAMPLE", help="Such as '{who:Steve Jobs} founded {what:Apple}'.")
    ],
    count: Annotated[bool, Option("--count", help="Group the captures, and count them.")] = False,
    explain: Annotated[bool, Option("--explain", help="Print the pattern, and stop.")] = False,
    negated: Annotated[bool, Option("--negated", help="Include negated matches.")] = False,
    limit: Annotated[int | None, Option(metavar="N", min=1, help="Stop after N rows.")] = None,
    sample: Sample = False,
    db: Db = DEFAULT_DB,
    workers: Workers = None,
    scheduler: Scheduler = None,
    row_format: RowFormat = "table",
) -> None:
    """Find the sentences that say what an example says, however they word it.

    A captured name matches any of its type, and any other capture any phrase; {what/product:Apple}
    and {what/any:Apple} say otherwise. founded|started gives alternatives, and ~founded adds the
    thesaurus's neighbours. A pattern that --explain or `acquire facts --patterns` has printed can
    be given instead.
    """
    from acquisition.searching.matches import rows_for, search_pattern, why_nothing

    pattern = search_pattern(example, db if db.exists() else None)
    if explain:
        print(pattern)
        return
    with after_ingesting(None, sample, db, workers=workers):
        require_documents(db)
        read_with_progress(db, workers, scheduler)
        with warehouse.Warehouse(db, threads=workers) as opened:
            columns, rows = rows_for(opened, pattern, count=count, negated=negated)
            first = list(islice(rows, 1))
            print_rows(columns, islice(chain(first, rows), limit), row_format)
            if not first:
                say(why_nothing(opened, pattern, negated=negated))
