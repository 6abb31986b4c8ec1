"""`acquire facts`."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import BadParameter, Option

import acquisition
import warehouse
from acquisition.cli.entities import read_with_progress
from acquisition.cli.ingesting import after_ingesting
from acquisition.cli.options import DEFAULT_DB, Db, Model, Paths, Sample, TextColumn, Workers
from acquisition.cli.output import plural, print_rows, say

if TYPE_CHECKING:
    from acquisition import Fact
    from acquisition.facts.bootstrapping import Round

_EXPORTS = ("parquet", "nt")


def facts(
    paths: Paths = None,
    relation: Annotated[
        str | None, Option(metavar="NAME", help="A built-in relation, or any name with --seeds.")
    ] = None,
    sample: Sample = False,
    seeds: Annotated[
        Path | None, Option(metavar="FILE", help="Known pairs, as CSV, TSV or N-Triples.")
    ] = None,
    negative_seeds: Annotated[
        Path | None, Option(metavar="FILE", help="Pairs that are known to be wrong.")
    ] = None,
    seed_property: Annotated[
        str | None,
        Option("--property", metavar="NAME", help="The N-Triples property or infobox field."),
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
    row_format: Annotated[
        Literal["table", "tsv", "csv", "jsonl", "parquet", "nt"],
        Option("--format", help="nt is N-Triples."),
    ] = "table",
) -> None:
    """Ingest any PATHs, then find the facts of a relation."""
    from acquisition.facts.builtin.catalogue import BUILTIN, shipped_extractor
    from acquisition.facts.seeds import read_seeds

    if row_format in _EXPORTS and (show_list or show_patterns):
        raise BadParameter(f"only facts can be written as {row_format}")
    if row_format == "parquet" and sys.stdout.isatty():
        raise BadParameter("Parquet is binary; send it to a file with > facts.parquet")
    if show_list:
        rows = [
            (n, r.subject, r.object, len(shipped_extractor(n).accepted)) for n, r in BUILTIN.items()
        ]
        print_rows(("relation", "subject", "object", "patterns"), rows, row_format)
        return
    if relation is None and show_patterns and not (paths or sample or seeds):
        _print_patterns(db, None, row_format)
        return
    if not relation or (relation not in BUILTIN and seeds is None):
        raise BadParameter(f"--relation must be one of {', '.join(BUILTIN)}, or come with --seeds")
    for file in filter(None, (seeds, negative_seeds) if paths else ()):
        read_seeds(file, seed_property)  # a bad file should fail before a long ingest, not after
    with after_ingesting(paths, sample, db, model=model, workers=workers, text_column=text_column):
        read_with_progress(db, workers)
        findings = acquisition.find_facts(
            relation,
            db,
            seeds=seeds,
            negative_seeds=negative_seeds,
            seed_property=seed_property,
            min_confidence=min_confidence,
            rounds=rounds,
            workers=workers,
            progress=_show_round,
        )
        if show_patterns:
            _print_patterns(db, relation, row_format)
        else:
            _print_facts(findings.facts, row_format)
        for note in findings.notes:
            say(note)
        if findings.facts:
            say(f"Found {plural(len(findings.facts), relation + ' fact')}.")


def _show_round(finished: "Round") -> None:
    if finished.seeds:
        say(
            f"Round {finished.number}: {plural(finished.seeds, 'seed')}, "
            f"{finished.seeds_in_text:,} found in the text; "
            f"{plural(finished.patterns, 'pattern')}, {plural(finished.facts, 'fact')}."
        )


def _print_patterns(db: Path, relation: str | None, row_format: str) -> None:
    with warehouse.Warehouse(db) as opened:
        sql = (
            "FROM patterns WHERE relation = coalesce(?, relation) ORDER BY 1, support DESC, pattern"
        )
        print_rows(*opened.stream(sql, [relation]), row_format)


def _print_facts(found: list["Fact"], row_format: str) -> None:
    from acquisition.facts.export import as_parquet, as_triples

    if row_format == "parquet":
        sys.stdout.buffer.write(as_parquet(found))
    elif row_format == "nt":
        sys.stdout.writelines(f"{line}\n" for line in as_triples(found))
    elif row_format == "jsonl":
        sys.stdout.writelines(json.dumps(asdict(f), ensure_ascii=False) + "\n" for f in found)
    elif row_format == "table":
        rows = ((f.subject, f.object, f.confidence, f.evidence[0].sentence) for f in found)
        print_rows(("subject", "object", "confidence", "evidence"), rows, row_format)
    else:
        columns = "relation", "subject", "object", "confidence", "document", "sentence", "pattern"
        full = (
            (f.relation, f.subject, f.object, f.confidence, *asdict(f.evidence[0]).values())
            for f in found
        )
        print_rows(columns, full, row_format)
