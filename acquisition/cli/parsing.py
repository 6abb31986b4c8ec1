"""`acquire parse`."""

import sys
from collections.abc import Iterator
from typing import Annotated, Literal

from typer import Argument, Option

import parser
from acquisition.cli.options import Model, Workers

_CHARACTERS_AT_ONCE = 400_000


def parse(
    file: Annotated[str, Argument(metavar="[FILE]", help="Text; - is standard input.")] = "-",
    input_kind: Annotated[
        Literal["text", "tokenized"],
        Option("--input", help="tokenized is a sentence a line, with spaces between tokens."),
    ] = "text",
    output_format: Annotated[
        Literal["gr", "deps", "auto", "supertags", "json"], Option("--format")
    ] = "gr",
    model: Model = None,
    workers: Workers = None,
) -> None:
    """Parse text, and print its relations or derivations."""
