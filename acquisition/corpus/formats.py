"""Tells a file's format, and reads it with the right reader.

The readers are imported as they are needed, since some of their libraries load slowly.
"""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from acquisition.corpus.document import LARGEST_DOCUMENT, Document, Note, Records, too_large
from acquisition.corpus.json_lines import read_json, read_json_lines
from acquisition.corpus.mail.mailboxes import looks_like_mail
from acquisition.corpus.plain.reader import plain_document, without_terminal_codes
from acquisition.corpus.plain.subtitles import looks_like_subtitles, subtitles_document
from acquisition.corpus.unread import refuse_if_unread
from parser import InputError, TextFile

_OPENING_CHARACTERS, _HEADER_BYTES = 2000, 30_000
_JSON_OBJECT = re.compile(r'\{\s*"[^"]*"\s*:')
_JSON_LIST = re.compile(r'\[\s*\{\s*"[^"]*"\s*:')
_PROLOGUE = r"(?><\?[^>]*>\s*|<!--.*?-->\s*)*"
_MEDIAWIKI = re.compile(rf"{_PROLOGUE}<(?:!DOCTYPE )?mediawiki\b", re.DOTALL)
_HTML = re.compile(rf"{_PROLOGUE}<(?:!doctype html|html|head|body)\b", re.IGNORECASE | re.DOTALL)
_ARTICLE = re.compile(
    rf"{_PROLOGUE}<(?:(?:!DOCTYPE\s+|tei:)?(?:TEI|teiCorpus|pmc-articleset)\b|!DOCTYPE\s+article\b"
    r"|(?:[\w-]+[^<>]*>\s*<)?article\b[^<>]*(?:dtd-version=|>\s*<(?:front|processing-meta)\b))",
    re.DOTALL,
)


def read_file(file: TextFile, text_column: str | None = None) -> Iterator[Document | InputError]:
    """Each document as prose."""
    for record in read_records(file, text_column):
        if not isinstance(record, Note):
            yield record.as_prose() if isinstance(record, Document) else record


def read_records(file: TextFile, text_column: str | None, depth: int = 0) -> Records:
    """The file's documents, notes and errors.

    Documents may still be in their markup. `depth` counts the archives around the file.
    """
    with file.binary() as stream:
        start = stream.peek(512)[:512]
        refuse_if_unread(file, start)
        is_zip = start.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        is_tar = b"\0" in start and (start[257:262] == b"ustar" or file.suffix == ".tar")
        if start.startswith(b"PAR1"):
            from acquisition.corpus.tabular.reader import read_parquet

            yield from read_parquet(file, stream, text_column)
        elif start.startswith(b"WARC/"):
            from acquisition.corpus.hypertext.web import read_warc

            yield from read_warc(file, stream)
        elif start.lstrip().startswith(b"%PDF-") or (file.suffix == ".pdf" and b"%PDF-" in start):
            from acquisition.corpus.pdf import read_pdf

            yield from read_pdf(file, stream)
        elif is_zip or is_tar:
            from acquisition.corpus.archives import read_tar, read_zip

            read_member = partial(read_records, text_column=text_column, depth=depth + 1)
            if is_zip:
                yield from read_zip(file, stream, read_member, text_column, depth)
            else:
                yield from read_tar(file, stream, read_member, depth)
        elif looks_like_mail(file, stream.peek(_HEADER_BYTES)[:_HEADER_BYTES]):
            lines = iter(partial(stream.readline, LARGEST_DOCUMENT), b"")
            yield from _read_mail(file, lines, text_column, depth)
        else:
            for record in _read_text(
                file, _with_declared_encoding(file, stream), text_column, depth
            ):
                if isinstance(record, Document) and "\x1b" in record.text and not record.pages:
                    record = replace(record, text=without_terminal_codes(record.text))
                yield record
    if file.guessed_encoding:
        yield Note("guessed encoding", file.guessed_encoding)


def _with_declared_encoding(file: TextFile, stream: io.BufferedReader) -> Iterator[str]:
    start = stream.peek(_OPENING_CHARACTERS)[:_OPENING_CHARACTERS]
    if not file.encoding and start.lstrip().startswith(b"<"):
        from acquisition.corpus.hypertext.pages import declared_encoding

        file.legacy_encoding = declared_encoding(start)
    return file.lines(stream)


def _read_mail(
    file: TextFile, lines: Iterator[bytes], text_column: str | None, depth: int
) -> Records:
    from acquisition.corpus.mail.reader import read_mail

    return read_mail(file, lines, partial(read_records, text_column=text_column, depth=depth))


def _read_text(
    file: TextFile, lines: Iterator[str], text_column: str | None, depth: int
) -> Records:
    opening, lines = _looking_ahead(file, lines)
    is_json = file.suffix in (".jsonl", ".ndjson", ".json") or _JSON_OBJECT.match(opening)
    first_line = opening.split("\n")[0].rstrip()
    if file.suffix in (".csv", ".tsv"):
        from acquisition.corpus.tabular.reader import read_delimited

        yield from read_delimited(file, lines, text_column)
    elif (
        _JSON_LIST.match(opening)
        or (is_json and (first_line == "{" or opening[:1] == "["))
        or (file.suffix == ".json" and first_line[-1:] != "}" and len(first_line) < len(opening))
    ):
        yield from read_json(file, _whole(file, lines), text_column)
    elif is_json:
        yield from read_json_lines(file, lines, text_column)
    elif _MEDIAWIKI.match(opening) or opening.startswith("<doc id="):
        from acquisition.corpus.wikipedia.reader import read_dump, read_extracted

        yield from (read_extracted if opening.startswith("<doc") else read_dump)(file, lines)
    elif file.suffix in (".html", ".htm", ".xhtml") or _HTML.match(opening):
        yield Document(_whole(file, lines), markup="html")
    elif opening.startswith("{\\rtf"):
        from acquisition.corpus.rtf.reader import rtf_document

        yield rtf_document(file, _whole(file, lines))
    elif looks_like_mail(file, opening.encode()):  # saved again as UTF-16, or with other line ends
        yield from _read_mail(file, (f"{line}\n".encode() for line in lines), text_column, depth)
    elif looks_like_subtitles(opening):
        yield subtitles_document(without_terminal_codes(_whole(file, lines)))
    elif file.suffix in (".md", ".markdown"):
        from acquisition.corpus.hypertext.markdown import markdown_document

        yield markdown_document(_whole(file, lines))
    elif file.suffix in (".xml", ".nxml") or opening.startswith("<?xml") or _ARTICLE.match(opening):
        from acquisition.corpus.articles.reader import read_articles

        yield from read_articles(file, lines)
    else:
        yield plain_document(_whole(file, lines))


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
        if (size := size + len(line) + 1) > LARGEST_DOCUMENT:
            raise too_large(file.name)
    return "\n".join(kept)
