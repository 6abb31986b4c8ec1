"""`acquire facts`."""

import json
import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import BadParameter, Option

import warehouse
from acquisition.cli.entities import read_with_progress
from acquisition.cli.ingesting import after_ingesting
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Encoding,
    Model,
    Paths,
    Sample,
    Scheduler,
    TextColumn,
    Workers,
)
from acquisition.cli.output import plural, print_rows, progress_display, say
from acquisition.matching.catalogue import BUILTIN, RELIABLE, shipped_patterns

if TYPE_CHECKING:
    from acquisition import Fact
    from acquisition.facts.learning.rounds import Round, SeedReport

_MISSING_SEEDS_NAMED = 5
_EXPORTS = ("parquet", "nt", "graphml", "nodes", "edges")


def facts(
    paths: Paths = None,
    relation: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="A built-in name or Wikidata id, or a new name.  [default: all]",
        ),
    ] = None,
    subject: Annotated[
        str | None, Option(metavar="NAME", help="Print only what is known of this entity.")
    ] = None,
    sample: Sample = False,
    seeds: Annotated[
        Path | None, Option(metavar="FILE", help="Known pairs, as a table, JSON or N-Triples.")
    ] = None,
    example: Annotated[
        list[str] | None,
        Option(metavar="SENTENCE", help="As '{subject:Ada} wrote {object:Notes}'; repeatable."),
    ] = None,
    negative_seeds: Annotated[
        Path | None, Option(metavar="FILE", help="Pairs that are known to be wrong.")
    ] = None,
    seed_property: Annotated[
        str | None,
        Option("--property", metavar="NAME", help="The N-Triples property or infobox field."),
    ] = None,
    save: Annotated[
        Path | None, Option(metavar="FILE", help="Write the learned relation here, for --learned.")
    ] = None,
    learned: Annotated[
        Path | None, Option(metavar="FILE", help="Use a saved relation, without its seeds.")
    ] = None,
    min_confidence: Annotated[float, Option(metavar="P", min=0, max=1)] = 0.5,
    rounds: Annotated[
        int | None, Option(metavar="N", min=1, help="[default: 3 with --seeds, else 1]")
    ] = None,
    show_patterns: Annotated[
        bool, Option("--patterns", help="Print the patterns, not the facts.")
    ] = False,
    show_list: Annotated[bool, Option("--list", help="List the built-in relations.")] = False,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    text_column: TextColumn = None,
    encoding: Encoding = None,
    scheduler: Scheduler = None,
    row_format: Annotated[
        Literal["table", "tsv", "csv", "jsonl", "parquet", "nt", "graphml", "nodes", "edges"],
        Option("--format", help="nt is N-Triples; nodes and edges are CSV for Neo4j."),
    ] = "table",
) -> None:
    """Ingest any PATHs, then find the facts of the built-in relations, or of your own."""

    if row_format in _EXPORTS and (show_list or show_patterns):
        raise BadParameter(f"only facts can be written as {row_format}")
    if row_format == "parquet" and sys.stdout.isatty():
        raise BadParameter("Parquet is binary; send it to a file with > facts.parquet")
    if show_list:
        _print_relations(row_format)
        return
    if show_patterns and not (relation or paths or sample or seeds or example or learned):
        _print_patterns(db, None, row_format)
        return
    from acquisition.facts.finding import Run
    from acquisition.facts.storage import read_facts
    from acquisition.workers.passes import listing

    try:  # before the ingest, so that a bad file of seeds fails at once
        run = Run.of(
            relation,
            db,
            seeds,
            negative_seeds,
            seed_property,
            example or (),
            encoding,
            learned,
            save,
        )
    except ValueError as error:
        cause = f"--relation: {error}. Built in are {', '.join(BUILTIN)}"
        raise BadParameter(str(error) if learned or (save and not seeds) else cause) from error
    run.min_confidence, run.workers, run.scheduler = min_confidence, workers, scheduler
    options = {"model": model, "workers": workers, "scheduler": scheduler, "encoding": encoding}
    with after_ingesting(paths, sample, db, text_column=text_column, **options):
        read_with_progress(db, workers, scheduler)
        with progress_display("Matching") as show:
            run.on_matching = lambda n, total: show(f"Matched {plural(n, 'sentence')}", n, total)
            run.on_round = _show_round
            run.find(rounds)
        counts = Counter[str]()
        with listing(db) as opened:
            found = _counted(read_facts(opened, run.relations, min_confidence, subject), counts)
            if show_patterns:
                deque(found, maxlen=0)
            else:
                has_pages = bool(opened.query("FROM ccg_store.sentence WHERE page > 0 LIMIT 1"))
                _print_facts(found, row_format, len(run.relations) > 1, has_pages)
        if show_patterns:
            _print_patterns(db, run.relations, row_format)
        if run.seed_report and run.seeds:
            _show_seeds(run.seed_report)
        for note in run.notes:
            say(note)
        if len(counts) > 1:
            say(f"Found {plural(counts.total(), 'fact')} of {len(counts)} relations.")
        elif counts:
            say(f"Found {plural(counts.total(), f'{min(counts)} fact')}.")
        else:
            say(run.why_nothing(subject))


def _counted(found: Iterable["Fact"], counts: Counter[str]) -> Iterator["Fact"]:
    for fact in found:
        counts[fact.relation] += 1
        yield fact


def _print_relations(row_format: str) -> None:
    rows = [
        (
            name,
            relation.subject,
            relation.object,
            len(shipped_patterns()[name]),
            relation.wikidata,
            name in RELIABLE,
        )
        for name, relation in BUILTIN.items()
    ]
    print_rows(
        ("relation", "subject", "object", "patterns", "wikidata", "default"), rows, row_format
    )
    if len(RELIABLE) < len(BUILTIN):
        say("Those that are not defaults are too often wrong, and are found only with --relation.")


def _show_round(finished: "Round") -> None:
    if finished.seeds:
        say(
            f"Round {finished.number}: {plural(finished.seeds, 'seed')}, "
            f"{finished.seeds_in_text:,} found in the text; "
            f"{plural(finished.patterns, 'pattern')}, {plural(finished.facts, 'fact')}."
        )


def _show_seeds(report: "SeedReport") -> None:
    say(f"The text links {report.found:,} of the {plural(report.seeds, 'seed')}.")
    if report.missing:
        named = "; ".join(map(", ".join, report.missing[:_MISSING_SEEDS_NAMED]))
        say(f"Not found: {named}{'; …' if report.missing[_MISSING_SEEDS_NAMED:] else '.'}")
    if report.recall:
        say(f"Left out in turn, {report.recall:.0%} of those found are found again.")


def _print_patterns(db: Path, relations: list[str] | None, row_format: str) -> None:
    sql = """
        FROM patterns WHERE $1::VARCHAR[] IS NULL OR list_contains($1::VARCHAR[], relation)
        ORDER BY 1, support DESC, matches DESC, pattern
    """
    with warehouse.Warehouse(db) as opened:
        print_rows(*opened.stream(sql, [relations]), row_format)


def _print_facts(found: Iterable["Fact"], row_format: str, is_mixed: bool, has_pages: bool) -> None:
    from acquisition.facts.export import formats as export

    if row_format == "parquet":
        sys.stdout.buffer.write(export.as_parquet(list(found)))
    elif row_format in ("nt", "graphml"):
        lines = (export.as_triples if row_format == "nt" else export.as_graphml)(found)
        sys.stdout.writelines(f"{line}\n" for line in lines)
    elif row_format in ("nodes", "edges"):
        sys.stdout.writelines(f"{line}\n" for line in export.as_neo4j(found, row_format))
    elif row_format == "jsonl":
        sys.stdout.writelines(json.dumps(f, default=vars, ensure_ascii=False) + "\n" for f in found)
    else:
        _print_best_evidence(found, row_format, is_mixed, has_pages)


def _print_best_evidence(
    found: Iterable["Fact"], row_format: str, is_mixed: bool, has_pages: bool
) -> None:
    from acquisition.facts.storage import Evidence

    columns = "relation", "subject", "object", "confidence"
    unsaid = [Evidence("", "(your judgement)", "", "", "")]
    best = (
        ((f.relation, f.subject, f.object, f.confidence), (f.evidence or unsaid)[0]) for f in found
    )
    if row_format == "table":
        first = 0 if is_mixed else 1
        rows = ((*fact[first:], e.sentence + f" (p. {e.page})" * bool(e.page)) for fact, e in best)
        print_rows((*columns[first:], "evidence"), rows, row_format)
    else:
        last = None if has_pages else -1
        whole = ((*fact, e.document, e.sentence, e.pattern, e.page)[:last] for fact, e in best)
        print_rows((*columns, "document", "sentence", "pattern", "page")[:last], whole, row_format)
