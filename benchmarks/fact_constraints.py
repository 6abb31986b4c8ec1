"""What a round on fact constraints does to the facts of other documents, over three seeds.

The round learns from a warehouse's facts of every default relation, and from the seeds. Its
control learns from the same sentences, parsed freely: the 2009 report's `useddata`.
"""

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, stdev

import acquisition
from acquisition.facts.seeds.files import read_seeds
from acquisition.matching.catalogue import RELIABLE
from acquisition.retraining.fact_constraints import try_patterns
from acquisition.retraining.statements import Knowledge
from acquisition.retraining.trials import Trial, select
from benchmarks.common import arguments, core_tally, development_sets, print_table
from benchmarks.graph import outcomes, together
from parser import Constraints, Parser, RetrainSettings, TextFile, retrain
from warehouse import Warehouse

_SETS, _SENTENCES = ("wikidata", "profiles"), 1000


def all_trials(data: Path, db: Path) -> list[Trial]:
    def seeds_of(relation: str) -> list:
        files = (data / "facts/seeds").rglob(f"{relation}.tsv")
        return [seed for file in sorted(files) for seed in read_seeds(file)[0]]

    acquisition.read_documents(db, workers=1)
    with Warehouse(db, threads=1) as warehouse:
        knowledge = [Knowledge.stored(warehouse, name, seeds_of(name)) for name in RELIABLE]
        relations, trials = try_patterns(knowledge, warehouse, Parser(), 0)
    changes = [trial.changed for trial in trials]
    facts = defaultdict(set)
    for trial in (candidate for candidate in trials if candidate.changed is not None):
        facts[trial.statement.sentence_id].add(trial.statement.fact)
    print("\nUnchanged, changed, no parse:", *map(changes.count, (False, True, None)))
    print(f"{len(set(relations))} relations and {len(facts)} sentences;", end=" ")
    print(
        f"{sum(len(stated) > 1 for stated in facts.values())} have more than two terminals",
        flush=True,
    )
    return trials


def fact_scores(data: Path, model: Path | None, work: Path) -> Iterator[float]:
    for name in _SETS:
        folder, db = data / "facts" / name, work / f"{name}.duckdb"
        acquisition.ingest(folder / "documents.jsonl", db, model=model, workers=1)
        gold = [json.loads(line) for line in TextFile(folder / "gold.jsonl").lines()]
        facts = acquisition.find_facts(db=db, workers=1).facts
        yield together(list(outcomes(gold, facts).values())).scores()[2]


def lessons(trials: list[Trial], method: str, seed: int) -> list[tuple[list[str], Constraints]]:
    strategy = "mod" if method == "mod" else "constrained"
    chosen = (trials[number] for number in select(trials, strategy, _SENTENCES, seed))
    required = {tuple(t.statement.words): t.required * (method != "useddata") for t in chosen}
    return [(list(words), Constraints(relations=wanted)) for words, wanted in required.items()]


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("db", type=Path, help="a warehouse of Wikipedia")
    cli.add_argument("--methods", nargs="+", default=("useddata", "constrained", "mod"))
    options = cli.parse_args()
    [gold] = development_sets(options.data, "gum/dev-written").values()
    trials = all_trials(options.data, options.db)

    def scores(method: str | None, seed: int) -> tuple[float, ...]:
        with tempfile.TemporaryDirectory() as work:
            model = Path(work, "model") if method else None
            if method and model:
                taught = lessons(trials, method, seed)
                retrain(model, constraints=lambda *_: taught, settings=RetrainSettings(seed=seed))
            return *fact_scores(options.data, model, Path(work)), core_tally(Parser(model), gold).f1

    def rows() -> Iterator[tuple[str, ...]]:
        yield "The shipped model", *(f"{score:.2f}" for score in scores(None, 0))
        for method in options.methods:
            columns = zip(*(scores(method, seed) for seed in range(3)), strict=True)
            yield (
                f"`{method}`",
                *(f"{mean(column):.2f} ± {stdev(column):.2f}" for column in columns),
            )

    print_table(("Data", *(f"Facts: {name}" for name in _SETS), "Core F1"), rows())


if __name__ == "__main__":
    main()
