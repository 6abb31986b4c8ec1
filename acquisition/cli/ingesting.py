"""`acquire ingest`, and the ingest that other commands run first when given paths."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import BadParameter, Exit, Option

import acquisition
import parser
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Encoding,
    Model,
    Paths,
    Rerank,
    Sample,
    Scheduler,
    TextColumn,
    Weighted,
    Workers,
)
from acquisition.cli.output import plural, progress_display, say

if TYPE_CHECKING:
    from acquisition import IngestReport

_MOST_PROBLEMS_SHOWN = 50


def ingest(
    paths: Paths = None,
    sample: Sample = False,
    sync: Annotated[
        bool, Option("--sync", help="Remove the documents that are no longer under the PATHs.")
    ] = False,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
    weighted: Weighted = False,
    rerank: Rerank = False,
    scheduler: Scheduler = None,
) -> None:
    """Parse documents into the warehouse."""
    if not paths and not sample:
        raise BadParameter("name a file or folder, - for standard input, or --sample")
    if weighted and rerank:
        raise BadParameter("--rerank chooses one parse, so it cannot go with --weighted")
    with after_ingesting(
        paths,
        sample,
        db,
        model=model,
        settings=parser.Settings(weighted=weighted),
        rerank=rerank,
        sync=sync,
        workers=workers,
        scheduler=scheduler,
        text_column=text_column,
        encoding=encoding,
    ):
        pass


@contextmanager
def after_ingesting(
    paths: list[str] | None, sample: bool, db: Path, **options: Any
) -> Iterator[None]:
    """Ingest any paths, run the block, and then fail if some input had to be left out."""
    sources: list[str | Path] = [*(paths or []), *([acquisition.SAMPLE] if sample else [])]
    problems = []
    if sources:
        started = time.monotonic()
        with progress_display("Parsing") as show:

            def progress(so_far: "IngestReport") -> None:
                done = f"{plural(so_far.added, 'document')}, {plural(so_far.tokens, 'token')}"
                show(f"Parsed {done}", so_far.bytes_done, so_far.bytes_total)

            report = acquisition.ingest(sources, db, progress=progress, **options)
        problems = report.problems
        _say_some("error", problems)
        _say_some("warning", report.warnings)
        for name, count in report.guessed_encodings.items():
            say(f"Read {plural(count, 'file')} as {name}, a guess; --encoding overrides it.")
        say(_summary(report, time.monotonic() - started))
    yield
    if problems:
        raise Exit(1)


def _say_some(label: str, messages: list[str]) -> None:
    for message in messages[:_MOST_PROBLEMS_SHOWN]:
        say(f"{label}: {message}")
    if len(messages) > _MOST_PROBLEMS_SHOWN:
        say(f"… and {len(messages) - _MOST_PROBLEMS_SHOWN:,} more")


def _summary(report: "IngestReport", seconds: float) -> str:
    parts = [f"Ingested {plural(report.added, 'document')}"]
    if report.sentences:
        spanning = 100 * (1 - report.in_fragments / report.sentences)
        parts[0] += (
            f" in {seconds:.1f} s: {plural(report.sentences, 'sentence')} "
            f"({spanning:.1f}% with a spanning parse), {plural(report.tokens, 'token')}"
        )

    def named(kind: str) -> str:
        return f" ({', '.join(report.examples.get(kind, ()))})"

    counts = {
        "replaced an earlier version with the same id": report.replaced,
        "already in the warehouse": report.unchanged,
        "removed, as they are no longer there": report.removed,
        f"empty{named('empty')}": report.empty,
        f"skipped as not English{named('not English')}": report.not_english,
        f"passed over as not prose{named('passed over')}": report.passed_over,
    }
    parts += [f"{count:,} {what}" for what, count in counts.items() if count]
    if report.problems:
        parts.append(plural(len(report.problems), "error"))
    left_out = [plural(count, kind) + named(kind) for kind, count in report.left_out.items()]
    return "; ".join(parts) + "." + f"\nLeft out: {'; '.join(left_out)}." * bool(left_out)
