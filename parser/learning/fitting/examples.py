"""Gold sentences as the numbers that the tagger is trained to predict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from parser.grammar.combinators import Rule, is_headed_by_right
from parser.grammar.derivation import Derivation
from parser.grammar.tables import Grammar
from parser.kernels.arrays import Floats, Ints
from parser.learning.treebank.iob import NameFile
from parser.learning.treebank.sentence import GoldSentence
from parser.learning.treebank.supertagged import Supertagged

IGNORED = -100  # PyTorch's mark for a position with no label
# Columns of `Example.labels`. UNARY is a bit set of targets. HEAD is the attachment of first words,
# and GOVERNOR that of head words. NAME is only in soft targets.
TAG, CATEGORY, HEAD, UNARY, GOVERNOR, NAME = range(6)
MOST_UNARY_TARGETS = 62
LOSS_WEIGHTS = {CATEGORY: 1.0, HEAD: 1.0, TAG: 0.5, UNARY: 0.5, GOVERNOR: 0.7, NAME: 1.0}
SHARE_OF_SOFT_TARGETS = 0.6  # where a word has a label too
LONGEST_EXAMPLE = 120
_RUNNERS = 4  # how many of a teacher's best choices are kept


class Partial(NamedTuple):
    """What limits the derivations of a sentence that has only categories."""

    word_classes: Ints
    required: Ints  # relation keys


class SoftTargets(NamedTuple):
    """A teacher's likeliest classes, and their probabilities."""

    classes: Ints  # [word, column, rank]
    shares: Floats
    changes: Floats  # [word, unary target]

    @classmethod
    def of(cls, probabilities: dict[int, Floats], changes: Floats) -> "SoftTargets":
        """The likeliest classes of each column's [word, class], or of a batch of those."""
        shape = *changes.shape[:-1], NAME + 1, _RUNNERS
        classes, shares = np.zeros(shape, np.int16), np.zeros(shape, np.float32)
        for column, distribution in probabilities.items():
            count = min(_RUNNERS, distribution.shape[-1])
            best = np.argpartition(-distribution, range(count))[..., :count]
            classes[..., column, :count] = best
            shares[..., column, :count] = np.take_along_axis(distribution, best, -1)
        shares /= shares.sum(-1, keepdims=True).clip(1e-9)
        shares[..., 0, HEAD, :] = 0  # the first word attaches to nothing
        return cls(classes, shares.astype(np.float16), changes.astype(np.float16))

    @classmethod
    def stacked(cls, batch: Sequence["Example"], n_targets: int) -> "SoftTargets":
        """A batch's targets, by sentence, with zeros for an example that has none."""
        none = cls.of({}, np.zeros((len(batch[0].words), n_targets)))
        arrays = zip(*(example.soft or none for example in batch), strict=True)
        types = np.int64, np.float32, np.float32
        return cls(*(np.array(values, kind) for values, kind in zip(arrays, types, strict=True)))

    @property
    def is_given(self) -> Ints:
        """[word, 1]: whether it has targets for the parse, and not only for names."""
        return self.shares[..., CATEGORY, :1] > 0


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
        words = words[:LONGEST_EXAMPLE]
        return cls(words, np.full((len(words), NAME), IGNORED, np.int64))


def named_examples(files: Sequence[NameFile], types: Sequence[str]) -> Iterator[Example]:
    for file in files:
        for (words, _), allowed in zip(file.sentences, file.allowed_labels(types), strict=True):
            yield replace(Example.unlabelled(words), names=allowed[:LONGEST_EXAMPLE])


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
        categories = sentence.categories[:LONGEST_EXAMPLE]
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
        labels = np.array(rows[:LONGEST_EXAMPLE], np.int64)
        labels[labels[:, GOVERNOR] >= len(labels), GOVERNOR] = IGNORED
        labels[:, TAG] = example.labels[:, TAG]
        return replace(example, labels=labels)

    def _tagged(self, words: list[str], tags: list[str]) -> Example:
        example = Example.unlabelled(words)
        example.labels[:, TAG] = [self._tags.get(tag, IGNORED) for tag in tags[:LONGEST_EXAMPLE]]
        return example
