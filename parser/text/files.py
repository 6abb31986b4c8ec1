"""The one place where users' files become text: decompression, then decoding."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from parser.errors import InputError

LONGEST_LINE = 200_000_000  # characters
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
_SNIFFED_BYTES = 4096
# Prose shrinks about fivefold. Past this ratio and this size, a file is taken for a bomb.
_LARGEST_RATIO, _UNSUSPICIOUS_SIZE = 200, 64_000_000
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _read_as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# English text that is not UTF-8 is nearly always Windows-1252, and scraped files mix the two.
codecs.register_error("windows-1252-fallback", _read_as_windows_1252)


class _Counted(io.RawIOBase):
    """Counts the bytes read from a stream, and fills each read so that sniffing sees enough."""

    def __init__(self, stream: Any, source: "_Counted | None" = None) -> None:
        self.stream, self.count, self._source = stream, 0, source

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.stream.read1(len(buffer)) if self._source else self.stream.read(len(buffer))
        buffer[: len(data)] = data
        self.count += len(data)
        if self._source and self.count > max(
            _UNSUSPICIOUS_SIZE, _LARGEST_RATIO * self._source.count
        ):
            raise OSError(f"it expands more than {_LARGEST_RATIO} times")
        return len(data)


class TextFile:
    """A file, or standard input for `-`. Its content, not its name, tells how to read it.

    It may be compressed with gzip, bzip2 or xz, and be in UTF-8, UTF-16 or Windows-1252.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self.is_stdin = Path(path), str(path) == "-"
        self.name = display_name(path)
        self.line_number = 0
        self._raw: _Counted | None = None

    @property
    def suffix(self) -> str:
        """In lower case, under any compression: `.jsonl` for `A.JSONL.gz`."""
        name = Path(self.path.name.lower())
        return Path(name.stem).suffix if name.suffix in _COMPRESSED_SUFFIXES else name.suffix

    @property
    def bytes_read(self) -> int:
        return self._raw.count if self._raw else 0

    def error(self, cause: object) -> InputError:
        """An error about the line last read."""
        return InputError(f"{self.name}, line {self.line_number}: {cause}")

    @contextmanager
    def binary(self) -> Iterator[io.BufferedReader]:
        """The decompressed bytes. A failure to read them becomes an InputError."""
        with ExitStack() as stack:
            try:
                file = (
                    sys.stdin.buffer if self.is_stdin else stack.enter_context(self.path.open("rb"))
                )
            except OSError as error:
                raise InputError(f"{self.name}: {error.strerror or error}") from error
            self._raw, self.line_number = _Counted(file), 0
            try:
                yield _decompressed(self._raw)
            except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
                place = f" after line {self.line_number}" if self.line_number else ""
                raise InputError(f"{self.name}: damaged or cut short{place} ({error})") from error

    def lines(self, stream: io.BufferedReader | None = None) -> Iterator[str]:
        """The lines without their ends. `stream` is `binary()`, if that is already open."""
        if stream is None:
            with self.binary() as opened:
                yield from self.lines(opened)
            return
        encoding = self.encoding_of(stream.peek(_SNIFFED_BYTES)[:_SNIFFED_BYTES])
        errors = "windows-1252-fallback" if encoding == "utf-8" else "replace"
        text = io.TextIOWrapper(stream, encoding=encoding, errors=errors)
        while line := text.readline(LONGEST_LINE + 1):
            self.line_number += 1
            if len(line) > LONGEST_LINE:
                raise self.error(f"the line is longer than {LONGEST_LINE:,} characters")
            # Files joined with `cat` carry a byte-order mark on later lines too.
            yield line.rstrip("\n").lstrip("\ufeff")

    def encoding_of(self, start: bytes) -> str:
        for mark, encoding in _BYTE_ORDER_MARKS:
            if start.startswith(mark):
                return encoding
        even, odd = start[0::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
            return "utf-16-le" if odd > even else "utf-16-be"
        control_bytes = sum(byte < 9 or 13 < byte < 26 for byte in start)
        if control_bytes > max(1, len(start) / 100) or start.startswith((b"%PDF-", b"PK\x03\x04")):
            raise InputError(f"{self.name}: this is a binary file, not text")
        return "utf-8"


def display_name(path: str | os.PathLike[str]) -> str:
    """The path as messages show it, valid Unicode whatever its bytes."""
    if str(path) == "-":
        return "standard input"
    return os.fsencode(path).decode("utf-8", "windows-1252-fallback")


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    return TextFile(path).lines()


def _decompressed(raw: _Counted) -> io.BufferedReader:
    stream: Any = io.BufferedReader(raw, 1 << 16)
    start = stream.peek(10)
    opened: Any = None
    if start.startswith(b"\x1f\x8b"):
        opened = gzip.GzipFile(fileobj=stream)
    elif start.startswith(b"BZh") and start[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        opened = bz2.BZ2File(stream)
    elif start.startswith(b"\xfd7zXZ\x00"):
        opened = lzma.LZMAFile(stream)  # noqa: SIM115 - closing the file under it is enough
    unpacked: Any = io.BufferedReader(_Counted(opened, raw), 1 << 16) if opened else stream
    return unpacked
