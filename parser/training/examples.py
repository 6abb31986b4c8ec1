"""Gold sentences as the numbers that the tagger is trained to predict."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from parser.arrays import Ints
from parser.grammar.combinators import Rule
from parser.grammar.derivation import Derivation
from parser.grammar.tables import Grammar
from parser.treebank.sentence import GoldSentence
from parser.treebank.supertagged import Supertagged

IGNORED = -100  # PyTorch's mark for a position with no label
# Columns of `Example.labels`. UNARY is a bit set of targets.
TAG, CATEGORY, HEAD, UNARY = range(4)
MOST_UNARY_TARGETS = 62
_LONGEST_EXAMPLE = 120


class Partial(NamedTuple):
    """What limits the derivations of a sentence that has only categories."""

    word_classes: Ints
    required: Ints  # relation keys


@dataclass(frozen=True, slots=True)
class Example:
    words: list[str]
    labels: Ints  # [word, column]
    partial: Partial | None = None
    is_rehearsal: bool = False  # it has no labels: the answers that the model gave are to be kept

    @classmethod
    def unlabelled(cls, words: list[str]) -> "Example":
        words = words[:_LONGEST_EXAMPLE]
        return cls(words, np.full((len(words), 4), IGNORED, np.int64))


class Labeller:
    def __init__(self, grammar: Grammar, tags: Sequence[str]) -> None:
        self._tags = {tag: number for number, tag in enumerate(tags)}
        self._categories = {category: number for number, category in enumerate(grammar.lexical)}
        targets = grammar.unary_targets[:MOST_UNARY_TARGETS]
        self._targets = {target: 1 << number for number, target in enumerate(targets)}

    def example(self, sentence: GoldSentence) -> Example:
        tagged = self._tagged(sentence.words, sentence.tags)
        return self.with_derivation(tagged, sentence.derivation) if sentence.derivation else tagged

    def supertagged_example(self, sentence: Supertagged) -> Example:
        example = self._tagged(sentence.words, sentence.tags)
        categories = sentence.categories[:_LONGEST_EXAMPLE]
        example.labels[:, CATEGORY] = [self._categories.get(c, IGNORED) for c in categories]
        return example

    def with_derivation(self, example: Example, derivation: Derivation) -> Example:
        rows = [[IGNORED, IGNORED, IGNORED, 0] for _ in range(derivation.end)]
        for node in derivation.nodes():
            if node.rule == Rule.LEXICAL:
                rows[node.start][CATEGORY] = self._categories.get(node.category, IGNORED)
            elif node.rule == Rule.UNARY:
                rows[node.start][UNARY] |= self._targets.get(node.category, 0)
            else:
                rows[node.children[1].start][HEAD] = node.start
        labels = np.array(rows[:_LONGEST_EXAMPLE], np.int64)
        labels[:, TAG] = example.labels[:, TAG]
        return replace(example, labels=labels)

    def _tagged(self, words: list[str], tags: list[str]) -> Example:
        example = Example.unlabelled(words)
        example.labels[:, TAG] = [self._tags.get(tag, IGNORED) for tag in tags[:_LONGEST_EXAMPLE]]
        return example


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
