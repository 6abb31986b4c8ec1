"""Sentences to rehearse, so that a model keeps what it knew without needing its treebanks.

They are drawn from a probabilistic grammar of general English, so they are well formed but mean
nothing. That is enough: the model is only held to the answers that it gave them before.

Rebuild the grammar with `python -m parser.learning.retraining.rehearsal TREEBANK...`.
"""

import json
import lzma
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path

from parser.grammar.derivation import Derivation
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence

GRAMMAR = Path(__file__).with_name("rehearsal.json.xz")
_START = 0
_LONGEST_SENTENCE, _MOST_STEPS = 45, 300

_Expansion = str | tuple[int, ...]  # a word, or symbols


def rehearsal_sentences(n_words: int, seed: int) -> Iterator[list[str]]:
    rng = random.Random(seed)
    rules = [
        ([expansion for expansion, _ in counts], list(accumulate(n for _, n in counts)))
        for counts in json.loads(lzma.decompress(GRAMMAR.read_bytes()))
    ]
    while n_words > 0:
        words, pending = list[str](), [_START]
        for _ in range(_MOST_STEPS):
            expansions, totals = rules[pending.pop()]
            [chosen] = rng.choices(expansions, cum_weights=totals)
            if isinstance(chosen, str):
                words.append(chosen)
            else:
                pending += reversed(chosen)
            if not pending:
                break
        if not pending and len(words) <= _LONGEST_SENTENCE:
            yield [words[0][0].upper() + words[0][1:], *words[1:]]
            n_words -= len(words)


def count_rules(sentences: Iterable[GoldSentence]) -> bytes:
    """A symbol is a category, with the tag of its first word and its rough length."""
    numbers: dict[tuple[str, str, int], int] = {}
    counts: defaultdict[int, Counter[_Expansion]] = defaultdict(Counter)

    def symbol(node: Derivation, tags: list[str]) -> int:
        size = min(3, (node.end - node.start - 1).bit_length())
        return numbers.setdefault((node.category.text, tags[node.start], size), len(numbers) + 1)

    for sentence in sentences:
        if not sentence.derivation:
            continue
        words, tags = list(sentence.words), sentence.tags
        if not tags[0].startswith("NNP") and words[0] != "I":
            words[0] = words[0].lower()
        counts[_START][symbol(sentence.derivation, tags),] += 1
        for node in sentence.derivation.nodes():
            below = tuple(symbol(child, tags) for child in node.children)
            is_address = tags[node.start] == "ADD" or "@" in words[node.start]
            word = "www.example.org" if is_address else words[node.start]
            counts[symbol(node, tags)][below or word] += 1
    table = [counts[number].most_common() for number in range(len(counts))]
    return lzma.compress(json.dumps(table, separators=(",", ":")).encode())


if __name__ == "__main__":
    GRAMMAR.write_bytes(count_rules(s for path in sys.argv[1:] for s in read_treebank(path)))
