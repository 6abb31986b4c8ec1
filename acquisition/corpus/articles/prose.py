"""Writes an article's elements as paragraphs. JATS and TEI each say what their elements are."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element

from acquisition.corpus.articles.citations import CLOSE, OPEN, without_citations
from acquisition.corpus.document import Document
from acquisition.corpus.formatting.superscripts import superscript

# XML cannot have these characters, so they can stand for its structure.
BREAK, LINE, JOIN, PAGE = "\x03", "\x04", "\x05", "\x06"
_SYMBOL = re.compile(r"[^A-Za-z=\\]{1,12}|[A-Za-z]")
_FLAT = frozenset("inline-formula formula alternatives math mrow mi mn mo mtext italic hi".split())


class Prose:
    """A subclass's `write` deals with its format's elements, and leaves others to `children`."""

    def __init__(self) -> None:
        self.left_out = Counter[str]()
        self.pieces: list[str] = []

    def write(self, element: Element) -> None:
        raise NotImplementedError

    def children(self, element: Element, before: str = "", after: str = "") -> None:
        self.pieces += before, element.text or ""
        for child in element:
            self.write(child)
            self.pieces.append(child.tail or "")
        self.pieces.append(after)

    def content(self, element: Element) -> str:
        """What `children` would write."""
        start = len(self.pieces)
        self.children(element)
        text = "".join(self.pieces[start:])
        del self.pieces[start:]
        return text

    def omit(self, kind: str, gap: str = " ") -> None:
        self.left_out[kind] += 1
        self.pieces.append(gap)

    def citation(self, element: Element) -> None:
        self.pieces += OPEN, "".join(element.itertext()), CLOSE

    def raised(self, element: Element) -> None:
        before, text = "".join(self.pieces[-8:]), self.content(element)
        written = text if OPEN in text else superscript(before, text)
        self.left_out["note mark"] += bool(text.strip()) and not written.strip()
        self.pieces.append(written)

    def inline_formula(self, element: Element) -> None:
        """A lone symbol or number is kept, since "5 µg" without it is another amount."""
        math = next(element.iter("math"), element)
        text = "".join("".join(math.itertext()).split())
        if all(part.tag in _FLAT for part in math.iter()) and _SYMBOL.fullmatch(text):
            self.pieces.append(text)
        else:
            self.omit("formula")

    def title(self, element: Element | None) -> str | None:
        text = "" if element is None else self.content(element)
        return " ".join(" ".join(self._paragraphs(text)).split()) or None

    def document(self, parts: Iterable[Element], **fields: Any) -> Document:
        for part in parts:
            self.write(part)
            self.pieces.append(BREAK)
        text = "\n\n".join(self._paragraphs("".join(self.pieces)))
        if PAGE not in text:
            return Document(text, left_out=+self.left_out, **fields)
        return Document.of_pages(_pages(text), left_out=+self.left_out, **fields)

    def _paragraphs(self, text: str) -> Iterable[str]:
        for block in text.split(BREAK):
            block, citations = without_citations(" ".join(block.split()))
            self.left_out["citation mark"] += citations
            block = re.sub(rf" ?{JOIN} ?", "", block)
            if block := re.sub(rf" ?{LINE}[ {LINE}]*", "\n", block).strip():
                yield block


def _pages(text: str) -> list[tuple[int, str]]:
    """The stretches between page marks, with one gap where a mark had one on each side."""
    first, *rest = text.split(PAGE)
    numbers = [max(1, int(rest[0]) - 1), *map(int, rest[::2])]
    stretches: list[tuple[int, str]] = []
    gap = ""
    for number, stretch in zip(numbers, [first, *rest[1::2]], strict=True):
        gap = max(gap, stretch[: len(stretch) - len(stretch.lstrip())], key=len)
        if words := stretch.strip():
            stretches += [(stretches[-1][0], gap)] if stretches else []
            stretches.append((number, words))
            gap = stretch[len(stretch.rstrip()) :]
    return stretches
