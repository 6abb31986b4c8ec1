"""Clark and Curran's two tables: relations extracted from categories, and training on them.

Each model is trained from nothing on GUM. The grammar is read off the full trees, as in the paper.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from benchmarks.common import arguments, print_table, supertagged
from parser import Parser, evaluate
from parser.learning.evaluation.tally import Tally, percent
from parser.learning.fitting.examples import CATEGORY, Example
from parser.learning.fitting.partial import PartialLabeller, relation_keys
from parser.learning.training.export import export
from parser.learning.training.gold import Gold, prepare_gold
from parser.learning.training.network import Sizes, SmallNetwork
from parser.learning.training.optimization import Schedule, fit
from parser.learning.training.vectors import vocabulary_with_vectors
from parser.learning.treebank.auto import read_auto
from parser.learning.treebank.sentence import GoldSentence
from parser.relations.extractor import relations_of
from parser.relations.scheme import RELATION_NAMES

SHARES = (1.0, 0.99, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6)
_DRAWS, _EPOCHS = 1000, 6
_SIZES = Sizes(units=128, middle=0, hidden=128, arc=64, governors=0)


def extraction_rows(trees: list[GoldSentence], gold: Gold) -> Iterator[tuple[object, ...]]:
    labeller, rng = PartialLabeller(gold.grammar, gold.tags), np.random.default_rng(0)
    tallies, whole = {k: Tally() for k in SHARES}, dict.fromkeys(SHARES, 0)
    for tree in trees:
        example = labeller.example(supertagged(tree), 1.0, rng)
        if example.partial is None or tree.derivation is None:
            continue
        classes = example.partial.word_classes
        [relations] = relations_of([tree.derivation], [classes.tolist()])
        rows = [
            (0, RELATION_NAMES.index(r.name), r.head, -1 if r.dependent is None else r.dependent)
            for r in relations
        ]
        true = set(relation_keys(np.array(rows).reshape(-1, 4)).tolist())
        keys, shares = labeller.shares(example.labels[:, CATEGORY], classes, _DRAWS, rng)
        for k, tally in tallies.items():
            found = set(keys[shares >= k].tolist())
            tally.add(len(found & true), len(found), len(true))
            whole[k] += found == true
    for k, tally in tallies.items():
        yield str(k), f"{tally.precision:.2f}", tally.recall, percent(whole[k], len(trees))


def examples_for(name: str, trees: list[GoldSentence], gold: Gold) -> list[Example]:
    labeller, rng = PartialLabeller(gold.grammar, gold.tags), np.random.default_rng(0)
    if name == "full":
        return [e for e, tree in zip(gold.examples[0], trees, strict=True) if tree.derivation]
    share = 1.0 if name == "categories" else float(name)
    examples = [labeller.example(supertagged(t), share, rng) for t in trees if t.derivation]
    return [replace(e, partial=None) for e in examples] if name == "categories" else examples


def train_on(examples: list[Example], gold: Gold, vectors: Path, work: Path, name: str) -> Path:
    if not (work / name / "model.json").exists():
        vocabulary = vocabulary_with_vectors((w for e in examples for w in e.words), vectors)
        torch.manual_seed(0)
        network = SmallNetwork(gold.grammar, len(gold.tags), *vocabulary, _SIZES)
        completer = PartialLabeller(gold.grammar, gold.tags)
        schedule = Schedule([examples] * _EPOCHS, 5e-3, 0, 600, completer=completer)
        fit(network, schedule, work / f"{name}.npz", lambda _: None)
        export(network, gold, work, work / name, {})
    return work / name


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the models, which later runs reuse")
    cli.add_argument("--vectors", type=Path, required=True)
    cli.add_argument("--runs", nargs="+", default=["full", "0.99", "0.9", "0.7", "categories"])
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    gum = options.data / "treebanks/gum"
    gold = prepare_gold([gum / "train.conllu.xz"], options.work, lambda _: None)
    trees = list(read_auto(options.work / "gold-0.auto"))
    sample = random.Random(0).sample([tree for tree in trees if tree.derivation], 1500)
    print_table(("k", "Precision", "Recall", "Whole sentences"), extraction_rows(sample, gold))

    def row(name: str) -> tuple[object, ...]:
        model = train_on(examples_for(name, trees, gold), gold, options.vectors, options.work, name)
        result = evaluate(gum / "dev.conllu", Parser(model))
        tally = result.relations["all"]
        return name, tally.precision, tally.recall, f"{tally.f1:.2f}", result.supertag_accuracy

    print_table(("Training", "Precision", "Recall", "F1", "Supertags"), map(row, options.runs))


if __name__ == "__main__":
    main()
