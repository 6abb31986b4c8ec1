"""The gold data of a training run, converted once and kept in its checkpoint folder."""

import json
import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from parser.errors import InputError
from parser.formats.auto import auto_text
from parser.grammar.category import N
from parser.grammar.derivation import leaf
from parser.grammar.induction import induce_grammar
from parser.grammar.tables import Grammar
from parser.learning.evaluation.tally import percent
from parser.learning.fitting.examples import Example, Labeller, named_examples
from parser.learning.training.holes import with_holes
from parser.learning.training.rare_constructions import rare_constructions
from parser.learning.treebank.auto import read_auto
from parser.learning.treebank.iob import NameFile
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import UNKNOWN_TAG, GoldSentence
from parser.names.labels import with_types

_SHARE_OF_EPOCHS_WITH_PENN = 0.6


@dataclass(frozen=True)
class Gold:
    """The converted treebanks, and their grammar.

    `sources` describes each treebank, and `examples` holds its sentences.
    `named` holds, for each file of names, its sentences that are in no treebank.
    """

    grammar: Grammar
    tags: list[str]
    sources: list[dict[str, Any]]
    examples: list[list[Example]]
    name_types: list[str]
    named: list[list[Example]]

    @property
    def made_up(self) -> list[Example]:
        """The rare constructions, which follow each treebank's own sentences."""
        pairs = zip(self.sources, self.examples, strict=True)
        return [
            example for source, treebank in pairs for example in treebank[source["sentences"] :]
        ]

    def epochs(
        self, count: int, rng: random.Random, share_with_penn: float = _SHARE_OF_EPOCHS_WITH_PENN
    ) -> list[list[Example]]:
        """The treebanks' examples for each epoch.

        Penn-style trees only approximate the conventions of the other treebanks. So beside those,
        each is cut to the size of the largest, and left out of the last epochs.
        """
        native = [source["words"] for source in self.sources if not source["penn_style"]]
        epochs: list[list[Example]] = [[] for _ in range(count)]
        for source, examples in zip(self.sources, self.examples, strict=True):
            if not (native and source["penn_style"]):
                for epoch in epochs:
                    epoch += examples
                continue
            size = min(len(examples), len(examples) * max(native) // source["words"] + 1)
            _deal(examples, size, epochs[: round(share_with_penn * count)], rng)
        return epochs

    def add_names(
        self,
        epochs: list[list[Example]],
        passes: int,
        rng: random.Random,
        words_per_file: float = math.inf,
    ) -> None:
        """Spreads the sentences that have only names over `epochs`, `passes` times in all."""
        for examples in self.named:
            n_words = sum(len(example.words) for example in examples)
            share = words_per_file / n_words if n_words > words_per_file else 1
            _deal(examples, math.ceil(len(examples) * share * passes / len(epochs)), epochs, rng)


def _deal(
    examples: list[Example], size: int, epochs: list[list[Example]], rng: random.Random
) -> None:
    """Add `size` examples to each epoch, repeating none until all have been used."""
    shuffled = cycle(rng.sample(examples, len(examples)))
    for epoch in epochs:
        epoch += islice(shuffled, size)


def prepare_gold(
    treebanks: Sequence[Path],
    folder: Path,
    report: Callable[[str], None],
    names: Sequence[NameFile] = (),
) -> Gold:
    summary = folder / "gold.json"
    if not summary.exists():
        partial = summary.with_suffix(".partial")
        partial.write_text(json.dumps(_convert(treebanks, folder, report)), encoding="utf-8")
        partial.replace(summary)
    saved = json.loads(summary.read_text(encoding="utf-8"))
    grammar = Grammar.from_json(saved["grammar"])
    labeller = Labeller(grammar, saved["tags"])
    examples = [
        [labeller.example(sentence) for sentence in read_auto(folder / f"gold-{number}.auto")]
        for number in range(len(treebanks))
    ]
    types = with_types([], (name for file in names for name in file.types))
    files = [list(named_examples([file], types)) for file in names]
    named = {tuple(example.words): example for file in files for example in file}
    left = dict(named)
    for treebank_examples in examples:
        for number, example in enumerate(treebank_examples):
            if same := named.get(tuple(example.words)):
                treebank_examples[number] = replace(example, names=same.names)
                left.pop(tuple(example.words), None)
    rest = [[e for e in file if left.get(tuple(e.words)) is e] for file in files]
    return Gold(grammar, saved["tags"], saved["sources"], examples, types, rest)


def write_auto(path: Path, sentences: Iterable[GoldSentence]) -> None:
    """Writes AUTO. A sentence with no derivation becomes bare leaves, which keep its tags."""
    partial = path.with_suffix(".partial")
    with partial.open("w", encoding="utf-8") as file:
        for sentence in sentences:
            leaves = [leaf(N, position) for position in range(len(sentence.words))]
            if sentence.derivation or len(leaves) > 1:
                roots = [sentence.derivation] if sentence.derivation else leaves
                print(
                    *(auto_text(root, sentence.words, sentence.tags) for root in roots), file=file
                )
    partial.replace(path)


def _convert(
    treebanks: Sequence[Path], folder: Path, report: Callable[[str], None]
) -> dict[str, Any]:
    everything: list[GoldSentence] = []
    sources = []
    for number, path in enumerate(treebanks):
        original = list(read_treebank(path))
        converted = sum(sentence.derivation is not None for sentence in original)
        if not converted:
            raise InputError(f"{path}: none of its sentences has a CCG derivation")
        if {tag for sentence in original for tag in sentence.tags} == {UNKNOWN_TAG}:
            raise InputError(f"{path}: it has no Penn part-of-speech tags (XPOS in CoNLL-U)")
        source = {
            "name": "/".join(path.resolve().parts[-2:]),
            "sentences": len(original),
            "words": sum(len(sentence.words) for sentence in original),
            "converted": percent(converted, len(original)),
            "penn_style": original[0].is_penn_style,
        }
        report("{name}: {sentences:,} sentences, {converted}% with a derivation".format(**source))
        rng = random.Random(number)
        sentences = [*with_holes(original, rng), *rare_constructions(original, rng)]
        write_auto(folder / f"gold-{number}.auto", sentences)
        everything += sentences
        sources.append(source)
    grammar = induce_grammar(s.derivation for s in everything if s.derivation)
    tags = sorted({tag for sentence in everything for tag in sentence.tags} - {UNKNOWN_TAG})
    return {"grammar": grammar.to_json(), "tags": tags, "sources": sources}
