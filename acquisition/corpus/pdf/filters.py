"""The filters of PDF streams. Each yields little at a time, so that its output can be counted."""

import io
import zlib
from base64 import a85decode
from collections.abc import Callable, Iterator

from pdfminer.ascii85 import asciihexdecode
from pdfminer.lzw import LZWDecoder

_LZW_END, _LZW_CODES = 257, 4096


class CutShort(Exception):
    """What a filter has yielded may be used, but it is not all, or is in doubt."""


def _flate(data: bytes) -> Iterator[bytes]:
    # The checksum is tested apart, since some producers leave it out.
    inflater, checksum = zlib.decompressobj(-zlib.MAX_WBITS), zlib.adler32(b"")
    for start in range(2, len(data), 1024):
        yield (piece := inflater.decompress(data[start : start + 1024]))
        checksum = zlib.adler32(piece, checksum)
        if inflater.eof:
            given = (inflater.unused_data + data[start + 1024 : start + 1028])[:4]
            if len(given) == 4 and int.from_bytes(given) != checksum:
                raise CutShort
            return
    if data.strip():
        raise CutShort


def _lzw(data: bytes) -> Iterator[bytes]:
    decoder = LZWDecoder(io.BytesIO(data))
    try:
        while (code := decoder.readbits(decoder.nbits)) != _LZW_END:
            yield decoder.feed(code)
            del decoder.table[_LZW_CODES:]
    except EOFError as error:
        raise CutShort from error


def _run_length(data: bytes) -> Iterator[bytes]:
    at = 0
    while at < len(data) and (length := data[at]) != 128:
        if length < 128:
            yield data[at + 1 : at + length + 2]
            at += length + 2
        else:
            yield data[at + 1 : at + 2] * (257 - length)
            at += 2


def _ascii85(data: bytes) -> Iterator[bytes]:
    data = data.translate(None, b" \t\r\n\f\v\0").removeprefix(b"<~").partition(b"~")[0]
    rest = b""
    for start in range(0, len(data), 1 << 14):
        digits = rest + data[start : start + (1 << 14)].replace(b"z", b"!!!!!")
        whole = len(digits) - len(digits) % 5
        yield a85decode(digits[:whole])
        rest = digits[whole:]
    yield a85decode(rest)


def _hexadecimal(data: bytes) -> Iterator[bytes]:
    yield asciihexdecode(data.translate(None, b" \t\r\n\f\v\0"))


# Pictures are never decoded, so the filters that only they use are left out.
FILTERS: dict[str, Callable[[bytes], Iterator[bytes]]] = {
    "FlateDecode": _flate,
    "Fl": _flate,
    "LZWDecode": _lzw,
    "LZW": _lzw,
    "RunLengthDecode": _run_length,
    "RL": _run_length,
    "ASCII85Decode": _ascii85,
    "A85": _ascii85,
    "ASCIIHexDecode": _hexadecimal,
    "AHx": _hexadecimal,
    "Crypt": lambda data: iter([data]),
}
