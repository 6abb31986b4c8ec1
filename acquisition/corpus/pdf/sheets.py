"""One page's drawing as lines of text, for each direction in which its text runs."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from pdfminer.utils import Rect, apply_matrix_rect

from acquisition.corpus.pdf.drop_caps import with_drop_caps
from acquisition.corpus.pdf.glyphs import Glyph, Ink
from acquisition.corpus.pdf.layout import FINISHED, Page
from acquisition.corpus.pdf.line_numbers import LineNumbers
from acquisition.corpus.pdf.runs import Run, joined, runs_of, turned
from acquisition.corpus.pdf.structure import Field

_SKEW = 8  # degrees by which a scan may be crooked
_LONGEST_WATERMARK = 150  # characters
_FIELD_SIZE = 10.0


class Sheets:
    """Reads a document's pages in order, and counts what it leaves out."""

    def __init__(self, left_out: Counter[str]) -> None:
        self._left_out, self._line_numbers = left_out, LineNumbers()

    def of(
        self, number: int, box: Rect, glyphs: Sequence[Glyph], fields: Sequence[Field]
    ) -> list[Page]:
        """A page for each direction, with the one that has most text first."""
        pages: list[Page] = []
        self._left_out["watermark"] += any(glyph.ink.is_watermark for glyph in glyphs)
        for angle, group in _by_direction(glyphs) or [(0, [])]:
            left, foot, right, head = _turned_box(box, angle)
            level = turned(_evenly_sized(group), angle)
            for field in () if pages or _is_slanted(angle) else fields:
                level = _filled_in(level, _turned_box(field.box, angle), field.text)
            runs = runs_of(level)
            shown = [
                run
                for run in runs
                if run.right > left and run.left < right and foot - run.size < run.base < head
            ]
            self._left_out["off-page line"] += len(runs) - len(shown)
            if _is_slanted(angle) and not _is_prose(shown, is_alone=len(group) == len(glyphs)):
                self._left_out["watermark"] += bool(shown)
                continue
            lines = joined(self._line_numbers.remove(shown, self._left_out))
            faint = {(run.left, run.size) for run in lines if _is_faint(run)}
            blocks = [
                block._replace(
                    left=block.left - left,
                    right=block.right - left,
                    bottom=block.bottom - foot,
                    top=block.top - foot,
                    page=number,
                    is_faint=(block.left, block.size) in faint,
                )
                for block in with_drop_caps(lines)
            ]
            pages.append(Page(head - foot, blocks, number, is_across=bool(pages)))
        if fields and not pages:  # its only text was a watermark
            return self.of(number, box, [], fields)
        return pages


def _is_prose(runs: list[Run], *, is_alone: bool) -> bool:
    """Whether slanted text is more than a watermark, which may be repeated over the page."""
    texts = {run.text for run in runs}
    is_sentence = any(FINISHED.search(run.text) and not _is_faint(run) for run in runs)
    return sum(map(len, texts)) > _LONGEST_WATERMARK or (is_alone and is_sentence)


def _is_faint(run: Run) -> bool:
    return all(glyph.ink.is_faint for glyph in run.glyphs)


def _is_slanted(angle: float) -> bool:
    return abs((angle + 45) % 90 - 45) > _SKEW


def _by_direction(glyphs: Sequence[Glyph]) -> list[tuple[float, list[Glyph]]]:
    groups = defaultdict[tuple[int, bool], list[Glyph]](list)
    keys = dict[float, tuple[int, bool]]()
    for glyph in glyphs:
        if (angle := glyph.ink.angle) not in keys:
            step = 10 if _is_slanted(angle) else 90
            keys[angle] = round(angle / step) * step % 360, _is_slanted(angle)
        if not glyph.ink.is_watermark:
            groups[keys[angle]].append(glyph)
    return [
        (nearest + median((g.ink.angle - nearest + 180) % 360 - 180 for g in group), group)
        for (nearest, _), group in sorted(groups.items(), key=lambda item: -len(item[1]))
    ]


def _turned_box(box: Rect, angle: float) -> Rect:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return apply_matrix_rect((cos, -sin, sin, cos, 0, 0), box)


def _evenly_sized(glyphs: list[Glyph]) -> list[Glyph]:
    """OCR guesses a size for each word or line, and small differences in it mean nothing."""
    sizes = [glyph.size for glyph in glyphs if glyph.ink.is_invisible]
    if not sizes:
        return glyphs
    usual = median(sizes)
    return [
        g._replace(size=usual) if g.ink.is_invisible and 0.75 < g.size / usual < 1.3 else g
        for g in glyphs
    ]


def _filled_in(glyphs: list[Glyph], box: Rect, text: str) -> list[Glyph]:
    """The glyphs with a field's value: after its label, or in its blank in a sentence."""
    left, foot, right, head = box
    glyphs = [
        g
        for g in glyphs
        if not (g.text in "_.…" and left < g.x + 1 < right and foot - 4 < g.y < head)
    ]
    before = [
        place
        for place, glyph in enumerate(glyphs)
        if foot - 2 < glyph.y < head - 2 and glyph.x < left and not glyph.text.isspace()
    ]
    if not before or head - foot > 4 * glyphs[before[0]].size:
        size = median(glyph.size for glyph in glyphs) if glyphs else _FIELD_SIZE
        return [*glyphs, *_typed(text, box, size)]
    place = max(before, key=lambda place: glyphs[place].x)
    label = glyphs[place]
    start = label.x + label.width
    value = label._replace(x=start, width=right - start, text=f" {text}")
    return [*glyphs[: place + 1], value, *glyphs[place + 1 :]]


def _typed(text: str, box: Rect, size: float) -> Iterator[Glyph]:
    """One glyph for each of the text's lines, spread over the box."""
    left, foot, right, head = box
    lines = text.splitlines()
    step = min(1.2 * size, (head - foot) / len(lines))
    for number, line in enumerate(lines, 1):
        if line.strip():
            width = min(right - left, len(line) * size / 2)
            yield Glyph(left, head - number * step, width, min(size, step), line, Ink(0))
