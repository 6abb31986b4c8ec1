"""Holds pdfminer, which has no limits, to a file's allowance, and notices the damage it hides."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from pdfminer import cmapdb, pdffont
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, dict_value, int_value
from pdfminer.psparser import literal_name
from pdfminer.utils import apply_png_predictor, apply_tiff_predictor

from acquisition.corpus.pdf.filters import FILTERS, CutShort
from parser import InputError, TextFile

MOST_ON_A_PAGE = 500_000  # glyphs, operands or saved states
_LARGEST_TABLE = 8_000_000  # bytes of objects or of a character map, which are parsed whole
# What these take in memory, in bytes, however briefly the file states them.
_FONT_ENTRY, _CONTAINER, _LISTED_BYTE = 32, 64, 8
_ONE_AT_A_TIME = threading.Lock()


class Meter:
    """What one PDF has expanded to, and how often a damaged part of it has been used."""

    def __init__(self, file: TextFile) -> None:
        self._file, self.faults = file, 0
        self.spend = file.allowance.spend

    def limit(self, count: int, most: int, what: str) -> None:
        if count > most:
            raise InputError(
                f"{self._file.name}: too large to read, as it has over {most:,} {what}"
            )

    @contextmanager
    def surviving_damage(self) -> Iterator[None]:
        """Counts a failure as a fault, unless a limit caused it."""
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception:  # pdfminer raises anything at all on a damaged file
            self.faults += 1
        self.spend(0)

    @contextmanager
    def counting_font_tables(self) -> Iterator[None]:
        """pdfminer writes out each range of characters that a font names, so it is lent `range`."""

        def counted_range(*bounds: int) -> range:
            self.spend(_FONT_ENTRY * len((numbers := range(*bounds))[: 1 << 40]))
            return numbers

        with _ONE_AT_A_TIME:
            vars(cmapdb)["range"] = vars(pdffont)["range"] = counted_range
            try:
                yield
            finally:
                del vars(cmapdb)["range"], vars(pdffont)["range"]


class MeteredStream(PDFStream):
    def __init__(self, stream: PDFStream, meter: Meter) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"", stream.decipher)
        self._meter, self._is_damaged = meter, False

    def content(self) -> bytes:
        """The decoded bytes. Every use counts, since many pages or fonts may share them."""
        if self.data is None:
            faults = self._meter.faults
            with self._meter.surviving_damage():
                self.decode()
            self.data, self._is_damaged = self.data or b"", self._meter.faults > faults
        else:
            self._meter.spend(len(self.data))
            self._meter.faults += self._is_damaged
        return self.data

    def get_data(self) -> bytes:
        data, kind = self.content(), literal_name(self.get("Type"))
        if kind != "XRef" and "Length1" not in self:  # a font's program is not parsed whole
            self._meter.limit(len(data), _LARGEST_TABLE, "bytes in one table")
        if kind == "ObjStm":
            self._meter.spend(_CONTAINER * (data.count(b"[") + data.count(b"<<")))
        return data

    def decode(self) -> None:
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for name, parameters in self.get_filters():
            decoded = bytearray()
            try:
                for piece in FILTERS[literal_name(name)](data):
                    self._meter.spend(len(piece))
                    decoded += piece
            except CutShort:
                self._meter.faults += 1
            data = self._unpredicted(bytes(decoded), dict_value(parameters))
        self.data, self.rawdata = data, None

    def _unpredicted(self, data: bytes, parameters: dict[str, Any]) -> bytes:
        predictor, colours, columns = (
            int_value(parameters.get(key, 1)) for key in ("Predictor", "Colors", "Columns")
        )
        if predictor < 2:
            return data
        self._meter.spend(_LISTED_BYTE * (len(data) + abs(columns)))
        bits = int_value(parameters.get("BitsPerComponent", 8))
        if predictor == 2:
            return apply_tiff_predictor(colours, columns, bits, data)
        return apply_png_predictor(predictor, colours, columns, bits, data)


class MeteredParser(PDFParser):
    """A parser whose every stream is metered."""

    def __init__(self, source: BinaryIO, meter: Meter) -> None:
        super().__init__(source)
        self._meter = meter

    def push(self, *entries: Any) -> None:
        for place, item in entries:
            is_stream = type(item) is PDFStream
            super().push((place, MeteredStream(item, self._meter) if is_stream else item))
