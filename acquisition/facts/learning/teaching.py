"""Adjusts a built-in relation to the facts that a user has marked right or wrong."""

from collections.abc import Sequence
from typing import Any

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


def taught(
    warehouse: Warehouse, shipped: Classifier, right: Sequence[Seed], wrong: Sequence[Seed]
) -> tuple[Classifier, int]:
    """One relation's classifier, adjusted, and how many of the right facts are in the text."""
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
    if not len(rows):
        return shipped, 0
    reach = np.array(
        [_PATTERN_OVER_THE_REST if "-" in feature else 0.3 for feature in pool.index.names]
    )
    change = _least_change(pool.matrix()[rows] * reach, logits[rows], is_right[rows]) * reach
    weights = (start + change).astype(np.float32)[:, None]
    in_text = {pool.rows[n].fact for n in rows if is_right[n]}
    return Classifier(shipped.pairing, FeatureIndex.of(pool.index.names), weights), len(in_text)


def _least_change(matrix: Any, logits: Any, labels: Any) -> Any:
    """Logistic regression from these logits on, which scikit-learn's cannot start from."""

    def objective(change: Any) -> tuple[float, Any]:
        moved = logits + matrix @ change
        loss = np.logaddexp(0, np.where(labels, -moved, moved)).sum() + _PRIOR / 2 * change @ change
        return loss, matrix.T @ (expit(moved) - labels) + _PRIOR * change

    return minimize(objective, np.zeros(matrix.shape[1]), jac=True, method="L-BFGS-B").x
