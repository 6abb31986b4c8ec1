"""The cells of an XLSX workbook, as text."""

import io
import re
import warnings
import zlib
from collections.abc import Iterator
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from acquisition.corpus.records import cell_text
from acquisition.corpus.tabular.headers import Row
from parser import InputError, TextFile

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_LINE_END = re.compile(r"\r\n?|[\v\f]")
# What counts against the allowance besides text, since both take memory though they hold nothing.
_BYTES_OF_A_CELL, _BYTES_OF_A_TAG = 8, 40


class Sheet(NamedTuple):
    """`rows` has those that are not empty, each as far as its last filled cell."""

    name: str
    is_hidden: bool
    rows: Iterator[Row]


def read_sheets(file: TextFile, archive: ZipFile) -> list[Sheet]:

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            reader = _Reader(archive.fp, read_only=True, data_only=True, keep_links=False)
            reader.archive = _CountedArchive(file, archive)
            reader.read()
    except Exception as error:  # openpyxl raises anything at all on a damaged file
        file.allowance.spend(0)  # unless the cause was its size
        raise InputError(f"{file.name}: not a readable workbook ({error})") from error
    return [
        Sheet(sheet.title, sheet.sheet_state != "visible", _rows(file, sheet))
        for sheet in reader.wb.worksheets
    ]


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """Keeps the escapes whole. openpyxl undoes one, and then the others cannot be told."""
        if part := self.package.find(SHARED_STRINGS):
            with self.archive.open(part.PartName[1:]) as source:
                for _, node in iterparse(source):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        self.shared_strings.append(Text.from_tree(node).content)
                        node.clear()


class _CountedArchive:
    """Counts a part each time that it is read, since many sheets may name the same one."""

    def __init__(self, file: TextFile, archive: ZipFile) -> None:
        self._file, self._archive = file, archive
        self.namelist, self.filename = archive.namelist, archive.filename

    def open(self, name: str, mode: str = "r") -> "_CountedPart":
        return _CountedPart(self._file, self._archive.open(name))

    def read(self, name: str) -> bytes:
        with self.open(name) as part:
            return part.readall()


class _CountedPart(io.RawIOBase):
    def __init__(self, file: TextFile, part: IO[bytes]) -> None:
        self._file, self._part = file, part

    def readinto(self, buffer: Any) -> int:
        data = self._part.read(len(buffer))
        self._file.allowance.spend(len(data) + _BYTES_OF_A_TAG * data.count(b"<"))
        buffer[: len(data)] = data
        return len(data)


def _rows(file: TextFile, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers declare them wrongly
    try:
        for file.line_number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            file.allowance.spend(_BYTES_OF_A_CELL * (len(values) + 1))
            if values.count(None) < len(values):
                cells = ["" if value is None else _text(file, value) for value in values]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(file.line_number, cells)
    except (SyntaxError, ValueError, LookupError, TypeError, zlib.error) as error:
        raise file.error(f"the sheet {sheet.title} is damaged ({error})") from error


def _text(file: TextFile, value: object) -> str:
    text = cell_text(value)
    file.allowance.spend(len(text))  # a shared string is stored once, however often it is used
    if "_x" in text:
        text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        text = _CONTROL.sub(" ", _LINE_END.sub("\n", text))
    return text.strip()
