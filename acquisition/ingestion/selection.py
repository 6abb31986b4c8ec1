"""Gives each document its identity, and picks those that the warehouse does not yet hold."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from acquisition.corpus.language import is_english
from acquisition.ingestion.report import IngestReport
from parser import InputError, TextFile
from warehouse import Passage

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_PIECE = 1_000_000  # characters


class Selection:
    """A document is known by its own id; failing that, a file by its path, a record by its text."""

    def __init__(
        self, stored: dict[str, str], report: IngestReport, text_column: str | None
    ) -> None:
        self._stored, self._report, self._text_column = stored, report, text_column
        self._digests = set(stored.values())
        self._seen: dict[str, str] = {}

    def new_documents(self, file: TextFile) -> Iterator[tuple[Passage, str]]:
        """Each as one passage, with its text."""
        source = file.name if file.is_stdin else TextFile(file.path.resolve()).name
        try:
            for record in read_file(file, self._text_column):
                if isinstance(record, InputError):
                    self._report.problems.append(str(record))
                elif selected := self._select(record, file, source):
                    del record  # its text may be a second copy
                    yield selected
        except InputError as error:
            self._report.problems.append(str(error))

    def _select(
        self, document: Document, file: TextFile, source: str
    ) -> tuple[Passage, str] | None:
        text, title = _storable(document.text), _storable(document.title or "") or None
        if not text or text.isspace():
            self._report.empty += 1
            return None
        if not is_english(text):
            self._report.not_english += 1
            return None
        digest = _digest(title, text)
        is_whole_file = document.line is None and file.path.is_file()
        identifier = _storable(document.id or "") or (source if is_whole_file else digest[:16])
        if self._seen.setdefault(identifier, digest) != digest:
            other = f"{identifier}#{digest[:8]}"
            place = f"{file.name}, line {document.line}" if document.line else file.name
            self._report.problems.append(
                f"{place}: another document has the id {identifier}; this one is kept as {other}"
            )
            identifier = other
        is_copy = not document.id and identifier not in self._stored and digest in self._digests
        if is_copy or self._stored.get(identifier) == digest:
            self._report.unchanged += 1
            return None
        replaces, self._stored[identifier] = identifier in self._stored, digest
        self._digests.add(digest)
        return Passage(identifier, title, source, digest, 0, True, replaces), text


def _digest(title: str | None, text: str) -> str:
    """In pieces, to spare a large document two more copies."""
    digest = hashlib.blake2b(f"{title or ''}\n".encode(), digest_size=16)
    for start in range(0, len(text), _PIECE):
        digest.update(text[start : start + _PIECE].encode())
    return digest.hexdigest()


def _storable(text: str) -> str:
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFC", _UNSTORABLE.sub("\ufffd", text))
    return text.replace("\r\n", "\n")
