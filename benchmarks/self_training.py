"""What a default round costs, and how much faster self-training makes parsing of its domain."""

import time
from collections.abc import Iterator
from pathlib import Path

import parser
from benchmarks.common import ACQUIRE, arguments, core_tally, development_sets, measure, print_table
from parser import Parser, RetrainSettings, Settings
from parser.treebank.reader import read_treebank
from parser.treebank.sentence import GoldSentence

_Gold = dict[str, list[GoldSentence]]
_RAW_SENTENCES, _TIMED_SENTENCES, _TIMINGS = 6000, 1000, 7


def default_round(data: Path, work: Path, gold: _Gold) -> None:
    db, model = ("--db", work / "people.duckdb"), work / "people"
    corpus = data / "corpus/wiki-people-07.jsonl.xz"
    measure([*ACQUIRE, "facts", corpus, "--relation", "birthdate", *db])
    usage = measure([*ACQUIRE, "retrain", "--output", model, *db])
    print(f"\nA default round took {usage.seconds:.0f} s and {usage.megabytes} MB.")
    rows = (
        (name, *(f"{core_tally(Parser(folder), own).f1:.2f}" for own in gold.values()))
        for name, folder in (("Shipped", None), ("After a default round", model))
    )
    print_table(("Model", *gold), rows)


def domain_rows(data: Path, work: Path, gold: _Gold) -> Iterator[tuple[object, ...]]:
    """CRAFT is the domain, as it is the one with both raw text and gold trees."""
    text = [s.words for s in read_treebank(data / "treebanks/craft/train.mrg.xz")][::3]
    models: dict[str, Path | None] = {"Shipped": None}
    for name, narrow in ("Self-trained", False), ("Self-trained, `--narrow`", True):
        models[name] = folder = work / f"craft-{narrow}"
        parser.retrain(folder, text=text[:_RAW_SENTENCES], settings=RetrainSettings(narrow=narrow))
    timed = [sentence.words for sentence in gold["craft/dev"][:_TIMED_SENTENCES]]
    parsers = [Parser(m, Settings(decoder=d)) for m in models.values() for d in ("astar", "cky")]
    speeds = iter(map(max, zip(*(_speeds(parsers, timed) for _ in range(_TIMINGS)), strict=True)))
    for name, folder in models.items():
        scores = (f"{core_tally(Parser(folder), own).f1:.2f}" for own in gold.values())
        yield name, *scores, *(f"{round(next(speeds), -2):,.0f}" for _ in range(2))


def _speeds(parsers: list[Parser], sentences: list[list[str]]) -> list[float]:
    speeds = []
    for own in parsers:
        started = time.process_time()
        own.parse_to_columns(sentences)
        speeds.append(sum(map(len, sentences)) / (time.process_time() - started))
    return speeds


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a new folder for the models")
    options = cli.parse_args()
    options.work.mkdir(parents=True)
    gold = development_sets(options.data, "craft/dev", "gum/dev-written", "ewt/dev", "masc/dev")
    default_round(options.data, options.work, gold)
    columns = "Model", *gold, "A*: tokens a second", "CKY: tokens a second"
    print_table(columns, domain_rows(options.data, options.work, gold))


if __name__ == "__main__":
    main()
