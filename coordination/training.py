"""Trains the shipped classifier: `python -m coordination.training TREEBANK[=MODEL]...`.

Each treebank is parsed by its MODEL, or by the shipped one. That must not have been trained on it,
or it would seem never to be wrong.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from coordination.candidates import Choices, are_among, neighbouring_conjuncts
from coordination.classifier import SHIPPED, Classifier
from coordination.doubts import SENTENCES_AT_ONCE
from coordination.features import FEATURE_GROUPS, FEATURES, feature_table
from coordination.learners import LEARNERS, Instance, Stacked
from parser import Columns, Conjuncts, Parser, Relation, gold_relations
from similarity import Neighbours

_HELD_OUT = 5  # one instance in so many chooses between the learners


def instances(treebanks: Iterable[str], parser: Parser) -> list[Instance]:
    """The doubtful coordinations for which one choice is right."""
    gold = [pair for path in treebanks for pair in gold_relations(path)]
    parts = (gold[at : at + SENTENCES_AT_ONCE] for at in range(0, len(gold), SENTENCES_AT_ONCE))
    return [instance for part in parts for instance in _instances(part, parser)]


def _instances(gold: Sequence[tuple[list[str], list[Relation]]], parser: Parser) -> list[Instance]:
    found: list[Instance] = []

    def judge(columns: Columns, conjuncts: Conjuncts) -> np.ndarray:
        choices = Choices(conjuncts)
        is_gold = are_among(conjuncts, [neighbouring_conjuncts(relations) for _, relations in gold])
        table = feature_table(columns, conjuncts, choices, Neighbours.shipped())
        # The row for none comes last, so it is chosen only if no pair is right.
        is_right = is_gold[choices.pairs] | ~choices.is_pair
        for start, size in zip(choices.starts.tolist(), choices.sizes.tolist(), strict=True):
            if (are_right := is_right[start : start + size]).any():
                found.append(Instance(table[start : start + size], int(are_right.argmax())))
        return conjuncts.shares

    parser.parse_with_judge([words for words, _ in gold], judge)
    return found


def instances_of(sources: Iterable[str]) -> Iterator[list[Instance]]:
    """For each `TREEBANK[=MODEL]`."""
    for treebank, _, model in (source.partition("=") for source in sources):
        yield instances([treebank], Parser(model or None))


def feature_mask(groups: Iterable[str]) -> np.ndarray:
    names = {name for group in groups for name in FEATURE_GROUPS[group]}
    return np.array([name.removesuffix("_behind_best") in names for name in FEATURES])


def main(sources: Sequence[str]) -> None:
    data = [instance for of_source in instances_of(sources) for instance in of_source]
    used, held_out = feature_mask(FEATURE_GROUPS), Stacked.of(data[::_HELD_OUT])
    rest = [instance for number, instance in enumerate(data) if number % _HELD_OUT]
    unaided = Classifier(np.equal(FEATURES, "log_probability") * 1.0, np.zeros(len(FEATURES)))
    accuracy = {name: held_out.accuracy(learn(rest, used)) for name, learn in LEARNERS.items()}
    best = max(accuracy, key=accuracy.__getitem__)
    accuracy["parser"] = held_out.accuracy(unaided)
    summary = {
        "kind": best,
        "instances": len(data),
        "accuracy": {name: round(share, 4) for name, share in accuracy.items()},
    }
    LEARNERS[best](data, used).save(SHIPPED, FEATURES, summary)
    print(summary)


if __name__ == "__main__":
    main(sys.argv[1:])
