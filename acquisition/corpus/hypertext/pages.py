"""The prose of HTML."""

import codecs
import re

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.prose import Prose
from acquisition.corpus.hypertext.main_text import main_paragraphs
from acquisition.corpus.hypertext.metadata import date_of, title_of
from acquisition.corpus.hypertext.parsing import html_tree
from acquisition.corpus.hypertext.roles import is_data_table
from acquisition.corpus.hypertext.visible import VisibleText

_FOOTNOTE = re.compile(r" ?\[(?:\d{1,3}|edit|citation needed)\]")
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?\s*([\w:.-]+)""", re.IGNORECASE)


def declared_encoding(declaration: bytes) -> str | None:
    """Of a Content-Type header or the top of a page, unless that is Unicode or unknown."""
    found = _CHARSET.search(declaration)
    try:
        name = codecs.lookup(found[1].decode()).name if found else "utf"
        b"a".decode(name)
    except (LookupError, ValueError):
        return None
    # As browsers do, since pages that claim these are nearly always in Windows-1252.
    return None if name.startswith("utf") else "cp1252" if name in ("iso8859-1", "ascii") else name


def decoded_page(content: bytes, content_type: str = "") -> str:
    """The text of a part of a book or a document."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        declared = declared_encoding(content_type.encode()) or declared_encoding(content[:2000])
    text = content.decode(declared or "utf-8-sig", "replace")
    is_legacy = not declared and text.replace("\ufffd", "").isascii()
    return content.decode("cp1252", "replace") if is_legacy else text


def page_document(html: str) -> Document:
    """The page's main text, without menus, comments and tables of data."""
    root, prose = html_tree(html), Prose()
    reader = VisibleText(prose, is_web_page=True, leaves_table=is_data_table)
    reader.read(root)
    shown = prose.paragraphs()
    title = title_of(root, [p.text for p in shown if p.source.tag == "h1"])
    date = date_of(root)
    body = [p for p in shown if p.text != title] or shown
    kept = main_paragraphs(root, body, reader.unread)
    if outside := len(body) - len(kept):
        prose.left_out["outlying paragraph"] = outside
    texts = (_FOOTNOTE.sub("", paragraph.text).strip() for paragraph in kept)
    text = "\n\n".join(filter(None, texts))
    return Document(text, title=title, date=date, left_out=prose.left_out)
