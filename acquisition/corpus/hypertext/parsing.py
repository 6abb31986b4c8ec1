"""Makes a tree of HTML or XHTML, without the losses that libxml2 suffers in silence."""

import re
from html import escape
from typing import Any

from lxml import etree, html

_CONTROLS = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MISREAD = re.compile(
    r"""<(?:title|script|style|textarea|iframe)\b[^<>]*/> | <\?xml[^<>]*> | </(?:body|html)\s*>
    | (?P<raw><(?P<tag>script|style)\b.*?(?:</(?P=tag)|\Z) | <!--.*?(?:-->|\Z))
    | <!\[CDATA\[(?P<data>.*?)(?:\]\]>|\Z)""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_NAME = re.compile(r"[A-Za-z][\w:.-]*", re.ASCII)


def html_tree(source: str) -> Any:
    source = _MISREAD.sub(_mended, _CONTROLS.sub(" ", source))
    content = f"{source}<p></p>".encode()  # so that even an empty page has a body
    options = {"encoding": "utf-8", "huge_tree": True, "remove_comments": True, "remove_pis": True}
    reader = html.HTMLParser(**options)
    root = etree.fromstring(content, reader)
    if root is None or reader.error_log.filter_from_fatals():
        return etree.fromstring(content, html.HTMLParser(target=_DeepTree(), **options))
    return root


def _mended(found: re.Match[str]) -> str:
    return found["raw"] or escape(found["data"] or "")


class _DeepTree:
    """Builds a tree from the parser's events, which go on past the depth where its trees stop."""

    def __init__(self) -> None:
        self._builder = etree.TreeBuilder(parser=html.HTMLParser())
        self._open: list[str] = []
        self.start("html", {})

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append(tag if _NAME.fullmatch(tag) else "span")
        valid = {k: _CONTROLS.sub(" ", v) for k, v in attributes.items() if _NAME.fullmatch(k)}
        self._builder.start(self._open[-1], valid)

    def end(self, tag: str) -> None:
        if len(self._open) > 1:
            self._builder.end(self._open.pop())

    def data(self, text: str) -> None:
        self._builder.data(_CONTROLS.sub(" ", text))

    def close(self) -> Any:
        while self._open:
            self._builder.end(self._open.pop())
        return self._builder.close()
