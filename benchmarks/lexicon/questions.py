"""Experiment IV: question categories that the model never saw, learned from unlabelled questions.

The model is trained on EWT and GUM without any sentence that has them. Half of the questions that
begin with "What" or "Which" and that it was not trained on are its text, and half are the test.
"""

import tempfile
from pathlib import Path

import parser
from acquisition.retraining.lexicon_file import LEAST_PROBABILITY
from benchmarks.common import arguments, print_table, supertagged
from parser import Category, Lexicographer, Parser, RetrainSettings
from parser.learning.evaluation.tally import Tally, percent
from parser.learning.training.gold import write_auto
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence

# The paper's category, as in "Which cat ran?", and that of "Which cat did you see?"
WITHHELD = [Category.read(t) for t in ("(S[wq]/(S[dcl]\\NP))/N", "(S[wq]/(S[q]/NP))/N")]
_WORDS = ("What", "Which")
_EPOCHS = 4


def has_withheld(sentence: GoldSentence) -> bool:
    return any(category in WITHHELD for category in supertagged(sentence).categories)


def scores(model: Path, test: list[GoldSentence]) -> tuple[float, ...]:
    """Supertag accuracy on all words and on the first, and F for the withheld categories."""
    words, firsts, withheld = [], [], {category: Tally() for category in WITHHELD}
    for gold, parse in zip(test, Parser(model).parse_tokenized(s.words for s in test), strict=True):
        pairs = list(zip(supertagged(gold).categories, parse.tokens, strict=True))
        words += [true == token.category for true, token in pairs]
        true, found = pairs[0][0], pairs[0][1].category
        firsts.append(true == found)
        for category, tally in withheld.items():
            tally.add(true == found == category, found == category, true == category)
    accuracies = (percent(sum(verdicts), len(verdicts)) for verdicts in (words, firsts))
    return *accuracies, *(tally.f1 for tally in withheld.values())


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the model, which later runs reuse")
    cli.add_argument("--vectors", required=True)
    options = cli.parse_args()
    ewt, gum, masc = (
        [
            s
            for s in read_treebank(next(options.data.glob(f"treebanks/{n}/train.*")))
            if s.derivation
        ]
        for n in ("ewt", "gum", "masc")
    )
    start = options.work / "no-questions"
    if not (start / "model.json").exists():
        options.work.mkdir(parents=True, exist_ok=True)
        write_auto(options.work / "kept.auto", (s for s in ewt + gum if not has_withheld(s)))
        parser.train([options.work / "kept.auto"], start, vectors=options.vectors, epochs=_EPOCHS)
    unseen = [*filter(has_withheld, ewt + gum), *masc]
    distinct = {tuple(s.words): s for s in unseen if s.words[0] in _WORDS and s.words[-1] == "?"}
    questions = list(distinct.values())
    text, test = [s.words for s in questions[::2]], questions[1::2]
    print(f"\n{len(text)} unlabelled questions; {len(test)} to test, of which", end=" ")
    firsts = [supertagged(sentence).categories[0] for sentence in test]
    print(*map(firsts.count, WITHHELD), sep=" and ", end=" need the withheld categories.\n")

    lexicographer = Lexicographer(start, roots=["S[wq]"])
    proposals = {word: lexicographer.propose(word, text)[:6] for word in _WORDS}
    print_table(
        ("Word", "Category", "Probability", "New"),
        (
            (w, f"`{c}`", f"{p:.2f}", new)
            for w, proposed in proposals.items()
            for c, p, new, _ in proposed
        ),
    )
    lexicon = {
        word: {
            p.category.text: p.probability for p in proposed if p.probability >= LEAST_PROBABILITY
        }
        for word, proposed in proposals.items()
    }
    runs = {
        "Self-training alone": (None, RetrainSettings()),
        "Chart inference, then self-training": (lexicon, RetrainSettings()),
        "The same by `maxent`": (lexicon, RetrainSettings(estimator="maxent")),
    }

    def row(name: str) -> tuple[object, ...]:
        with tempfile.TemporaryDirectory() as folder:
            entries, settings = runs[name]
            parser.retrain(folder, model=start, text=text, lexicon=entries, settings=settings)
            return name, *scores(Path(folder), test)

    rows = [("Before", *scores(start, test)), *map(row, runs)]
    print_table(
        ("Model", "All words", "The question word", *(f"F of `{c}`" for c in WITHHELD)), rows
    )


if __name__ == "__main__":
    main()
