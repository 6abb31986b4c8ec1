"""The tagger's output layers as linear classifiers over fixed features, in NumPy.

Each class holds one batch of a layer's decisions. It gives their logits under some weights, and
turns an error for each logit into a gradient, which is all that the estimators need.
"""

from typing import Protocol

import numpy as np

from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.examples import IGNORED

_IMPOSSIBLE = -1e4


class Decisions(Protocol):
    gold: Ints  # [decision]

    def logits(self, weights: Floats) -> Floats:
        """[decision, class]"""

    def gradient(self, errors: Floats) -> Floats:
        """The gradient for an error at each logit. It is flat, like the weights."""

    def squared_sizes(self) -> Floats:
        """The squared size of the features of each decision's gold class."""


class Labels:
    """One class for each word. The weights are [feature, class]."""

    def __init__(self, features: Floats, gold: Ints) -> None:
        is_known = gold != IGNORED
        self._features, self.gold = features[is_known], gold[is_known]

    def logits(self, weights: Floats) -> Floats:
        return self._features @ weights.reshape(self._features.shape[1], -1)

    def gradient(self, errors: Floats) -> Floats:
        return (self._features.T @ errors).ravel()

    def squared_sizes(self) -> Floats:
        return np.square(self._features).sum(axis=1)


class Switches(Labels):
    """A yes or no for each bit of each word's label. The logit of "no" is zero."""

    def __init__(self, features: Floats, gold: Ints, n_bits: int) -> None:
        super().__init__(features, gold)
        self._n_bits = n_bits
        self.gold = (self.gold[:, None] >> np.arange(n_bits).clip(max=62) & 1).ravel()

    def logits(self, weights: Floats) -> Floats:
        yes = super().logits(weights).ravel()
        return np.stack((np.zeros_like(yes), yes)).T

    def gradient(self, errors: Floats) -> Floats:
        return super().gradient(errors[:, 1].reshape(-1, self._n_bits))

    def squared_sizes(self) -> Floats:
        return super().squared_sizes().repeat(self._n_bits)


class Attachments:
    """An earlier word for each word, or with `is_free` any word.

    The features are [sentence, word, feature]. The weights are a matrix
    [dependent's feature, head's feature], then a bias for each distance.
    """

    def __init__(
        self, dependents: Floats, heads: Floats, gold: Ints, n_distances: int, is_free: bool = False
    ) -> None:
        self._dependents, self._heads, self._n_distances = dependents, heads, n_distances
        self._is_known = gold != IGNORED
        self.gold = gold[self._is_known]
        positions = np.arange(heads.shape[1])
        distances = positions[:, None] - positions
        self._is_possible = (distances > 0) | is_free
        self._distances = (distances + is_free * (n_distances // 2)).clip(0, n_distances - 1)

    def all_logits(self, weights: Floats) -> Floats:
        """[sentence, word, head], for the words with no gold head too."""
        matrix, biases = np.split(weights, [len(weights) - self._n_distances])
        wanted = self._dependents @ matrix.reshape(self._dependents.shape[2], -1)
        bias = np.where(self._is_possible, biases[self._distances], _IMPOSSIBLE)
        return wanted @ self._heads.transpose(0, 2, 1) + bias

    def logits(self, weights: Floats) -> Floats:
        return self.all_logits(weights)[self._is_known]

    def gradient(self, errors: Floats) -> Floats:
        spread = np.zeros((*self._is_known.shape, self._heads.shape[1]), errors.dtype)
        spread[self._is_known] = errors
        matrix = np.tensordot(self._dependents, spread @ self._heads, ([0, 1], [0, 1]))
        biases = np.bincount(self._distances.ravel(), spread.sum(0).ravel(), self._n_distances)
        return np.concatenate((matrix.ravel(), biases), dtype=errors.dtype)

    def squared_sizes(self) -> Floats:
        heads = self._heads[np.nonzero(self._is_known)[0], self.gold]
        return np.square(self._dependents[self._is_known]).sum(1) * np.square(heads).sum(1) + 1


def with_bias(features: Floats) -> Floats:
    return np.concatenate((features, np.ones_like(features[..., :1])), axis=-1)
