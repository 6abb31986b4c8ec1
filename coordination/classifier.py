"""The classifier as plain arrays, so that using it needs neither scikit-learn nor a pickle."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from coordination.candidates import softmax

SHIPPED = Path(__file__).with_name("classifier.json")


class HeapTrees(NamedTuple):
    """Complete binary trees of one depth, in heap order. A row goes right if above a threshold."""

    features: np.ndarray  # [tree, inner node]
    thresholds: np.ndarray
    values: np.ndarray  # [tree, leaf]

    def odds(self, table: np.ndarray) -> np.ndarray:
        n_trees, n_inner = self.features.shape
        nodes, trees = np.zeros((len(table), n_trees), np.int64), np.arange(n_trees)
        for _ in range(n_inner.bit_length()):
            asked = np.take_along_axis(table, self.features[trees, nodes], axis=1)
            nodes = 2 * nodes + 1 + (asked > self.thresholds[trees, nodes])
        return np.asarray(self.values[trees, nodes - n_inner].sum(axis=1))


class Classifier(NamedTuple):
    """Log-odds that are quadratic in each feature, plus those of any boosted trees.

    That form holds both Gaussian Naive Bayes and logistic regression.
    """

    linear: np.ndarray
    squared: np.ndarray
    trees: HeapTrees | None = None

    @staticmethod
    @cache
    def load(path: Path = SHIPPED) -> "Classifier":
        saved = json.loads(path.read_text(encoding="utf-8"))
        linear, squared = np.array(list(saved["weights"].values())).T
        trees = HeapTrees(*map(np.array, saved["trees"])) if saved.get("trees") else None
        return Classifier(linear, squared, trees)

    def save(self, path: Path, names: Sequence[str], summary: dict[str, Any]) -> None:
        weights = np.round((self.linear, self.squared), 4).T.tolist()
        trees = self.trees and [np.round(array, 4).tolist() for array in self.trees]
        parts = summary | {"weights": dict(zip(names, weights, strict=True)), "trees": trees}
        lines = (f'"{key}":{json.dumps(v, separators=(",", ":"))}' for key, v in parts.items())
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    def odds(self, table: np.ndarray) -> np.ndarray:
        odds = table @ self.linear + table**2 @ self.squared
        return np.asarray(odds + self.trees.odds(table) if self.trees else odds)

    def probabilities(self, table: np.ndarray, starts: np.ndarray | None = None) -> np.ndarray:
        """A softmax over the candidates: of one coordination, or of each run from `starts`."""
        return softmax(self.odds(table), np.zeros(1, np.int64) if starts is None else starts)
