"""The entry point: which commands there are, and how failures reach the user."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

import parser
from acquisition.cli import (
    adapting,
    asking,
    entities,
    facts,
    ingesting,
    modelling,
    parsing,
    querying,
    serving,
    upkeep,
    words,
)
from acquisition.cli.output import say
from acquisition.cli.panels import CommandWithPanels

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # at the default, a fifth of a short command goes on them
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    ingesting.ingest,
    words.thesaurus,
    words.similar,
    words.sketch,
    words.senses,
    words.terms,
    entities.entities,
    upkeep.vocabulary,
    facts.facts,
    upkeep.judge,
    asking.triples,
    asking.search,
    querying.sql,
    querying.info,
    upkeep.remove,
    upkeep.reparse,
    upkeep.merge,
    upkeep.convert,
    serving.serve,
    parsing.parse,
    modelling.train,
    adapting.retrain,
    adapting.lexicon,
    modelling.evaluate,
):
    app.command(cls=CommandWithPanels)(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"ccg-acquire {version('ccg-acquire')}")
        raise typer.Exit


@app.callback()
def _acquire(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Turn English text into relations, a thesaurus and facts that you query with SQL.

    To try it: acquire facts --sample --relation birthdate
    """


def main() -> None:
    # No command uses BLAS in parallel, and its idle threads would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        try:
            app(prog_name="acquire")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (parser.InputError, OSError) as error:
        say(f"error: {error}")
        sys.exit(1)
