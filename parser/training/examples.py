"""Gold sentences as the numbers that the tagger is trained to predict."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from parser.arrays import Ints
from parser.grammar.combinators import Rule
from parser.grammar.tables import Grammar
from parser.treebank.sentence import GoldSentence

IGNORED = -100  # PyTorch's mark for a position with no label
# Columns of `Example.labels`. UNARY is a bit set of targets.
TAG, CATEGORY, HEAD, UNARY = range(4)
MOST_UNARY_TARGETS = 62
_LONGEST_EXAMPLE = 120


@dataclass(frozen=True, slots=True)
class Example:
    words: list[str]
    labels: Ints  # [word, column]


class Labeller:
    def __init__(self, grammar: Grammar, tags: Sequence[str]) -> None:
        self._tags = {tag: number for number, tag in enumerate(tags)}
        self._categories = {category: number for number, category in enumerate(grammar.lexical)}
        targets = grammar.unary_targets[:MOST_UNARY_TARGETS]
        self._targets = {target: 1 << number for number, target in enumerate(targets)}

    def example(self, sentence: GoldSentence) -> Example:
        rows = [[self._tags.get(tag, IGNORED), IGNORED, IGNORED, 0] for tag in sentence.tags]
        for node in sentence.derivation.nodes() if sentence.derivation else ():
            if node.rule == Rule.LEXICAL:
                rows[node.start][CATEGORY] = self._categories.get(node.category, IGNORED)
            elif node.rule == Rule.UNARY:
                rows[node.start][UNARY] |= self._targets.get(node.category, 0)
            else:
                rows[node.children[1].start][HEAD] = node.start
        labels = np.array(rows[:_LONGEST_EXAMPLE], np.int64)
        if sentence.derivation is None:
            labels[:, UNARY] = IGNORED
        return Example(sentence.words[:_LONGEST_EXAMPLE], labels)


def batches(
    examples: Sequence[Example], words_per_batch: int, rng: random.Random
) -> Iterator[list[Example]]:
    """One epoch in random order. A batch has sentences of one length, so nothing is padded."""
    by_length: dict[int, list[Example]] = {}
    for example in rng.sample(examples, len(examples)):
        by_length.setdefault(len(example.words), []).append(example)
    groups = []
    for length, group in by_length.items():
        parts = -(-len(group) * max(length, 8) // words_per_batch)
        groups += [group[part::parts] for part in range(min(parts, len(group)))]
    rng.shuffle(groups)
    for group in groups:
        yield [_recased(example, rng) for example in group]


def _recased(example: Example, rng: random.Random) -> Example:
    """Now and then, a short sentence as a headline: in Title Case or ALL CAPS."""
    chance = rng.random()
    if len(example.words) > 20 or chance > 0.03:
        return example
    if chance < 0.012:
        return replace(example, words=[word.upper() for word in example.words])
    shortest = rng.choice((1, 4))
    words = [w[:1].upper() + w[1:] if len(w) >= shortest else w for w in example.words]
    return replace(example, words=words)
