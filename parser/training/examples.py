"""Gold sentences as the numbers that the tagger is trained to predict."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from parser.arrays import Floats, Ints
from parser.grammar.combinators import Rule, is_headed_by_right
from parser.grammar.derivation import Derivation
from parser.grammar.tables import Grammar
from parser.names.iob import NameFile
from parser.treebank.sentence import GoldSentence
from parser.treebank.supertagged import Supertagged

IGNORED = -100  # PyTorch's mark for a position with no label
# Columns of `Example.labels`. UNARY is a bit set of targets. HEAD is the attachment of first words,
# and GOVERNOR that of head words. NAME is only in soft targets.
TAG, CATEGORY, HEAD, UNARY, GOVERNOR, NAME = range(6)
MOST_UNARY_TARGETS = 62
_LONGEST_EXAMPLE = 120


class Partial(NamedTuple):
    """What limits the derivations of a sentence that has only categories."""

    word_classes: Ints
    required: Ints  # relation keys


class SoftTargets(NamedTuple):
    """A teacher's likeliest classes, and their probabilities."""

    classes: Ints  # [word, column, rank]
    shares: Floats
    changes: Floats  # [word, unary target]


@dataclass(frozen=True, slots=True)
class Example:
    words: list[str]
    labels: Ints  # [word, column]
    partial: Partial | None = None
    is_rehearsal: bool = False  # it has no labels: the answers that the model gave are to be kept
    names: Ints | None = None  # [word, name label]: whether it is allowed
    soft: SoftTargets | None = None

    @classmethod
    def unlabelled(cls, words: list[str]) -> "Example":
        words = words[:_LONGEST_EXAMPLE]
        return cls(words, np.full((len(words), NAME), IGNORED, np.int64))


def named_examples(files: Sequence[NameFile], types: Sequence[str]) -> Iterator[Example]:
    for file in files:
        for (words, _), allowed in zip(file.sentences, file.allowed_labels(types), strict=True):
            yield replace(Example.unlabelled(words), names=allowed[:_LONGEST_EXAMPLE])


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
        rows = [[IGNORED, IGNORED, IGNORED, 0, n] for n in range(derivation.end)]
        heads: list[int] = []
        for node in derivation.nodes():
            if node.rule == Rule.LEXICAL:
                rows[node.start][CATEGORY] = self._categories.get(node.category, IGNORED)
                heads.append(node.start)
            elif node.rule == Rule.UNARY:
                rows[node.start][UNARY] |= self._targets.get(node.category, 0)
            else:
                left, right = node.children
                rows[right.start][HEAD] = node.start
                is_right = is_headed_by_right(node.rule, left.category, right.category)
                dependent = heads.pop(-2 if is_right else -1)
                rows[dependent][GOVERNOR] = heads[-1]
        labels = np.array(rows[:_LONGEST_EXAMPLE], np.int64)
        labels[labels[:, GOVERNOR] >= len(labels), GOVERNOR] = IGNORED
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
