"""Text with a teacher's answers, as training data for the small network."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise
from pathlib import Path

import numpy as np
import torch

from parser.grammar.derivation import from_rows
from parser.grammar.tables import Grammar
from parser.kernels.arrays import Floats, Ints, offsets_of
from parser.learning.fitting.examples import IGNORED, NAME, TAG, Example, Labeller, SoftTargets
from parser.learning.fitting.onnx_graph import GOVERNOR_WEIGHT
from parser.learning.training.gold import Gold, write_auto
from parser.learning.training.losses import soft_targets
from parser.learning.training.network import Network
from parser.learning.treebank.sentence import GoldSentence
from parser.names.labels import FIRST, LAST, ONLY, label_of
from parser.search.astar import ATTEMPTS, best_derivations
from parser.search.batches import parse_in_batches
from parser.tagger.scores import Scores
from parser.text.sentences import sentence_spans
from parser.text.tokens import tokenize

HELD_OUT = "held-out.auto"
_HELD_OUT_PART = 3  # it and those before it are also written as derivations
_WORDS_PER_PART = 200_000
_WORDS_PER_BATCH = 1500
_SENTENCES_PER_TEXT = 20  # many openings teach more than a few long texts
_LENGTHS = range(3, 71)
_QUOTES = frozenset('"“”')


class Lessons:
    """Labels text with a teacher. Each part is saved in `folder`, and not labelled again."""

    def __init__(
        self, teacher: Network, gold: Gold, folder: Path, report: Callable[[str], None]
    ) -> None:
        self._teacher, self._gold, self._folder, self._report = teacher, gold, folder, report

    def for_gold(self) -> Gold:
        """The gold with soft targets, and with the teacher's parse where it has only names."""
        gold = self._gold
        treebanks = [
            self._for(examples, f"treebank-{n}") for n, examples in enumerate(gold.examples)
        ]
        named = [self._for(file, f"names-{n}") for n, file in enumerate(gold.named)]
        return replace(gold, examples=treebanks, named=named)

    def for_texts(self, texts: Iterable[str], n_words: int) -> list[Example]:
        """Examples from raw text. With enough, one part is kept out of training, as HELD_OUT."""
        examples = []
        for number, sentences in enumerate(sentence_groups(texts, n_words)):
            name = HELD_OUT if number == _HELD_OUT_PART else f"silver-{number}.auto"
            trees = self._folder / name if number <= _HELD_OUT_PART else None
            taught = self._part(sentences, f"corpus-{number}", trees)
            examples += taught if number != _HELD_OUT_PART else []
        return examples + list(without_quotes(examples, self._gold.name_types, random.Random(0)))

    def _for(self, examples: list[Example], name: str) -> list[Example]:
        n_parts = sum(len(example.words) for example in examples) // _WORDS_PER_PART + 1
        taught = list(examples)
        for part in range(n_parts if examples else 0):
            part_examples = examples[part::n_parts]
            answers = self._part(
                [example.words for example in part_examples], f"{name}-{part}", None
            )
            taught[part::n_parts] = map(_with_answers, part_examples, answers)
        return taught

    def _part(self, sentences: list[list[str]], name: str, trees: Path | None) -> list[Example]:
        offsets = offsets_of([len(words) for words in sentences]).tolist()
        path = self._folder / f"lessons-{name}-{offsets[-1]}.npz"
        if not path.exists():
            grammar, tags = self._gold.grammar, self._gold.tags
            parsed, soft = answers_of(self._teacher, sentences, grammar, tags)
            if trees:
                write_auto(trees, parsed)
            labeller = Labeller(grammar, tags)
            labels = np.concatenate([labeller.example(sentence).labels for sentence in parsed])
            np.savez(path.with_suffix(".partial.npz"), labels, *soft)
            path.with_suffix(".partial.npz").replace(path)
            self._report(f"labelled {name}, {offsets[-1]:,} words")
        with np.load(path) as saved:
            labels, *arrays = saved.values()
        return [
            Example(words, labels[start:end], soft=SoftTargets(*(a[start:end] for a in arrays)))
            for words, (start, end) in zip(sentences, pairwise(offsets), strict=True)
        ]


def _with_answers(example: Example, answers: Example) -> Example:
    has_labels = (example.labels[:, TAG] != IGNORED).any()
    return replace(example, labels=(example if has_labels else answers).labels, soft=answers.soft)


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
        if size >= _WORDS_PER_PART:
            yield group
            group, total, size = [], total + size, 0
    if group:
        yield group


def answers_of(
    teacher: Network, sentences: list[list[str]], grammar: Grammar, tag_names: Sequence[str]
) -> tuple[list[GoldSentence], SoftTargets]:
    """Its parses through the grammar (None if in fragments), and its targets for all the words."""
    words = np.array(list(chain.from_iterable(sentences)), object)
    offsets, rules = offsets_of([len(s) for s in sentences]), grammar.rule_table()
    batches: list[tuple[Ints, SoftTargets]] = []

    def score(tokens: Ints) -> Scores:
        with torch.inference_mode():
            outputs = teacher(words[tokens].tolist())
            batches.append((tokens, soft_targets(outputs)))
        scores = Scores(*(np.ascontiguousarray(logits.numpy()) for logits in outputs[:4]))
        return scores._replace(governor=GOVERNOR_WEIGHT * outputs.governor.numpy())

    def search(_tokens: Ints, scores: Scores) -> tuple[Ints, Ints, Ints, Floats]:
        return best_derivations(rules, *scores.for_search(), ATTEMPTS, None)

    found, parsed = parse_in_batches(offsets, score, search, _WORDS_PER_BATCH), []
    for number, sentence in enumerate(sentences):
        rows = found.nodes[found.node_offsets[number] : found.node_offsets[number + 1]].tolist()
        tags = [tag_names[tag] for tag in found.tags[offsets[number] : offsets[number + 1]]]
        derivation = from_rows(rows, grammar.categories)[0]
        parsed.append(
            GoldSentence(sentence, tags, derivation if found.is_spanning[number] else None)
        )
    soft = SoftTargets(*(np.empty((len(words), *a.shape[2:]), a.dtype) for a in batches[0][1]))
    for tokens, batch_targets in batches:
        for whole, part in zip(soft, batch_targets, strict=True):
            whole[tokens] = part
    return parsed, soft


def without_quotes(
    examples: Sequence[Example], types: Sequence[str], rng: random.Random
) -> Iterator[Example]:
    """Copies that teach names alone, less the quotes that told the teacher of a work's title."""
    if "work" not in types:
        return
    first, last, only = (label_of(types.index("work"), place) for place in (FIRST, LAST, ONLY))
    for example in examples:
        if example.soft is None or _QUOTES.isdisjoint(example.words) or rng.random() < 0.3:
            continue
        best = [0, *example.soft.classes[:, NAME, 0].tolist(), 0]
        kept = [
            n
            for n, word in enumerate(example.words)
            if word not in _QUOTES or not (best[n + 2] in (first, only) or best[n] in (last, only))
        ]
        if len(kept) < len(example.words):
            classes, shares, changes = (array[kept] for array in example.soft)
            classes[:, :NAME] = shares[:, :NAME] = 0
            bare = Example.unlabelled([example.words[n] for n in kept])
            yield replace(bare, soft=SoftTargets(classes, shares, changes))
