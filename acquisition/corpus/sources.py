"""The files behind the paths that a user names."""

import os
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path

from acquisition.corpus.document import Document, Note
from acquisition.corpus.formats import read_file
from acquisition.corpus.unread import is_passed_over, is_tools_folder
from parser import InputError, TextFile

SAMPLE = Path(__file__).with_name("sample.jsonl")
_WAREHOUSE_SUFFIXES = (".duckdb", ".wal")
Paths = Iterable[str | os.PathLike[str]]


def find_files(paths: Paths) -> list[TextFile]:
    return survey(paths)[0]


def survey(
    paths: Paths, encoding: str | None = None, *, may_be_empty: bool = False
) -> tuple[list[TextFile], list[Note]]:
    """The files to read, with folders in sorted order, and those in them that are passed over."""
    files: dict[object, TextFile] = {}
    passed_over: list[Note] = []
    for path in paths:
        if str(path) != "-" and not os.path.exists(path):
            raise InputError(f"{TextFile(path).name}: no such file or folder")
        found: list[str | os.PathLike[str]] = [path]
        if os.path.isdir(path):
            everything = list(_walk(Path(path)))
            found = [file for file in everything if not is_passed_over(Path(file.name))]
            others = sorted(set(everything).difference(found))
            passed_over += (Note("passed over", TextFile(other).name) for other in others)
            if not found and not may_be_empty:
                what = "only code and leftovers" if everything else "no files"
                raise InputError(f"{TextFile(path).name}: there are {what} in this folder")
        for file in found:
            files.setdefault(os.path.realpath(file), TextFile(file, encoding))
    return list(files.values()), passed_over


def _walk(folder: Path) -> Iterator[Path]:
    """A folder's files, without hidden ones and warehouses.

    A folder inside it that cannot be listed is given as a file, so that reading it gives its error.
    """
    failures: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=failures.append):
        folders[:] = sorted(
            name
            for name in folders
            # Maildir hides its folders, as in `.Sent/cur`.
            if not is_tools_folder(name) or os.path.isdir(Path(parent, name, "cur"))
        )
        for name in sorted(names):
            path = Path(parent, name)
            is_hidden = name.startswith(".") or path.suffix in _WAREHOUSE_SUFFIXES
            # A broken link gets its error; a pipe would hang.
            if not is_hidden and (os.path.isfile(path) or not os.path.exists(path)):
                yield path
    for failure in failures:
        if Path(failure.filename) == folder:
            raise InputError(f"{TextFile(folder).name}: {failure.strerror}")
        yield Path(failure.filename)


def interleaved_texts(paths: Paths) -> Iterator[str]:
    """A document from each file in turn, so that the start of the stream samples them all."""
    rounds = zip_longest(*(read_file(file) for file in find_files(paths)))
    return (record.text for records in rounds for record in records if isinstance(record, Document))
