"""EPUB."""

import re
from functools import cache
from typing import Any

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.prose import Prose
from acquisition.corpus.formatting.trees import attribute
from acquisition.corpus.hypertext.pages import decoded_page
from acquisition.corpus.hypertext.parsing import html_tree
from acquisition.corpus.hypertext.styles import Sheet, is_for_screens
from acquisition.corpus.hypertext.visible import VisibleText
from acquisition.corpus.office.package import Package
from parser import InputError

_IMPORT = re.compile(r"""@import\s+(?:url\()?["']?([^"'()\s;]+)""")


def book_document(package: Package) -> Document:
    """The chapters, in the order of the spine."""
    path = attribute(package.xml("META-INF/container.xml").find(".//{*}rootfile"), "full-path")
    book, prose = package.xml(path or "a package file"), Prose()
    items = {item.get("id"): item for item in book.iter("{*}item")}

    @cache
    def sheet(name: str) -> Sheet:
        """A style sheet, after those that it imports."""
        source = _text_if_any(package, name)
        imported = (package.resolved(name, found) for found in _IMPORT.findall(source))
        return Sheet("\n".join([*(_text_if_any(package, part) for part in imported), source]))

    for reference in book.iter("{*}itemref"):
        item = items.get(reference.get("idref"))
        name = "" if item is None else package.resolved(path, item.get("href", ""))
        if item is None or name not in package:
            package.warn(f"the chapter {name or reference.get('idref')} is missing")
        elif "nav" in item.get("properties", "").split():
            prose.leave_out("contents page")
        elif not re.search("html|xml", item.get("media-type", "html")):
            prose.leave_out("picture")
        else:
            content = package.part(name)
            if not content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<") and content:
                raise InputError(f"{package.file.name}: its chapters are encrypted (DRM)")
            root = html_tree(decoded_page(content))
            linked = dict.fromkeys(package.resolved(name, href) for href in _style_links(root))
            VisibleText(prose).read(root, [sheet(part) for part in linked])
    text = prose.text()
    if package.warnings and not text:
        raise InputError(f"{package.file.name}: damaged, as {next(iter(package.warnings))}")
    title = (book.findtext(".//{*}title") or "").strip() or None
    return Document(text, title=title, date=_publication_date(book), left_out=prose.left_out)


def _text_if_any(package: Package, name: str) -> str:
    return decoded_page(package.part(name)) if name in package else ""


def _style_links(root: Any) -> list[str]:
    return [
        link.get("href", "")
        for link in root.iter("link")
        if link.get("rel", "").lower() == "stylesheet" and is_for_screens(link.get("media", ""))
    ]


def _publication_date(book: Any) -> str | None:
    dates = {attribute(date, "event"): (date.text or "").strip() for date in book.iter("{*}date")}
    stated = (dates.get(event, "") for event in ("original-publication", "publication", ""))
    # Calibre writes the year 101 for a date that it does not know.
    return next((date for date in stated if re.match(r"[12]\d{3}", date)), None)
