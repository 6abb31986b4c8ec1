"""Tells a file's format, and reads it with the right reader."""

import re
from collections.abc import Iterable
from itertools import chain

from acquisition.corpus.document import Document, Records
from acquisition.corpus.json_lines import read_json_lines
from parser import TextFile

_JSON_OBJECT = re.compile(r'\s*\{\s*"[^"]*"\s*:')


def read_file(file: TextFile, text_column: str | None = None) -> Records:
    lines = file.lines()
    opening = []
    for line in lines:
        opening.append(line)
        if line.strip():
            break
    first = opening[-1] if opening else ""
    if file.suffix in (".jsonl", ".ndjson", ".json") or _JSON_OBJECT.match(first):
        yield from read_json_lines(file, chain(opening[-1:], lines), text_column)
    else:
        yield from _read_plain_text(chain(opening, lines))


def _read_plain_text(lines: Iterable[str]) -> Records:
    yield Document("\n".join(lines))
