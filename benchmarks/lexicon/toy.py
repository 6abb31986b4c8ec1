"""Experiment I: each learner grows a seed lexicon over 1,000 sentences of a toy language."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator

from benchmarks.common import print_table
from benchmarks.lexicon.baselines import brute_force, rule_based
from parser import Category
from parser.grammar.category import S
from parser.lexicon.chart import Cell, ChartInference, Evidence, spans
from parser.lexicon.evidence import oddness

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

Lexicon = set[tuple[str, Category]]


def generate(symbol: str, rng: random.Random) -> list[str]:
    parts = rng.choice(EXPANSIONS.get(symbol, [[]]))
    return [w for part in parts for w in generate(part, rng)] or [rng.choice(WORDS[symbol].split())]


def learn(learner: str, seed: Lexicon, sentences: list[list[str]]) -> Iterator[Lexicon]:
    """The lexicon after each sentence.

    It learns from a sentence with one unknown word, or with none and yet no parse.
    """
    lexicon = set(seed)
    for words in sentences:
        cells: defaultdict[str, Cell] = defaultdict(dict)
        for word, category in sorted(lexicon, key=str):
            cells[word][category] = 0.0
        size = len(words)
        evidence = Evidence([cells[w] for w in words], [[0.0] * size] * size, [{}] * size, {S: 0.0})
        gaps = [position for position, word in enumerate(words) if not cells[word]]
        if not gaps and S not in _INFERENCE.fill(evidence, {}, spans(size))[0, size]:
            gaps = list(range(size))
        elif len(gaps) > 1:
            gaps = []
        types = Counter(category for _, category in sorted(lexicon, key=str))
        options = [
            (cost + _prior(category, types), words[gap], category)
            for gap in gaps
            for category, cost in _candidates(learner, evidence, gap, list(types)).items()
        ]
        if options:
            lexicon.add(min(options, key=lambda option: option[0])[1:])
        yield lexicon


def _candidates(learner: str, evidence: Evidence, gap: int, types: list[Category]) -> Cell:
    if learner == "Brute force":
        return brute_force(_INFERENCE, evidence, gap, types)
    if learner == "Rule-based":
        return rule_based(_INFERENCE, evidence, gap, S)
    return _INFERENCE.categories_for(evidence, gap)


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
        return f"{curve[-1]:.2f}" + (f", by sentence {reached}" if reached else "")

    rows = ((name, *(outcome(own, seed) for own in learners)) for name, seed in SEEDS.items())
    print_table(("Seed lexicon", *learners), rows)


if __name__ == "__main__":
    main()
