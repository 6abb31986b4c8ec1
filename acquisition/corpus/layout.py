"""Lines on pages as running text: in reading order, without running heads, and in paragraphs."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

_MARGIN = 0.13  # of the page's height
_PAGE_NUMBER = re.compile(r"(?i)\W*(?:page\s*)?(?:\d+|[ivxl]+)(?:\s*(?:of|/)\s*\d+)?\W*")
_FINISHED = re.compile(r"[.!?:][\"'”’)\]]*$")
_BULLET = re.compile(r"[•◦▪‣●■]|\d{1,2}[.)] [A-Z]")


class Block(NamedTuple):
    """A line. Heights count from the foot of the page, and `size` is that of its type."""

    left: float
    right: float
    bottom: float
    top: float
    size: float
    text: str


class Page(NamedTuple):
    height: float
    blocks: list[Block]


def running_text(pages: Sequence[Page]) -> str:
    """The pages' text in reading order.

    A line end is kept, and a paragraph's is doubled. Footnotes follow the paragraph they cut.
    """
    sizes = Counter[int]()
    for block in (block for page in pages for block in page.blocks):
        sizes[round(block.size)] += len(block.text)
    usual = max(sizes, key=sizes.__getitem__, default=0)
    paragraphs, notes = list[list[Block]](), list[list[Block]]()
    for blocks in _without_running_heads(pages):
        for column in _columns(blocks):
            own = list(_paragraphs(column))
            if paragraphs and _runs_on(paragraphs[-1], own[0]):
                paragraphs[-1] += own.pop(0)
            if own and own[0][0].size >= usual - 0.5:
                paragraphs, notes = paragraphs + notes, []
            n_body = max((n for n, p in enumerate(own, 1) if p[0].size >= usual - 0.5), default=0)
            paragraphs += own[:n_body]
            notes += own[n_body:]
    return "\n\n".join("\n".join(line.text for line in own) for own in paragraphs + notes)


def _without_running_heads(pages: Sequence[Page]) -> Iterator[list[Block]]:
    """Each page's lines, less page numbers and what recurs in the margin with any digits."""

    def key(block: Block) -> tuple[str, int]:
        return re.sub(r"\d+", "0", block.text), round(block.bottom / 6)

    margins = [_in_margins(page) for page in pages]
    counts = Counter(own for blocks in margins for own in set(map(key, blocks)))
    for page, margin in zip(pages, margins, strict=True):
        heads = {b for b in margin if counts[key(b)] > 1 or _PAGE_NUMBER.fullmatch(b.text)}
        yield [block for block in page.blocks if block not in heads]


def _in_margins(page: Page) -> list[Block]:
    """The lines near the top or the foot that a gap sets apart from the rest."""
    bands, found = _bands(page.blocks), list[Block]()
    for outer in bands[:4], bands[:-5:-1]:
        for number, band in enumerate(outer[:3]):
            line = band[0]
            if _MARGIN * page.height < line.bottom < (1 - _MARGIN) * page.height:
                break
            inner = outer[number + 1][0] if number + 1 < len(outer) else None
            if inner is None or abs(inner.bottom - line.bottom) > 1.7 * line.size:
                found += (block for own in outer[: number + 1] for block in own)
    return found


def _bands(blocks: Sequence[Block]) -> list[list[Block]]:
    """Lines that share a height, from the top down."""
    bands: list[list[Block]] = []
    bottom = 0.0
    for block in sorted(blocks, key=lambda own: -own.top):
        if bands and block.top - block.size / 2 > bottom:
            bands[-1].append(block)
            bottom = min(bottom, block.bottom)
        else:
            bands.append([block])
            bottom = block.bottom
    return bands


def _gutter(blocks: Sequence[Block]) -> float | None:
    """The leftmost upright gap that no line crosses."""
    ordered = sorted(blocks)
    reach = ordered[0].right
    for block in ordered[1:]:
        if block.left - reach > block.size / 2:
            return reach
        reach = max(reach, block.right)
    return None


def _columns(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Runs of lines in reading order: the page is cut across wherever its columns change."""
    sections: list[list[Block]] = []
    for band in _bands(blocks):
        if sections and _share_columns(sections[-1], band):
            sections[-1] += band
        else:
            sections.append(band)
    for section in sections:
        gutter = _gutter(section)
        if gutter is None or len(_bands(section)) == 1:
            yield [line for band in _bands(section) for line in sorted(band)]
        else:
            yield from _columns([block for block in section if block.right <= gutter])
            yield from _columns([block for block in section if block.right > gutter])


def _share_columns(section: list[Block], band: list[Block]) -> bool:
    if _gutter(section + band) is None:
        return _gutter(section) is None and _gutter(band) is None
    is_close = min(own.bottom for own in section) - max(own.top for own in band) < 3 * band[0].size
    return is_close or _gutter(section) is not None


def _paragraphs(column: list[Block]) -> Iterator[list[Block]]:
    steps = [a.bottom - b.bottom for a, b in pairwise(column) if a.bottom - b.bottom > a.size / 2]
    step = min(median(steps), 2.6 * column[0].size) if steps else 0
    right, start = max(line.right for line in column), 0
    for number, (line, after) in enumerate(pairwise(column), 1):
        letter = (line.right - line.left) / len(line.text)
        is_short = right - line.right > letter * (len(after.text.split()[0]) + 6)
        is_finished = _FINISHED.search(line.text)
        if (
            abs(line.size - after.size) > 0.8
            or _BULLET.match(after.text)
            or (is_finished and after.left - line.left > line.size / 2)
            or (
                not after.text[0].islower()
                and (
                    line.bottom - after.bottom > 1.25 * step
                    or (
                        is_short
                        and (is_finished or line.right - line.left < 0.6 * (right - line.left))
                    )
                )
            )
        ):
            yield column[start:number]
            start = number
    yield column[start:]


def _runs_on(paragraph: list[Block], following: list[Block]) -> bool:
    """Whether a paragraph goes on from the foot of one column to the top of the next."""
    last, first = paragraph[-1], following[0]
    if _FINISHED.search(last.text) or abs(last.size - first.size) > 0.8:
        return False
    widest = max(line.right - line.left for line in paragraph[-3:] + following[:3])
    is_full = last.right - last.left > 0.75 * widest and len(last.text) > 25
    return first.text[0].islower() or is_full or last.text.rpartition(" ")[2].islower()
