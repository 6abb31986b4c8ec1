"""The files other than DOCX that a DOCX can have inserted in it: HTML, MHT, RTF and plain text."""

import email
import re

from acquisition.corpus.formatting.prose import Prose
from acquisition.corpus.hypertext.pages import decoded_page
from acquisition.corpus.hypertext.parsing import html_tree
from acquisition.corpus.hypertext.visible import VisibleText
from acquisition.corpus.rtf.reader import add_rich_text

_MIME = re.compile(r"^(?:MIME-Version:|Content-Type: *multipart/)", re.IGNORECASE | re.MULTILINE)


def add_inserted_text(prose: Prose, name: str, content: bytes) -> bool:
    """Whether it is of a kind that is read."""
    text = decoded_page(content)
    opening = text[:2000].lstrip()
    if opening.startswith("{\\rtf"):
        add_rich_text(prose, text)
    elif "\0" in opening or "pkg:package" in opening or "<w:" in opening:
        return False
    elif _MIME.search(opening) and not opening.startswith("<"):
        return _add_web_archive(prose, content)
    elif name.lower().endswith(("htm", "html")) or (opening[:1] == "<" and name[-4:] != ".txt"):
        VisibleText(prose).read(html_tree(text))
    else:
        for line in text.splitlines():
            prose.add(line)
            prose.end_paragraph()
    return True


def _add_web_archive(prose: Prose, content: bytes) -> bool:
    try:
        parts = list(email.message_from_bytes(content.lstrip(b"\xef\xbb\xbf\r\n ")).walk())
    except RecursionError:
        return False
    for part in parts:
        page = part.get_payload(decode=True) if part.get_content_type() == "text/html" else None
        if isinstance(page, bytes):
            charset = f"charset={part.get_content_charset('')}"
            VisibleText(prose).read(html_tree(decoded_page(page, charset)))
            return True
    return False
