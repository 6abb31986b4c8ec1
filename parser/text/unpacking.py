"""Decompression, within a limit on how far a file may expand."""

import bz2
import gzip
import io
import lzma
import zlib
from typing import Any

import zstandard

SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zstd")
FAILURES = EOFError, OSError, lzma.LZMAError, zlib.error, zstandard.ZstdError
# Prose shrinks about fivefold. Past this ratio and this size, a file is taken for a bomb.
_LARGEST_RATIO, _UNSUSPICIOUS_SIZE = 200, 64_000_000
_BUFFER = 1 << 16


class TooLarge(OSError):
    """A file has expanded past its allowance, which does not mean that it is damaged."""


class Allowance:
    """The bytes read from one file, and all that they have expanded to, at any depth."""

    def __init__(self) -> None:
        self.read = self.expanded = 0

    @property
    def left(self) -> int:
        return max(_UNSUSPICIOUS_SIZE, _LARGEST_RATIO * self.read) - self.expanded

    def spend(self, size: int) -> None:
        self.expanded += size
        if self.left < 0:
            raise TooLarge(f"it expands more than {_LARGEST_RATIO} times")


class _Counted(io.RawIOBase):
    def __init__(self, read: Any, allowance: Allowance, *, is_expanded: bool) -> None:
        self._read, self._allowance, self._is_expanded = read, allowance, is_expanded

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        if self._is_expanded:
            self._allowance.spend(len(data))
        else:
            self._allowance.read += len(data)
        return len(data)


class _Zstandard:
    """A reader that notices a file that is cut short, which the library's own does not."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self._stream, self._ready = stream, io.BytesIO()
        self._frame = zstandard.ZstdDecompressor().decompressobj()

    def read1(self, size: int) -> bytes:
        while not (data := self._ready.read(size)):
            # Little at a time, since a byte can stand for 32,000.
            packed = (self._frame.eof and self._frame.unused_data) or self._stream.read(1024)
            if not packed:
                if not self._frame.eof:
                    raise EOFError("it ends inside a frame")
                break
            if self._frame.eof:
                self._frame = zstandard.ZstdDecompressor().decompressobj()
            self._ready = io.BytesIO(self._frame.decompress(packed))
        return data


def unpacked(source: Any, allowance: Allowance, *, is_expanded: bool) -> io.BufferedReader:
    """The source's bytes, decompressed if need be.

    `is_expanded` is for a source that has itself come out of the file.
    """
    counted = _Counted(source.read, allowance, is_expanded=is_expanded)
    stream: Any = io.BufferedReader(counted, _BUFFER)
    start = stream.peek(10)
    opened: Any = None
    if start.startswith(b"\x1f\x8b"):
        opened = gzip.GzipFile(fileobj=stream)
    elif start.startswith(b"BZh") and start[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        opened = bz2.BZ2File(stream)
    elif start.startswith(b"\xfd7zXZ\x00"):
        opened = lzma.LZMAFile(stream)  # noqa: SIM115 - closing the file under it is enough
    elif start.startswith((b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18")):
        opened = _Zstandard(stream)
    if opened:
        stream = io.BufferedReader(_Counted(opened.read1, allowance, is_expanded=True), _BUFFER)
    return stream
