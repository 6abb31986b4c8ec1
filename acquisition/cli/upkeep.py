"""The commands that keep a warehouse in order: `remove`, `vocabulary`, `reparse` and their like."""

import signal
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

import acquisition
import parser
import warehouse
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Model,
    Rerank,
    RowFormat,
    Scheduler,
    Weighted,
    Workers,
)
from acquisition.cli.output import plural, print_rows, progress_display, say
from acquisition.cli.querying import warn_if_outdated


def remove(
    document_ids: Annotated[
        list[str] | None, Argument(metavar="[DOCUMENT_ID]...", help="As in the view `documents`.")
    ] = None,
    source: Annotated[
        str | None, Option(metavar="PATH", help="All that came from this file or folder.")
    ] = None,
    db: Db = DEFAULT_DB,
    workers: Workers = None,
) -> None:
    """Remove documents, with their facts and examples."""
    if not (document_ids or source):
        raise BadParameter("name a document's id, or give --source PATH")
    removed, kept_as = acquisition.remove(document_ids or (), db, source=source, workers=workers)
    say(f"Removed {plural(removed, 'document')}; `acquire convert` wipes the space that is freed.")
    for name, copy in kept_as.items():
        say(f"The text of {name} stays, since {copy} has the same.")
    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened)


def vocabulary(
    file: Annotated[
        Path | None,
        Argument(metavar="[FILE]", help="A table of name, type, and optionally aliases and id."),
    ] = None,
    clear: Annotated[bool, Option("--clear", help="Empty the vocabulary first.")] = False,
    db: Db = DEFAULT_DB,
    workers: Workers = None,
    row_format: RowFormat = "table",
) -> None:
    """Add your own names, types, aliases and ids, or with no FILE print them.

    Aliases are between bars. A row replaces that of the same name.
    """
    from acquisition.upkeep.listing import ALL_ROWS, change_vocabulary

    if not (file or clear):
        with warehouse.Warehouse(db) as opened:
            return print_rows(*opened.stream(ALL_ROWS), row_format)
    with progress_display("Reading") as show:
        rows, documents = change_vocabulary(
            file,
            db,
            clear=clear,
            workers=workers,
            progress=lambda done, total: show(f"Read {plural(done, 'sentence')}", done, total),
        )
    say(f"The vocabulary has {plural(rows, 'row')}.")
    say(f"The change touches {plural(documents, 'document')}.")
    with warehouse.Warehouse(db) as opened:
        return warn_if_outdated(opened)


def judge(
    judgement: Annotated[
        list[str] | None, Argument(metavar="[RELATION SUBJECT OBJECT right|wrong|clear]")
    ] = None,
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """Mark a fact right or wrong, at once and for good, or with no fact print the judgements."""
    from acquisition.upkeep.judging import ALL_JUDGEMENTS, change_judgement

    if not judgement:
        with warehouse.Warehouse(db) as opened:
            return print_rows(*opened.stream(ALL_JUDGEMENTS), row_format)
    try:
        relation, subject, value, verdict = judgement
    except ValueError:
        raise BadParameter("give RELATION SUBJECT OBJECT and a verdict; quote long names") from None
    try:
        hidden = change_judgement(relation, subject, value, verdict, db)
    except ValueError as error:
        raise BadParameter(str(error)) from None
    if verdict == "wrong" and not hidden:
        return say("Marked wrong, but `facts` had no such fact. Check the spelling of its names.")
    return say("It has no judgement now." if verdict == "clear" else f"Marked {verdict}.")


def reparse(
    db: Db = DEFAULT_DB,
    model: Model = None,
    weighted: Weighted = False,
    rerank: Rerank = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Parse the stored text again with another model or method. The same command resumes."""
    if weighted and rerank:
        raise BadParameter("--rerank chooses one parse, so it cannot go with --weighted")
    with progress_display("Parsing") as show:
        count = acquisition.reparse(
            db,
            model=model,
            settings=parser.Settings(weighted=weighted),
            rerank=rerank,
            workers=workers,
            scheduler=scheduler,
            progress=lambda done, total: show(f"Parsed {plural(done, 'sentence')}", done, total),
        )
    say(f"Parsed {plural(count, 'document')} again." if count else "Every document has this parse.")
    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened)


def merge(
    sources: Annotated[list[Path], Argument(metavar="WAREHOUSE...", help="They are only read.")],
    db: Annotated[Path, Option(metavar="FILE", help="The warehouse to add them to.")] = DEFAULT_DB,
) -> None:
    """Add the documents, judgements and vocabulary of other warehouses, with no document twice."""
    added, unchanged, renamed = warehouse.merge(sources, db)
    say(f"Added {plural(added, 'document')} to {db}; {unchanged:,} were already there.")
    if renamed:
        say(f"{renamed:,} had the id of another text, and now have a suffix after #.")
    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened)


def convert(db: Db = DEFAULT_DB) -> None:
    """Rewrite an older warehouse so that DuckDB 1.4 can open it. This also wipes unused space."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that its copy is deleted
    warehouse.convert(db)
    say(f"Rewrote {db}, which now has {db.stat().st_size:,} bytes.")
