"""The commands of the thesaurus: `thesaurus`, `similar`, `sketch`, `senses` and `terms`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, BadParameter, Option

import similarity
import warehouse
from acquisition.cli.entities import require_documents
from acquisition.cli.ingesting import after_ingesting
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Encoding,
    Model,
    Paths,
    Pos,
    RowFormat,
    Sample,
    TextColumn,
    Workers,
)
from acquisition.cli.output import plural, print_rows, say
from acquisition.cli.querying import keep_senses, warn_if_outdated

Other = Annotated[str | None, Argument(metavar="[OTHER]", help="A word to compare it with.")]


def thesaurus(
    paths: Paths = None,
    sample: Sample = False,
    weight: Annotated[
        Literal["smoothed-pmi", "discounted-pmi"], Option(help="How a context is weighted.")
    ] = "smoothed-pmi",
    measure: Annotated[Literal["cosine", "lin"], Option(help="How words are compared.")] = "cosine",
    top: Annotated[int, Option(metavar="N", min=1, max=1000, help="Neighbours to keep.")] = 30,
    min_count: Annotated[
        int | None,
        Option(metavar="N", min=1, help="Contexts a word needs.  [default: 2 to 10, by size]"),
    ] = None,
    mix_names: Annotated[
        bool, Option("--mix-names", help="Let names and common nouns be neighbours.")
    ] = False,
    export: Annotated[
        Literal["word2vec", "graphml"] | None,
        Option(help="Print the thesaurus; it is built only if there is none, or PATHs are given."),
    ] = None,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
) -> None:
    """Ingest any PATHs, then build the thesaurus."""
    options = {"model": model, "text_column": text_column, "encoding": encoding}
    with after_ingesting(paths, sample, db, workers=workers, **options):
        with warehouse.Warehouse(db) as opened:
            is_built = opened.build_options("thesaurus") is not None
        if paths or sample or not (export and is_built):
            words = similarity.build_thesaurus(
                db,
                weight=weight,
                measure=measure,
                top=top,
                min_count=min_count,
                workers=workers,
                mix_names=mix_names,
            )
            advice = "Try `acquire similar WORD`." if words else "No two words share a context yet."
            say(f"The thesaurus has {plural(words, 'word')}. {advice}")
        if export:
            _export(db, export, top)


def _export(db: Path, kind: str, top: int) -> None:
    from acquisition.facts.export.graphml import graphml_lines

    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened, "thesaurus")
        if kind == "word2vec":
            lines = similarity.as_word2vec(opened)
        else:
            lines = graphml_lines(similarity.as_graph(opened, top=top))
        sys.stdout.writelines(f"{line}\n" for line in lines)


def similar(
    word: Annotated[str | None, Argument(metavar="[WORD]")] = None,
    other: Other = None,
    pos: Pos = None,
    top: Annotated[int, Option(metavar="N", min=1, help="How many rows.")] = 10,
    pairs: Annotated[
        str | None, Option(metavar="FILE", help="Score a table of word1, word2 and pos.")
    ] = None,
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """List a word's neighbours, or the contexts that two words share."""
    if (word is None) == (pairs is None):
        raise BadParameter("give either a word or --pairs FILE")
    with _opened(db) as found:
        if word is None:
            from acquisition.printing.scored_pairs import score_pairs

            print_rows(*score_pairs(found, str(pairs), pos), row_format)
        elif other is None:
            neighbours = found.neighbours(word, pos, top=top)
            print_rows(("word", "pos", "neighbour", "score"), neighbours, row_format)
            if opposites := found.opposites(word, pos):
                say(f"Likely antonyms, which are ranked lower: {', '.join(opposites)}.")
            if len(neighbours) < top:
                say(f"The thesaurus keeps {plural(len(neighbours), 'neighbour')} of {word}.")
        else:
            contexts = found.shared_contexts(word, other, pos, top=top)
            [score] = found.scores([(word, other, pos)])
            if score is not None:
                say(f"The similarity of {word} and {other} is {score:.3f}.")
            print_rows(_COMPARISON, contexts, row_format)


_COMPARISON = ("relation", "collocate", "count1", "count2", "strength1", "strength2")


def sketch(
    word: Annotated[str, Argument(metavar="WORD")],
    other: Other = None,
    pos: Pos = None,
    top: Annotated[int, Option(metavar="N", min=1, help="Collocates in each relation.")] = 5,
    by: Annotated[Literal["strength", "logdice"], Option(help="What ranks them.")] = "strength",
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """List a word's strongest collocates by relation, or contrast two words."""
    with _opened(db) as found:
        if other is None:
            columns = "relation", "collocate", "count", "strength", "example", "logdice"
            rows: list[Any] = [
                columns,
                *found.collocates(word, pos, top=top, by_log_dice=by == "logdice"),
            ]
            if row_format == "table":  # the long cell reads best last
                rows = [(*row[:4], row[5], row[4]) for row in rows]
            print_rows(rows[0], rows[1:], row_format)
        else:
            print_rows(_COMPARISON, found.contrast(word, other, pos, top=top), row_format)


def senses(
    word: Annotated[str | None, Argument(metavar="[WORD]")] = None,
    pos: Pos = None,
    every: Annotated[bool, Option("--all", help="Fill the view `senses` for every word.")] = False,
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """Split a word's neighbours into senses, each with a label, contexts and an example."""
    if (word is None) != every:
        raise BadParameter("give either a word or --all")
    if word is None:
        with warehouse.Warehouse(db, write=True) as opened:
            similarity.Thesaurus(opened).store_senses()
        return
    keep_senses(db, [word])
    with _opened(db) as thesaurus:
        found = thesaurus.senses(word, pos)
    keep_senses(db, [sense.word for sense in found[:1] if sense.word != word])
    if not found:
        say(f"{word} has too few neighbours to have senses.")
    if row_format == "table":
        rows = (
            (s.sense, s.label, ", ".join(s.neighbours[:8]), "; ".join(s.contexts), s.example)
            for s in found
        )
        print_rows(("sense", "label", "neighbours", "contexts", "example"), rows, row_format)
    else:
        columns = "word", "pos", "sense", "label", "neighbours", "contexts", "example", "share"
        print_rows(columns, found, row_format)


def terms(
    paths: Paths = None,
    sample: Sample = False,
    top: Annotated[int, Option(metavar="N", min=1, help="Of words, and of terms.")] = 20,
    names: Annotated[bool, Option("--names", help="Count names among the words.")] = False,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
    row_format: RowFormat = "table",
) -> None:
    """Ingest any PATHs, then list the key words and terms, against general English."""
    options = {"model": model, "text_column": text_column, "encoding": encoding}
    with after_ingesting(paths, sample, db, workers=workers, **options):
        require_documents(db)
        with warehouse.Warehouse(db, threads=workers) as opened:
            rows = [
                (kind, *term)
                for kind in ("word", "term")
                for term in similarity.key_terms(
                    opened, multiword=kind == "term", top=top, names=names
                )
            ]
        columns = "kind", "term", "pos", "frequency", "per_million", "general", "keyness"
        print_rows(columns, rows, row_format)


@contextmanager
def _opened(db: Path) -> Iterator["similarity.Thesaurus"]:
    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened, "thesaurus")
        yield similarity.Thesaurus(opened)
