"""Trains a model from treebanks."""

import json
import os
import shutil
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from parser.errors import InputError
from parser.learning.fitting.checkpoints import checkpoint_folder
from parser.learning.treebank.iob import NameFile

_Path = str | os.PathLike[str]


def train(
    treebanks: Sequence[_Path],
    output: _Path,
    *,
    names: Sequence[_Path] = (),
    vectors: _Path | None = None,
    epochs: int = 10,
    teacher: _Path | None = None,
    corpus: Iterable[str] | None = None,
    corpus_words: int = 2_600_000,
    threads: int | None = None,
    report: Callable[[str], None] = lambda message: None,
) -> None:
    """Write a new model to the folder `output`. After an interruption, the same call resumes.

    `treebanks` are CoNLL-U, AUTO or Penn-style files or folders, and `names` IOB files.
    `vectors` is a GloVe or word2vec text file. With `teacher`, a BERT-style transformer's folder
    or its name on Hugging Face, that is fine-tuned first, and labels `corpus_words` words of the
    texts in `corpus` as more training data. It and its labels stay in `output/checkpoints`.
    """
    if (teacher is None) != (corpus is None):
        raise ValueError("a teacher and a corpus go together")
    extra, modules = ("teacher", ["transformers"]) if teacher else ("train", [])
    if not all(map(find_spec, ["torch", *modules])):
        raise InputError(f'training needs the `{extra}` extra: pip install ".[{extra}]" in a clone')
    inputs = [Path(path) for path in (*treebanks, *names, vectors) if path is not None]
    for path in inputs:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
    name_files = [NameFile.read(path) for path in names]
    settings = {
        "names": [file.name for file in name_files],
        "epochs": epochs,
        "vectors": vectors and Path(vectors).name,
        "teacher": teacher and "/".join(Path(teacher).absolute().parts[-2:]),
        "corpus_words": corpus_words if teacher else 0,
    }
    sizes = [[path.name, path.stat().st_size if path.is_file() else 0] for path in inputs]
    folder = checkpoint_folder(Path(output), json.dumps([*sizes, settings["teacher"]]))

    import torch

    from parser.learning.training.export import export
    from parser.learning.training.gold import prepare_gold
    from parser.learning.training.silver import HELD_OUT
    from parser.learning.training.stages import Stages

    torch.set_num_threads(threads or torch.get_num_threads())
    torch.set_flush_denormal(True)
    gold = prepare_gold([Path(path) for path in treebanks], folder, report, name_files)
    stages, table = Stages(gold, folder, report), Path(vectors) if vectors else None
    if teacher and corpus is not None:
        tuned = stages.teacher(os.fspath(teacher))
        network = stages.from_teacher(tuned, corpus, corpus_words, table, epochs)
    else:
        network = stages.from_gold(table, epochs)
    export(network, gold, folder, Path(output), settings)
    if (folder / HELD_OUT).exists():
        (folder / HELD_OUT).replace(Path(output, HELD_OUT))
    if not teacher:
        shutil.rmtree(folder)
