"""Footnotes, known by their marks, since their type may be as large as the body's."""

import re

from acquisition.corpus.pdf.layout import Block, Page

_LABEL = re.compile(r"(\d{1,3}|[*∗†‡§]+)[.)]?(?:\s*(?=[^\W\d_]|[\"“‘'(\[])|\s+|$)")
_ISOTOPE = re.compile(r"\d+(?:[A-Z]\b|(?:He|Sr|Pb|Cs|Pu|Ar)\b)")


def with_footnotes_marked(page: Page) -> Page:
    """The page with the lines of its notes flagged, and their numbers taken off."""
    marks = {mark for b in page.blocks for raised in b.marks for mark in raised.split(",")}
    blocks, notes = list[Block](), list[Block]()
    for block in sorted(page.blocks, key=lambda block: (-round(block.bottom), block.left)):
        above = next((note for note in reversed(notes) if _is_under(block, note)), None)
        if (text := _without_label(block, marks, page)) is not None:
            notes.append(block := block._replace(text=text, is_note=True, label=block.label or "*"))
        elif above and abs(above.size - block.size) < 0.5:
            notes.append(block := block._replace(is_note=True))
        if block.text:
            blocks.append(block)
    return page._replace(blocks=blocks)


def _without_label(block: Block, marks: set[str], page: Page) -> str | None:
    """The first line of a note, less its number; None for any other line."""
    if block.label:
        if block.label not in marks and _ISOTOPE.match(block.text):
            return None
        is_note = block.label in marks or block.bottom < page.height / 3
        return block.text.removeprefix(block.label).lstrip(" .)") if is_note else None
    match = _LABEL.match(block.text)
    if not match or match[1] not in marks or not block.text[match.end() :][:1].isupper():
        return None
    # A number that is not raised must not be one in the middle of a paragraph, or a heading's.
    citing = min(
        (b for b in page.blocks if match[1] in ",".join(b.marks).split(",")),
        key=lambda b: -b.bottom,
    )
    is_smaller = block.size < citing.size - 0.5
    below = [
        b
        for b in page.blocks
        if b.top < block.bottom and b.left < block.right and block.left < b.right
    ]
    is_last = len(below) < 8 and block.bottom < page.height / 4 and block.size < citing.size + 0.5
    is_apart = not any(_is_under(block, b) and not _LABEL.match(b.text) for b in page.blocks)
    return block.text[match.end() :] if is_smaller or (is_last and is_apart) else None


def _is_under(line: Block, above: Block) -> bool:
    return (
        0.5 * line.size < above.bottom - line.bottom < 1.45 * line.size
        and line.left < above.right
        and above.left < line.right
    )
