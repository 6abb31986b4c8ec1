"""Web pages, alone or in WARC and WET archives."""

import io
import re
import warnings
from dataclasses import replace

from acquisition.corpus.document import Document, Records
from parser import InputError, TextFile

_LARGEST_PAGE = 20_000_000  # bytes of HTML
_SITE_NAME = re.compile(r"\s+[-|–—·]\s+[^-|–—·]*$")
_FOOTNOTE = re.compile(r"\[(?:\d+|edit|citation needed)\]")


def page_document(html: str | bytes) -> Document:
    """The page's main text, without menus, comments and tables."""
    with warnings.catch_warnings(action="ignore"):  # about proxies, for downloads never made here
        import trafilatura

    is_fragment = isinstance(html, str) and "<body" not in html.lower()
    tree = trafilatura.load_html(f"<html><body>{html!s}</body></html>" if is_fragment else html)
    if tree is None:
        return Document("")
    headings = [" ".join(heading.text_content().split()) for heading in tree.iter("h1")]
    title = " ".join((tree.findtext(".//title") or "").split())
    title = next((h for h in headings if h and h in title), None) or _SITE_NAME.sub("", title)
    for furniture in list(tree.iter("nav", "footer", "aside")):
        furniture.drop_tree()  # on a short page, the extractor would fall back to keeping these
    text = trafilatura.extract(tree, include_comments=False, include_tables=False) or ""
    lines = (" ".join(line.split()) for line in _FOOTNOTE.sub("", text).splitlines())
    title = title or next(iter(headings), "")
    return Document("\n\n".join(line for line in lines if line != title), title=title or None)


def read_warc(file: TextFile, stream: io.BufferedReader) -> Records:
    """A page's id is its address."""
    from warcio.archiveiterator import WARCIterator
    from warcio.exceptions import ArchiveLoadFailed

    number = 0
    try:
        for number, record in enumerate(WARCIterator(stream), 1):
            headers = record.http_headers
            is_page = (
                headers
                and headers.get_statuscode() == "200"
                and "html" in (headers["content-type"] or "")
            )
            if not (record.rec_type == "conversion" or (record.rec_type == "response" and is_page)):
                continue
            content = record.content_stream().read(_LARGEST_PAGE + 1)
            if len(content) > _LARGEST_PAGE:
                yield InputError(
                    f"{file.name}, record {number}: larger than {_LARGEST_PAGE:,} bytes"
                )
                continue
            record.raw_stream.read()
            if record.raw_stream.limit:
                raise InputError(f"{file.name}, record {number}: the archive is cut short")
            document = (
                page_document(content) if is_page else Document(content.decode("utf-8", "replace"))
            )
            yield replace(document, id=record.rec_headers["WARC-Target-URI"], line=number)
    except ArchiveLoadFailed as error:
        raise InputError(
            f"{file.name}: damaged after record {number} ({str(error)[:80]})"
        ) from error
