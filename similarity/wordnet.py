"""WordNet's classes and hypernyms, from the table that ships in the package."""

from __future__ import annotations

import json
import lzma
import math
from functools import cache
from pathlib import Path

TABLE = Path(__file__).with_name("wordnet.json.xz")

_FIRST_NOUN_FILE = 3
_NOUN_FILES = """
    tops act animal artifact attribute body cognition communication event feeling food group
    location motive object person phenomenon plant possession process quantity relation shape state
    substance time
""".split()
_MOST_SENSES = 3


class WordNet:
    """Senses, classes and hypernyms.

    Words are lemmas. `pos` is `noun`, `verb`, `adj`, `adv`, or `name` for a proper noun.
    """

    def __init__(self) -> None:
        table = json.loads(lzma.decompress(TABLE.read_bytes()))
        self._files, self._hypernyms = table["files"], table["hypernyms"]
        self._senses: dict[str, dict[str, list[int]]] = table["senses"]
        self.given_names: dict[str, str] = table["given_names"]  # to `f`, `m` or nothing
        self._ancestors: dict[int, dict[int, int]] = {}
        self._depth, self._hypernyms_of = cache(self._find_depth), cache(self._find_hypernyms)

    @staticmethod
    @cache
    def shipped() -> WordNet:
        return WordNet()

    def senses(self, word: str, pos: str) -> list[int]:
        """Synset numbers, the commonest first."""
        return self._senses[pos].get(word.lower(), [])

    def classes(self, word: str, pos: str = "noun") -> list[str]:
        """A noun's or name's broad class in each sense, such as `person` or `location`."""
        return [_NOUN_FILES[self._files[s] - _FIRST_NOUN_FILE] for s in self.senses(word, pos)]

    def hypernyms(self, senses: list[int]) -> frozenset[int]:
        """These synsets, and all that lie above them."""
        return self._hypernyms_of(tuple(senses))

    def hypernym_cosine(self, one: list[int], other: list[int]) -> float:
        """The cosine between two words' sets of hypernyms, given their senses."""
        first, second = self._hypernyms_of(tuple(one)), self._hypernyms_of(tuple(other))
        return (
            len(first & second) / math.sqrt(len(first) * len(second)) if first and second else 0.0
        )

    def wu_palmer(self, one: list[int], other: list[int]) -> float:
        """Wu and Palmer's measure for the closest pair among the commonest senses."""
        best = 0.0
        for first in map(self._above, one[:_MOST_SENSES]):
            for second in map(self._above, other[:_MOST_SENSES]):
                for shared in first.keys() & second.keys():
                    depth = 2 * self._depth(shared)
                    best = max(best, depth / (depth + first[shared] + second[shared]))
        return best

    def _find_depth(self, synset: int) -> int:
        return 1 + max(self._above(synset).values())

    def _find_hypernyms(self, senses: tuple[int, ...]) -> frozenset[int]:
        return frozenset().union(*map(self._above, senses))

    def _above(self, synset: int) -> dict[int, int]:
        """The synset and its hypernyms, each with its distance."""
        if synset not in self._ancestors:
            found, queue = {synset: 0}, [synset]
            for current in queue:
                for hypernym in self._hypernyms[current]:
                    if hypernym not in found:
                        found[hypernym] = found[current] + 1
                        queue.append(hypernym)
            self._ancestors[synset] = found
        return self._ancestors[synset]
