"""Adjusts a built-in relation to the facts that a user has marked right or wrong."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from acquisition.facts.learning.pool import Pool
from acquisition.facts.learning.retrieval import sentences_of_seeds
from acquisition.facts.seeds.seed_set import Seed, seed_set
from acquisition.matching.classifier import Classifier
from acquisition.matching.index import FeatureIndex
from acquisition.matching.matches import LEAST_CONFIDENCE
from warehouse import Warehouse

_PRIOR = 4.0
_PATTERN_OVER_THE_REST = 3.0  # a verdict is mostly on the wording, and little on the names
_FOLDS = 5
# Judgements of one kind only would "show" that every fact is wrong, or that every one is right.
_FEWEST_OF_EACH_KIND = 5
_FEWEST_ERRORS_SAVED = 2


class _Judged(NamedTuple):
    """The matches of the judged facts. `matrix` is scaled by each feature's `reach`."""

    names: list[str]
    start: Any
    reach: Any
    matrix: Any
    logits: Any
    is_right: Any
    facts: Any  # each row's fact, as a number


def trial(
    warehouse: Warehouse, shipped: Classifier, right: Sequence[Seed], wrong: Sequence[Seed]
) -> tuple[int, int] | None:
    """Errors on held-out judgements before and after teaching, or None unless it clearly helps."""
    if min(len(right), len(wrong)) < _FEWEST_OF_EACH_KIND:
        return None
    judged = _judged(warehouse, shipped, right, wrong)
    return held_out_gain(judged.matrix, judged.logits, judged.is_right, judged.facts)


def held_out_gain(matrix: Any, logits: Any, is_right: Any, facts: Any) -> tuple[int, int] | None:
    truth = np.bincount(facts, is_right) > 0
    if min(truth.sum(), (~truth).sum()) < _FEWEST_OF_EACH_KIND:
        return None
    moved = logits.copy()
    for fold in range(_FOLDS):
        out = facts % _FOLDS == fold
        moved[out] += matrix[out] @ _least_change(matrix[~out], logits[~out], is_right[~out])
    before, after = ((np.bincount(facts, scores > 0) > 0) != truth for scores in (logits, moved))
    # Calling everything the commoner kind saves errors too, but not when the kinds count alike.
    rates = [errors[truth].mean() + errors[~truth].mean() for errors in (before, after)]
    helps = before.sum() - after.sum() >= _FEWEST_ERRORS_SAVED and rates[1] < rates[0]
    return (int(before.sum()), int(after.sum())) if helps else None


def taught(
    warehouse: Warehouse, shipped: Classifier, right: Sequence[Seed], wrong: Sequence[Seed]
) -> tuple[Classifier, int]:
    """One relation's classifier, adjusted, and how many of the right facts are in the text."""
    judged = _judged(warehouse, shipped, right, wrong)
    if not len(judged.facts):
        return shipped, 0
    change = _least_change(judged.matrix, judged.logits, judged.is_right) * judged.reach
    weights = (judged.start + change).astype(np.float32)[:, None]
    in_text = len(set(judged.facts[judged.is_right]))
    return Classifier(shipped.pairing, FeatureIndex.of(judged.names), weights), in_text


def _judged(
    warehouse: Warehouse, shipped: Classifier, right: Sequence[Seed], wrong: Sequence[Seed]
) -> _Judged:
    [signature] = shipped.pairing.signatures
    pool = Pool(warehouse, shipped.pairing, shipped.index)
    pool.add(
        sentences_of_seeds(warehouse, seed_set(signature, [*right, *wrong]).seeds, most=30_000)
    )
    start = np.pad(shipped.weights[:, 0], (0, len(pool.index) - len(shipped.index)))
    is_right, is_wrong = (pool.verdicts(seed_set(signature, facts))[0] for facts in (right, wrong))
    logits = pool.matrix() @ start + start[0]
    # A sentence that merely mentions the two is not what was judged.
    rows = np.flatnonzero((is_right ^ is_wrong) & (expit(logits) >= LEAST_CONFIDENCE))
    names, numbers = pool.index.names, dict[Seed, int]()
    reach = np.array([_PATTERN_OVER_THE_REST if "-" in feature else 0.3 for feature in names])
    facts = np.array([numbers.setdefault(pool.rows[n].fact, len(numbers)) for n in rows], int)
    matrix = (pool.matrix()[rows] * reach).tocsr()
    return _Judged(names, start, reach, matrix, logits[rows], is_right[rows], facts)


def _least_change(matrix: Any, logits: Any, labels: Any) -> Any:
    """Logistic regression from these logits on, which scikit-learn's cannot start from."""

    def objective(change: Any) -> tuple[float, Any]:
        moved = logits + matrix @ change
        loss = np.logaddexp(0, np.where(labels, -moved, moved)).sum() + _PRIOR / 2 * change @ change
        return loss, matrix.T @ (expit(moved) - labels) + _PRIOR * change

    return minimize(objective, np.zeros(matrix.shape[1]), jac=True, method="L-BFGS-B").x
