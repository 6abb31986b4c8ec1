"""A model that never saw CRAFT learns from 1,000 of its sentences with categories alone.

It also gets other sentences of CRAFT's training part as raw text. No development set is given to
the retraining. The starting model is kept in WORK.
"""

import random
import time
from itertools import chain
from pathlib import Path

import parser
from benchmarks.common import arguments, core_tally, development_sets, print_table, supertagged
from parser import Parser, RetrainSettings
from parser.treebank.reader import read_treebank

METHODS = {
    "maxent": RetrainSettings(estimator="maxent"),
    "perceptron": RetrainSettings(estimator="perceptron"),
    "mira": RetrainSettings(estimator="mira"),
    "full": RetrainSettings(full=True),
}
_ANNOTATED, _RAW = 1000, 5500  # sentences


def prepare_craft(data: Path, annotation: Path) -> list[list[str]]:
    """Write the annotation, and return the raw text."""
    craft = [s for s in read_treebank(data / "treebanks/craft/train.mrg.xz") if s.derivation]
    random.Random(0).shuffle(craft)
    lines = (
        " ".join(f"{word}|{tag}|{category}" for word, tag, category in zip(*own, strict=True))
        for own in map(supertagged, craft[:_ANNOTATED])
    )
    annotation.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return [sentence.words for sentence in craft[_ANNOTATED : _ANNOTATED + _RAW]]


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path)
    cli.add_argument("--vectors", help="GloVe, to train the starting model")
    cli.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    options = cli.parse_args()
    start, annotation = options.work / "no-craft", options.work / "craft.supertagged"
    if not (start / "model.json").exists():
        names = "ewt", "gum", "masc"
        others = [next(options.data.glob(f"treebanks/{name}/train.*")) for name in names]
        parser.train(others, start, vectors=options.vectors)
    text = prepare_craft(options.data, annotation)
    gold = development_sets(options.data, "craft/dev", "gum/dev")

    def scores(model: Path) -> list[str]:
        return [f"{core_tally(Parser(model), sentences).f1:.2f}" for sentences in gold.values()]

    def row(name: str) -> tuple[object, ...]:
        folder, started = options.work / f"craft-{name}", time.monotonic()
        sources = {"model": start, "text": text, "annotation": [annotation]}
        parser.retrain(folder, settings=METHODS[name], threads=1, **sources)
        return name, f"{time.monotonic() - started:.0f}", *scores(folder)

    rows = chain([("Before", "", *scores(start))], map(row, options.methods))
    print_table(("Estimator", "Seconds on one core", *gold), rows)


if __name__ == "__main__":
    main()
