"""Fits the weights of a relation's sentences, where few are known to be right and fewer wrong."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import expit

from acquisition.matching.catalogue import shipped_classifier
from acquisition.matching.statements import Statements

TRUST = Path(__file__).with_name("trust.json")
_PENALTY, _SEEDS_FOR_FULL_PENALTY = 2.0, 30
_UNKNOWN_PER_SEED, _MOST_WORTH_OF_THE_UNKNOWN = 3.0, 0.12
_WORTH_OF_A_LIKELY_FACT = 0.2  # as a wrong one. Counting it as right makes the relation drift.
_MOST_KINDRED, _AKIN = 3, 0.25
_ITERATIONS = 30


@cache
def shipped_trust() -> dict[str, float]:
    """How far the weights of each kind of feature may move."""
    return dict(json.loads(TRUST.read_text(encoding="utf-8")))


def kind_of_feature(name: str) -> str:
    name = name.removeprefix("topic's ")
    if name.startswith(("X ", "Y ")) and not name[2:].startswith(("-", "<", "...")):
        is_around = name[2:].startswith(("after", "before", "has", "listed"))
        return "around an end" if is_around else "what an end is"
    if name.startswith(("XY", "YX")):
        return "between the ends"
    return "off the path" if name.startswith(("under", "hangs")) else "the path"


class Design:
    """A table's rows, over the features that several facts have. `names` are those of all."""

    def __init__(
        self, table: Statements, names: Sequence[str], trust: Mapping[str, float] | None = None
    ) -> None:
        self._width, self._owners, trust = len(names), table.owners, trust or shipped_trust()
        rows = np.arange(len(table.owners))
        of_fact = sparse.csr_array(
            (np.ones(len(rows), np.float32), (table.facts[table.owners], rows))
        )
        self._columns = np.flatnonzero(np.bincount((of_fact @ table.matrix).indices) >= 2)
        scales = [trust[kind_of_feature(names[column])] for column in self._columns.tolist()]
        self._scales = np.array(scales, np.float32)
        self._matrix = table.matrix[:, self._columns].multiply(self._scales).tocsr()
        shipped = shipped_classifier().weights
        self._built_in = sparse.csr_array(table.matrix[:, : len(shipped)]) @ shipped + shipped[0]

    def fit(self, right: Any, wrong: Any, is_unknown: Any, n_seeds: int) -> Any:
        """The weight of each of the table's features, the bias first.

        A first fit shows which rows state their seed, and which others may be facts.
        """
        # Built-in relations that hold of many seeds lend their weights, as `parent` to mothers.
        likeness = expit(self._built_in[right > 0]).mean(axis=0)
        kindred = [n for n in np.argsort(-likeness)[:_MOST_KINDRED] if likeness[n] >= _AKIN]
        dense = np.column_stack((np.ones(len(right), np.float32), self._built_in[:, kindred]))
        penalty = _PENALTY * min(1.0, n_seeds / _SEEDS_FOR_FULL_PENALTY)
        each = _UNKNOWN_PER_SEED * right.sum() / max(1, is_unknown.sum())
        unknown = min(_MOST_WORTH_OF_THE_UNKNOWN, each) * is_unknown
        model = np.zeros(len(self._columns) + dense.shape[1])
        model = self._fitted(dense, right, wrong + unknown, penalty, model)
        logits = self._logits(dense, model)
        chances, highest = expit(logits), np.zeros(self._owners.max() + 1)
        np.maximum.at(highest, self._owners, chances)
        stating = (chances / highest[self._owners].clip(1e-9)) ** 2
        unknown *= 1 - (1 - _WORTH_OF_A_LIKELY_FACT) * expit(3 * logits)
        model = self._fitted(dense, right * stating, wrong + unknown, penalty, model)
        own, shares = np.split(model, [len(self._columns)])
        weights, lent = np.zeros(self._width, np.float32), shipped_classifier().weights[:, kindred]
        weights[self._columns], weights[0] = own * self._scales, shares[0]
        weights[: len(lent)] += lent @ shares[1:]
        return weights

    def _logits(self, dense: Any, model: Any) -> Any:
        own, shares = np.split(model.astype(np.float32), [len(self._columns)])
        return self._matrix @ own + dense @ shares

    def _fitted(self, dense: Any, right: Any, wrong: Any, penalty: float, start: Any) -> Any:
        """Logistic regression from `start` on, which scikit-learn's cannot do with a free bias."""
        penalties = np.full(len(start), penalty)
        penalties[len(self._columns)] = 0.01

        def objective(model: Any) -> tuple[float, Any]:
            logits = self._logits(dense, model)
            loss = (right + wrong) @ np.logaddexp(0, logits) - right @ logits
            slopes = ((right + wrong) * expit(logits) - right).astype(np.float32)
            gradient = np.append(slopes @ self._matrix, slopes @ dense)
            return loss + penalties @ model**2 / 2, gradient + penalties * model

        options = {"maxiter": _ITERATIONS, "maxcor": 5}
        return minimize(objective, start, jac=True, method="L-BFGS-B", options=options).x
