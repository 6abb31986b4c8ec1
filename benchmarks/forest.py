"""Weighted relations by threshold, their calibration, and the decoders compared."""

import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.common import arguments, print_table
from parser import Parse, Parser, Settings
from parser.learning.evaluation.evaluate import gold_relations, score_relations
from parser.learning.treebank.reader import read_treebank

SEARCHES = {
    "A* (the default)": Settings(),
    "CKY": Settings(decoder="cky"),
    "BEST-AVG": Settings(decoder="best-avg"),
}


def weighted(
    sentences: Sequence[list[str]], temperature: float = Settings().temperature
) -> list[Parse]:
    settings = Settings(weighted=True, min_weight=0.01, temperature=temperature)
    return list(Parser(settings=settings).parse_tokenized(sentences))


def calibration_error(path: Path, temperature: float) -> str:
    """The mean gap between a weight and the share of right relations among those with it."""
    gold = gold_relations(path)[::3]
    bins = defaultdict(list)
    for (_, relations), parse in zip(
        gold, weighted([words for words, _ in gold], temperature), strict=True
    ):
        for relation in parse.relations:
            bins[min(9, int(10 * relation.weight))].append(
                relation.weight - (relation in relations)
            )
    return f"{sum(abs(np.sum(gaps)) for gaps in bins.values()) / sum(map(len, bins.values())):.3f}"


def main() -> None:
    treebanks = arguments(__doc__).parse_args().data / "treebanks"
    gold = list(read_treebank(treebanks / "gum/dev-written.conllu"))
    sentences = [sentence.words for sentence in gold]

    def search(name: str) -> tuple[object, ...]:
        parser = Parser(settings=SEARCHES[name])
        parser.parse_to_columns(sentences[:20])
        started = time.process_time()
        parses = list(parser.parse_tokenized(sentences))
        speed = sum(map(len, sentences)) / (time.process_time() - started)
        return (
            name,
            f"{score_relations(gold, [p.relations for p in parses])['all'].f1:.2f}",
            f"{speed:,.0f}",
        )

    print_table(("Decoder", "F1", "Tokens a second"), map(search, SEARCHES))
    parses, rows = weighted(sentences), []
    for least in 0.1, 0.5, 0.9, 0.95, 0.99:
        tally = score_relations(
            gold, [[r for r in p.relations if r.weight >= least] for p in parses]
        )["all"]
        rows.append((str(least), tally.precision, tally.recall))
    print_table(("`--min-weight`", "Precision", "Recall"), rows)
    errors = (
        (str(t), calibration_error(treebanks / "ewt/dev.conllu", t))
        for t in (1.0, 2.0, 2.5, 3.0, 4.0)
    )
    print_table(("Temperature", "Calibration error on ewt/dev"), errors)


if __name__ == "__main__":
    main()
