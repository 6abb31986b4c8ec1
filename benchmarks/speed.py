"""Whole processes side by side on a corpus shard, and where the time goes."""

import cProfile
import json
import pstats
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from statistics import median

import acquisition
from benchmarks.common import ACQUIRE, arguments, load_spacy, measure, print_table
from parser import Parser, TextFile, split_sentences
from similarity import Thesaurus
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


def run_spacy(package: str, corpus: Path, *, with_names: bool) -> None:
    paragraphs = (
        p for line in TextFile(corpus).lines() for p in json.loads(line)["text"].splitlines()
    )
    nlp = load_spacy(package, ()) if with_names else load_spacy(package)
    for _ in nlp.pipe(paragraphs, batch_size=64):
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


def analysis_time(corpus: Path) -> float:
    """The median milliseconds for `analyse` to give all the tables of one sentence."""
    texts = (json.loads(line)["text"] for line in TextFile(corpus).lines())
    sentences = islice((s.text for text in texts for s in split_sentences(text)), 200)
    times = []
    for sentence in sentences:
        started, analysis = time.perf_counter(), acquisition.analyse(sentence)
        for table in "facts", "entities", "triples":
            getattr(analysis, table)
        times.append(1e3 * (time.perf_counter() - started))
    return median(times)


def process_rows(
    data: Path, corpus: Path, work: Path, spacy: str | None
) -> Iterator[tuple[object, ...]]:
    small = data / "formats/enwiki-table-markup.xml.bz2"  # enough to compile for
    for command in ("ingest", small, "--rerank"), ("thesaurus",), ("facts",):
        measure([*ACQUIRE, *command, "--db", work / "compiled.duckdb"])
    alone = "--workers", 1, "--db", work / "1.duckdb"
    runs: dict[str, list[object]] = {}
    for n in 1, 2:
        options = "--workers", n, "--db", work / f"{n}.duckdb"
        runs[f"`acquire ingest --workers {n}`"] = [*ACQUIRE, "ingest", corpus, *options]
    reranked = "--rerank", "--workers", 1, "--db", work / "reranked.duckdb"
    runs["`acquire ingest --workers 1 --rerank`"] = [*ACQUIRE, "ingest", corpus, *reranked]
    runs["`acquire thesaurus`, after it"] = [*ACQUIRE, "thesaurus", "--db", work / "2.duckdb"]
    runs["`acquire facts --workers 1`, after it"] = [*ACQUIRE, "facts", *alone]
    if spacy:
        child = [sys.executable, "-m", "benchmarks.speed", *sys.argv[1:], "--run-spacy"]
        runs["spaCy"], runs["spaCy, with names"] = [*child, "parses"], [*child, "names"]
    return ((name, *measure(command)) for name, command in runs.items())


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    cli.add_argument("--shard", default="wiki-general-00")
    cli.add_argument("--run-spacy", choices=("parses", "names"), help="as the child does")
    options = cli.parse_args()
    corpus = options.data / f"corpus/{options.shard}.jsonl.xz"
    if options.run_spacy:
        return run_spacy(options.spacy, corpus, with_names=options.run_spacy == "names")
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        rows = process_rows(options.data, corpus, work, options.spacy)
        print_table(("Process", "Seconds", "CPU seconds", "Peak MB"), rows)
        with Warehouse(work / "2.duckdb") as warehouse:
            tokens = warehouse.summary()["tokens"]
            nearest = Thesaurus(warehouse).neighbours("city", top=1)[0].neighbour
        print(f"\n{tokens:,} tokens; the nearest word to city is {nearest}.")
        print(f"`analyse` takes {analysis_time(corpus):.1f} ms a sentence.")
        films = options.data / "corpus/wiki-films-00.jsonl.xz"
        stages = list(stage_times(films, work / "profiled.duckdb"))
        print_table(("Stage", "µs a token"), stages)
    return print_table(("Sentence length", "µs a token"), length_times(corpus))


if __name__ == "__main__":
    main()
