"""Web pages in WARC and WET archives."""

import io
import zlib
from typing import Any

import brotli
from warcio.archiveiterator import WARCIterator
from warcio.bufferedreaders import ChunkedDataReader
from warcio.exceptions import ArchiveLoadFailed

from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.hypertext.pages import declared_encoding
from parser import InputError, TextFile

_LARGEST_PAGE = 20_000_000  # bytes of HTML


def read_warc(file: TextFile, stream: io.BufferedReader) -> Records:
    """The archive's pages, each with its address as its id.

    The day of the crawl is not the day that a page was written, so it is no document's date.
    """
    number = 0
    try:
        for number, record in enumerate(WARCIterator(stream), 1):
            is_response = record.rec_type == "response" and record.http_headers
            if is_response and record.http_headers.get_statuscode() != "200":
                continue
            if not (is_response or record.rec_type in ("conversion", "resource")):
                continue
            headers = record.http_headers if is_response else record.rec_headers
            address = (record.rec_headers["WARC-Target-URI"] or "").strip("<>")
            kind = (headers["content-type"] or "").lower()
            is_text = kind.startswith("text/plain") or record.rec_type == "conversion"
            is_crawlers = address.startswith("metadata:") or address.endswith("/robots.txt")
            if is_crawlers or not (is_text or "html" in kind):
                yield Note("passed over", address)
                continue
            is_chunked = "chunked" in (headers["transfer-encoding"] or "").lower()
            body = ChunkedDataReader(record.raw_stream) if is_chunked else record.raw_stream
            content = body.read(_LARGEST_PAGE + 1)
            while record.raw_stream.read(1 << 16):
                pass
            if record.raw_stream.limit:
                raise InputError(f"{file.name}, record {number}: the archive is cut short")
            try:
                text = _text(file, _unpacked(file, content, headers["content-encoding"]), kind)
            except (InputError, ValueError, zlib.error, brotli.error) as error:
                yield InputError(f"{file.name}, record {number}: {error}")
            else:
                yield Document(text, address, line=number, markup=None if is_text else "html")
    except ArchiveLoadFailed as error:
        raise InputError(
            f"{file.name}: damaged after record {number} ({str(error)[:80]})"
        ) from error


def _unpacked(file: TextFile, content: bytes, coding: str | None) -> bytes:
    """A page without its content encoding.

    Some crawlers unpack a page and leave its header, so the content has the last word.
    """
    coding, most = (coding or "").strip().lower(), _LARGEST_PAGE + 1
    packed_size, is_plain = len(content), content.lstrip()[:1] == b"<"
    if coding == "br" and not is_plain:
        unpacker: Any = brotli.Decompressor()
        content = unpacker.process(content, output_buffer_limit=most)
    elif coding == "deflate" and not is_plain:
        content = zlib.decompressobj(15 if content[:1] == b"x" else -15).decompress(content, most)
    with TextFile("page").member(coding, io.BytesIO(content)).binary() as stream:
        content = stream.read(most)
    file.allowance.spend(max(0, len(content) - packed_size))
    if len(content) > _LARGEST_PAGE:
        raise ValueError(f"larger than {_LARGEST_PAGE:,} bytes")
    return content


def _text(file: TextFile, content: bytes, content_type: str) -> str:
    page = TextFile("page", file.encoding).member("text", io.BytesIO(content))
    page.legacy_encoding = declared_encoding(content_type.encode()) or declared_encoding(
        content[:2000]
    )
    text = "\n".join(page.lines())
    file.guessed_encoding = page.guessed_encoding or file.guessed_encoding
    return text
