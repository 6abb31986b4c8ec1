"""Project Gutenberg's header and licence, which are no part of the book."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from acquisition.corpus.document import Document

_FLAGS = re.MULTILINE | re.IGNORECASE
_OF_THE_BOOK = r"OF\s+(?:TH(?:E|IS)\s+)?(?:COPYRIGHTED\s+)?PROJECT\s+GUTENBERG"
_START = re.compile(
    rf"\*\*\* ?START\s+{_OF_THE_BOOK}(?:[^*]{{0,400}}\*\*\*+|.*)"
    r"|^\*END\W+THE SMALL PRINT(?:[^*]{0,200}\*[^*\n]{0,40}\*END\*|.*)",
    _FLAGS,
)
_END = re.compile(
    rf"\*\*\* ?END\s+{_OF_THE_BOOK}|^[ \t]*End\s+{_OF_THE_BOOK}"
    r"|^[ *]*(?:START: FULL LICENSE|THE FULL PROJECT GUTENBERG™? LICENSE)[ *]*$",
    _FLAGS,
)
_CREDIT = re.compile(
    r"\s*(?:Produced|(?:This )?E-?(?:text|book) (?:was )?(?:prepared|produced)|Transcribed) by "
    r"(?:.{1,300}\n){1,5}(?=[ \t]*\n)",
    re.IGNORECASE,
)
_LONGEST_HEADER = 30_000  # characters


def without_gutenberg_licence(document: Document) -> Document:
    """The book alone, with its pages in step. Any other document is returned as it is."""
    text = document.text
    if not any(name in text for name in ("GUTENBERG", "Gutenberg")):
        return document
    spans = list(_books(text))
    if spans == [(0, len(text))]:
        return document
    pages = document.pages or ((0, 0),)
    ends = [*(start for start, _ in pages[1:]), len(text)]
    stretches: list[tuple[int, str]] = []
    for start, end in spans:
        stretches += [(stretches[-1][0], "\n\n")] if stretches else []
        stretches += (
            (page, text[max(start, top) : min(end, bottom)])
            for (top, page), bottom in zip(pages, ends, strict=True)
            if top < end and bottom > start
        )
    book = Document.of_pages(stretches)
    left_out = Counter(document.left_out) + Counter({"Project Gutenberg licence": len(spans)})
    return replace(
        document, text=book.text, pages=book.pages if document.pages else (), left_out=left_out
    )


def _books(text: str) -> Iterator[tuple[int, int]]:
    """Where each book lies: several may have been joined in one file."""
    header = _START.search(text, 0, _LONGEST_HEADER)
    if header and _END.search(text, 0, header.start()):
        header = None
    while True:
        start = header.end() if header else 0
        if header and (credit := _CREDIT.match(text, start)):
            start = credit.end()
        licence = _END.search(text, start)
        end = licence.start() if licence else len(text)
        if not (header or licence):
            yield start, end
        elif book := text[start:end].strip():
            start = text.index(book[0], start)
            yield start, start + len(book)
        if not (licence and (header := _START.search(text, licence.end()))):
            return
