"""A user's annotation: treebanks, and files of categories alone."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from parser.grammar.category import Category
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.examples import Example, Labeller
from parser.learning.fitting.partial import PartialLabeller
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence
from parser.learning.treebank.supertagged import Supertagged, read_supertagged
from parser.text.files import TextFile

_FEWEST_USES = 2  # a category that is used once may be a typing mistake


@dataclass(frozen=True)
class Annotation:
    trees: list[GoldSentence]
    supertagged: list[Supertagged]

    @classmethod
    def read(cls, paths: Sequence[str | os.PathLike[str]]) -> "Annotation":
        annotation = cls([], [])
        for path in paths:
            if _is_supertagged(Path(path)):
                annotation.supertagged.extend(read_supertagged(TextFile(path)))
            else:
                annotation.trees.extend(read_treebank(path))
        return annotation

    @property
    def sentences(self) -> list[list[str]]:
        return [tree.words for tree in self.trees] + [s.words for s in self.supertagged]

    def category_sequences(self) -> Iterator[list[Category]]:
        """The categories of each of `sentences`; none for a tree with no derivation."""
        for tree in self.trees:
            yield [leaf.category for leaf in tree.derivation.leaves()] if tree.derivation else []
        yield from (sentence.categories for sentence in self.supertagged)

    def common_categories(self) -> list[Category]:
        uses = Counter(category for sequence in self.category_sequences() for category in sequence)
        return [category for category, count in uses.items() if count >= _FEWEST_USES]

    def examples(self, draft: Draft, min_share: float, rng: np.random.Generator) -> list[Example]:
        whole = Labeller(draft.grammar, draft.tags)
        partial = PartialLabeller(draft.grammar, draft.tags)
        return [
            *map(whole.example, self.trees),
            *(partial.example(sentence, min_share, rng) for sentence in self.supertagged),
        ]


def _is_supertagged(path: Path) -> bool:
    lines = TextFile(path).lines() if path.is_file() else ()
    first = next(filter(None, map(str.split, lines)), [""])[0]
    return first == "<c>" or first.count("|") >= 2
