"""Trains the shipped classifier: `python -m coordination.training TREEBANK...`.

The parser must not have been trained on the treebanks, or it would seem never to be wrong.
"""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import GaussianNB

from coordination.candidates import alternatives, contested_coordinations, pair_around
from coordination.classifier import SHIPPED, Classifier
from coordination.features import FEATURE_GROUPS, FEATURES, feature_table
from parser import Parser, gold_relations
from similarity import Neighbours

_FOLDS = 5
_SENTENCES_AT_ONCE = 1000


class Instance(NamedTuple):
    table: np.ndarray
    right: int  # the row of the right candidate


def instances(treebanks: Iterable[str], parser: Parser) -> list[Instance]:
    """The contested coordinations for which some candidate is right."""
    gold, found = [pair for path in treebanks for pair in gold_relations(path)], []
    for at in range(0, len(gold), _SENTENCES_AT_ONCE):
        part = gold[at : at + _SENTENCES_AT_ONCE]
        for coordination in contested_coordinations(
            alternatives(parser, [words for words, _ in part])
        ):
            own = (
                r
                for r in part[coordination.sentence][1]
                if (r.name, r.head) == ("conj", coordination.coordinator)
            )
            right = pair_around(coordination.coordinator, [r.dependent or 0 for r in own])
            pairs = [candidate.pair for candidate in coordination.candidates]
            if right in pairs:
                found.append(
                    Instance(feature_table(coordination, Neighbours.shipped()), pairs.index(right))
                )
    return found


def naive_bayes(data: Sequence[Instance], used: np.ndarray) -> Classifier:
    labels = np.concatenate([np.arange(len(table)) == right for table, right in data])
    model = GaussianNB(var_smoothing=1e-3).fit(np.vstack([table for table, _ in data]), labels)
    linear, squared = np.diff(model.theta_ / model.var_, axis=0), np.diff(-0.5 / model.var_, axis=0)
    return Classifier(linear[0] * used, squared[0] * used)


def logistic_regression(data: Sequence[Instance], used: np.ndarray) -> Classifier:
    """It learns from the differences between the right candidate and each rival."""
    gaps = (
        np.vstack([table[right] - np.delete(table, right, axis=0) for table, right in data]) * used
    )
    model = LogisticRegression(C=0.3, fit_intercept=False, max_iter=1000)
    model.fit(np.vstack((gaps, -gaps)), np.arange(2 * len(gaps)) < len(gaps))
    return Classifier(model.coef_[0], np.zeros(len(used)))


def feature_mask(groups: Iterable[str]) -> np.ndarray:
    names = {name for group in groups for name in FEATURE_GROUPS[group]}
    return np.array([name.removesuffix("_behind_best") in names for name in FEATURES])


def main(treebanks: Sequence[str]) -> None:
    data, used = instances(treebanks, Parser()), feature_mask(FEATURE_GROUPS)
    accuracy = {"parser": float(np.mean([right == 0 for _, right in data]))}
    learners = {"naive_bayes": naive_bayes, "logistic_regression": logistic_regression}
    for name, learn in learners.items():
        right = 0
        for fold in range(_FOLDS):
            model = learn([one for n, one in enumerate(data) if n % _FOLDS != fold], used)
            right += sum(
                model.probabilities(table).argmax() == row for table, row in data[fold::_FOLDS]
            )
        accuracy[name] = float(right / len(data))
    best = max(learners, key=accuracy.__getitem__)
    weights = dict(zip(FEATURES, np.round(learners[best](data, used), 4).T.tolist(), strict=True))
    summary = {
        "kind": best,
        "instances": len(data),
        "accuracy": {k: round(v, 4) for k, v in accuracy.items()},
    }
    SHIPPED.write_text(
        json.dumps(summary | {"weights": weights}, indent=1) + "\n", encoding="utf-8"
    )
    print(summary)


if __name__ == "__main__":
    main(sys.argv[1:])
