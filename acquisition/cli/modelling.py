"""`acquire train` and `acquire evaluate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

import parser
from acquisition.cli.options import Model, Names, RowFormat, Workers
from acquisition.cli.output import print_rows, say


def train(
    treebanks: Annotated[
        list[Path],
        Argument(metavar="TREEBANK...", help="CoNLL-U, AUTO or Penn-style files or folders."),
    ],
    output: Annotated[Path, Option(metavar="DIR", help="A new folder for the model.")],
    names: Names = None,
    vectors: Annotated[
        Path | None, Option(metavar="PATH", help="Word vectors, as GloVe or word2vec text.")
    ] = None,
    epochs: Annotated[int, Option(metavar="N", min=1, help="Passes over the treebanks.")] = 10,
    teacher: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="A BERT-style transformer that labels --corpus: a folder, or a Hugging Face name.",
        ),
    ] = None,
    corpus: Annotated[
        list[str] | None, Option(metavar="PATH", help="Raw text for the teacher; repeatable.")
    ] = None,
    corpus_words: Annotated[
        int, Option(metavar="N", min=1, help="How much of the corpus to label.")
    ] = 2_600_000,
    workers: Workers = None,
) -> None:
    """Train a model from treebanks. After an interruption, the same command resumes."""
    from acquisition.corpus.sources import interleaved_texts

    if bool(teacher) != bool(corpus):
        raise BadParameter("--teacher and --corpus go together")
    parser.train(
        treebanks,
        output,
        names=names or (),
        vectors=vectors,
        epochs=epochs,
        teacher=teacher,
        corpus=interleaved_texts(corpus) if corpus else None,
        corpus_words=corpus_words,
        threads=workers,
        report=say,
    )
    say(f"Wrote the model to {output}; use it with --model {output}.")


def evaluate(
    gold: Annotated[Path, Argument(metavar="GOLD", help="A CoNLL-U, AUTO or Penn-style treebank.")],
    round_trip: Annotated[
        bool, Option("--round-trip", help="Score the treebank's conversion to CCG, not a model.")
    ] = False,
    model: Model = None,
    row_format: RowFormat = "table",
) -> None:
    """Score the parser on a treebank's own tokens."""
    if round_trip:
        result = parser.evaluate_conversion(gold)
        shares = {"converted": result.coverage}
    else:
        result = parser.evaluate(gold, parser.Parser(model))
        shares = {
            "supertag accuracy": result.supertag_accuracy,
            "tag accuracy": result.tag_accuracy,
            "coverage": result.coverage,
        }
    rows: list[tuple[object, ...]] = [
        (name, tally.precision, tally.recall, tally.f1, tally.gold, None)
        for name, tally in result.relations.items()
    ]
    rows += [(name, None, None, None, None, share) for name, share in shares.items()]
    print_rows(("measure", "precision", "recall", "f1", "gold", "percent"), rows, row_format)
    if result.left_out:
        say(
            f"Left out the relations of {result.left_out:,} of {result.sentences:,} sentences, "
            "which use a rule that this grammar lacks."
        )
