"""Three ways to estimate a linear layer's weights (the 2009 report, chapter 4).

Each starts from weights that already work. Beside the data it is given decisions to rehearse:
their gold classes are ignored, and the starting weights' own answers are to be kept.
"""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from scipy.optimize import minimize

from parser.kernels.arrays import Floats
from parser.learning.fitting.layers import Decisions

_PRIOR, _ITERATIONS = 0.08, 30
_PASSES, _PERCEPTRON_STEP = 3, 1.5
_MARGIN, _LARGEST_MIRA_STEP = 2.0, 1.5

Batches = Sequence[Decisions]


class Spread(Protocol):
    """Machines that each hold a share of the data, and work on it (the report's 4.1)."""

    threads: int

    def hold(self, shares: list[Any]) -> list[Any]:
        """Sends each share once, and returns what stands for it."""

    def on_each(self, function: Callable[..., Any], held: list[Any], *arguments: Any) -> list[Any]:
        """`function(share, *arguments)` for each."""


class _Here:
    threads = 1

    def hold(self, shares: list[Any]) -> list[Any]:
        return shares

    def on_each(self, function: Callable[..., Any], held: list[Any], *arguments: Any) -> list[Any]:
        return [function(share, *arguments) for share in held]


HERE: Spread = _Here()


def _shares(items: Sequence[Any], count: int) -> list[Sequence[Any]]:
    return [items[n::count] for n in range(max(1, min(count, len(items))))]


def maxent(
    start: Floats,
    data: Batches,
    rehearsal: Batches = (),
    _: object = None,
    prior: float = _PRIOR,
    *,
    spread: Spread = HERE,
) -> Floats:
    """L-BFGS, with a Gaussian prior around the starting weights."""
    precision = prior * _typical_size(data)
    targets = [(batch, None) for batch in data]
    kept = [(batch, np.exp(_log_softmax(batch.logits(start)))) for batch in rehearsal]
    held = spread.hold(_shares([*targets, *kept], spread.threads))

    def objective(change: Floats) -> tuple[float, Floats]:
        weights = (start + change).astype(np.float32)
        loss, gradient = precision / 2 * float(change @ change), precision * change
        for own_loss, own_gradient in spread.on_each(_summed, held, weights):
            loss += own_loss
            gradient += own_gradient
        return loss, gradient

    options = {"maxiter": _ITERATIONS}
    found = minimize(objective, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options)
    return (start + found.x).astype(np.float32)


def _summed(
    share: Sequence[tuple[Decisions, Floats | None]], weights: Floats
) -> tuple[float, Floats]:
    loss, gradient = 0.0, np.zeros(len(weights))
    for batch, target in share:
        own_loss, own_gradient = cross_entropy(weights, batch, target)
        loss += own_loss
        gradient += own_gradient
    return loss, gradient


def cross_entropy(weights: Floats, batch: Decisions, target: Floats | None) -> tuple[float, Floats]:
    """The loss against the gold classes or the `target` probabilities, and its gradient."""
    log_probabilities = _log_softmax(batch.logits(weights))
    errors = np.exp(log_probabilities)
    if target is not None:
        return -float(np.vdot(target, log_probabilities)), batch.gradient(errors - target)
    at_gold = np.arange(len(errors)), batch.gold
    errors[at_gold] -= 1
    return -float(log_probabilities[at_gold].sum()), batch.gradient(errors)


def _log_softmax(logits: Floats) -> Floats:
    """Log-probabilities with a floor, since the denormal numbers below it are slow."""
    shifted = np.maximum(logits - logits.max(axis=1, keepdims=True), -50)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


def perceptron(
    start: Floats,
    data: Batches,
    rehearsal: Batches,
    rng: np.random.Generator,
    *,
    spread: Spread = HERE,
) -> Floats:
    """The averaged perceptron (Collins 2002)."""
    step = _PERCEPTRON_STEP / _typical_size(data)

    def errors_of(batch: Decisions, logits: Floats) -> Floats:
        errors, rows = np.zeros_like(logits), np.arange(len(logits))
        errors[rows, logits.argmax(axis=1)] += step
        errors[rows, batch.gold] -= step
        return errors

    return _averaged(start, data, rehearsal, errors_of, rng, spread)


def mira(
    start: Floats,
    data: Batches,
    rehearsal: Batches,
    rng: np.random.Generator,
    *,
    spread: Spread = HERE,
) -> Floats:
    """The report's variant of MIRA (4.2.1), averaged like the perceptron."""
    return _averaged(start, data, rehearsal, mira_errors, rng, spread)


def mira_errors(batch: Decisions, logits: Floats) -> Floats:
    """The least step that lifts the gold class a margin over those above it, up to a limit."""
    at_gold = np.arange(len(logits)), batch.gold
    is_above = logits > logits[at_gold][:, None]
    n_above = is_above.sum(axis=1).clip(1)
    shortfall = _MARGIN + logits.max(axis=1) - logits[at_gold]
    step = np.minimum(_LARGEST_MIRA_STEP, shortfall / (1 + 1 / n_above)) / batch.squared_sizes()
    errors = (is_above * (step / n_above)[:, None]).astype(logits.dtype)
    errors[at_gold] = -errors.sum(axis=1)
    return errors


def _typical_size(data: Batches) -> float:
    """The features' mean squared size, by which priors and steps are scaled to each layer."""
    return float(np.concatenate([batch.squared_sizes() for batch in data]).mean())


def _averaged(
    start: Floats,
    data: Batches,
    rehearsal: Batches,
    errors_of: Callable[[Decisions, Floats], Floats],
    rng: np.random.Generator,
    spread: Spread,
) -> Floats:
    """Each machine learns from its own share, and their weights are averaged."""
    for batch in rehearsal:
        batch.gold = batch.logits(start).argmax(axis=1)
    held = spread.hold(_shares([*data, *rehearsal], spread.threads))
    return np.asarray(np.mean(spread.on_each(_online, held, start, errors_of, rng), axis=0))


def _online(
    batches: Batches,
    start: Floats,
    errors_of: Callable[[Decisions, Floats], Floats],
    rng: np.random.Generator,
) -> Floats:
    """The mean of the weights after every batch, to which an early update adds more."""
    order = np.concatenate([rng.permutation(len(batches)) for _ in range(_PASSES)])
    weights, mean = start.copy(), start.copy()
    for done, number in enumerate(order.tolist()):
        batch = batches[number]
        if (errors := errors_of(batch, batch.logits(weights))).any():
            update = batch.gradient(errors)
            weights -= update
            mean -= update * (1 - done / len(order))
    return mean


ESTIMATORS: dict[str, Callable[..., Floats]] = {
    "maxent": maxent,
    "perceptron": perceptron,
    "mira": mira,
}
