"""Plain text, with pages where it has form feeds."""

import re
from collections import Counter, defaultdict

from acquisition.corpus.document import Document
from acquisition.corpus.plain.gutenberg import without_gutenberg_licence
from acquisition.corpus.plain.transcripts import without_speakers

_TERMINAL_CODE = re.compile(
    r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[()][0-B]|[=>78])"
)
_PAGE_NUMBER = re.compile(r"(?:page |[-–—] ?)?(\d{1,4})(?: ?[-–—]| of \d+)?", re.IGNORECASE)
_SENTENCE_END = re.compile(r"[.!?][\"'”’)\]]*$")
_FEWEST_HEADS, _LONGEST_HEAD = 3, 100


def plain_document(text: str) -> Document:
    text = without_terminal_codes(text)
    document = _paged(text) if "\f" in text else Document(text)
    return without_speakers(without_gutenberg_licence(document))


def without_terminal_codes(text: str) -> str:
    return _TERMINAL_CODE.sub("", text)


def _paged(text: str) -> Document:
    pages = {
        number: page.strip().split("\n")
        for number, page in enumerate(text.split("\f"), 1)
        if page.strip()
    }
    left_out = Counter[str]()
    for _ in range(2):  # a number may lie on either side of a running head
        left_out += _drop_margins(pages)
    stretches: list[tuple[int, str]] = []
    for number, lines in pages.items():
        if page := "\n".join(lines).strip():
            if stretches:
                last, before = stretches[-1]
                # With one line end between them, a sentence can run on to the next page.
                stretches.append((last, "\n\n" if _SENTENCE_END.search(before[-5:]) else "\n"))
            stretches.append((number, page))
    return Document.of_pages(stretches, left_out=left_out)


def _drop_margins(pages: dict[int, list[str]]) -> Counter[str]:
    """Empties first and last lines that count the pages, or that most pages repeat."""
    places: dict[tuple[str, object], dict[int, int]] = defaultdict(dict)
    for number, lines in pages.items():
        filled = [at for at, line in enumerate(lines) if line.strip()]
        for at in filled[:1] + filled[-1:]:
            line = " ".join(lines[at].split())
            if printed := _PAGE_NUMBER.fullmatch(line):
                places["page number", int(printed[1]) - number][number] = at
            elif len(line) <= _LONGEST_HEAD and len(filled) > 1 and not _SENTENCE_END.search(line):
                words = re.sub(rf"^{number} | {number}$", "", line)
                places["running head", words][number] = at
    dropped = Counter[str]()
    for (kind, key), found in places.items():
        if kind == "page number":
            is_margin = key == 0 or len(found) > max(1, len(pages) / 3)
        else:
            is_margin = len(found) >= max(_FEWEST_HEADS, len(pages) / 3)
        if is_margin:
            dropped[kind] += len(found)
            for number, at in found.items():
                pages[number][at] = ""
    return dropped
