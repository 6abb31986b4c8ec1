"""What a page carries besides its text: watermarks, running heads and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from acquisition.corpus.pdf.layout import FINISHED, Block, Page, bands, ends_mid_phrase

_MARGIN = 0.2  # of the page's height; LaTeX's margins are deep
_ROMAN = r"(?=[ivxl])(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})"
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}
_NUMBER = rf"(?P<word>(?:page|pg?\.)\s*)?(?P<value>\d{{1,6}}|{_ROMAN})(?P<total>\s*(?:of|/)\s*\d+)?"
_PAGE_NUMBER = re.compile(
    rf"(?i)(?P<open>[-–—\[(~•·|]\s*)?{_NUMBER}\s*(?:[-–—\])~•·|]|(?P<stop>\.))?"
)
_HEAD_PARTS = re.compile(r"\s[|•·–—]\s")
_DIGITS = re.compile(r"(?<!\d)\d{1,9}(?!\d)")
_WATERMARK = re.compile(
    r"(?i)(?:\W*(?:draft|copy|confidential|sample|specimen|proof|preprint|preview|void|internal"
    r"|uncorrected|do not (?:copy|distribute|cite)|for (?:peer )?review|use|only|strictly))+\W*"
)


class _Edge(NamedTuple):
    """A band of lines at a page's head or foot. It `is_apart` if a gap divides it from the text."""

    page: Page
    blocks: list[Block]
    is_apart: bool
    is_outermost: bool

    @property
    def height(self) -> float:
        """Its distance from the foot, or, as a negative number, from the head."""
        bottom = self.blocks[0].bottom
        return bottom if bottom < self.page.height / 2 else bottom - self.page.height


def without_furniture(pages: Sequence[Page], usual: float, left_out: Counter[str]) -> list[Page]:
    """`usual` is the size of the body's type."""
    pages = _without(pages, dict.fromkeys(_watermarks(pages, usual), "watermark"), left_out)
    edges = [edge for page in pages for edge in _edges(page)]
    found = dict.fromkeys(_running_heads(pages, edges, usual), "running head")
    found |= _page_numbers(edges, usual)
    heights = [edge.height for edge in edges if edge.is_apart and edge.blocks[0] in found]
    for edge in edges:  # a head that changes with each section keeps its height
        is_level = sum(abs(edge.height - height) < 1 for height in heights) > 1
        if _looks_like_a_head(edge, usual) and (is_level or _is_browsers(edge)):
            found = dict.fromkeys(edge.blocks, "running head") | found
    for page in pages:  # as archives print up the side
        if page.is_across and all(_is_at_rim(block, page) for block in page.blocks):
            found = dict.fromkeys(page.blocks, "stamp") | found
    return _without(pages, found, left_out)


def _is_browsers(edge: _Edge) -> bool:
    """Whether it is like what a browser prints on the very edge, even of a single page."""
    return len(edge.blocks) > 1 and abs(edge.height) < 0.04 * edge.page.height


def _without(pages: Sequence[Page], found: dict[Block, str], left_out: Counter[str]) -> list[Page]:
    left_out.update(found.values())
    return [page._replace(blocks=[b for b in page.blocks if b not in found]) for page in pages]


def _is_at_rim(block: Block, page: Page) -> bool:
    return not 0.08 < block.bottom / page.height < 0.92


def _watermarks(pages: Sequence[Page], usual: float) -> Iterator[Block]:
    """Level ones: large or faint words that lie over the text, recur, or say what such marks do."""
    counts = Counter((b.text, round(b.bottom)) for page in pages for b in page.blocks)
    for page in pages:
        for block in page.blocks:
            is_large = block.size > 1.7 * usual
            if len(block.text) < 3 or not (is_large or block.is_faint):
                continue
            recurs = counts[block.text, round(block.bottom)] > max(1, pages[-1].number / 2)
            is_worded = bool(_WATERMARK.fullmatch(block.text))
            if (is_large and block.is_faint) + recurs + is_worded > 1 or (
                (is_large or recurs or is_worded)
                and any(_lies_over(block, other) for other in page.blocks)
            ):
                yield block


def _lies_over(mark: Block, line: Block) -> bool:
    low, high = mark.bottom + 0.2 * mark.size, mark.top - 0.2 * mark.size
    return (
        (line.size < 0.7 * mark.size or line.is_faint < mark.is_faint)
        and len(line.text) > 10
        and min(high, line.top) - max(low, line.bottom) > 0.3 * line.size
        and min(mark.right, line.right) - max(mark.left, line.left) > mark.size
    )


def _edges(page: Page) -> Iterator[_Edge]:
    rows = bands(page.blocks)
    for outer in rows[:4], rows[:-5:-1]:
        steps = [
            abs(outer[n + 1][0].bottom - band[0].bottom) if outer[n + 1 :] else page.height
            for n, band in enumerate(outer[:3])
        ]
        for number, band in enumerate(outer[:3]):
            if any(block.is_note for block in band):
                break
            # A page's number may follow the text closely, however far up the page that ends.
            is_deep = _MARGIN < band[0].bottom / page.height < 1 - _MARGIN
            if is_deep and (number or not _PAGE_NUMBER.fullmatch(band[0].text) or band[1:]):
                break
            yield _Edge(page, sorted(band), max(steps[number:]) > 1.6 * band[0].size, not number)


def _running_heads(pages: Sequence[Page], edges: list[_Edge], usual: float) -> Iterator[Block]:
    """What recurs at one height, unchanged or with a number that keeps step with the page's."""
    groups = defaultdict[object, list[tuple[_Edge, Block]]](list)
    for edge in (edge for edge in edges if edge.is_apart or edge.is_outermost):
        for block in edge.blocks:
            if not _PAGE_NUMBER.fullmatch(block.text):
                for key in _wordings(block):
                    groups[key].append((edge, block))
    count = len({page.number for page in pages if page.blocks})
    at_edges = {block for edge in edges if edge.is_apart for block in edge.blocks}
    body = [block for page in pages for block in page.blocks if block not in at_edges]
    low = min((block.bottom for block in body), default=0)
    high = max((block.bottom for block in body), default=0)
    for group in groups.values():
        for edge, block in group:
            recurrences = len({b.page for e, b in group if abs(e.height - edge.height) < 4})
            # Headings, and the last lines of paragraphs, recur by chance where the body lies.
            is_in_body = low - 2 < block.bottom < high + 2 or block.size > 1.15 * usual
            is_sentence = FINISHED.search(block.text) and len(edge.page.blocks) == 1 and not body
            by_chance = (0.4 if edge.is_apart else 0.6) * count if is_in_body else 1
            if recurrences > max(1, by_chance) and not is_sentence:
                yield block


def _wordings(block: Block) -> Iterator[object]:
    yield block.text
    for match in _DIGITS.finditer(block.text):
        yield block.text[: match.start()], int(match[0]) - block.page, block.text[match.end() :]


def _looks_like_a_head(edge: _Edge, usual: float) -> bool:
    return (
        edge.is_apart
        and edge.is_outermost
        and not any(b.size > usual + 0.5 or FINISHED.search(b.text) for b in edge.blocks)
        and not any(b.text[0].islower() or ends_mid_phrase(b.text) for b in edge.blocks[:1])
        and all(len(block.text) < 70 for block in edge.blocks)
    )


def _page_numbers(edges: list[_Edge], usual: float) -> dict[Block, str]:
    """Numbers that count the pages or are set as only a page's is, and the heads beside them."""
    numbers = [
        (edge, block, match, _value(match["value"]) - block.page)
        for edge in edges
        if len(edge.blocks) <= 3
        for block in edge.blocks
        for part in _HEAD_PARTS.split(block.text)
        if block.size < 1.35 * usual and (match := _PAGE_NUMBER.fullmatch(part))
    ]
    pages_by_offset = defaultdict[int, set[int]](set)
    for _, block, _, offset in numbers:
        pages_by_offset[offset].add(block.page)
    found = dict[Block, str]()
    for edge, block, match, offset in numbers:
        is_alone = len(edge.blocks) == 1 and match[0] == block.text
        in_step = len(pages_by_offset[offset]) > 1
        if is_alone and _is_page_number(edge, match, offset, in_step):
            found[block] = "page number"
        elif not is_alone and edge.is_apart and (in_step or not offset or match["word"]):
            if _is_in_a_table(edge) or match["stop"]:
                continue
            found |= dict.fromkeys(edge.blocks, "running head") | {block: "page number"}
    return found


def _is_in_a_table(edge: _Edge) -> bool:
    """Whether another line's cells stand in the same columns."""
    others = [block for block in edge.page.blocks if block not in edge.blocks]
    return len(edge.blocks) > 1 and any(
        len(band) == len(edge.blocks)
        and any(block.text.isdecimal() for block in band)
        and abs(band[0].bottom - edge.blocks[0].bottom) < 2.5 * band[0].size
        for band in bands(others)
    )


def _is_page_number(edge: _Edge, match: re.Match[str], offset: int, in_step: bool) -> bool:
    [block], value = edge.blocks, match["value"]
    # The last word of a paragraph, or a heading, starts where other lines do.
    is_flush = any(abs(b.left - block.left) < 2 for b in edge.page.blocks if b is not block)
    is_year = value.isdecimal() and 1000 <= int(value) <= 2100
    if match["word"] or (match["open"] and match["open"][0] in "-–—~" and match[0][-1] in "-–—~"):
        return edge.is_apart or in_step or not is_flush
    if is_year:
        is_placed = edge.height > 0 or _is_at_rim(block, edge.page) or not is_flush
        return in_step and edge.is_apart and is_placed and not match["stop"]
    if in_step:
        return edge.is_apart or not is_flush
    if not edge.is_apart or not edge.is_outermost or match["stop"]:
        return False
    if not value.isdecimal():
        return value.islower() and edge.height > 0 and not is_flush
    return not offset or (not is_flush and abs(edge.height) < _MARGIN * edge.page.height)


def _value(numeral: str) -> int:
    if numeral.isdecimal():
        return int(numeral)
    values = [_ROMAN_VALUES.get(letter, 1) for letter in numeral.lower()]
    return sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=False))
