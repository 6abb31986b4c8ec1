"""Fine-tunes every layer of a model, with Adam and dropout."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import expit, softmax

from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.batching import length_groups, rate_scale, steps
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.examples import (
    HEAD,
    IGNORED,
    LOSS_WEIGHTS,
    NAME,
    SHARE_OF_SOFT_TARGETS,
    UNARY,
    Example,
    SoftTargets,
)
from parser.learning.fitting.partial import PartialLabeller
from parser.learning.retraining.tunable import Logits, TunableTagger

_MOST_EPOCHS, _WORDS_PER_STEP, _WORDS_PER_REPORT = 10, 600, 100_000
_RATE_OF_ROWS = 5  # times the rest's, since a row is seldom used
_DECAYS = (0.9, 0.98)  # of Adam's two moments


class Tuning(NamedTuple):
    rate: float
    dropout: float
    words_to_see: int  # in whole epochs, at least one

    def epochs(self, examples: Sequence[Example]) -> int:
        n_words = sum(len(example.words) for example in examples)
        return min(_MOST_EPOCHS, max(1, round(self.words_to_see / n_words)))


def fine_tune(
    draft: Draft,
    examples: Sequence[Example],
    rehearsal: Sequence[Example],
    tuning: Tuning,
    seed: int,
    report: Callable[[str], None] = lambda message: None,
) -> Draft:
    """The draft after training on `examples`.

    It is held to its own names, and to all its own answers on `rehearsal`, which is dealt out among
    the epochs.
    """
    tagger, rng = TunableTagger(draft), np.random.default_rng(seed)
    completer, adam = PartialLabeller(draft.grammar, draft.tags), _Adam(tagger)
    lessons, held = (list(_with_own_answers(group, tagger, rng)) for group in (examples, rehearsal))
    n_epochs = tuning.epochs(examples)
    epochs = [lessons + held[number::n_epochs] for number in range(n_epochs)]
    total, seen = sum(len(example.words) for epoch in epochs for example in epoch), 0
    for step in steps(epochs, _WORDS_PER_STEP, random.Random(seed)):
        for batch in step:
            logits, backward = tagger.forward([e.words for e in batch], tuning.dropout, rng)
            labels = completer.labels(batch, logits[HEAD], logits[UNARY], rng)
            backward(errors_of(logits, labels, batch))
        before, seen = seen, seen + sum(len(batch) * len(batch[0].words) for batch in step)
        adam.step(tuning.rate * rate_scale(before, seen, total))
        if seen // _WORDS_PER_REPORT > before // _WORDS_PER_REPORT:
            report(f"{seen:,} of {total:,} words")
    return tagger.as_draft()


def _with_own_answers(
    examples: Sequence[Example], tagger: TunableTagger, rng: np.random.Generator
) -> Iterator[Example]:
    has_names = "names.bias" in tagger.tape.weights
    yield from (e for e in examples if not (has_names or e.is_rehearsal))
    for group in length_groups([e for e in examples if has_names or e.is_rehearsal], 1500):
        logits = tagger.forward([example.words for example in group], 0.0, rng)[0]
        changes = expit(logits.pop(UNARY))
        answers = SoftTargets.of(
            {c: softmax(column_logits, -1) for c, column_logits in logits.items()}, changes
        )
        for example, (classes, shares, changes) in zip(
            group, zip(*answers, strict=True), strict=True
        ):
            if example.soft:
                classes[:, :NAME], shares[:, :NAME] = (
                    targets[:, :NAME] for targets in example.soft[:2]
                )
                changes = example.soft.changes
            elif not example.is_rehearsal:
                shares[:, :NAME] = 0
            yield replace(example, soft=SoftTargets(classes, shares, changes))


def errors_of(logits: Logits, labels: Ints, batch: Sequence[Example]) -> Logits:
    """The gradient of `parser.learning.training.losses.loss`."""
    soft, errors = SoftTargets.stacked(batch, logits[UNARY].shape[-1]), {}
    labels = np.concatenate((labels, np.full_like(labels[..., :1], IGNORED)), -1)  # no gold names
    for column, column_logits in logits.items():
        gold = labels[..., column, None]
        of_hard = (gold != IGNORED) * (1 - SHARE_OF_SOFT_TARGETS * soft.is_given)
        if column == UNARY:
            bits = gold >> np.arange(column_logits.shape[-1]).clip(max=62) & 1
            targets = of_hard * bits + (1 - of_hard) * soft.changes
            error = (expit(column_logits) - targets) * ((gold != IGNORED) | soft.is_given)
        else:
            classes = np.concatenate((gold.clip(0), soft.classes[..., column, :]), -1)
            shares = np.concatenate((of_hard, (1 - of_hard) * soft.shares[..., column, :]), -1)
            error = softmax(column_logits, -1) * shares.sum(-1, keepdims=True, dtype=np.float32)
            places = np.indices(classes.shape, sparse=True)[:2]
            np.subtract.at(error, (*places, classes), shares.astype(np.float32))
        errors[column] = (LOSS_WEIGHTS[column] * error).astype(np.float32)
    return errors


class _Adam:
    """The optimiser. A table's rows move only when they are used."""

    def __init__(self, tagger: TunableTagger) -> None:
        self._tagger, self._steps = tagger, 0
        arrays = tagger.tape.weights | tagger.tables
        self._moments = {name: np.zeros((2, *a.shape), np.float32) for name, a in arrays.items()}

    def step(self, rate: float) -> None:
        tagger, self._steps = self._tagger, self._steps + 1
        rate *= (1 - _DECAYS[1] ** self._steps) ** 0.5 / (1 - _DECAYS[0] ** self._steps)
        for name, gradient in tagger.tape.gradients.items():
            tagger.tape.weights[name] -= _change(self._moments[name], gradient, rate)
        tagger.tape.gradients.clear()
        for name, parts in tagger.row_gradients.items():
            uses, gradients = map(np.concatenate, zip(*parts, strict=True))
            order = np.argsort(uses, kind="stable")
            rows, firsts = np.unique(uses[order], return_index=True)
            moments = self._moments[name][:, rows]
            summed = np.add.reduceat(gradients[order], firsts)
            tagger.tables[name][rows] -= _change(moments, summed, rate * _RATE_OF_ROWS)
            self._moments[name][:, rows] = moments
            parts.clear()


def _change(moments: Floats, gradient: Floats, rate: float) -> Floats:
    """Adam's step. It updates the moments, and reuses the gradient's memory for speed."""
    mean, square = moments
    mean *= _DECAYS[0]
    mean += (1 - _DECAYS[0]) * gradient
    gradient *= gradient
    square *= _DECAYS[1]
    square += (1 - _DECAYS[1]) * gradient
    np.sqrt(square, out=gradient)
    gradient += 1e-5
    return np.multiply(np.divide(mean, gradient, out=gradient), rate, out=gradient)
