"""Reads a vocabulary from a table: a file, or rows in Python."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from acquisition.corpus.records import cell_text, mappings_of
from acquisition.corpus.tabular.delimited import delimited_rows, without_errors
from acquisition.corpus.unread import refuse_if_unread
from acquisition.identity.listings import Row
from acquisition.reading.sentence import DATE, ORGANISATION, PLACE, TYPES
from acquisition.reading.vocabulary import listed_words
from parser import InputError, TextFile

_SPELLINGS_OF_TYPES = {"organization": ORGANISATION, "location": PLACE} | {
    kind: kind for kind in TYPES
}
_NAME = "the vocabulary"
_HEADER_WITHIN = 10  # rows, since a title or notes may stand above it
_OTHER_NUMBER = {"names": "name", "types": "type", "alias": "aliases", "ids": "id"}
_Cells = tuple[str, Sequence[Any]]  # where a row is, and its cells


def read_vocabulary(source: Any) -> list[Row]:
    """The last row of each name. Any bad row raises InputError, since a part is of no use."""
    is_file = isinstance(source, str | os.PathLike)
    rows = _file_rows(TextFile(source)) if is_file else _given_rows(source)
    return list({row.name: row for row in (_row(*cells) for cells in rows)}.values())


def _row(place: str, cells: Sequence[Any]) -> Row:
    name, kind, aliases, link = cells
    if isinstance(aliases, list | tuple):
        aliases = "|".join(map(cell_text, aliases))
    name, kind = " ".join(cell_text(name).split()), cell_text(kind).strip()
    if not listed_words(name) or not kind:
        raise InputError(f"{place}: a row needs a name and a type; nothing is added")
    if (kind := _SPELLINGS_OF_TYPES.get(kind.lower(), kind)) == DATE:
        raise InputError(f"{place}: dates are read from the text, and cannot be listed")
    return Row(name, kind, cell_text(aliases).strip() or None, cell_text(link).strip() or None)


def _given_rows(source: Any) -> Iterator[_Cells]:
    for number, row in enumerate(mappings_of(source, name=_NAME), 1):
        place = f"{_NAME}, row {number}"
        if isinstance(row, Mapping):
            named = {_field(str(column)): cell for column, cell in row.items()}
            yield place, [named.get(column) for column in Row._fields]
        elif isinstance(row, list | tuple) and len(row) <= len(Row._fields):
            yield place, [*row, None, None, None, None][: len(Row._fields)]
        else:
            raise InputError(f"{place}: it needs a name and a type, and may have aliases and an id")


def _file_rows(file: TextFile) -> Iterator[_Cells]:
    with file.binary() as stream:
        refuse_if_unread(file, start := stream.peek(100)[:100])
        if not start.startswith(b"PK\x03\x04"):
            yield from _headed(file, without_errors(delimited_rows(file, file.lines(stream))))
            return
        from acquisition.corpus.archives import opened_zip
        from acquisition.corpus.tabular.spreadsheets import read_sheets

        with opened_zip(file, stream) as archive:
            sheets = [list(s.rows) for s in read_sheets(file, archive) if not s.is_hidden]
    headed = [rows for rows in sheets if any(_columns(r.cells) for r in rows[:_HEADER_WITHIN])]
    for rows in headed or [[]]:
        yield from _headed(file, rows)


def _headed(file: TextFile, rows: Iterable[tuple[int, list[str]]]) -> Iterator[_Cells]:
    rows = iter(rows)
    columns = next(filter(None, (_columns(cells) for _, cells in islice(rows, _HEADER_WITHIN))), [])
    if not columns:
        raise InputError(f"{file.name}: a header row must name the columns `name` and `type`")
    for line, cells in rows:
        if any(cells):
            yield f"{file.name}, line {line}", [cells[n] if n < len(cells) else "" for n in columns]


def _field(heading: str) -> str:
    return _OTHER_NUMBER.get(name := heading.strip().lower(), name)


def _columns(header: list[str]) -> list[int]:
    """The places of a row's fields, past any row's end for one that it lacks; or none at all."""
    names = list(map(_field, header))
    places = [names.index(field) if field in names else 1 << 30 for field in Row._fields]
    return places if {"name", "type"} <= set(names) else []
