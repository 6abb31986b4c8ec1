"""Has a model's teacher parse sentences, as lessons for the reranker.

`python -m parser.learning.training.second_opinion TRANSFORMER MODEL SENTENCES OUTPUT`

MODEL is the folder that `acquire train --teacher TRANSFORMER` wrote. SENTENCES has a tokenised
sentence on each line. The folder OUTPUT gets their derivations as AUTO. The same command resumes.
"""

import sys
from pathlib import Path

from parser.errors import InputError
from parser.learning.fitting.checkpoints import CHECKPOINTS
from parser.learning.training.gold import write_auto
from parser.learning.training.optimization import load_weights
from parser.learning.training.silver import answers_of
from parser.learning.training.stages import TEACHER
from parser.learning.training.teacher import Teacher
from parser.model import Model
from parser.names.labels import n_labels
from parser.text.files import read_lines

_SENTENCES_PER_PART = 4000


def teacher_of(model: Model, transformer: str) -> Teacher:
    checkpoint = model.folder / CHECKPOINTS / TEACHER
    if not checkpoint.exists():
        raise InputError(f"{model.folder}: this model's teacher is not kept in {CHECKPOINTS}")
    sizes = len(model.tags), n_labels(len(model.name_types))
    teacher = Teacher(transformer, model.grammar(), *sizes)
    load_weights(teacher, checkpoint)
    return teacher


def main(transformer: str, folder: Path, sentences: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    model = Model.open(folder)
    teacher = teacher_of(model, transformer)
    text = [line.split() for line in read_lines(sentences)]
    for number, at in enumerate(range(0, len(text), _SENTENCES_PER_PART)):
        if not (part := output / f"part-{number:02}.auto").exists():
            chosen = text[at : at + _SENTENCES_PER_PART]
            write_auto(part, answers_of(teacher, chosen, model.grammar(), model.tags)[0])
            print(f"parsed {part}")


if __name__ == "__main__":
    main(sys.argv[1], *map(Path, sys.argv[2:]))
