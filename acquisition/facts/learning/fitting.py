"""Fits one relation's weights."""

import warnings
from typing import Any

import numpy as np

_ITERATIONS = 60


def fit_weights(matrix: Any, labels: Any, worth: Any, freedom: float, fewest_uses: int = 1) -> Any:
    """The bias, then a weight for each other column. Rows of no `worth` are left out.

    `freedom` is the inverse of the penalty on weights. A feature is left out if it is in no
    positive row and in fewer than `fewest_uses` rows in all.
    """
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LogisticRegression

    rows = np.flatnonzero(worth)
    matrix, labels, weights = matrix[rows], labels[rows], np.zeros(matrix.shape[1], np.float32)
    if labels.all() or not labels.any():
        weights[0] = -20
        return weights
    uses = np.bincount(matrix.indices, minlength=len(weights))
    uses[matrix[labels].indices] += fewest_uses - 1
    columns = np.flatnonzero(uses >= fewest_uses)
    regression = LogisticRegression(C=freedom, max_iter=_ITERATIONS)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the last digits change no answer
        regression.fit(matrix[:, columns], labels, sample_weight=worth[rows])
    weights[columns], weights[0] = regression.coef_[0], regression.intercept_[0]
    return weights
