"""E-mail: a document for each message of an .eml, an mbox or a Maildir, and each attachment."""

import hashlib
import io
import mimetypes
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from email.message import Message
from email.utils import parsedate
from pathlib import PurePosixPath

from acquisition.corpus.archives import ReadMember, read_inside
from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.mail.mailboxes import messages
from acquisition.corpus.mail.mime import (
    body_and_attachments,
    is_damaged,
    parsed,
    plain_header,
    text_of,
)
from acquisition.corpus.mail.replies import without_quotes
from acquisition.corpus.mail.wrapping import rejoined
from parser import InputError, TextFile

_NOT_PROSE = re.compile(
    r"(?:image|audio|video|font)/.*|.*/(?:x-)?(?:\w+-signature|pgp-keys|vcard|calendar|ics)"
    r"|.*/(?:delivery-status|disposition-notification|rfc822-headers|external-body|applefile)"
)
_ENCRYPTED = re.compile(r"multipart/encrypted|application/(?:x-)?pkcs7-mime")
_TYPES = mimetypes.MimeTypes()  # Python's own table, so that ids are the same on every machine


def read_mail(file: TextFile, lines: Iterator[bytes], read_member: ReadMember) -> Records:
    for line, content in messages(file, lines):
        place = file.name + (f", line {line}" if line else "")
        if content is None:
            yield InputError(f"{place}: the message is too large to read")
            continue
        try:
            message = parsed(content)
            identifier = _message_id(message)
            stem = identifier or hashlib.blake2b(content.strip(), digest_size=8).hexdigest()
            known_as = Document("", identifier, line=line)
            yield from _read_message(file, message, known_as, stem, read_member)
        except RecursionError:
            yield InputError(f"{place}: the message's parts are nested too deeply")


def _read_message(
    file: TextFile, message: Message, known_as: Document, stem: str, read_member: ReadMember
) -> Records:
    """The message, and then its attachments, whose ids start with `stem`."""
    place = file.name + (f", line {known_as.line}" if known_as.line else "")
    if _ENCRYPTED.fullmatch(message.get_content_type()):
        yield Note("warning", f"{place}: the message is encrypted or sealed, and is left out")
        return
    subject = plain_header(message.get("Subject", ""))
    try:
        body, attachments = body_and_attachments(file, message)
    except InputError:
        yield InputError(f"{place}: the message's text is binary data")
        return
    text, quotes = without_quotes(body.text, subject)
    yield replace(
        known_as,
        text=rejoined(text),
        title=subject or None,
        date=_date(message),
        left_out=Counter(body.left_out) + Counter({"quoted passage": quotes}),
    )
    names = Counter[str]()
    for part in attachments:
        name = _unique(_name(part), names)
        yield from _read_attachment(file, part, name, f"{stem}/{name}", read_member)
    if is_damaged(message):
        yield Note("warning", f"{place}: the message is damaged or cut short; text may be missing")


def _read_attachment(
    file: TextFile, part: Message, name: str, stem: str, read_member: ReadMember
) -> Records:
    kinds = part.get_content_type(), _TYPES.guess_type(name)[0] or ""
    if any(map(_NOT_PROSE.fullmatch, kinds)):
        yield Note("passed over", f"{file.name}/{name}")
        return
    if part.is_multipart():
        attached, inner = part.get_payload(0), file.member(name, io.BytesIO())
        assert isinstance(attached, Message)
        for record in _read_message(inner, attached, Document("", stem), stem, read_member):
            if isinstance(record, Document):
                record = replace(record, member="/".join(filter(None, (name, record.member))))
            yield record
        return
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)

    def read(member: TextFile) -> Records:
        if part.get_content_maintype() == "text" and part.get_content_charset():
            member = file.member(name, io.BytesIO(text_of(member, part).encode()))
            member.encoding = "utf-8"
        return read_member(member)

    identifiers = Counter[str]()
    for record in read_inside(file, name, io.BytesIO(content), read):
        if isinstance(record, InputError):
            yield Note("warning", str(record))
            if not identifiers:
                yield Note("passed over", f"{file.name}/{name}")
        elif isinstance(record, Document):
            path, row = (record.member or "").removeprefix(name), record.id or record.line
            identifier = stem + path + (f"#{row}" if row else "")
            yield replace(record, id=_unique(identifier, identifiers))
        else:
            yield record


def _message_id(message: Message) -> str | None:
    field = message.get("Message-ID", "")
    bracketed = re.search(r"<([^<>]*)>", field)
    return "".join((bracketed[1] if bracketed else field).split()) or None


def _date(message: Message) -> str | None:
    """The day where the sender was."""
    field = message.get("Date", "")
    parts = parsedate(field)
    return "{:04}-{:02}-{:02}".format(*parts) if parts else field or None


def _name(part: Message) -> str:
    path = plain_header(part.get_filename() or "").replace("\\", "/")
    name = PurePosixPath(path).name.lstrip(".") or "attachment"
    return name if "." in name else name + (_TYPES.guess_extension(part.get_content_type()) or "")


def _unique(name: str, seen: Counter[str]) -> str:
    """The name, numbered if it has been seen. The number goes before a suffix, which is needed."""
    seen[name] += 1
    if seen[name] == 1:
        return name
    return _unique(re.sub(r"(?=(?:\.\w+)?$)", f" ({seen[name]})", name, count=1), seen)
