"""Makes a record ready to store: as prose, in one Unicode form, and with its digest."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from acquisition.corpus.document import Document, Note, Record
from acquisition.corpus.language import is_english
from acquisition.corpus.plain.gutenberg import without_gutenberg_licence
from acquisition.english.dates import iso_date
from parser import InputError, TextFile

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_PIECE = 1_000_000  # characters


class Origin(NamedTuple):
    """A file's `name` for messages, and its `source` for the warehouse."""

    name: str
    source: str
    is_file: bool

    @classmethod
    def of(cls, file: TextFile) -> "Origin":
        return cls(file.name, source_of(file.path), file.is_regular)


RECORDS = Origin("the records", "records", False)  # those that a program gives


def source_of(path: str | os.PathLike[str]) -> str:
    return TextFile(path if str(path) == "-" else os.path.realpath(path)).name


class Prepared(NamedTuple):
    """A document that is ready to store.

    It is known by its own id; failing that, a file by its path and a record by its text.
    """

    id: str
    has_own_id: bool
    title: str | None
    text: str
    digest: str
    source: str
    place: str  # for messages
    date: str | None
    pages: tuple[tuple[int, int], ...]
    left_out: Mapping[str, int]


def prepared(record: Record, origin: Origin) -> Prepared | Note | InputError:
    if not isinstance(record, Document):
        return record
    inside = f"/{_storable(record.member)}" if record.member else ""
    place = origin.name + inside + (f", line {record.line}" if record.line else "")
    try:
        document = record.as_prose()
    except RecursionError:
        return InputError(f"{place}: its markup is nested too deeply")
    if document.line is None and origin.is_file:
        document = without_gutenberg_licence(document)
    if document.pages:
        document = _with_storable_pages(document)
    text, title = _storable(document.text), _storable(document.title or "") or None
    if not text or text.isspace():
        unread = " and ".join(f"{kind}s" for kind, count in document.left_out.items() if count)
        return Note("empty", f"{place}, but for its {unread}" if unread else place)
    if not is_english(text):
        return Note("not English", place)
    digest, source = _digest(title, text), origin.source + inside
    is_whole_file = document.line is None and origin.is_file
    identifier = _storable(document.id or "") or (source if is_whole_file else digest[:16])
    about = document.date and iso_date(document.date), document.pages, document.left_out
    return Prepared(identifier, bool(document.id), title, text, digest, source, place, *about)


def _with_storable_pages(document: Document) -> Document:
    """Normalising moves offsets, so it is done to each page's stretch in turn."""
    ends = [*(start for start, _ in document.pages[1:]), len(document.text)]
    normalised = Document.of_pages(
        (page, _storable(document.text[start:end]))
        for (start, page), end in zip(document.pages, ends, strict=True)
    )
    return replace(document, text=normalised.text, pages=normalised.pages)


def _digest(title: str | None, text: str) -> str:
    """A hash of the content, made in pieces to spare a large document two more copies."""
    digest = hashlib.blake2b(f"{title or ''}\n".encode(), digest_size=16)
    for start in range(0, len(text), _PIECE):
        digest.update(text[start : start + _PIECE].encode())
    return digest.hexdigest()


def _storable(text: str) -> str:
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFC", _UNSTORABLE.sub("\ufffd", text))
    return text.replace("\r\n", "\n")
