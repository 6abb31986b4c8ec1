"""What a default round on Wikipedia, with all its facts, costs and does to the shipped model."""

from pathlib import Path

from benchmarks.common import ACQUIRE, arguments, core_tally, development_sets, measure, print_table
from parser import Parser
from parser.learning.retraining.comparison import tokens_a_second

_TIMED_SENTENCES, _TIMINGS = 1000, 5


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a new folder for the models")
    cli.add_argument("--narrow", action="store_true", help="a second round, with that option")
    options = cli.parse_args()
    options.work.mkdir(parents=True)
    gold = development_sets(options.data, "craft/dev", "gum/dev-written", "ewt/dev", "masc/dev")
    corpus, common = options.data / "corpus/wiki-people-07.jsonl.xz", ["--workers", 1]
    common += "--db", options.work / "people.duckdb"
    models = {"Shipped": None, "A default round": options.work / "round"}
    measure([*ACQUIRE, "facts", corpus, *common])
    usage = measure([*ACQUIRE, "retrain", "--output", models["A default round"], *common])
    print(f"\nA default round took {usage.cpu_seconds:.0f} CPU seconds and {usage.megabytes} MB.")

    if options.narrow:
        models["With `--narrow`"] = narrow = options.work / "narrow"
        measure([*ACQUIRE, "retrain", "--narrow", "--output", narrow, *common])
    timed = [sentence.words for sentence in gold["craft/dev"][:_TIMED_SENTENCES]]
    parsers = list(map(Parser, models.values()))
    speeds = [[tokens_a_second(parser, timed) for parser in parsers] for _ in range(_TIMINGS)]
    rows = (
        (name, *(f"{core_tally(parser, s).f1:.2f}" for s in gold.values()), f"{max(speed):,}")
        for name, parser, speed in zip(models, parsers, zip(*speeds, strict=True), strict=True)
    )
    print_table(("Model", *gold, "Tokens a second"), rows)


if __name__ == "__main__":
    main()
