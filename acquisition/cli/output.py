"""Results go to standard output, and everything else to standard error."""

import csv
import json
import re
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice, zip_longest
from typing import Any

from acquisition.printing.sql_values import as_text, csv_cell, for_json

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_TSV_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
_ROWS_TO_MEASURE, _ROWS_OF_A_PAGE, _SECONDS_TO_MEASURE = 2000, 50, 0.3
_NARROWEST_COLUMN = 12
_SECONDS_BETWEEN_LOG_LINES = 15


def say(message: str) -> None:
    print("\n".join(map(_harmless, message.split("\n"))), file=sys.stderr)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@contextmanager
def progress_display(name: str) -> Iterator[Callable[[str, int, int | None], None]]:
    """Shows progress as a bar on a terminal, or a rare line in a log.

    The function that it gives takes a text, the work done and any total.
    """
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        columns = *Progress.get_default_columns(), TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(name, total=None)
            yield lambda text, done, n: bar.update(task, description=text, total=n, completed=done)
        return
    logged_at = time.monotonic()

    def log(text: str, done: int, total: int | None) -> None:
        nonlocal logged_at
        if time.monotonic() - logged_at > _SECONDS_BETWEEN_LOG_LINES:
            say(text + (f" ({done / total:.0%})" if total else ""))
            logged_at = time.monotonic()

    yield log


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]], row_format: str) -> None:
    if row_format == "jsonl":
        names = [n if n not in columns[:at] else f"{n}_{at}" for at, n in enumerate(columns)]
        for row in rows:
            record = dict(zip(names, map(for_json, row), strict=True))
            print(json.dumps(record, ensure_ascii=False))
    elif row_format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows([csv_cell(value) for value in row] for row in chain([columns], rows))
    elif row_format == "tsv":
        for row in chain([columns], rows):
            print("\t".join(as_text(value).translate(_TSV_ESCAPES) for value in row))
    else:
        _print_table(columns, rows)


def _harmless(text: str) -> str:
    """The text without control characters, so that it cannot drive the terminal."""
    return _CONTROL.sub(" ", text)


def _print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Aligned columns. Long cells wrap on a terminal; elsewhere a row is always one line."""
    rows = iter(rows)
    deadline = time.monotonic() + _SECONDS_TO_MEASURE
    first = []
    for row in islice(rows, _ROWS_TO_MEASURE):
        first.append(row)
        if len(first) >= _ROWS_OF_A_PAGE and time.monotonic() > deadline:
            break
    cells = [[_table_cell(value) for value in row] for row in [columns, *first]]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    is_number = [any(type(row[n]) in (int, float) for row in first) for n in range(len(columns))]
    if is_terminal := sys.stdout.isatty():
        room = shutil.get_terminal_size().columns - 2 * len(widths)
        while sum(widths) > room and max(widths) > _NARROWEST_COLUMN:
            widths[widths.index(max(widths))] -= 1
    later = ([_table_cell(value) for value in row] for row in rows)
    for row in chain(cells[:1], [["-" * min(width, 60) for width in widths]], cells[1:], later):
        wrapped = (
            textwrap.wrap(cell, width) if is_terminal and _width(cell) > width else [cell]
            for cell, width in zip(row, widths, strict=True)
        )
        for line in zip_longest(*wrapped, fillvalue=""):
            print("  ".join(map(_padded, line, widths, is_number)).rstrip())


def _table_cell(value: Any) -> str:
    if isinstance(value, float) and 0.001 <= abs(value) < 1e9:
        return f"{value:.3f}".removesuffix(".000") if abs(value) > 1 else f"{value:.3f}"
    return _harmless(as_text(value))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    shown = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in shown)


def _padded(text: str, width: int, is_number: bool) -> str:
    padding = " " * (width - _width(text))
    return padding + text if is_number else text + padding
