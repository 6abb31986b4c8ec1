"""Splits lines into cells.

Python's `csv` cannot go back after a quotation mark that is never closed, so it loses later rows.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from acquisition.corpus.document import LARGEST_DOCUMENT

_OPENING = re.compile(r' *"')
_INSIDE = re.compile(r'(?:[^"]++|"")*+')


class Splitter:
    """Iterates over rows, each with the number of its first line.

    A row with an unclosed quotation mark has None for its cells, and costs only that line.
    """

    def __init__(self, lines: Iterable[str], delimiter: str, *, has_quotes: bool = True) -> None:
        self._lines, self._delimiter, self._has_quotes = iter(lines), delimiter, has_quotes
        self._closing = re.compile(rf'" *(?={re.escape(delimiter)}|$)')
        self._put_back = deque[str]()
        self._taken: list[str] = []  # the lines of the row being read
        self._width = 0  # of the row before

    def __iter__(self) -> Iterator[tuple[int, list[str] | None]]:
        number = 1
        while (line := self._take()) is not None:
            is_quoted = self._has_quotes and '"' in line
            cells = self._cells(line) if is_quoted else line.split(self._delimiter)
            if cells is None or self._has_swallowed_rows():
                self._put_back.extendleft(reversed(self._taken[1:]))
                del self._taken[1:]
                # Most programs write a quotation mark in TSV as itself.
                cells = line.split("\t") if self._delimiter == "\t" else None
            yield number, cells
            if cells and line:
                self._width = len(cells)
            number += len(self._taken)
            self._taken.clear()

    def _take(self) -> str | None:
        line = self._put_back.popleft() if self._put_back else next(self._lines, None)
        if line is not None:
            self._taken.append(line)
        return line

    def _cells(self, line: str) -> list[str] | None:
        cells, start = [], 0
        while start <= len(line):
            if opening := _OPENING.match(line, start):
                if not (quoted := self._quoted_cell(line, opening.end())):
                    return None
                cell, end = quoted
                line = self._taken[-1]
            else:
                end = self._end_of_cell(line, start)
                cell = line[start:end]
            cells.append(cell)
            start = end + 1
        return cells

    def _quoted_cell(self, line: str, start: int) -> tuple[str, int] | None:
        """The cell's text, and its end in the last line taken."""
        parts, size = [], 0
        while (inside := _INSIDE.match(line, start)) and inside.end() == len(line):
            parts.append(inside[0])
            size += len(line) + 1
            if size > LARGEST_DOCUMENT or (following := self._take()) is None:
                return None
            line, start = following, 0
        mark = inside.end() if inside else start
        if closing := self._closing.match(line, mark):
            return "\n".join([*parts, line[start:mark]]).replace('""', '"'), closing.end()
        return None if parts else self._cell_with_lone_marks(line, start, mark)

    def _cell_with_lone_marks(self, line: str, start: int, mark: int) -> tuple[str, int] | None:
        """A cell whose inner quotation marks are not doubled. The first of them is at `mark`."""
        before = line[mark - 1]
        if before in " ([\\":  # "She said "no" twice", or with backslashes
            marks = 0
            for closing in self._closing.finditer(line, mark):
                marks += line.count('"', mark, closing.start())
                mark = closing.start()
                if marks % 2 == 0:
                    return line[start:mark].replace('\\"', '"'), closing.end()
            return None
        if before == self._delimiter and line[mark + 1].isalnum():  # it opens the next cell
            return None
        end = self._end_of_cell(line, mark)  # "No," she said
        return line[start - 1 : end], end

    def _end_of_cell(self, line: str, start: int) -> int:
        end = line.find(self._delimiter, start)
        return len(line) if end < 0 else end

    def _has_swallowed_rows(self) -> bool:
        """Whether a cell of several lines is really rows that lie between two stray marks."""
        if len(self._taken) < 2:
            return False
        if self._delimiter == "\t":
            return self._width > 1 and all(
                line.count("\t") == self._width - 1 for line in self._taken if line
            )
        numbered = rf"([\w-]{{0,40}}?)(\d{{1,18}}){re.escape(self._delimiter)}"
        one, other = (re.match(numbered, line) for line in self._taken[:2])
        return bool(one and other and (one[1], int(one[2]) + 1) == (other[1], int(other[2])))
