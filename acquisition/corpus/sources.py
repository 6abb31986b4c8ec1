"""The files behind the paths that a user names."""

import os
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from parser import InputError, TextFile

SAMPLE = Path(__file__).with_name("sample.jsonl")
_WAREHOUSE_SUFFIXES = (".duckdb", ".wal")


def find_files(paths: Iterable[str | os.PathLike[str]]) -> list[TextFile]:
    """Folders are searched in sorted order, without hidden files and warehouses."""
    files: dict[object, TextFile] = {}
    for path in paths:
        if str(path) != "-" and not Path(path).exists():
            raise InputError(f"{TextFile(path).name}: no such file or folder")
        found = list(_walk(Path(path))) if Path(path).is_dir() else [path]
        if not found:
            raise InputError(f"{TextFile(path).name}: there are no files in this folder")
        for file in found:
            files.setdefault(os.path.realpath(file), TextFile(file))
    return list(files.values())


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            path = Path(parent, name)
            if (
                not name.startswith(".")
                and path.suffix not in _WAREHOUSE_SUFFIXES
                and (path.is_file() or not path.exists())
            ):  # a broken link gets its error; a pipe would hang
                yield path


def interleaved_texts(paths: Iterable[str | os.PathLike[str]]) -> Iterator[str]:
    """A document from each file in turn, so that the start of the stream samples them all."""
    rounds = zip_longest(*(read_file(file) for file in find_files(paths)))
    return (record.text for records in rounds for record in records if isinstance(record, Document))
