"""The numbers that manuscripts, bills and transcripts have beside their lines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from acquisition.corpus.pdf.glyphs import Glyph
from acquisition.corpus.pdf.runs import Run

_USUAL_STEPS = 1, 2, 3, 4, 5, 10
_MOST_DIGITS = 5


class _Number(NamedTuple):
    """A number at one end of `run`, or all of it."""

    value: int
    digits: Run
    run: Run


class LineNumbers:
    """Takes them off pages in order, since the last page may have too few to tell by."""

    def __init__(self) -> None:
        self._known: list[Run] = []  # one number from each place where they have stood
        self._last = 0

    def remove(self, runs: list[Run], left_out: Counter[str]) -> list[Run]:
        taken = dict[Run, list[Glyph]]()
        for column in _aligned([number for run in runs for number in _numbers(run)]):
            if self._numbers_lines(column, runs):
                self._known = [*self._known[-7:], column[-1].digits]
                self._last = column[-1].value
                left_out["line number"] += len(column)
                for number in column:
                    taken.setdefault(number.run, []).extend(number.digits.glyphs)
        rest = {run: [g for g in run.glyphs if g not in taken[run]] for run in taken}
        return [
            Run.of(rest[run]) if run in rest else run
            for run in runs
            if run not in rest or any(not glyph.text.isspace() for glyph in rest[run])
        ]

    def _numbers_lines(self, column: list[_Number], runs: Sequence[Run]) -> bool:
        first, last = column[0].digits, column[-1].digits
        steps = [after.value - number.value for number, after in pairwise(column)]
        step, count = Counter(steps).most_common(1)[0] if steps else (1, 0)
        if step not in _USUAL_STEPS or count < 0.6 * len(steps):
            return False
        is_known = any(_are_aligned(first, run) and run.size == first.size for run in self._known)
        if len(column) < 2 and not is_known:
            return False
        numbered = {number.run for number in column}
        reach = 3 * max(first.size, 10)
        near = [run for run in runs if last.base - reach < run.base < first.base + reach]
        middle = (last.left + last.right) / 2
        crossing = sum(run.left < middle < run.right for run in near if run not in numbered)
        lines = _lines_beside(column, near)
        if not lines:
            return False
        is_small = first.size < 0.85 * median(line.size for line in lines)
        is_apart = all(len(number.run.text) <= _MOST_DIGITS for number in column)
        if crossing > len(column) / 6:  # LaTeX prints a second column's numbers on the first
            return is_small and is_apart and len(column) > 7
        follows = 0 < column[0].value - self._last <= 10
        if is_known and (follows or len(column) > 2 or column[0].value == step):
            return True
        if not is_small and column[0].value >= 1000:  # years
            return False
        texts = [line.text.strip("0123456789 ") for line in lines]
        flows = sum(text[:1].islower() for text in texts[1:]) >= max(1, len(texts) / 5)
        is_prose = median(map(len, texts)) > 25
        if len(column) < 3:
            return is_prose and flows and column[0].value == step
        # With a capital on every line, this may be a list, or sentences that start with numbers.
        is_long = len(column) >= 15 and column[0].value == 1 and any(t[-1:] in ".?" for t in texts)
        return (is_prose and (flows or is_apart)) or is_small or is_long


def _numbers(run: Run) -> Iterator[_Number]:
    for glyphs in run.glyphs, run.glyphs[::-1]:
        digits: list[Glyph] = []
        for glyph in glyphs:
            if digits and (glyph.text.isspace() or _gap(digits[-1], glyph) > 0.22 * glyph.size):
                break
            if glyph.text.isdecimal() and len(digits) < _MOST_DIGITS and len(glyph.text) == 1:
                digits.append(glyph)
            elif not glyph.text.isspace():
                digits = []
                break
        if digits:
            digits.sort()
            yield _Number(int("".join(glyph.text for glyph in digits)), Run.of(digits), run)
            if len(digits) == sum(not glyph.text.isspace() for glyph in glyphs):
                return


def _gap(one: Glyph, other: Glyph) -> float:
    return max(other.x - one.x - one.width, one.x - other.x - other.width)


def _are_aligned(one: Run, other: Run) -> bool:
    is_over = min(one.right, other.right) > max(one.left, other.left)
    return is_over and abs(one.size - other.size) < 0.1 * one.size


def _aligned(numbers: list[_Number]) -> list[list[_Number]]:
    """The numbers that stand over one another, from the top down."""
    columns: list[list[_Number]] = []
    for number in sorted(numbers, key=lambda number: -number.digits.base):
        column = next((c for c in columns if _are_aligned(c[-1].digits, number.digits)), None)
        if column is None:
            columns.append([number])
        else:
            column.append(number)
    return columns


def _lines_beside(column: list[_Number], runs: Sequence[Run]) -> list[Run]:
    """The text within a margin's width of the numbers, from the top down."""
    digits = column[-1].digits
    beside = (
        run
        for run in runs
        if len(run.glyphs) > _MOST_DIGITS
        and max(run.left - digits.right, digits.left - run.right) < 8 * run.size
    )
    return sorted(beside, key=lambda run: -run.base)
