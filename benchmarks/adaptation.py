"""A model that never saw CRAFT adapts to it: from raw text, or from 1,000 sentences' categories.

No development set is given to the retraining. The models are kept in WORK, and a later run reuses
them. `raw` goes through a warehouse with a thesaurus, as `acquire retrain` does.
"""

import json
import random
import time
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

import acquisition
import parser
import similarity
from acquisition.retraining.suggestions import most_doubtful
from benchmarks.common import arguments, core_tally, development_sets, print_table, supertagged
from parser import Parser, RetrainSettings
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence

ESTIMATORS = ("maxent", "perceptron", "mira")
METHODS = ("raw", "categories", *ESTIMATORS, "suggested", "random")
_ANNOTATED, _POOL = 1000, 5500  # sentences
_WORDS_TO_CORRECT = 6000


def annotate(sentences: Sequence[GoldSentence], path: Path) -> Path:
    lines = (
        " ".join(f"{word}|{tag}|{category}" for word, tag, category in zip(*fields, strict=True))
        for fields in map(supertagged, sentences)
    )
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def from_raw_text(craft: Sequence[GoldSentence], start: Path, folder: Path, seed: int) -> None:
    corpus, db = folder.with_name("craft.jsonl"), folder.with_name("craft.duckdb")
    if not db.exists():
        texts = (" ".join(sentence.words) for sentence in craft)
        corpus.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
        acquisition.ingest(corpus, db, model=start, workers=1)
        similarity.build_thesaurus(db, workers=1)
    acquisition.retrain(folder, db, model=start, settings=RetrainSettings(seed=seed), workers=1)


def to_correct(pool: list[GoldSentence], start: Path, method: str, seed: int) -> list[GoldSentence]:
    """The same number of words, and of lengths that `--suggest` allows, either way."""
    chosen = [
        sentence
        for sentence in random.Random(seed).sample(pool, _POOL)
        if 6 <= len(sentence.words) <= 40
    ]
    if method == "suggested":
        by_words = {tuple(sentence.words): sentence for sentence in chosen}
        doubtful = most_doubtful(
            [sentence.words for sentence in chosen], _WORDS_TO_CORRECT // 15, start
        )
        chosen = [by_words[tuple(parse.words)] for parse in doubtful]
    left = _WORDS_TO_CORRECT
    return [sentence for sentence in chosen if (left := left - len(sentence.words)) >= 0]


def adapt(craft: list[GoldSentence], start: Path, folder: Path, method: str, seed: int) -> None:
    if method == "raw":
        return from_raw_text(craft, start, folder, seed)
    is_few = method in ("suggested", "random")
    chosen = to_correct(craft, start, method, seed) if is_few else craft[:_ANNOTATED]
    annotation = annotate(chosen, folder.with_suffix(".supertagged"))
    estimator = method if method in ESTIMATORS else None
    settings = RetrainSettings(estimator=estimator, seed=seed)  # type: ignore[arg-type]
    parser.retrain(folder, model=start, annotation=[annotation], settings=settings)
    return None


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path)
    cli.add_argument("--vectors", help="GloVe, to train the starting model")
    cli.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    cli.add_argument("--seeds", nargs="+", type=int, default=[0])
    options = cli.parse_args()
    start = options.work / "no-craft"
    if not (start / "model.json").exists():
        names = "ewt", "gum", "masc"
        others = [next(options.data.glob(f"treebanks/{name}/train.*")) for name in names]
        parser.train(others, start, vectors=options.vectors)
    craft = [
        s for s in read_treebank(options.data / "treebanks/craft/train.mrg.xz") if s.derivation
    ]
    random.Random(0).shuffle(craft)
    gold = development_sets(options.data, "craft/dev", "gum/dev")

    def scores(model: Path) -> list[str]:
        return [f"{core_tally(Parser(model), sentences).f1:.2f}" for sentences in gold.values()]

    def row(method: str, seed: int) -> tuple[object, ...]:
        folder, started = options.work / f"{method}-{seed}", time.process_time()
        if not (folder / "model.json").exists():
            adapt(craft, start, folder, method, seed)
        return method, seed, f"{time.process_time() - started:.0f}", *scores(folder)

    rows = (row(method, seed) for method in options.methods for seed in options.seeds)
    columns = "Method", "Seed", "CPU seconds", *gold
    print_table(columns, chain([("Before", "", "", *scores(start))], rows))


if __name__ == "__main__":
    main()
