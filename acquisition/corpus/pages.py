"""The prose of HTML."""

import codecs
import re
import warnings
from typing import Any

from acquisition.corpus.superscripts import superscript

_SITE_NAME = re.compile(r"\s+[-|–—·]\s+[^-|–—·]*$")
_FOOTNOTE = re.compile(r"\[(?:\d+|edit|citation needed)\]")
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?\s*([\w:.-]+)""", re.IGNORECASE)
_BLOCKS = "p div h1 h2 h3 h4 h5 h6 li dt dd blockquote section td th figcaption pre hr".split()
_NOTES = """
    //*[contains(@*[name() = 'epub:type'], 'noteref')
        or contains(@*[name() = 'epub:type'], 'pagebreak')
        or @role = 'doc-noteref' or @role = 'doc-pagebreak']
"""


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


def title_and_prose(html: str) -> tuple[str | None, str]:
    """The page's main text, without menus, comments and tables."""
    with warnings.catch_warnings(action="ignore"):  # about proxies, for downloads never made here
        import trafilatura

    is_fragment = "<body" not in html.lower()
    tree = trafilatura.load_html(f"<html><body>{html}</body></html>" if is_fragment else html)
    if tree is None:
        return None, ""
    _resolve_superscripts(tree)
    headings = [" ".join(heading.text_content().split()) for heading in tree.iter("h1")]
    title = " ".join((tree.findtext(".//title") or "").split())
    title = next((h for h in headings if h and h in title), None) or _SITE_NAME.sub("", title)
    for furniture in list(tree.iter("nav", "footer", "aside")):
        furniture.drop_tree()  # on a short page, the extractor would fall back to keeping these
    text = trafilatura.extract(tree, include_comments=False, include_tables=False) or ""
    lines = (" ".join(line.split()) for line in _FOOTNOTE.sub("", text).splitlines())
    title = title or next(iter(headings), "")
    return title or None, "\n\n".join(line for line in lines if line != title)


def chapter_prose(content: bytes) -> str:
    """All the text of a book's chapter, which has no menus to leave out."""
    from lxml import html

    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode(
        "utf-16" if is_wide else declared_encoding(content[:500]) or "utf-8-sig", "replace"
    )
    text = re.sub(r"<\?xml[^>]*>|<(?:title|script|style)\b[^<>]*/>", "", text)
    tree = html.document_fromstring(f"{' '.join(text.split())}<p></p>")
    for unseen in [*tree.iter("head", "script", "style", "nav", "aside"), *tree.xpath(_NOTES)]:
        unseen.drop_tree()
    _resolve_superscripts(tree)
    for block in tree.iter(*_BLOCKS):
        block.text, block.tail = f"\n\n{block.text or ''}", f"\n\n{block.tail or ''}"
    for line_break in tree.iter("br"):
        line_break.tail = f"\n{line_break.tail or ''}"
    return re.sub(r"\s*\n\s*\n\s*", "\n\n", tree.text_content()).strip()


def _resolve_superscripts(tree: Any) -> None:
    for raised in list(tree.iter("sup")):
        if (parent := raised.getparent()) is None:
            continue
        previous = raised.getprevious()
        before = parent.text if previous is None else previous.tail or previous.text_content()
        is_link = raised.find(".//a") is not None or parent.tag == "a"
        text = superscript("." if is_link else before or "", raised.text_content())
        raised.tail = text + (raised.tail or "")
        raised.drop_tree()
