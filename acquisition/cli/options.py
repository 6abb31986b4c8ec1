"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, BadParameter, Option

import parser

DEFAULT_DB = Path("acquire.duckdb")

Db = Annotated[Path, Option(metavar="FILE", help="The warehouse.")]
Model = Annotated[
    Path | None, Option(metavar="DIR", help="A model folder, in place of the shipped model.")
]
Names = Annotated[
    list[Path] | None, Option(metavar="FILE", help="Names to learn, as IOB; repeatable.")
]
Workers = Annotated[
    int | None, Option(metavar="N", min=1, help="How many cores to use.  [default: all]")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Work on this Dask cluster.")]
Paths = Annotated[
    list[str] | None,
    Argument(metavar="[PATH]...", help="Files or folders to ingest; - is standard input."),
]
Sample = Annotated[bool, Option("--sample", help="Ingest the bundled sample corpus.")]
Rerank = Annotated[
    bool, Option("--rerank", help="Choose conjuncts with WordNet and the thesaurus.")
]
Weighted = Annotated[
    bool, Option("--weighted", help="Store every likely relation, with its weight.")
]
TextColumn = Annotated[
    str | None, Option(metavar="NAME", help="The column or field that holds each record's text.")
]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="Of text files, such as mac-roman.  [default: guessed]")
]
RowFormat = Annotated[
    Literal["table", "tsv", "csv", "jsonl"], Option("--format", help="How to print the rows.")
]
Pos = Annotated[
    Literal["noun", "verb", "adj", "adv"] | None,
    Option(help="The part of speech.  [default: the word's commonest]"),
]
ROOTS_HELP = "Root categories, such as 'S[dcl],NP'."
Roots = Annotated[str | None, Option(metavar="LIST", help=ROOTS_HELP)]


def root_list(roots: str | None) -> tuple[str, ...] | None:
    texts = tuple((roots or "").replace(",", " ").replace("|", " ").split())
    try:
        for text in texts:
            parser.Category.read(text)
    except ValueError as error:
        raise BadParameter(str(error)) from error
    return texts or None
