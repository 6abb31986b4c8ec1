"""Tells a file's format, and reads it with the right reader.

The readers are imported as they are needed, since some of their libraries load slowly.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from acquisition.corpus.document import Document, Records
from acquisition.corpus.json_lines import read_json, read_json_lines
from parser import InputError, TextFile

_LARGEST_DOCUMENT = 200_000_000  # characters
_OPENING_CHARACTERS = 2000
_JSON_OBJECT = re.compile(r'\{\s*"[^"]*"\s*:')
_PROLOGUE = r"(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*"
_MEDIAWIKI = re.compile(rf"{_PROLOGUE}<(?:!DOCTYPE )?mediawiki\b", re.DOTALL)
_HTML = re.compile(rf"{_PROLOGUE}<(?:!doctype html|html|head|body)\b", re.IGNORECASE | re.DOTALL)


def read_file(file: TextFile, text_column: str | None = None) -> Records:
    with file.binary() as stream:
        if stream.peek(8).startswith(b"PAR1"):
            from acquisition.corpus.tables import read_parquet

            yield from read_parquet(file, stream, text_column)
        elif stream.peek(8).startswith(b"WARC/"):
            from acquisition.corpus.web import read_warc

            yield from read_warc(file, stream)
        else:
            yield from _read_text(file, file.lines(stream), text_column)


def _read_text(file: TextFile, lines: Iterator[str], text_column: str | None) -> Records:
    opening, lines = _looking_ahead(file, lines)
    if file.suffix in (".csv", ".tsv"):
        from acquisition.corpus.tables import read_delimited

        yield from read_delimited(file, lines, text_column)
    elif file.suffix == ".json" and opening.split("\n")[0].rstrip()[-1:] != "}":
        yield from read_json(file, _whole(file, lines), text_column)
    elif file.suffix in (".jsonl", ".ndjson", ".json") or _JSON_OBJECT.match(opening):
        yield from read_json_lines(file, lines, text_column)
    elif _MEDIAWIKI.match(opening) or opening.startswith("<doc id="):
        from acquisition.corpus.wikipedia import read_dump, read_extracted

        yield from (read_extracted if opening.startswith("<doc") else read_dump)(file, lines)
    elif file.suffix in (".html", ".htm", ".xhtml") or _HTML.match(opening):
        from acquisition.corpus.web import page_document

        yield page_document(_whole(file, lines))
    elif file.suffix in (".md", ".markdown"):
        from acquisition.corpus.markdown import markdown_document

        yield markdown_document(_whole(file, lines))
    elif file.suffix == ".xml" or opening.startswith("<?xml"):
        raise InputError(f"{file.name}: of XML, only MediaWiki dumps can be read")
    else:
        yield Document(_whole(file, lines))


def _looking_ahead(file: TextFile, lines: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The start of the text, and all the lines still; a failure waits until its line is reached."""
    seen: list[str] = []
    failure: Exception | None = None
    try:
        for line in lines:
            seen.append(line)
            if sum(len(line) + 1 for line in seen) > _OPENING_CHARACTERS:
                break
    except (EOFError, OSError) as error:
        failure = error

    def again() -> Iterator[str]:
        for file.line_number, line in enumerate(seen, 1):
            yield line
        if failure:
            raise failure

    return "\n".join(seen).lstrip()[:_OPENING_CHARACTERS], chain(again(), lines)


def _whole(file: TextFile, lines: Iterable[str]) -> str:
    kept, size = [], 0
    for line in lines:
        kept.append(line)
        if (size := size + len(line) + 1) > _LARGEST_DOCUMENT:
            raise file.error(
                f"a document may have {_LARGEST_DOCUMENT:,} characters; split this one"
            )
    return "\n".join(kept)
