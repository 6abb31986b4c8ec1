"""The whole corpus and two awkward documents: time, peak memory and bytes a token.

It leaves `general.duckdb` and `all.duckdb` in WORK, which other benchmarks use.
"""

import json
import shutil
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from benchmarks.common import ACQUIRE, Usage, arguments, measure, print_table
from parser import TextFile
from warehouse import Warehouse

_LARGE_DOCUMENT, _LONG_LINE = 50_000_000, 100_000  # bytes, and tokens


def ingest(files: list[Path], db: Path) -> Usage:
    return measure([*ACQUIRE, "ingest", *files, "--db", db])


def row(name: str, db: Path, usage: Usage) -> tuple[object, ...]:
    with Warehouse(db) as warehouse:
        tokens = warehouse.summary()["tokens"]
    return name, f"{tokens:,}", *usage, f"{tokens / usage.seconds:,.0f}", db.stat().st_size / tokens


def corpus_rows(shards: list[Path], work: Path) -> Iterator[tuple[object, ...]]:
    general = [shard for shard in shards if "general" in shard.name]
    part, whole = work / "general.duckdb", work / "all.duckdb"
    first = ingest(general, part)
    yield row("wiki-general-*", part, first)
    shutil.copy(part, whole)
    rest = ingest([shard for shard in shards if shard not in general], whole)
    seconds = first.seconds + rest.seconds, first.cpu_seconds + rest.cpu_seconds
    yield row("That, then the rest", whole, Usage(*seconds, max(first.megabytes, rest.megabytes)))


def document_rows(shards: list[Path], work: Path) -> Iterator[tuple[object, ...]]:
    texts = (json.loads(line)["text"] for shard in shards for line in TextFile(shard).lines())
    with (work / "50 MB.txt").open("w", encoding="utf-8") as file:
        while file.tell() < _LARGE_DOCUMENT:
            print(next(texts), file=file)
    words = (word for text in texts for word in text.split() if word.isalpha())
    (work / "one line.txt").write_text(" ".join(islice(words, _LONG_LINE)), encoding="utf-8")
    for name in "one line", "50 MB":
        db = work / f"{name}.duckdb"
        yield row(f"A document: {name}", db, ingest([work / f"{name}.txt"], db))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a new folder for the warehouses")
    options = cli.parse_args()
    options.work.mkdir(parents=True)
    shards = sorted(options.data.glob("corpus/wiki-*.jsonl.xz"))
    measure([*ACQUIRE, "ingest", "--sample", "--db", options.work / "compiled.duckdb"])
    print_table(
        (
            "Input",
            "Tokens",
            "Seconds",
            "CPU seconds",
            "Peak MB",
            "Tokens a second",
            "Bytes a token",
        ),
        chain(corpus_rows(shards, options.work), document_rows(shards, options.work)),
    )


if __name__ == "__main__":
    main()
