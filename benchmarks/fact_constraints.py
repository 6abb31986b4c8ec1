"""The 2009 report's Table 7.2, and whether constraints teach the parser to find their patterns.

Each seed splits the knowledge base's subjects in two. The output layers are refitted on sentences
about one half, with no other training data, and tested on the sentences about the other half.
"""

import random
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from hashlib import blake2b
from pathlib import Path
from statistics import mean, stdev

from acquisition.facts.builtin.catalogue import BUILTIN, shipped_patterns
from acquisition.facts.seed_files import read_seeds
from acquisition.reading.stage import read_documents
from acquisition.retraining.statements import Knowledge, cues_of
from acquisition.retraining.templates import Template
from acquisition.retraining.trials import (
    Trial,
    learn_templates,
    run_trials,
    select,
    ways_to_constrain,
)
from benchmarks.common import arguments, core_tally, corpus_sentences, development_sets, print_table
from parser import Constraints, Model, Parser, RetrainSettings
from parser.evaluation.tally import percent
from parser.retraining.lessons import Tutor
from parser.retraining.stages import CONSTRAINTS, Stages
from parser.training.examples import Example
from warehouse import Warehouse

RELATIONS = ("birthdate", "birthplace", "deathdate", "deathplace", "director")
_Tried = list[tuple[Trial, list[Template]]]
_SENTENCES = 1000


def try_patterns(data: Path, db: Path) -> _Tried:
    parser, tried = Parser(), []
    read_documents(db)
    for relation in RELATIONS:
        seeds, _ = read_seeds(data / f"facts/seeds/{relation}.tsv")
        cues, has_dates = cues_of(shipped_patterns()[relation]), BUILTIN[relation].object == "date"
        known = Knowledge(relation, seeds, [], cues, has_dates)
        with Warehouse(db) as warehouse:
            statements = list(known.statements(warehouse))
        parses = parser.parse_tokenized(statement.words for statement in statements)
        parsed = list(zip(statements, parses, strict=True))
        templates = learn_templates(parsed, known.cues)
        tried += [(trial, templates) for trial in run_trials(parser, parsed, templates)]
    return tried


def pattern_share(parser: Parser, tried: _Tried) -> float:
    """Of the facts, those with a sentence whose free parse holds one of the relation's patterns."""
    is_found: defaultdict[object, bool] = defaultdict(bool)
    parses = parser.parse_tokenized(trial.statement.words for trial, _ in tried)
    for (trial, templates), parse in zip(tried, parses, strict=True):
        ways = ways_to_constrain(trial.statement, parse, templates)
        is_found[trial.statement.fact, id(templates)] |= any(way.changed is False for way in ways)
    return percent(sum(is_found.values()), len(is_found))


def lessons(
    trials: list[Trial], wiki: list[list[str]], seed: int
) -> Iterator[tuple[str, list[Example]]]:
    tutor, rng = Tutor(Model.open().folder), random.Random(seed)
    for name, text in ("wiki", wiki), ("useddata", [trial.statement.words for trial in trials]):
        free = [(words, Constraints()) for words in rng.sample(text, min(_SENTENCES, len(text)))]
        yield name, list(tutor.constrained_parses(free, "all"))
    for arcs in "all", "confident":
        for strategy in "constrained", "nonmod", "mod", "ordered":
            chosen = (trials[n] for n in select(trials, strategy, _SENTENCES, seed))
            pairs = [(t.statement.words, Constraints(relations=t.required)) for t in chosen]
            yield f"{strategy}, {arcs} arcs", list(tutor.constrained_parses(pairs, arcs))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("db", type=Path, help="a warehouse with wiki-people-* and wiki-films-*")
    options = cli.parse_args()
    [gold] = development_sets(options.data, "gum/dev-written").values()
    wiki = corpus_sentences(options.data / "corpus/wiki-general-00.jsonl.xz", 100_000)
    tried, results = try_patterns(options.data, options.db), defaultdict(list)
    outcomes = [trial.changed for trial, _ in tried]
    print("\nUnchanged, changed, no parse:", *map(outcomes.count, (False, True, None)), flush=True)
    for seed in range(3):
        halves: tuple[_Tried, _Tried] = [], []
        for pair in tried:
            key = f"{pair[0].statement.fact.subject} {seed}".encode()
            halves[blake2b(key).digest()[0] % 2].append(pair)

        def record(name: str, size: int, parser: Parser, held_out: _Tried = halves[1]) -> None:
            tally = core_tally(parser, gold)
            share = pattern_share(parser, held_out)
            results[name].append((size, tally.precision, tally.recall, tally.f1, share))

        record("baseline", 0, Parser())
        for name, examples in lessons([trial for trial, _ in halves[0]], wiki, seed):
            with tempfile.TemporaryDirectory() as work:
                stages = Stages(
                    Model.open(), Path(work), wiki, RetrainSettings(seed=seed), lambda _: None
                )
                model = stages.learn("facts", Model.open().folder, examples.copy, CONSTRAINTS)
                record(name, len(examples), Parser(model))

    def row(name: str) -> tuple[object, ...]:
        size, precision, recall, f1, share = zip(*results[name], strict=True)
        gain = [own - base[-1] for own, base in zip(share, results["baseline"], strict=True)]
        spreads = f"{mean(f1):.2f} ± {stdev(f1):.2f}", f"{mean(gain):+.1f} ± {stdev(gain):.1f}"
        return (
            name,
            round(mean(size)),
            mean(precision),
            mean(recall),
            spreads[0],
            mean(share),
            spreads[1],
        )

    print_table(("Data", "Sentences", "P", "R", "F1", "Held-out facts", "Gain"), map(row, results))


if __name__ == "__main__":
    main()
