"""Glyphs as runs: stretches of one line that were drawn in a row."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from operator import attrgetter
from statistics import median_high

from acquisition.corpus.formatting.superscripts import superscript
from acquisition.corpus.pdf.glyphs import Glyph
from acquisition.corpus.pdf.layout import Block

# Lengths are in ems.
_WORD_GAP, _WIDEST_SPACE, _WIDEST_JUSTIFIED_SPACE = 0.12, 0.8, 3
_CELL = 8  # points
_ACCENTS = dict(
    zip(
        "´`¨ˆ˜¸˚ˇ˘¯˙˝˛",
        "\u0301\u0300\u0308\u0302\u0303\u0327\u030a\u030c\u0306\u0304\u0307\u030b\u0328",
        strict=True,
    )
)


@dataclass(eq=False, slots=True)
class Run:
    """`glyphs` include spaces, and the measures do not. `base` is the baseline's height."""

    glyphs: list[Glyph]
    left: float
    right: float
    base: float
    size: float

    @classmethod
    def of(cls, glyphs: list[Glyph]) -> "Run":
        inked = [glyph for glyph in glyphs if not glyph.text.isspace()] or glyphs
        sizes = sorted(glyph.size for glyph in inked)
        # A short word may have more raised marks than letters, and small capitals have few large.
        size = sizes[-1] if len(sizes) < 12 else sizes[len(sizes) * 3 // 4]
        base = median_high(glyph.y for glyph in inked if glyph.size >= 0.9 * size)
        right = max(glyph.x + glyph.width for glyph in inked)
        return cls(glyphs, min(glyph.x for glyph in inked), right, base, size)

    @property
    def text(self) -> str:
        return self.block().text

    def block(self) -> Block:
        """The run as words. Raised text is an exponent, or is noted as a footnote's mark."""
        text, raised, marks, edge = "", "", list[str](), math.inf
        opens_raised = False
        for glyph in self.glyphs:
            if glyph.text.isspace():
                edge = -math.inf
                continue
            space = " " * (glyph.x - edge > _WORD_GAP * self.size)
            edge = glyph.x + glyph.width
            if glyph.size < 0.9 * self.size and glyph.y > self.base + 0.2 * self.size:
                opens_raised |= not text.strip()
                text += "" if raised else space
                raised += (raised and space) + glyph.text
                continue
            if raised:
                marks.append(raised.strip())
                text, raised = text + superscript(text, raised), ""
            text += space + glyph.text
        if raised:
            marks.append(raised.strip())
            text += superscript(text, raised)
        label = marks.pop(0) if opens_raised else ""
        bottom, text = self.base - 0.2 * self.size, " ".join(text.split())
        measures = self.left, self.right, bottom, bottom + self.size, self.size
        return Block(*measures, text, label=label, marks=tuple(marks))


def turned(glyphs: Iterable[Glyph], angle: float) -> list[Glyph]:
    """The glyphs as they lie once text at this angle is level."""
    if not angle:
        return list(glyphs)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return [Glyph(g.x * cos + g.y * sin, g.y * cos - g.x * sin, *g[2:]) for g in glyphs]


def runs_of(glyphs: Iterable[Glyph]) -> list[Run]:
    groups: list[list[Glyph]] = []
    last = None
    for glyph in _accented(_printed_once(glyphs)):
        if last and _follows(last, glyph):
            groups[-1].append(glyph)
        else:
            groups.append([glyph])
        if not (last and glyph.text.isspace() and len(groups[-1]) > 1):
            last = glyph
    return [Run.of(group) for group in groups if not all(g.text.isspace() for g in group)]


def _follows(last: Glyph, glyph: Glyph) -> bool:
    small, large = (last.size, glyph.size) if last.size < glyph.size else (glyph.size, last.size)
    return (
        large < 2.1 * small
        and abs(glyph.y - last.y) < 0.6 * large
        and last.x - 0.3 * large < glyph.x < last.x + last.width + _WIDEST_SPACE * large
    )


def _printed_once(glyphs: Iterable[Glyph]) -> Iterator[Glyph]:
    """Without the second impressions that make bold type, outlines and shadows."""
    seen = dict[tuple[str, float, float], list[Glyph]]()
    for glyph in glyphs:
        x, y, width, size, text, _ = glyph
        across, up = min(0.7 * width, 0.2 * size, _CELL / 2), min(0.2 * size, _CELL / 2)
        columns = {(x - across) // _CELL, (x + across) // _CELL}
        for cell in product([text], columns, {(y - up) // _CELL, (y + up) // _CELL}):
            if cell in seen and any(
                abs(other.x - x) < across
                and abs(other.y - y) < up
                and abs(other.size - size) < 0.1 * size
                for other in seen[cell][-8:]
            ):
                break
        else:
            seen.setdefault((text, x // _CELL, y // _CELL), []).append(glyph)
            yield glyph


def _accented(glyphs: Iterable[Glyph]) -> list[Glyph]:
    """With each accent that is drawn apart, as TeX draws them, on its letter."""
    found: list[Glyph] = []
    for glyph in glyphs:
        if found and (glyph.text in _ACCENTS or found[-1].text in _ACCENTS):
            accent, letter = (glyph, found[-1]) if glyph.text in _ACCENTS else (found[-1], glyph)
            is_over = 0 < accent.x + accent.width / 2 - letter.x < letter.width
            if is_over and letter.text.isalpha() and abs(accent.y - letter.y) < letter.size / 2:
                text = letter.text.replace("ı", "i") + _ACCENTS[accent.text]
                found[-1] = letter._replace(text=unicodedata.normalize("NFC", text))
                continue
        found.append(glyph)
    return found


def joined(runs: Sequence[Run]) -> list[Run]:
    """With the runs of one line made one, but not across the gap between columns."""
    starts = defaultdict[int, list[float]](list)
    for run in runs:
        starts[round(run.left)].append(run.base)

    def starts_a_column(run: Run) -> bool:
        return sum(abs(base - run.base) < 5 * run.size for base in starts[round(run.left)]) > 2

    groups = [[run] for run in runs[:1]]
    gaps = [math.inf, *(run.left - last.right for last, run in pairwise(runs)), math.inf]
    for place, (last, run) in enumerate(pairwise(runs), 1):
        is_justified = any(abs(gaps[place] - gaps[place + n]) < 0.05 * run.size for n in (-1, 1))
        is_labelled = run.left - groups[-1][0].left < 4 * run.size  # by a bullet or a number
        if (
            _are_level(last, run)
            and 0 < gaps[place] < _WIDEST_JUSTIFIED_SPACE * run.size
            and (is_justified or is_labelled or not starts_a_column(run))
        ):
            groups[-1].append(run)
        else:
            groups.append([run])
    return _interleaved(
        [
            Run.of([g for run in group for g in run.glyphs]) if group[1:] else group[0]
            for group in groups
        ]
    )


def _are_level(one: Run, other: Run) -> bool:
    small, large = sorted((one.size, other.size))
    return large < 1.45 * small and abs(one.base - other.base) < 0.3 * small


def _interleaved(runs: list[Run]) -> list[Run]:
    """With the runs that touch made one, though drawn at different times, as each font may be."""
    rows: list[list[Run]] = []
    for run in sorted(runs, key=attrgetter("base")):
        if rows and run.base - rows[-1][0].base < 0.3 * min(run.size, rows[-1][0].size):
            rows[-1].append(run)
        else:
            rows.append([run])
    found: list[Run] = []
    for row in rows:
        first, *others = sorted(row, key=attrgetter("left"))
        found.append(first)
        for run in others:
            last = found[-1]
            if (
                _are_level(last, run)
                and run.left - last.right < 0.5 * run.size
                and _fits(run, last)
            ):
                found[-1] = Run.of(sorted(last.glyphs + run.glyphs, key=attrgetter("x")))
            else:
                found.append(run)
    return found


def _fits(run: Run, line: Run) -> bool:
    """Whether the run lies in the line's gaps, and not on its letters."""
    middles = (g.x + g.width / 2 for g in line.glyphs if not g.text.isspace())
    covered = sum(run.left < middle < run.right for middle in middles)
    room = run.right - run.left - sum(g.width for g in run.glyphs if not g.text.isspace())
    return covered * 0.3 * line.size <= max(room, 0) / 2
