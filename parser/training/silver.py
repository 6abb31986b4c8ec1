"""Raw text, parsed by the teacher through the grammar, as more training data."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

import numpy as np

from parser.arrays import Floats, Ints, offsets_of
from parser.grammar.derivation import from_rows
from parser.search.astar import ATTEMPTS, best_derivations
from parser.search.batches import parse_in_batches
from parser.tagger.scores import Scores
from parser.text.sentences import sentence_spans
from parser.text.tokens import tokenize
from parser.training.examples import Example, Labeller
from parser.training.gold import Gold, write_auto
from parser.training.network import Network
from parser.treebank.auto import read_auto
from parser.treebank.sentence import GoldSentence

HELD_OUT = "held-out.auto"
_HELD_OUT_PART = 3
_WORDS_PER_FILE = 200_000
_SENTENCES_PER_TEXT = 40  # many openings teach more than a few long texts
_LENGTHS = range(3, 71)

Voters = Sequence[tuple[Network, float]]  # networks, and the weights of their logits


def silver_examples(
    texts: Iterable[str],
    n_words: int,
    voters: Voters,
    gold: Gold,
    folder: Path,
    report: Callable[[str], None],
) -> list[Example]:
    """With enough text, one part is kept out of training, as HELD_OUT in `folder`."""
    labeller, examples = Labeller(gold.grammar, gold.tags), list[Example]()
    for number, sentences in enumerate(sentence_groups(texts, n_words)):
        path = folder / (HELD_OUT if number == _HELD_OUT_PART else f"silver-{number}.auto")
        if not path.exists():
            write_auto(path, parse_by_vote(sentences, voters, gold))
            report(f"parsed part {number + 1} of at most {-(-n_words // _WORDS_PER_FILE)}")
        if number != _HELD_OUT_PART:
            examples += map(labeller.example, read_auto(path))
    return examples


def sentence_groups(texts: Iterable[str], n_words: int) -> Iterator[list[list[str]]]:
    group: list[list[str]] = []
    total = size = 0
    for text in texts:
        for start, end in islice(sentence_spans(text), _SENTENCES_PER_TEXT):
            if len(words := tokenize(text[start:end])) in _LENGTHS:
                group.append(words)
                size += len(words)
        if total + size >= n_words:
            break
        if size >= _WORDS_PER_FILE:
            yield group
            group, total, size = [], total + size, 0
    if group:
        yield group


def parse_by_vote(sentences: list[list[str]], voters: Voters, gold: Gold) -> Iterator[GoldSentence]:
    """A sentence in fragments has no derivation."""
    words = np.array(list(chain.from_iterable(sentences)), object)
    offsets, rules = offsets_of([len(s) for s in sentences]), gold.grammar.rule_table()

    def score(tokens: Ints) -> Scores:
        votes = [[w * a for a in n.scores(words[tokens].tolist())[:4]] for n, w in voters]
        return Scores(*(np.sum(arrays, axis=0) for arrays in zip(*votes, strict=True)))

    def search(_tokens: Ints, scores: Scores) -> tuple[Ints, Ints, Ints, Floats]:
        return best_derivations(rules, *scores[:3], ATTEMPTS, None)

    found = parse_in_batches(offsets, score, search)
    for number, sentence in enumerate(sentences):
        rows = found.nodes[found.node_offsets[number] : found.node_offsets[number + 1]].tolist()
        tags = [gold.tags[tag] for tag in found.tags[offsets[number] : offsets[number + 1]]]
        derivation = from_rows(rows, gold.grammar.categories)[0]
        yield GoldSentence(sentence, tags, derivation if found.is_spanning[number] else None)
