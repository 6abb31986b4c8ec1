"""Experiment I: each learner grows a seed lexicon over 1,000 sentences of a toy language."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator

from benchmarks.common import print_table
from benchmarks.lexicon.baselines import brute_force, rule_based
from parser import Category
from parser.grammar.category import CONJ, S
from parser.learning.lexicon.chart import Cell, ChartInference, SentenceCosts, spans
from parser.learning.lexicon.witness import oddness

WORDS = {
    "NP/N": "the a every",
    "N": "cat dog girl boy bird book ball teacher saw apple",
    "NP": "Ann Bob Eve Max Sue Tom",
    "N/N": "big small old red happy",
    "S\\NP": "ran slept laughed fell sang",
    "(S\\NP)/NP": "liked saw chased found heard kicked",
    "((S\\NP)/NP)/NP": "gave showed sent",
    "(S\\NP)/S": "said thought",
}
EXPANSIONS = {
    "S": [["NP", "S\\NP"]],
    "NP": [[], ["NP/N", "N"], ["NP/N", "N"]],
    "N": [[], [], [], ["N/N", "N"]],
    "S\\NP": [
        [],
        [],
        *[["(S\\NP)/NP", "NP"]] * 3,
        ["((S\\NP)/NP)/NP", "NP", "NP"],
        ["(S\\NP)/S", "S"],
    ],
}
TARGET = {(word, Category.read(text)) for text, words in WORDS.items() for word in words.split()}
_FIRSTS = {(words.split()[0], Category.read(text)) for text, words in WORDS.items()}
SEEDS = {
    "A word of each type": _FIRSTS,
    "The same without the ditransitive": {entry for entry in _FIRSTS if entry[0] != "gave"},
    "Three determiners and a noun": {e for e in TARGET if e[0] in ("the", "a", "every", "cat")},
}
_INFERENCE = ChartInference([], oddness, beam=20.0)
_COST_OF_A_NEW_TYPE = 3.0
_VOTES_OF_A_SEED, _FAIR_SHARE = 3, 0.25

Lexicon = set[tuple[str, Category]]


def generate(symbol: str, rng: random.Random) -> list[str]:
    parts = rng.choice(EXPANSIONS.get(symbol, [[]]))
    return [w for part in parts for w in generate(part, rng)] or [rng.choice(WORDS[symbol].split())]


def learn(learner: str, seed: Lexicon, sentences: list[list[str]]) -> Iterator[Lexicon]:
    """The lexicon after each sentence.

    A sentence gives one vote, for the likeliest entry of its unknown word. If it knows them all,
    the word is the one with the fewest votes, or any word if they make no parse. An entry stays
    while it has a fair share of its word's votes.
    """
    votes: defaultdict[str, Counter[Category]] = defaultdict(Counter)
    for word, category in sorted(seed, key=str):
        votes[word][category] = _VOTES_OF_A_SEED
    for words in sentences:
        cells, size = {word: _entries(word_votes) for word, word_votes in votes.items()}, len(words)
        known = [cells.get(word, {}) for word in words]
        evidence = SentenceCosts(known, [[0.0] * size] * size, [{}] * size, {S: 0.0})
        gaps = [position for position, cell in enumerate(known) if not cell]
        if len(gaps) > 1:
            gaps = []
        elif not gaps and S in _INFERENCE.fill(evidence, {}, spans(size))[0, size]:
            gaps = [min(range(size), key=lambda position: votes[words[position]].total())]
        elif not gaps:
            gaps = list(range(size))
        types = Counter(category for cell in cells.values() for category in cell)
        options = [
            (cost + _prior(category, types), words[gap], category)
            for gap in gaps
            for category, cost in _candidates(learner, evidence, gap, list(types)).items()
        ]
        if options:
            _, word, category = min(options, key=lambda option: option[0])
            votes[word][category] += 1
        yield {
            (word, category)
            for word, word_votes in votes.items()
            for category in _entries(word_votes)
        }


def _entries(votes: Counter[Category]) -> Cell:
    least = _FAIR_SHARE * max(votes.values())
    return {c: -math.log(n / votes.total()) for c, n in votes.items() if n >= least}


def _candidates(learner: str, evidence: SentenceCosts, gap: int, types: list[Category]) -> Cell:
    if learner == "Brute force":
        return brute_force(_INFERENCE, evidence, gap, types)
    if learner == "Rule-based":
        return rule_based(_INFERENCE, evidence, gap, [S])
    found = _INFERENCE.categories_for(evidence, gap)
    return {c: cost for c, cost in found.items() if c != CONJ}  # the toy has no coordination


def _prior(category: Category, types: Counter[Category]) -> float:
    return (
        -math.log(types[category]) if category in types else _COST_OF_A_NEW_TYPE + oddness(category)
    )


def similarity(lexicon: Lexicon) -> float:
    """The cosine between it and the target, as sets of entries."""
    return len(lexicon & TARGET) / math.sqrt(len(lexicon) * len(TARGET))


def main() -> None:
    rng = random.Random(0)
    sentences = [generate("S", rng) for _ in range(1000)]
    learners = "Brute force", "Rule-based", "Chart inference"

    def outcome(learner: str, seed: Lexicon) -> str:
        curve = [similarity(lexicon) for lexicon in learn(learner, seed, sentences)]
        reached = next((n for n, value in enumerate(curve, 1) if value > 0.99), None)
        return f"{curve[-1]:.2f}" + (f" (first at {reached})" if reached else "")

    rows = (
        (name, *(outcome(learner, seed) for learner in learners)) for name, seed in SEEDS.items()
    )
    print_table(("Seed lexicon", *learners), rows)


if __name__ == "__main__":
    main()
