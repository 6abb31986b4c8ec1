"""The subject and the object in each row of a table of seeds."""

import re
from collections.abc import Iterable, Mapping
from itertools import chain, dropwhile
from urllib.parse import unquote

from acquisition.corpus.records import cell_text, mappings_of
from acquisition.corpus.tabular.headers import (
    Row,
    column_name,
    decide_header,
    is_heading,
    opening_of,
)
from parser import InputError

_RDF_LITERAL = re.compile(r'"?(.*?)"?(?:@[a-z]{2,3}(?:-\w+)?|\^\^<?\S+>?)')
_RESOURCE = re.compile(r"<?https?://[^/]*(?:dbpedia|wikipedia)\.org/(?:resource|wiki)/(\S+?)>?")
_OPAQUE = re.compile(r"<?https?://\S+|Q\d+|/?m[./]\w+")
_ASIDES = ("description", "altlabel")
_COVER_WORD = re.compile(
    r".*:$|(?:cover|read ?me|about|info|notes|version|created|updated|licen[cs]e|contact)\b",
    re.IGNORECASE,
)
_LONGEST_COVER = 20  # rows
Pair = tuple[int, str, str]  # a line, if it has one, a subject and an object


def pairs_of_records(name: str, records: object, notes: list[str]) -> list[Pair]:
    """From pairs, mappings or a table in memory, or from one mapping of subjects to objects."""
    if isinstance(records, Mapping) and "subject" not in records:
        records = records.items()
    items = list(mappings_of(records, name=name))
    keys = (item for item in items if isinstance(item, dict))
    headings = list(dict.fromkeys(chain.from_iterable(keys)))
    rows = []
    for number, item in enumerate(items, 1):
        is_row = isinstance(item, Iterable) and not isinstance(item, str | bytes | set)
        values = list(map(item.get, headings) if isinstance(item, dict) else item) if is_row else []
        if len(values) < 2 or any(isinstance(value, list | tuple) for value in values[:2]):
            raise InputError(f"{name}, row {number}: expected a subject and an object")
        rows.append(Row(number, [cell_text(value).strip() for value in values]))
    if rows and not headings and _names_both(rows[0].cells):
        headings = rows.pop(0).cells
    return pairs_of_rows(name, headings, rows, notes)


def pairs_of_sheets(name: str, sheets: Mapping[str, list[Row]], notes: list[str]) -> list[Pair]:
    """From the sheet that is most like a table of seeds, and least like a cover."""
    readings, refusals = [], []
    sheets = {title: rows for title, rows in sheets.items() if rows}
    for place, (title, rows) in enumerate(sheets.items()):
        width, remarks = max(len(row.cells) for row in rows), list[str]()
        try:
            pairs = pairs_of_table(name, rows, remarks, width)
        except InputError as error:
            refusals.append(error)
            continue
        header = decide_header(opening_of(iter(rows)))
        merit = (
            bool(pairs and header and _names_both(rows[header.place].cells)),
            bool(pairs) and not _is_cover(title, rows),
            len(pairs) >= _LONGEST_COVER,
            bool(pairs and header and header.is_plain),
            min(len(pairs), _LONGEST_COVER),
            -place,
        )
        readings.append((merit, title, pairs, remarks))
    if refusals and not readings:
        raise refusals[0]
    if not readings:
        return []
    _, title, pairs, remarks = max(readings)
    if len(readings) > 1:
        others = ", ".join(other for other in sheets if other != title)
        notes.append(f"{name}: took the seeds from the sheet {title}, and none from {others}")
    notes += remarks
    return pairs


def _is_cover(title: str, rows: list[Row]) -> bool:
    """A cover may have pairs too, such as "Author:" and a name."""
    keys = [next(filter(None, row.cells)) for row in rows if row.n_filled > 1]
    n_labels = sum(is_heading(key) or bool(_COVER_WORD.match(key)) for key in keys)
    return bool(_COVER_WORD.match(title)) or n_labels > len(keys) / 2


def pairs_of_table(name: str, rows: list[Row], notes: list[str], width: int = 0) -> list[Pair]:
    """From rows that may have a header, a title and comments. A sheet gives its `width`."""
    headings: list[str] = []
    if header := decide_header(opening_of(iter(rows))):
        line, headings = rows[header.place]
        rows = [row for row in rows[header.place + 1 :] if row.cells != headings]
        if not header.is_plain:
            notes.append(f"{name}: took line {line} ({', '.join(headings)}) as the header")
    if comments := [row for row in rows if row.is_comment and row.n_filled > 1]:
        notes.append(_left_out(name, comments, "for starting with #"))
    rows = [row for row in rows if not row.is_comment]
    if not header and (body := list(dropwhile(lambda row: row.n_filled < 2, rows))):
        if titles := rows[: len(rows) - len(body)]:
            notes.append(_left_out(name, titles, "as a title"))
        rows = body
    return pairs_of_rows(name, headings, rows, notes, width)


def pairs_of_rows(
    name: str, headings: list[str], rows: list[Row], notes: list[str], width: int = 0
) -> list[Pair]:
    rows = [row for row in rows if row.n_filled]
    if not rows:
        return []
    columns = _argument_columns(name, headings, rows)
    if max(row.n_filled for row in rows) > 2 and not _names_both(headings):
        one, other = (Row(0, headings).cell(n) or f"column {n + 1}" for n in columns)
        notes.append(
            f"{name}: took {one} as the subject and {other} as the object; "
            "to choose others, head them subject and object"
        )
    pairs, halves = [], []
    for row in rows:
        if max(len(row.cells), width) <= max(columns):
            raise InputError(f"{name}, line {row.line}: expected a subject and an object")
        subject, value = (_label(row.cell(column)) for column in columns)
        if subject and value:
            pairs.append((row.line, subject, value))
        else:
            halves.append(row)
    if halves:
        notes.append(_left_out(name, halves, "for lack of a subject or an object"))
    return pairs


def _left_out(name: str, rows: list[Row], reason: str) -> str:
    first = ", ".join(filter(None, rows[0].cells))[:60]
    count = "1 row is" if len(rows) == 1 else f"{len(rows):,} rows are"
    return f"{name}: {count} left out {reason} ({first!r}{', …' * (len(rows) > 1)})"


def _names_both(headings: list[str]) -> bool:
    return {"subject", "object"} <= set(map(column_name, headings))


def _argument_columns(name: str, headings: list[str], rows: list[Row]) -> tuple[int, int]:
    """Those headed subject and object, or else the first two that hold names and not ids."""
    names = [column_name(cell) for cell in headings]
    if _names_both(headings):
        return names.index("subject"), names.index("object")
    usable, numbering = [], []
    for column in sorted({n for row in rows for n, cell in enumerate(row.cells) if cell}):
        heading = names[column] if column < len(names) else None
        cells = [_label(cell) for row in rows if (cell := row.cell(column))]
        is_opaque = sum(bool(_OPAQUE.fullmatch(cell)) for cell in cells) >= len(cells) / 2
        if not is_opaque and not (heading or "").endswith(_ASIDES):
            usable.append(column)
            is_index = heading in ("", "index", "unnamed0") and all(map(str.isdigit, cells))
            if is_index or heading == "id" or _counts_rows(cells):
                numbering.append(column)
    if len(usable) - len(numbering) >= 2:
        usable = [column for column in usable if column not in numbering]
    if len(usable) == 1:  # so the description is what is wanted
        usable += (n for n, heading in enumerate(names) if heading.endswith(_ASIDES))
    if len(usable) < 2:
        raise InputError(f"{name}: seeds need two columns of names or dates, subject then object")
    return usable[0], usable[1]


def _counts_rows(cells: list[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))


def _label(cell: str) -> str:
    if resource := _RESOURCE.fullmatch(cell):
        return unquote(resource[1]).replace("_", " ")
    literal = _RDF_LITERAL.fullmatch(cell)
    return " ".join((literal[1] if literal else cell).split())
