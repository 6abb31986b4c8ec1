"""`acquire thesaurus`, `acquire similar` and `acquire sketch`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, BadParameter, Option

import similarity
import warehouse
from acquisition.cli.ingesting import after_ingesting
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Model,
    Paths,
    Pos,
    RowFormat,
    Sample,
    TextColumn,
    Workers,
)
from acquisition.cli.output import plural, print_rows, say
from acquisition.cli.querying import warn_if_outdated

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
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
) -> None:
    """Ingest any PATHs, then build the thesaurus."""
    with after_ingesting(paths, sample, db, model=model, workers=workers, text_column=text_column):
        words = similarity.build_thesaurus(
            db, weight=weight, measure=measure, top=top, min_count=min_count, workers=workers
        )
        advice = "Try `acquire similar WORD`." if words else "No two words share a context yet."
        say(f"The thesaurus has {plural(words, 'word')}. {advice}")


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
            from acquisition.word_pairs import score_pairs

            print_rows(*score_pairs(found, str(pairs), pos), row_format)
        elif other is None:
            neighbours = found.neighbours(word, pos, top=top)
            print_rows(("word", "pos", "neighbour", "score"), neighbours, row_format)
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
    db: Db = DEFAULT_DB,
    row_format: RowFormat = "table",
) -> None:
    """List a word's strongest collocates by relation, or contrast two words."""
    with _opened(db) as found:
        if other is None:
            columns = "relation", "collocate", "count", "strength", "example"
            print_rows(columns, found.sketch(word, pos, top=top), row_format)
        else:
            print_rows(_COMPARISON, found.contrast(word, other, pos, top=top), row_format)


@contextmanager
def _opened(db: Path) -> Iterator["similarity.Thesaurus"]:
    with warehouse.Warehouse(db) as opened:
        warn_if_outdated(opened, "thesaurus")
        yield similarity.Thesaurus(opened)
