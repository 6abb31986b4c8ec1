"""Lines on pages: their reading order, and their paragraphs."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

FINISHED = re.compile(r"[.!?:][\"'”’)\]]*$")
CAPTION = re.compile(
    r"(?i:fig(?:ure|\.)?|table|plate|map|chart|exhibit|box|listing|algorithm|illustration|photo"
    r"|image|scheme|diagram)\s?(?:[A-Z]?\d+(?:[.-]\d+)*[a-z]?|[IVX]+)(?:\s?[:.|–—-](?!\d)|$| [A-Z])"
)
_BULLET = re.compile(r"[•◦▪‣●■]|\d{1,2}[.)] [A-Z]")
_MID_PHRASE = re.compile(
    r"(?:[^\W\d][-\xad‐]|,|(?:^| )(?:the|an?|of|in|on|at|to|by|for|from|with|and|or|as|that|which"
    r"|who|is|are|was|were|has|have|had|been|its|his|her|their))$"
)
_LONGEST_CELL = 20  # characters, as a median


class Block(NamedTuple):
    """A line. Heights count from the foot of the page, and `size` is that of its type.

    `label` is raised text that opens it, and `marks` are any later. It `is_full` if the next word
    would not have fitted, and `is_row` if it is made of a table's cells.
    """

    left: float
    right: float
    bottom: float
    top: float
    size: float
    text: str
    page: int = 0
    label: str = ""
    marks: tuple[str, ...] = ()
    is_faint: bool = False
    is_note: bool = False
    is_full: bool = False
    is_row: bool = False


class Page(NamedTuple):
    """The lines that run one way on a page. They are `is_across` if most run another way."""

    height: float
    blocks: list[Block]
    number: int = 0
    is_across: bool = False


def ends_mid_phrase(text: str) -> bool:
    return bool(_MID_PHRASE.search(text[-12:]))


def usual_size(pages: Sequence[Page]) -> float:
    sizes = Counter[float]()
    for block in (block for page in pages for block in page.blocks):
        sizes[round(block.size, 1)] += len(block.text)
    return max(sizes, key=sizes.__getitem__, default=0)


def line_spacings(pages: Sequence[Page]) -> dict[int, float]:
    """The usual distance between the lines of a sentence, for each size of type."""
    steps = defaultdict[int, list[float]](list)
    for page in pages:
        for line, after in pairwise(sorted(page.blocks, key=lambda b: (b.left // 40, -b.bottom))):
            if after.text[0].islower() and 0.8 < (line.bottom - after.bottom) / after.size < 2.8:
                steps[round(after.size)].append(line.bottom - after.bottom)
    return {size: median_low(found) for size, found in steps.items()}


def bands(blocks: Sequence[Block]) -> list[list[Block]]:
    """Lines that share a height, from the top down."""
    found: list[list[Block]] = []
    bottom = 0.0
    for block in sorted(blocks, key=lambda block: -block.top):
        if found and block.top - block.size / 2 > bottom:
            found[-1].append(block)
            bottom = min(bottom, block.bottom)
        else:
            found.append([block])
            bottom = block.bottom
    return found


def _gutter(blocks: Sequence[Block]) -> float | None:
    """The leftmost upright gap that no line crosses."""
    ordered = sorted(blocks)
    reach = ordered[0].right
    for block in ordered[1:]:
        if block.left - reach > block.size / 2:
            return reach
        reach = max(reach, block.right)
    return None


def columns(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Runs of lines in reading order: the page is cut across wherever its columns change."""
    waiting = _sections(blocks)[::-1]
    while waiting:
        section = waiting.pop()
        gutter, rows = _gutter(section), bands(section)
        if gutter is None or len(rows) == 1 or _is_table(section, rows, gutter):
            yield [line for row in rows for line in _across(row)]
        else:
            waiting += _sections([block for block in section if block.right > gutter])[::-1]
            waiting += _sections([block for block in section if block.right <= gutter])[::-1]


def _sections(blocks: Sequence[Block]) -> list[list[Block]]:
    sections: list[list[Block]] = []
    for band in bands(blocks):
        if sections and _share_columns(sections[-1], band):
            sections[-1] += band
        else:
            sections.append(band)
    return sections


def _share_columns(section: list[Block], band: list[Block]) -> bool:
    if _gutter(section + band) is None:
        return _gutter(section) is None and _gutter(band) is None
    gap = (min(line.bottom for line in section) - max(line.top for line in band)) / band[0].size
    if _gutter(section) is None:
        return gap < 3
    return gap < 1.2 or any(len(line.text) >= _LONGEST_CELL for line in section)


def _is_table(section: list[Block], rows: list[list[Block]], gutter: float) -> bool:
    sides = [[len(b.text) for b in section if (b.right > gutter) == side] for side in (False, True)]
    is_terse = all(median(lengths) < _LONGEST_CELL for lengths in sides)
    return is_terse and sum(len(row) > 1 for row in rows) > len(rows) / 2


def _across(band: list[Block]) -> list[Block]:
    """The band from left to right, as one line if its parts are cells."""
    cells = sorted(band)
    if len(cells) == 1 or any(
        cell.right > after.left
        or abs(cell.bottom - after.bottom) > cell.size / 2
        or abs(cell.size - after.size) > 0.8
        for cell, after in pairwise(cells)
    ):
        return sorted(band, key=lambda block: (-round(block.bottom / 4), block.left))
    is_row = any(after.left - cell.right > cell.size for cell, after in pairwise(cells))
    is_row &= median(len(cell.text) for cell in cells) < _LONGEST_CELL
    text = " ".join(cell.text for cell in cells)
    if not is_row and any(b.left - a.right > 3 * a.size for a, b in pairwise(cells)):
        return cells
    return [cells[0]._replace(right=cells[-1].right, text=text, is_row=is_row)]


def paragraphs(column: list[Block], spacings: Mapping[int, float]) -> Iterator[list[Block]]:
    """The column, cut wherever a paragraph may end. `spacings` is from `line_spacings`."""
    steps = [a.bottom - b.bottom for a, b in pairwise(column) if a.bottom - b.bottom > a.size / 2]
    right = max(line.right for line in column)
    lines = [
        line._replace(is_full=line.right - line.left > 0.75 * (right - line.left))
        for line in column
    ]
    start = 0
    for number, (line, after) in enumerate(pairwise(lines), 1):
        nearby = steps[max(0, number - 4) : number + 3]
        usual = max(spacings.get(round(line.size), 0), min(nearby, default=0))
        step = min(max(usual, line.size), 2.6 * line.size)
        if _is_break(line, after, right, step, is_caption=bool(CAPTION.match(lines[start].text))):
            yield lines[start:number]
            start = number
    yield lines[start:]


def _is_break(line: Block, after: Block, right: float, step: float, *, is_caption: bool) -> bool:
    letter = (line.right - line.left) / len(line.text)
    is_short = right - line.right > letter * (len(after.text.split()[0]) + 6)
    is_finished = FINISHED.search(line.text)
    if (
        abs(line.size - after.size) > 0.8
        or line.is_row
        or after.is_row
        or (after.is_note and (after.label or not line.is_note))
        or line.bottom - after.bottom > 1.25 * step
        or (is_finished and after.left - line.left > line.size / 2)
        or (CAPTION.match(after.text) and len(line.text) < _LONGEST_CELL)
    ):
        return True
    if is_caption and not ends_mid_phrase(line.text):
        is_title = len(line.text) < 35 and after.text[0].isupper()
        if is_title or (is_short and after.is_full):
            return True
    if _BULLET.match(after.text):
        return not (after.text[0].isdigit() and line.is_full and ends_mid_phrase(line.text))
    is_heading = line.right - line.left < 0.6 * (right - line.left)
    # Lines that are set around a picture are as narrow as their neighbours.
    is_heading &= not ends_mid_phrase(line.text) and (
        len(line.text) < 30 or abs(line.right - after.right) > 6 * letter
    )
    return is_short and not after.text[0].islower() and bool(is_finished or is_heading)
