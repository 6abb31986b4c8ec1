"""Has a large transformer parse sentences with "and" or "or", as lessons for the reranker.

`python -m parser.learning.training.second_opinion TRANSFORMER SENTENCES OUTPUT TREEBANK...`

SENTENCES has a tokenised sentence on each line. The folder OUTPUT gets their derivations as AUTO
files. The same command resumes.
"""

import random
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import torch

from parser.learning.training.gold import Gold, prepare_gold, write_auto
from parser.learning.training.optimization import Schedule, fit
from parser.learning.training.silver import answers_of
from parser.learning.training.teacher import Teacher
from parser.text.files import read_lines

_FROZEN_LAYERS, _EPOCHS = 3, 2
_SENTENCES_PER_PART = 4000


def coordination_teacher(transformer: Path, gold: Gold, checkpoint: Path) -> Teacher:
    """A teacher that learns only from sentences with a coordinator, which halves the time."""
    examples = [
        [example for example in own if not {"and", "or"}.isdisjoint(example.words)]
        for own in gold.examples
    ]
    torch.manual_seed(0)
    teacher = Teacher(transformer, gold.grammar, len(gold.tags), 0)
    teacher.freeze_lowest(_FROZEN_LAYERS)
    passes = replace(gold, examples=examples).epochs(_EPOCHS, random.Random(0), 0)
    fit(teacher, Schedule(passes, 1.5e-3, 1e-4, 600), checkpoint, print)
    return teacher


def main(transformer: Path, sentences: Path, output: Path, treebanks: Sequence[Path]) -> None:
    work = output.with_suffix(".work")
    for folder in output, work:
        folder.mkdir(parents=True, exist_ok=True)
    torch.set_flush_denormal(True)
    gold = prepare_gold(treebanks, work, print)
    teacher = coordination_teacher(transformer, gold, work / "teacher.npz")
    text = [line.split() for line in read_lines(sentences)]
    for number, at in enumerate(range(0, len(text), _SENTENCES_PER_PART)):
        if not (part := output / f"part-{number:02}.auto").exists():
            write_auto(part, answers_of(teacher, text[at : at + _SENTENCES_PER_PART], gold)[0])
            print(f"parsed {part}")


if __name__ == "__main__":
    paths = list(map(Path, sys.argv[1:]))
    main(paths[0], paths[1], paths[2], paths[3:])
