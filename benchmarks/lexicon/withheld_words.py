"""Experiment II: the category of one word in a short sentence, found from that sentence alone.

The word is replaced by an invented one with the same ending and capitals, so the model cannot
know it. The sentences have up to ten tokens, like those of the paper's reading primer.
"""

import random
import re
import time
from collections.abc import Callable, Iterator

from benchmarks.common import arguments, development_sets, print_table
from benchmarks.lexicon.baselines import brute_force, rule_based
from parser import Category, Model
from parser.learning.evaluation.tally import Tally
from parser.learning.lexicon.chart import Cell, SentenceCosts
from parser.learning.lexicon.witness import Witness
from parser.learning.treebank.sentence import GoldSentence

_Item = tuple[list[str], int, Category]
_ITEMS = 300
_USUAL_ROOTS = [Category.read(text) for text in ("S[dcl]", "S[b]\\NP", "S[q]", "S[wq]", "NP")]
_CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


def invented(word: str) -> str:
    made = "blick" + "".join(re.findall(r"(?:ing|ed|ly|s|er|est)$", word))
    return made.upper() if word.isupper() else made.title() if word[0].isupper() else made


def items(gold: list[GoldSentence], *, content_only: bool) -> list[_Item]:
    found = [
        ([*s.words[:n], invented(word.form), *s.words[n + 1 :]], n, leaf.category)
        for s in gold
        if s.derivation and s.dependencies and 3 <= len(s.words) <= 10
        for n, (word, leaf) in enumerate(zip(s.dependencies, s.derivation.leaves(), strict=True))
        if word.form.isalpha() and (word.universal_tag in _CONTENT or not content_only)
    ]
    return random.Random(0).sample(found, _ITEMS)


def rows(witness: Witness, chosen: list[_Item]) -> Iterator[tuple[object, ...]]:
    inference, lexical = witness.inference, witness.grammar.lexical

    def by_rules(evidence: SentenceCosts, gap: int, guesses: Cell) -> Cell:
        found = rule_based(inference, evidence, gap, _USUAL_ROOTS, dearest=1.0)
        return witness.with_prior(found, guesses)

    learners: dict[str, Callable[[SentenceCosts, int, Cell], Cell]] = {
        "The tagger alone": lambda _evidence, _gap, guesses: guesses,
        "Brute force": lambda e, gap, g: witness.with_prior(
            brute_force(inference, e, gap, lexical), g
        ),
        "Rule-based": by_rules,
        "Chart inference": lambda e, gap, g: witness.with_prior(
            inference.categories_for(e, gap), g
        ),
    }
    for name, learner in learners.items():
        tallies, started = {1: Tally(), 10: Tally()}, time.process_time()
        for words, gap, category in chosen:
            evidence, guesses = witness.read(words, gap)
            costs = learner(evidence, gap, guesses)
            ranked = sorted(costs, key=costs.__getitem__)
            for top, tally in tallies.items():
                tally.add(category in ranked[:top], bool(ranked), 1)
        yield name, tallies[1].f1, tallies[10].f1, time.process_time() - started


def main() -> None:
    sets = development_sets(arguments(__doc__).parse_args().data, "gum/dev", "ewt/dev")
    gold, witness = [s for sentences in sets.values() for s in sentences], Witness(Model.open())
    table = (
        (kind, *row)
        for kind, content_only in (("Content words", True), ("Any word", False))
        for row in rows(witness, items(gold, content_only=content_only))
    )
    print_table(("Withheld", "Learner", "Top-1 F", "Top-10 F", "Seconds"), table)


if __name__ == "__main__":
    main()
