"""The classifier as plain arrays, so that using it needs neither scikit-learn nor a pickle."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

SHIPPED = Path(__file__).with_name("classifier.json")


class Classifier(NamedTuple):
    """Log-odds that are quadratic in each feature.

    That form holds both Gaussian Naive Bayes and logistic regression.
    """

    linear: np.ndarray
    squared: np.ndarray

    @classmethod
    def load(cls, path: Path = SHIPPED) -> "Classifier":
        saved = json.loads(path.read_text(encoding="utf-8"))
        return cls(*np.array(list(saved["weights"].values())).T)

    def probabilities(self, table: np.ndarray) -> np.ndarray:
        """Over the candidates of one coordination."""
        odds = table @ self.linear + table**2 @ self.squared
        masses = np.exp(odds - odds.max())
        return np.asarray(masses / masses.sum())
