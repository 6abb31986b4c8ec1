"""Tells mail from other text, and cuts an mbox into its messages."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, dropwhile, pairwise

from acquisition.corpus.document import LARGEST_DOCUMENT
from parser import TextFile

_SUFFIXES = ".eml", ".emlx", ".mbox", ".mbx"
_FIELD = re.compile(rb"([A-Za-z][\w.-]*):(.*)")
_SEPARATOR = re.compile(rb"From (?:\S*\s*|\S*(?: at \S+)? .*\d:\d\d.*\b\d{4}\b.*\s*)")
_ESCAPED_FROM = re.compile(rb"^>(?=From )", re.MULTILINE)
_DATE_AND_TIME = re.compile(rb"\d\d? \w{3} \d{2,4} \d\d?:\d\d")
_TYPED = frozenset(b"from to cc bcc date subject reply-to sender".split())
_OF_PROGRAMS = frozenset(
    b"""
    message-id mime-version content-type content-transfer-encoding in-reply-to return-path
    delivered-to dkim-signature x-mailer x-mozilla-status x-gm-thrid
    """.split()
)


def looks_like_mail(file: TextFile, start: bytes) -> bool:
    """Whether it starts with a message's headers, and not with a memo's, which a person types."""
    lines = start.removeprefix(codecs.BOM_UTF8).lstrip().split(b"\n")
    is_mbox = _is_separator(lines[0])
    fields: dict[bytes, bytes] = {}
    for line in lines[is_mbox or file.suffix == ".emlx" :]:
        if field := _FIELD.match(line):
            fields.setdefault(field[1].lower(), field[2])
        elif not (fields and line[:1] in (b" ", b"\t")):
            break
    if b"\r" in lines[0].rstrip() or not fields:
        return False
    is_addressed = any(b"@" in fields.get(name, b"") for name in (b"from", b"to", b"return-path"))
    is_relayed = re.match(rb"\s*(?:from|by) \S*[.:]\w", fields.get(b"received", b""))
    if file.suffix in _SUFFIXES or is_relayed or {b"message-id", b"delivered-to"} & fields.keys():
        return bool(is_relayed or (_TYPED | _OF_PROGRAMS) & fields.keys() or file.suffix == ".eml")
    if _OF_PROGRAMS & fields.keys():
        return is_addressed or is_mbox or bool({b"from", b"mime-version"} & fields.keys())
    if is_mbox or (
        is_addressed and file.path.parent.name in ("cur", "new") and file.suffix != ".txt"
    ):
        return bool(_TYPED & fields.keys())
    is_plain = all(name in _TYPED or name.startswith(b"x-") for name in fields)
    return is_addressed and is_plain and bool(_DATE_AND_TIME.search(fields.get(b"date", b"")))


def messages(file: TextFile, lines: Iterator[bytes]) -> Iterator[tuple[int | None, bytes | None]]:
    """Each message with its line in an mbox. One that is too large has no content."""
    first = next(lines, b"").removeprefix(codecs.BOM_UTF8)
    # Apple Mail puts the message's length before it, and its own notes after it.
    length = int(first) if re.fullmatch(rb"\d{1,12}\s*", first) else None
    numbered = enumerate(pairwise(chain([b"" if length else first], lines, [b""])), 1)
    start, content, is_first = None, bytearray(), True
    for number, (line, following) in dropwhile(lambda pair: not pair[1][0].strip(), numbered):
        # Not every program escapes a line of the body that starts with "From".
        if (start or is_first) and _is_separator(line) and _FIELD.match(following):
            if start:
                yield start, _unescaped(content)
            start, content = number, bytearray()
        elif len(content) <= LARGEST_DOCUMENT:
            content += line
        file.line_number, is_first = number, False
    yield start, _unescaped(content[:length] if length else content)


def _is_separator(line: bytes) -> bool:
    return len(line) < 300 and bool(_SEPARATOR.fullmatch(line))


def _unescaped(content: bytearray) -> bytes | None:
    return _ESCAPED_FROM.sub(b"", bytes(content)) if len(content) <= LARGEST_DOCUMENT else None
