"""Each stage on the whole corpus, and two awkward documents: time, peak memory and disk.

It leaves `general.duckdb` and `all.duckdb` in WORK, which other benchmarks use. A later run with
the same WORK can do the stages that an earlier one left out.
"""

import json
import shutil
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from benchmarks.common import ACQUIRE, Usage, arguments, measure, print_table
from parser import Parser, TextFile
from warehouse import Warehouse

_LARGE_DOCUMENT, _LONG_LINE = 50_000_000, 100_000  # bytes, and tokens


STAGES = ("ingest", "thesaurus", "entities", "facts", "triples")


def row(name: str, db: Path, usage: Usage) -> tuple[object, ...]:
    with Warehouse(db) as warehouse:
        tokens = warehouse.summary()["tokens"]
    return name, f"{tokens:,}", *usage, 1e6 * usage.cpu_seconds / tokens, db.stat().st_size / tokens


def stage_row(stage: str, shards: list[Path], work: Path, workers: int) -> tuple[object, ...]:
    whole = work / "all.duckdb"
    command = [*ACQUIRE, stage, "--workers", workers, "--db", whole]
    if stage != "ingest":
        return row(f"`acquire {stage}`", whole, measure(command))
    first = measure([*command, *(shard for shard in shards if "general" in shard.name)])
    shutil.copy(whole, work / "general.duckdb")
    rest = measure([*command, *(shard for shard in shards if "general" not in shard.name)])
    seconds = first.seconds + rest.seconds, first.cpu_seconds + rest.cpu_seconds
    return row("`acquire ingest`", whole, Usage(*seconds, max(first.megabytes, rest.megabytes)))


def document_rows(shards: list[Path], work: Path, workers: int) -> Iterator[tuple[object, ...]]:
    texts = (json.loads(line)["text"] for shard in shards for line in TextFile(shard).lines())
    with (work / "50 MB.txt").open("w", encoding="utf-8") as file:
        while file.tell() < _LARGE_DOCUMENT:
            print(next(texts), file=file)
    words = (word for text in texts for word in text.split() if word.isalpha())
    (work / "one line.txt").write_text(" ".join(islice(words, _LONG_LINE)), encoding="utf-8")
    for name in "one line", "50 MB":
        db = work / f"{name}.duckdb"
        command = [*ACQUIRE, "ingest", work / f"{name}.txt", "--workers", workers, "--db", db]
        yield row(f"A document: {name}", db, measure(command))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses")
    cli.add_argument("--stages", nargs="*", choices=STAGES, default=STAGES)
    cli.add_argument("--documents", action="store_true", help="the two awkward documents too")
    cli.add_argument("--workers", type=int, default=2)
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    shards = sorted(options.data.glob("corpus/wiki-*.jsonl.xz"))
    Parser.compile_kernels()
    inputs = shards, options.work, options.workers
    rows = (stage_row(stage, *inputs) for stage in options.stages)
    print_table(
        ("Stage", "Tokens", "Seconds", "CPU seconds", "Peak MB", "µs a token", "Bytes a token"),
        chain(rows, document_rows(*inputs) if options.documents else ()),
    )


if __name__ == "__main__":
    main()
