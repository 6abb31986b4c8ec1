"""A message's text and attachments, out of their MIME parts and encodings."""

import io
import re
from collections import Counter
from contextlib import suppress
from email import errors, message_from_bytes, policy
from email.message import Message

from acquisition.corpus.document import Document
from acquisition.corpus.hypertext.pages import declared_encoding
from acquisition.corpus.mail.html_bodies import html_body
from acquisition.corpus.plain.reader import without_terminal_codes
from parser import TextFile

_LOSSES = (
    errors.CloseBoundaryNotFoundDefect,
    errors.StartBoundaryNotFoundDefect,
    errors.NoBoundaryInMultipartDefect,
    errors.InvalidBase64LengthDefect,
)


class _Lenient(policy.Compat32):
    """Headers as plain strings, since the newer policies raise on some malformed ones."""

    def header_fetch_parse(self, name: str, value: str) -> str:
        raw = value.encode("utf-8", "surrogateescape")
        return re.sub(r"[\r\n]", "", raw.decode("utf-8", "windows-1252-fallback")).strip()


def parsed(content: bytes) -> Message:
    return message_from_bytes(content, policy=_Lenient())


def is_damaged(message: Message) -> bool:
    """Some damage is found only by decoding, so this is asked last."""
    return any(isinstance(defect, _LOSSES) for part in message.walk() for defect in part.defects)


def plain_header(value: str) -> str:
    """A header without its encoded words."""
    if "=?" in value:
        value = re.sub(r"(?i)=\?(?:iso-8859-1|us-ascii)\?", "=?cp1252?", value)
        with suppress(ValueError):
            value = str(policy.default.header_factory("subject", value))
    return " ".join(value.split())


def body_and_attachments(file: TextFile, part: Message) -> tuple[Document, list[Message]]:
    """The body has its quotations marked by ">", whatever it was written in."""
    kind = part.get_content_type()
    if part.is_multipart() and kind.startswith("multipart/"):
        children = [child for child in part.get_payload() if isinstance(child, Message)]
        found = [body_and_attachments(file, child) for child in children]
        bodies = [body for body, _ in found if body.text.strip()]
        attachments = [attachment for _, attached in found for attachment in attached]
        if kind == "multipart/alternative":
            return _shown(bodies), attachments
        left_out = sum((Counter(body.left_out) for body in bodies), Counter[str]())
        return Document("\n\n".join(body.text for body in bodies), left_out=left_out), attachments
    is_text = kind in ("text/plain", "text/html") or kind.startswith("multipart/")
    if not is_text or part.get_content_disposition() == "attachment" or part.get_filename():
        return Document(""), [part]
    text = text_of(file, part)
    if kind == "text/html":
        return html_body(text), []
    if str(part.get_param("format")).lower() == "flowed":
        text = _unflowed(text, deletes_space=str(part.get_param("delsp")).lower() == "yes")
    return Document(text), []


def text_of(file: TextFile, part: Message) -> str:
    """The part in its declared charset, unless it is plainly UTF-8. Without one, it is guessed."""
    is_quoted = part.get("Content-Transfer-Encoding", "").lower() == "quoted-printable"
    if is_quoted and (encoded := str(part.get_payload())).isascii():
        part.set_payload(re.sub(r"=[ \t]+(?=\r?\n)", "=", encoded))  # servers may pad lines
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)
    charset = part.get_content_charset("us-ascii")
    declared = None if charset == "us-ascii" else declared_encoding(f"charset={charset}".encode())
    if not declared and part.get_content_subtype() == "html":
        declared = declared_encoding(content[:2000])
    if content.isascii() and b"\0" not in content:
        text = content.decode("utf-7" if charset == "utf-7" else declared or "ascii", "replace")
    else:
        text = _decoded(file, content, declared)
    return without_terminal_codes(re.sub(r"\r\n?", "\n", text))


def _decoded(file: TextFile, content: bytes, declared: str | None) -> str:
    if b"\0" not in content:
        with suppress(UnicodeError):
            return content.decode("utf-8-sig")
    if declared:
        return content.decode(declared, "replace")
    unlabelled = file.member("text", io.BytesIO(content))
    text = "\n".join(unlabelled.lines())
    file.guessed_encoding = unlabelled.guessed_encoding or file.guessed_encoding
    return text


def _shown(alternatives: list[Document]) -> Document:
    """The last, as a mail program shows it, unless that is a stub beside another."""
    sizes = [len(re.findall(r"(?<!\S)[^\s>]", body.text)) for body in alternatives]
    full = [body for body, size in zip(alternatives, sizes, strict=True) if 2 * size > max(sizes)]
    return full[-1] if full else Document("")


def _unflowed(text: str, *, deletes_space: bool) -> str:
    """RFC 3676: a line that ends in a space runs on, into one that is quoted as deeply."""
    pieces, open_depth = [], None
    for line in text.split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        words = line[depth:].removeprefix(" ")
        if depth != open_depth:
            pieces.append("\n" + "> " * depth)
        is_open = words.endswith(" ") and words != "-- "
        pieces.append(words[:-1] if is_open and deletes_space else words)
        open_depth = depth if is_open else None
    return "".join(pieces)
