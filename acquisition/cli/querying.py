"""`acquire sql` and `acquire info`."""

import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

import parser
import similarity
import warehouse
from acquisition.cli.entities import read_with_progress
from acquisition.cli.options import DEFAULT_DB, Db, Model, RowFormat
from acquisition.cli.output import plural, print_rows, say

_MOST_RELATIONS_NAMED, _FIRST_WITH_READING = 4, 3
_READS_SENSES = re.compile(r'(?:\bfrom|\bjoin|,)\s+"?senses\b', re.IGNORECASE)
_READS_TRIPLES = re.compile(r'(?:\bfrom|\bjoin|,)\s+"?triples\b', re.IGNORECASE)


def sql(
    query: Annotated[str, Argument(metavar="QUERY", help="DuckDB SQL; - is standard input.")],
    write: Annotated[bool, Option("--write", help="Allow changes to the warehouse.")] = False,
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """Query the warehouse's views.

    They are documents, sentences, tokens, relations, names, mentions, entities, triples,
    thesaurus, contexts, senses, facts, evidence, judgements, patterns and fact_constraints.
    """
    query = sys.stdin.read() if query == "-" else query
    if not query.strip(" \n;"):
        raise BadParameter("the query is empty")
    if _READS_TRIPLES.search(query):
        _fill_triples(db)
    if _READS_SENSES.search(query):
        keep_senses(db, re.findall("'([^']+)'", query))
    with warehouse.Warehouse(db, write=write) as opened:
        try:
            columns, rows = opened.stream(query)
        except parser.InputError as error:
            if "read-only mode" not in str(error):
                raise
            raise parser.InputError(
                f"{db}: this query changes the warehouse; add --write"
            ) from error
        if columns:
            print_rows(columns, rows, row_format)


def _fill_triples(db: Path) -> None:
    """Brings the triples up to date, or says why not: a read-only file is still queried."""
    warehouse.Warehouse(db).close()
    try:
        read_with_progress(db, None, with_triples=True)
    except parser.InputError as error:
        say(f"The triples are not up to date: {error}")


def keep_senses(db: Path, words: list[str]) -> None:
    """Adds the words to the view `senses`, if the warehouse is writable and has a thesaurus."""
    if words:
        with suppress(parser.InputError), warehouse.Warehouse(db, write=True) as opened:
            similarity.Thesaurus(opened).store_senses(words)


def info(db: Db = DEFAULT_DB, model: Model = None, row_format: RowFormat = "table") -> None:
    """Describe the installation, the model and the warehouse."""
    from importlib.metadata import version

    opened_model = parser.Model.open(model)
    rows: list[tuple[str, object]] = [
        ("version", version("ccg-acquire")),
        ("model", str(opened_model.folder)),
        ("model_id", opened_model.identifier),
        ("model_format_version", opened_model.manifest["version"]),
    ]
    if db.exists() or db != DEFAULT_DB:
        with warehouse.Warehouse(db) as opened:
            rows += [
                ("warehouse", str(db)),
                ("bytes", db.stat().st_size),
                *opened.summary().items(),
            ]
            warn_if_outdated(opened)
            _warn_if_unfinished(opened, model, opened_model.identifier)
            if opened.query("FROM duckdb_databases() WHERE tags['storage_version'] >= 'v1.5'"):
                say("Older DuckDB clients cannot open this file; `acquire convert` mends that.")
    else:
        say(f"There is no warehouse at {db} yet; `acquire ingest PATH` makes one.")
    print_rows(("name", "value"), rows, row_format)


def _warn_if_unfinished(opened: "warehouse.Warehouse", model: Path | None, identifier: str) -> None:
    from acquisition.workers.passes import remaining_sentences

    sql = "SELECT count(*) FROM ccg_store.document WHERE sentences > 0 AND model IS DISTINCT FROM ?"
    if count := opened.query(sql, [identifier])[0][0]:
        command = "acquire reparse" + f" --model {model}" * bool(model)
        say(f"Another model parsed {plural(count, 'document')}; `{command}` uses this one.")
    if opened.summary()["format_version"] >= _FIRST_WITH_READING:
        from acquisition.analysis.stage import READING, TRIPLES

        for stage, command in (READING, "entities"), (TRIPLES, "triples"):
            if left := remaining_sentences(opened, stage):
                say(f"{plural(left, 'sentence')} lack their {command}; run `acquire {command}`.")


def warn_if_outdated(opened: "warehouse.Warehouse", only: str | None = None) -> None:
    outdated = [(kind, name) for kind, name in opened.outdated() if only in (None, kind)]
    relations = [name for _, name in outdated if name]
    if len(relations) > _MOST_RELATIONS_NAMED:
        say(
            f"The facts of {len(relations)} relations are older than the documents; "
            "`acquire facts` brings the built-in ones up to date."
        )
        outdated = [(kind, name) for kind, name in outdated if not name]
    for _, name in outdated:
        what = f"The {name} facts are" if name else "The thesaurus is"
        command = f"acquire facts --relation {name}" if name else "acquire thesaurus"
        say(f"{what} older than the documents; `{command}` brings it up to date.")
