"""The cells of an XLSX workbook, as text."""

import datetime
import warnings
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from parser import InputError, TextFile


def read_sheets(file: TextFile, archive: ZipFile) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Each visible sheet's name and rows, without empty rows. `file` keeps the row's number."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(archive.fp, read_only=True, data_only=True)
    except Exception as error:  # openpyxl raises anything at all on a damaged file
        raise InputError(f"{file.name}: not a readable workbook ({error})") from error
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _rows(file, sheet)


def _rows(file: TextFile, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers declare them wrongly
    try:
        for file.line_number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if any(cells := [_text(value) for value in row]):
                yield cells
    except (SyntaxError, ValueError, LookupError) as error:
        raise file.error(f"the sheet {sheet.title} is damaged ({error})") from error


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).replace("_x000D_", "").strip()
