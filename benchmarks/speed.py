"""Whole processes side by side on a corpus shard, start-up times, and where the time goes."""

import cProfile
import json
import pstats
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import acquisition
from benchmarks.common import ACQUIRE, arguments, load_spacy, measure, print_table
from parser import Parser, TextFile, split_sentences
from warehouse import Warehouse

STAGES = {
    "Sentences and tokens": "split_sentences",
    "Word vectors": "inputs",
    "Tagger": "run",
    "A* search": "search",
    "Lemmas": "_lemmas_and_classes",
    "Relations": "relations",
    "Loading": "_append_rows",
}


def run_spacy(package: str, corpus: Path) -> None:
    paragraphs = (
        p for line in TextFile(corpus).lines() for p in json.loads(line)["text"].splitlines()
    )
    for _ in load_spacy(package).pipe(paragraphs, batch_size=64):
        pass


def stage_times(corpus: Path, db: Path) -> Iterator[tuple[str, float]]:
    """The profiler itself slows the stages that are written in Python."""
    with cProfile.Profile() as profile:
        tokens = acquisition.ingest(corpus, db, workers=1).tokens
    statistics = pstats.Stats(profile)
    calls = statistics.stats  # type: ignore[attr-defined]
    for stage, function in STAGES.items():
        seconds = max(timing[3] for (_, _, name), timing in calls.items() if name == function)
        yield stage, 1e6 * seconds / tokens
    yield "Everything", 1e6 * statistics.total_tt / tokens  # type: ignore[attr-defined]


def length_times(corpus: Path) -> Iterator[tuple[str, float]]:
    sentences = [
        s.tokens
        for line in TextFile(corpus).lines()
        for s in split_sentences(json.loads(line)["text"])
    ]
    parser = Parser()
    for shortest, longest in (1, 10), (11, 25), (26, 50), (51, 100), (101, 250):
        chosen = [tokens for tokens in sentences if shortest <= len(tokens) <= longest][
            : 30_000 // longest
        ]
        parser.parse_to_columns(chosen)
        started = time.process_time()
        parser.parse_to_columns(chosen)
        yield f"{shortest}–{longest}", 1e6 * (time.process_time() - started) / sum(map(len, chosen))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    cli.add_argument("--shard", default="wiki-general-00")
    cli.add_argument("--run-spacy", action="store_true", help="only run spaCy, as the child does")
    options = cli.parse_args()
    corpus = options.data / f"corpus/{options.shard}.jsonl.xz"
    if options.run_spacy:
        return run_spacy(options.spacy, corpus)
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        (work / "one.txt").write_text("Mozart was born in 1756.")
        measure(
            [*ACQUIRE, "thesaurus", "--sample", "--db", work / "warm.duckdb"]
        )  # fills numba's cache
        runs = {
            "acquire ingest --workers 1": [
                *ACQUIRE,
                "ingest",
                corpus,
                "--workers",
                1,
                "--db",
                work / "1.duckdb",
            ],
            "acquire ingest --workers 2": [
                *ACQUIRE,
                "ingest",
                corpus,
                "--workers",
                2,
                "--db",
                work / "2.duckdb",
            ],
            "acquire thesaurus, after it": [*ACQUIRE, "thesaurus", "--db", work / "2.duckdb"],
            "acquire --help": [*ACQUIRE, "--help"],
            "acquire parse, one sentence": [*ACQUIRE, "parse", work / "one.txt"],
        }
        if options.spacy:
            runs["spaCy, without NER"] = [
                sys.executable,
                "-m",
                "benchmarks.speed",
                *sys.argv[1:],
                "--run-spacy",
            ]
        print_table(
            ("Process", "Seconds", "CPU seconds", "Peak MB"),
            ((n, *measure(c)) for n, c in runs.items()),
        )
        with Warehouse(work / "2.duckdb") as warehouse:
            tokens = warehouse.summary()["tokens"]
            towns = warehouse.query(
                "SELECT rank FROM thesaurus "
                "WHERE word = 'city' AND pos = 'noun' AND neighbour = 'town'"
            )
        print(
            f"\n{tokens:,} tokens, {(work / '1.duckdb').stat().st_size / tokens:.0f} bytes each; "
            f"town's rank for city: {towns}"
        )
        films = options.data / "corpus/wiki-films-00.jsonl.xz"
        print_table(("Stage", "µs a token"), stage_times(films, work / "profiled.duckdb"))
    return print_table(("Sentence length", "µs a token"), length_times(corpus))


if __name__ == "__main__":
    main()
