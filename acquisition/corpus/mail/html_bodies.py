"""A message's HTML as the plain text that a mail program would have sent for it.

All of it is the message, so there is no main text to look for, as there is in a web page.
"""

import re
from collections import Counter
from html.parser import HTMLParser
from typing import NamedTuple

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.superscripts import superscript

_BLOCKS = frozenset(
    """
    p div h1 h2 h3 h4 h5 h6 li dt dd ul ol blockquote pre hr table tr td th caption section article
    header footer address center figcaption
    """.split()
)
_EMPTY = frozenset("br hr img meta link input area base col wbr".split())
_HIDDEN = re.compile(r"display:none|visibility:hidden|mso-hide:all")
_DEEPEST_QUOTE = 20


class _Element(NamedTuple):
    tag: str = ""
    is_unseen: bool = False
    is_raised: bool = False
    keeps_lines: bool = False
    quote_depth: int = 0


def html_body(html: str) -> Document:
    reader = _Reader()
    # The parser raises on marked sections that it does not know, and Outlook writes such.
    reader.feed(re.sub(r"(?s)<!--.*?(?:-->|\Z)|<!\[[^>]*>?", "", html))
    reader.close()
    lines = (("> " * depth + " ".join("".join(line).split())) for depth, line in reader.lines)
    return Document("\n".join(lines), left_out=reader.left_out)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[int, list[str]]] = [(0, [])]
        self.left_out = Counter[str]()
        self._open = [_Element()]
        self._open_tags = Counter[str]()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("p", "li", "td", "tr") and self._open[-1].tag == tag:
            self.handle_endtag(tag)
        outer, attributes = self._open[-1], dict(attrs)
        style = "".join((attributes.get("style") or "").lower().split())
        is_struck = tag in ("s", "del", "strike") or "line-through" in style
        is_hidden = tag in ("title", "style", "script", "xml") or "hidden" in attributes
        if is_struck and not outer.is_unseen:
            self.left_out["struck passage"] += 1
        # Gmail indents with a blockquote that has no border.
        is_indent = "border:none" in style and "border-left" not in style
        is_quote = tag == "blockquote" and (attributes.get("type") == "cite" or not is_indent)
        if tag not in _EMPTY:
            element = _Element(
                tag,
                outer.is_unseen or is_struck or is_hidden or bool(_HIDDEN.search(style)),
                outer.is_raised or tag == "sup",
                outer.keeps_lines or tag == "pre" or "white-space:pre" in style,
                min(outer.quote_depth + is_quote, _DEEPEST_QUOTE),
            )
            self._open.append(element)
            self._open_tags[tag] += 1
        if tag == "br" and not outer.is_unseen:
            self._new_line()
        self._end_block(tag)

    def handle_endtag(self, tag: str) -> None:
        while self._open_tags[tag]:
            closed = self._open.pop().tag
            self._open_tags[closed] -= 1
            self._end_block(closed)
            if closed == tag:
                break

    def handle_data(self, data: str) -> None:
        element = self._open[-1]
        if element.is_unseen:
            return
        if element.is_raised:
            data = superscript("".join(self.lines[-1][1][-3:]), data)
        first, *others = data.split("\n") if element.keeps_lines else [data]
        self.lines[-1][1].append(first)
        for line in others:
            self._new_line()
            self.lines[-1][1].append(line)

    def _end_block(self, tag: str) -> None:
        if tag not in _BLOCKS or self._open[-1].is_unseen:
            return
        # A forwarded message's headers may be a table, with each name in a cell before its value.
        if tag in ("td", "th") and "".join(self.lines[-1][1][-5:]).rstrip().endswith(":"):
            self.lines[-1][1].append(" ")
        else:
            self._new_line()
            self._new_line()

    def _new_line(self) -> None:
        self.lines.append((self._open[-1].quote_depth, []))
