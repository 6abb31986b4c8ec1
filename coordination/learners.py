"""Three ways to learn which of a coordination's candidates is right."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from sklearn.naive_bayes import GaussianNB
from sklearn.tree import DecisionTreeRegressor

from coordination.candidates import softmax
from coordination.classifier import Classifier, HeapTrees

_PRIOR = 3.0
_TREES, _DEPTH, _STEP, _FEWEST_IN_A_LEAF, _FEATURES_TRIED = 150, 5, 0.08, 0.002, 0.2


class Instance(NamedTuple):
    table: np.ndarray
    right: int  # the row of the right candidate


class Stacked(NamedTuple):
    table: np.ndarray
    starts: np.ndarray
    is_right: np.ndarray

    @classmethod
    def of(cls, data: Sequence[Instance], used: np.ndarray | float = 1.0) -> "Stacked":
        """The instances in one table, with zeros for the features that are not `used`."""
        table = (np.vstack([table for table, _ in data]) * used).astype(np.float32)
        starts = np.cumsum([0, *(len(table) for table, _ in data[:-1])])
        is_right = np.isin(np.arange(len(table)), starts + [right for _, right in data])
        return cls(table, starts, is_right)

    def accuracy(self, classifier: Classifier) -> float:
        odds = classifier.odds(self.table)
        return float(np.mean(odds[self.is_right] == np.maximum.reduceat(odds, self.starts)))


def naive_bayes(data: Sequence[Instance], used: np.ndarray) -> Classifier:
    """The 2009 report's classifier, which sees each candidate alone."""
    table, _, is_right = Stacked.of(data)
    model = GaussianNB(var_smoothing=1e-3).fit(table, is_right)
    linear, squared = np.diff(model.theta_ / model.var_, axis=0), np.diff(-0.5 / model.var_, axis=0)
    return Classifier(linear[0] * used, squared[0] * used)


def logistic_regression(data: Sequence[Instance], used: np.ndarray) -> Classifier:
    """A linear model that raises the right candidate's probability among its rivals."""
    table, starts, is_right = Stacked.of(data, used)

    def objective(weights: np.ndarray) -> tuple[float, np.ndarray]:
        shares = softmax((table @ weights.astype(np.float32)).astype(float), starts)
        loss = _PRIOR / 2 * weights @ weights - np.log(shares[is_right] + 1e-12).sum()
        return loss, _PRIOR * weights + (shares - is_right).astype(np.float32) @ table

    found = minimize(objective, np.zeros(len(used)), jac=True, method="L-BFGS-B")
    return Classifier(found.x, np.zeros(len(used)))


def boosted_trees(data: Sequence[Instance], used: np.ndarray) -> Classifier:
    """Logistic regression, then trees that take Newton steps on the same loss."""
    linear, (table, starts, is_right) = logistic_regression(data, used), Stacked.of(data, used)
    odds, trees = linear.odds(table), []
    for seed in range(_TREES):
        shares = softmax(odds, starts)
        curvature = shares * (1 - shares) + 0.01
        tree = DecisionTreeRegressor(
            max_depth=_DEPTH,
            min_weight_fraction_leaf=_FEWEST_IN_A_LEAF,
            max_features=_FEATURES_TRIED,
            random_state=seed,
        ).fit(table, _STEP * (is_right - shares) / curvature, curvature)
        odds += tree.predict(table)
        trees.append(completed(tree))
    return linear._replace(trees=HeapTrees(*map(np.array, zip(*trees, strict=True))))


def completed(regressor: DecisionTreeRegressor) -> tuple[list[int], list[float], list[float]]:
    """The tree as a row of `HeapTrees`, with each early leaf copied down to full depth."""
    tree, level, inner = regressor.tree_, [0], []
    for _ in range(regressor.max_depth):
        inner += level
        children = ((tree.children_left[n], tree.children_right[n]) for n in level)
        level = [c if c >= 0 else n for n, both in zip(level, children, strict=True) for c in both]
    features = tree.feature[inner].clip(0).tolist()
    return features, tree.threshold[inner].tolist(), tree.value[level, 0, 0].tolist()


LEARNERS = {
    "naive_bayes": naive_bayes,
    "logistic_regression": logistic_regression,
    "boosted_trees": boosted_trees,
}
