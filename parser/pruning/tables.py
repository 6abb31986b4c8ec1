"""What a model remembers of the derivations that it has seen."""

from __future__ import annotations

import json
import lzma
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import NamedTuple, Protocol

from parser.grammar.derivation import Derivation

NGRAM_LENGTHS = (3, 2)
_FEWEST_USES_OF_A_WORD, _FEWEST_USES_OF_AN_NGRAM = 200, 40
_AGREEMENT = 0.995  # the share of an n-gram's uses that must have its one parse
_MOST_NGRAMS = 1000


class Derived(Protocol):
    """Words with their derivation, such as a treebank's sentence."""

    @property
    def words(self) -> list[str]: ...
    @property
    def derivation(self) -> Derivation | None: ...


class NgramParse(NamedTuple):
    categories: tuple[str, ...]
    is_constituent: bool


@dataclass(frozen=True)
class PruningTables:
    """The seen rules, the tag dictionary and the n-grams.

    Categories are text, so that the tables outlive a change to the grammar's numbers.
    """

    seen_rules: list[tuple[str, str]]  # the two categories that were combined
    dictionary: dict[str, list[str]]
    ngrams: dict[str, NgramParse]  # by words, joined with spaces

    @classmethod
    def learn(cls, sentences: Iterable[Derived]) -> PruningTables:
        rules: set[tuple[str, str]] = set()
        uses: defaultdict[str, Counter[str]] = defaultdict(Counter)
        parses: Counter[tuple[str, NgramParse]] = Counter()
        for sentence in sentences:
            nodes = list(sentence.derivation.nodes()) if sentence.derivation else []
            for node in nodes:
                if len(node.children) == 2:
                    rules.add((node.children[0].category.text, node.children[1].category.text))
                elif not node.children:
                    uses[sentence.words[node.start]][node.category.text] += 1
            parses.update(_ngram_parses(sentence.words, nodes))
        dictionary = {w: sorted(c) for w, c in uses.items() if c.total() >= _FEWEST_USES_OF_A_WORD}
        return cls(sorted(rules), dictionary, _unambiguous(parses))

    def updated(self, newer: PruningTables) -> PruningTables:
        """Both sets of tables. A word or n-gram that is in each gets its newer entry."""
        rules = sorted({*self.seen_rules, *newer.seen_rules})
        return PruningTables(rules, self.dictionary | newer.dictionary, self.ngrams | newer.ngrams)

    def to_bytes(self) -> bytes:
        return lzma.compress(json.dumps(asdict(self), sort_keys=True).encode())

    @classmethod
    def from_bytes(cls, data: bytes) -> PruningTables:
        saved = json.loads(lzma.decompress(data))
        return cls(
            [(left, right) for left, right in saved["seen_rules"]],
            saved["dictionary"],
            {words: NgramParse(tuple(p[0]), p[1]) for words, p in saved["ngrams"].items()},
        )


def _ngram_parses(words: list[str], nodes: list[Derivation]) -> Iterator[tuple[str, NgramParse]]:
    categories = tuple(node.category.text for node in nodes if not node.children)
    spans = {(node.start, node.end) for node in nodes}
    for length in NGRAM_LENGTHS:
        for start, end in enumerate(range(length, len(categories) + 1)):
            parse = NgramParse(categories[start:end], (start, end) in spans)
            yield " ".join(words[start:end]), parse


def _unambiguous(parses: Counter[tuple[str, NgramParse]]) -> dict[str, NgramParse]:
    common = {key: count for key, count in parses.items() if count >= _FEWEST_USES_OF_AN_NGRAM}
    totals = dict.fromkeys((words for words, _ in common), 0)
    for (words, _), count in parses.items():
        if words in totals:
            totals[words] += count
    kept = Counter({key: n for key, n in common.items() if n >= _AGREEMENT * totals[key[0]]})
    return dict(key for key, _ in kept.most_common(_MOST_NGRAMS))
