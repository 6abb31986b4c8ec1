"""The one place where users' files become text: decompression, then decoding."""

from __future__ import annotations

import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, BinaryIO

from parser.errors import InputError
from parser.text.encodings import checked_encoding, decoded, guess_encoding, marked_encoding
from parser.text.unpacking import FAILURES, SUFFIXES, Allowance, TooLarge, unpacked

LONGEST_LINE = 200_000_000  # characters
_SNIFFED_BYTES, _CHARACTERS_TO_GUESS_FROM = 4096, 100_000
_UNDECODED = re.compile("[\udc80-\udcff]")


class TextFile:
    """A file, or standard input for `-`. Its content, not its name, tells how to read it.

    It may be compressed with gzip, bzip2, xz or Zstandard. Text in neither UTF-8 nor UTF-16 is read
    as `encoding`; without one, `guessed_encoding` says afterwards how it was read.
    """

    def __init__(self, path: str | os.PathLike[str], encoding: str | None = None) -> None:
        self.path, self.is_stdin = Path(path), str(path) == "-"
        self.name = display_name(path)
        self.encoding = encoding and checked_encoding(encoding)
        self.guessed_encoding: str | None = None
        self.legacy_encoding: str | None = None  # for the lines that are not UTF-8
        self.line_number = 0
        self.allowance = Allowance()
        self._content: IO[bytes] | None = None

    def member(self, name: str, content: IO[bytes]) -> TextFile:
        """A file inside this one. It can be read once, and counts towards this one's limits."""
        inner = TextFile(f"{self.name}/{name}", self.encoding)
        inner.allowance, inner._content = self.allowance, content
        return inner

    @property
    def suffix(self) -> str:
        """The suffix in lower case, under any compression: `.jsonl` for `A.JSONL.gz`."""
        name = Path(self.path.name.lower())
        return Path(name.stem).suffix if name.suffix in SUFFIXES else name.suffix

    @property
    def is_regular(self) -> bool:
        """Whether it has a size and can be read again, unlike a pipe."""
        return os.path.isfile(self.path) and not self.is_stdin

    @property
    def bytes_read(self) -> int:
        return self.allowance.read

    def error(self, cause: object) -> InputError:
        """An error about the line last read."""
        return InputError(f"{self.name}, line {self.line_number}: {cause}")

    @contextmanager
    def binary(self) -> Iterator[io.BufferedReader]:
        """The decompressed bytes. A failure to read them becomes an InputError."""
        with ExitStack() as stack:
            source = self._content
            if source is None:
                self.allowance = Allowance()
                try:
                    source = (
                        sys.stdin.buffer
                        if self.is_stdin
                        else stack.enter_context(self.path.open("rb"))
                    )
                except OSError as error:
                    raise InputError(f"{self.name}: {error.strerror or error}") from error
            self.line_number = 0
            try:
                yield unpacked(source, self.allowance, is_expanded=self._content is not None)
            except TooLarge as error:
                raise InputError(f"{self.name}: too large to read, as {error}") from error
            except FAILURES as error:
                place = f" after line {self.line_number}" if self.line_number else ""
                raise InputError(f"{self.name}: damaged or cut short{place} ({error})") from error

    @contextmanager
    def seekable(self, stream: io.BufferedReader) -> Iterator[BinaryIO]:
        """The unread `binary()`, for a format that is read from its end."""
        if self._content is None and self.path.is_file() and not self.allowance.expanded:
            self.allowance.read = self.path.stat().st_size
            with self.path.open("rb") as file:
                yield file
        else:
            with tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(stream, copy)
                copy.seek(0)
                yield copy

    def lines(self, stream: io.BufferedReader | None = None) -> Iterator[str]:
        """The lines without their ends. `stream` is `binary()`, if that is already open."""
        if stream is None:
            with self.binary() as opened:
                yield from self.lines(opened)
            return
        encoding = self.encoding_of(stream.peek(_SNIFFED_BYTES)[:_SNIFFED_BYTES])
        is_unsure = encoding == "utf-8" and not self.encoding
        text = io.TextIOWrapper(stream, encoding, "surrogateescape" if is_unsure else "replace")
        lines = iter(lambda: text.readline(LONGEST_LINE + 1), "")
        for line in self._repaired(lines) if is_unsure else lines:
            self.line_number += 1
            if len(line) > LONGEST_LINE:
                raise self.error(f"the line is longer than {LONGEST_LINE:,} characters")
            # Files joined with `cat` carry a byte-order mark on later lines too.
            yield line.rstrip("\n").lstrip("\ufeff")

    def _repaired(self, lines: Iterator[str]) -> Iterator[str]:
        """The lines, with any that are not UTF-8 in an encoding guessed from the first on."""
        for line in lines:
            if line.isascii() or not _UNDECODED.search(line):
                yield line
            elif self.legacy_encoding:
                yield decoded(_as_bytes(line), self.legacy_encoding)
            else:
                ahead, size = [line], len(line)
                try:
                    while size < _CHARACTERS_TO_GUESS_FROM and (later := next(lines, "")):
                        ahead.append(later)
                        size += len(later)
                finally:  # the lines before any damage are still given
                    telling = "".join(character for character in ahead if not character.isascii())
                    first = _UNDECODED.search(telling)
                    start = max(0, first.start() - 200) if first else 0
                    sample = _as_bytes(telling[start : start + _CHARACTERS_TO_GUESS_FROM])
                    self.legacy_encoding = self.guessed_encoding = guess_encoding(sample)
                    yield from self._repaired(iter(ahead))

    def encoding_of(self, start: bytes) -> str:
        """The encoding to read it in. What the file itself marks counts before `encoding`."""
        if marked := marked_encoding(start):
            return marked
        is_wide = self.encoding and len("a".encode(self.encoding)) > 1
        control_bytes = sum(byte < 9 or 13 < byte < 26 for byte in start)
        is_binary = control_bytes > max(1, len(start) / 100) and not is_wide
        if is_binary or start.startswith((b"%PDF-", b"PK\x03\x04")):
            raise InputError(f"{self.name}: this is a binary file, not text")
        return "utf-8" if start.startswith(b"\xef\xbb\xbf") else self.encoding or "utf-8"


def _as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def display_name(path: str | os.PathLike[str]) -> str:
    """The path as messages show it, valid Unicode whatever its bytes."""
    if str(path) == "-":
        return "standard input"
    return os.fsencode(path).decode("utf-8", "windows-1252-fallback")


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    return TextFile(path).lines()
