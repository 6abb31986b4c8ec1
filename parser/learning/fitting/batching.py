"""The order in which a network sees its examples, and how fast it learns from them."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from parser.learning.fitting.examples import Example


def steps(
    epochs: Sequence[Sequence[Example]], words_per_step: int, rng: random.Random
) -> Iterator[list[list[Example]]]:
    """Batches gathered until they make a full step, since rare lengths give small ones."""
    for epoch in epochs:
        size = min(words_per_step, sum(len(example.words) for example in epoch) // 20 + 1)
        step, words = [], 0
        for batch in batches(epoch, size, rng):
            step.append(batch)
            words += len(batch) * len(batch[0].words)
            if words >= 0.7 * size:
                yield step
                step, words = [], 0
        if step:
            yield step


def rate_scale(before: int, after: int, total: int) -> float:
    """The share of the learning rate for a step between two counts of words.

    It rises over the first 4%, and then falls to nothing.
    """
    return min(after / (0.04 * total), 1 - before / total)


def batches(
    examples: Sequence[Example], words_per_batch: int, rng: random.Random
) -> Iterator[list[Example]]:
    """One epoch in random order."""
    groups = length_groups(rng.sample(examples, len(examples)), words_per_batch)
    rng.shuffle(groups)
    for group in groups:
        yield [_recased(example, rng) for example in group]


def length_groups(examples: Sequence[Example], words_per_group: int) -> list[list[Example]]:
    """Groups of sentences of one length, so that nothing is padded."""
    by_length: dict[int, list[Example]] = {}
    for example in examples:
        by_length.setdefault(len(example.words), []).append(example)
    groups = []
    for length, group in by_length.items():
        parts = -(-len(group) * max(length, 8) // words_per_group)
        groups += [group[part::parts] for part in range(min(parts, len(group)))]
    return groups


def _recased(example: Example, rng: random.Random) -> Example:
    """Now and then, a sentence in lower case, or a short one in Title Case or ALL CAPS."""
    chance = rng.random()
    if chance > 0.96:
        return replace(example, words=[word.lower() for word in example.words])
    if len(example.words) > 20 or chance > 0.04:
        return example
    if chance < 0.012:
        return replace(example, words=[word.upper() for word in example.words])
    shortest = rng.choice((1, 4))
    words = [w[:1].upper() + w[1:] if len(w) >= shortest else w for w in example.words]
    return replace(example, words=words)
