"""`acquire parse`."""

import sys
from functools import partial
from typing import Annotated, Literal, get_args

from typer import Argument, BadParameter, Exit, Option

import parser
from acquisition.cli.options import (
    DEFAULT_DB,
    ROOTS_HELP,
    Db,
    Encoding,
    Model,
    Rerank,
    Workers,
    root_list,
)
from acquisition.cli.output import say

_Format = Literal[
    "gr", "weighted-gr", "deps", "auto", "supertags", "json",
    "conllu", "prolog", "xml", "jigg", "tree", "svg",
]  # fmt: skip


_search = partial(Option, rich_help_panel="Alternatives and constraints")
_pruning = partial(Option, rich_help_panel="Pruning, for experiments")


def parse(
    file: Annotated[str, Argument(metavar="[FILE]", help="- is standard input.")] = "-",
    output_format: Annotated[
        _Format, Option("--format", metavar="NAME", help=", ".join(get_args(_Format)))
    ] = "gr",
    input_kind: Annotated[
        Literal["text", "tokenized", "supertagged"],
        Option(
            "--input", help="The last two are a sentence a line, of words or word|POS|category."
        ),
    ] = "text",
    model: Model = None,
    rerank: Rerank = False,
    explain: Annotated[bool, Option("--explain", help="Show what --rerank chose between.")] = False,
    db: Db = DEFAULT_DB,
    workers: Workers = None,
    encoding: Encoding = None,
    nbest: Annotated[
        int, _search(metavar="N", min=1, max=1000, help="Parses of each sentence.")
    ] = 1,
    require: Annotated[
        list[str] | None,
        _search(
            metavar="TEXT",
            help="'(dobj head dependent)', word=category, [2-5] or ![2-5]; repeatable.",
        ),
    ] = None,
    roots: Annotated[str | None, _search(metavar="LIST", help=ROOTS_HELP)] = None,
    decoder: Annotated[
        Literal["astar", "cky", "best-avg"],
        _search(help="best-avg is slow, and gains little."),
    ] = "astar",
    min_weight: Annotated[
        float, _search(metavar="P", min=0, max=1, help="For weighted-gr: the lightest to print.")
    ] = 0.05,
    beta: Annotated[
        float | None, _pruning(metavar="P", min=1e-7, max=1, help="The first beam on categories.")
    ] = None,
    max_categories: Annotated[
        int | None, _pruning(metavar="N", min=1, help="The most categories for a word.")
    ] = None,
    cell_beta: Annotated[
        float, _pruning(metavar="P", min=0, max=1, help="CKY's cell beam.")
    ] = 1e-4,
    cell_length: Annotated[
        int, _pruning(metavar="N", min=0, help="The longest span it prunes.")
    ] = 1000,
    cell_score: Annotated[
        Literal["viterbi", "inside"], _pruning(help="What it compares.")
    ] = "viterbi",
    tag_dictionary: Annotated[
        bool,
        _pruning("--tag-dictionary", help="Give common words only the categories seen with them."),
    ] = False,
    seen_rules: Annotated[
        bool, _pruning("--seen-rules", help="Combine only categories that were seen combined.")
    ] = False,
    free_backward_composition: Annotated[
        bool, _pruning("--free-backward-composition", help="Not only of type-raised categories.")
    ] = False,
    cell_pruning: Annotated[
        Literal["binary", "level"] | None, _pruning(help="Close cells by begin and end tags.")
    ] = None,
    cell_threshold: Annotated[
        float, _pruning(metavar="P", min=0.01, max=1, help="How sure such a tag must be.")
    ] = 0.95,
    ngrams: Annotated[
        bool, _pruning("--ngrams", help="Fix the parse of n-grams that always had the same one.")
    ] = False,
) -> None:
    """Parse text, and print its relations or derivations."""
    from acquisition.printing.parsed_files import ParseJob, parse_file
    from acquisition.workers.recipes import Recipe

    is_weighted = output_format == "weighted-gr"
    is_constrained = require or input_kind == "supertagged"
    if is_constrained and (nbest > 1 or is_weighted):
        raise BadParameter("constraints give the one best parse, without --nbest or weights")
    rerank = rerank or explain
    if rerank and (is_constrained or is_weighted or nbest > 1 or decoder == "best-avg"):
        raise BadParameter("--rerank gives one parse, without constraints, --nbest or weights")
    try:
        for text in require or ():
            parser.Constraints.check(text)
    except ValueError as error:
        raise BadParameter(str(error)) from error
    settings = parser.Settings(
        decoder=decoder,
        roots=root_list(roots),
        weighted=is_weighted,
        min_weight=min_weight,
        beta=beta,
        cell_beta=cell_beta,
        cell_length=cell_length,
        cell_score=cell_score,
        most_categories=max_categories,
        seen_rules=seen_rules,
        free_backward_composition=free_backward_composition,
        tag_dictionary=tag_dictionary,
        ngrams=ngrams,
        cell_pruning=cell_pruning,
        cell_threshold=cell_threshold,
    )
    if file == "-" and sys.stdin.isatty():
        say("Reading from the keyboard; finish with Ctrl-D.")
    job = ParseJob(
        Recipe.of(model, settings, rerank=rerank, db=db),
        explain,
        output_format,
        nbest,
        tuple(require or ()),
    )
    has_failed = has_notes = False
    source = parser.TextFile(file, encoding)
    for text, problems in parse_file(source, input_kind, job, workers):
        sys.stdout.write(text)
        for problem in problems:
            say(problem)
            has_notes = True
            has_failed |= not rerank or problem.startswith("error")
    if explain and not has_notes:
        say("The parser was sure of every coordination, so there was nothing to choose.")
    if source.guessed_encoding:
        say(f"Read it as {source.guessed_encoding}, which is a guess; --encoding overrides it.")
    if has_failed:
        raise Exit(1)
