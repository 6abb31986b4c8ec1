"""The text layer of a PDF, as blocks on pages."""

import io
import logging
import re
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import Any

from pdfminer import pdftypes
from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LAParams, LTChar, LTFigure, LTImage, LTTextBoxHorizontal
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.utils import decode_text

from acquisition.corpus.document import LARGEST_DOCUMENT, Document, Records, too_large
from acquisition.corpus.layout import Block, Page, running_text
from acquisition.corpus.superscripts import superscript
from parser import InputError, TextFile, unwrapped

_OCR = "add a text layer with OCRmyPDF or the like"
_FEWEST_CHARACTERS = 40  # a page of pictures with fewer is taken for a scan
_NOT_A_TITLE = re.compile(r"(?i)untitled|unspecified|^\(?anonymous|^microsoft |\.\w{3,4}$|^$")
_UNMAPPED = re.compile(r"\(cid:\d+\)")
_ONE_AT_A_TIME = threading.Lock()


def read_pdf(file: TextFile, stream: io.BufferedReader) -> Records:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    pages, scans, failure = list[Page](), list[int](), None
    title, size = None, 0
    with file.seekable(stream) as source, _inflating_within(file):
        try:
            document = PDFDocument(PDFParser(source))
            title = _title(document)
            for page, has_pictures in _pages(document):
                pages.append(page)
                own = sum(len(block.text) for block in page.blocks)
                scans += [len(pages)] * (has_pictures and own < _FEWEST_CHARACTERS)
                if (size := size + own) > LARGEST_DOCUMENT:
                    raise too_large(file.name)
        except PDFEncryptionError as error:
            raise InputError(f"{file.name}: this PDF needs a password; save it without") from error
        except InputError:
            raise
        except Exception as error:  # pdfminer raises anything at all on a damaged file
            failure = str(error)[:80] or type(error).__name__
    if failure and not size:
        raise InputError(f"{file.name}: not a readable PDF ({failure})")
    text = unwrapped(running_text(pages))
    if len(scans) == len(pages) or not size:
        raise InputError(f"{file.name}: this PDF is a scan, or has no text; {_OCR}")
    if len(_UNMAPPED.findall(text)) > len(text) / 30:
        raise InputError(f"{file.name}: this PDF's fonts do not say what its letters are; {_OCR}")
    yield Document(_UNMAPPED.sub("\ufffd", text), title=title)
    if failure:
        yield InputError(f"{file.name}: damaged after page {len(pages)} ({failure})")
    if len(scans) > len(pages) / 5:  # fewer are a cover or plates
        listed = ", ".join(map(str, scans[:10])) + "…" * (len(scans) > 10)
        yield InputError(f"{file.name}: a scan with no text on page {listed}; {_OCR}")


def _title(document: PDFDocument) -> str | None:
    given = next((pdftypes.resolve1(own["Title"]) for own in document.info if "Title" in own), None)
    title = decode_text(given).strip() if isinstance(given, bytes) else ""
    return None if _NOT_A_TITLE.search(title) else title


def _pages(document: PDFDocument) -> Iterator[tuple[Page, bool]]:
    """Each page, and whether it has pictures."""
    resources = PDFResourceManager()
    device = PDFPageAggregator(resources, laparams=LAParams(boxes_flow=None, all_texts=True))
    for page in PDFPage.create_pages(document):
        PDFPageInterpreter(resources, device).process_page(page)
        items = list(_flattened(layout := device.get_result()))
        boxes = (item for item in items if isinstance(item, LTTextBoxHorizontal))
        blocks = [block for box in boxes for block in _lines(box)]
        yield Page(layout.height, blocks), any(isinstance(item, LTImage) for item in items)


def _flattened(container: Any) -> Iterator[Any]:
    for item in container:
        yield from _flattened(item) if isinstance(item, LTFigure) else [item]


def _lines(box: Any) -> Iterator[Block]:
    for line in box:
        letters = [own for own in line if isinstance(own, LTChar) and own.upright]
        if not letters:
            continue
        size, base = median(own.size for own in letters), median(own.y0 for own in letters)
        text = raised = ""
        for own in line:
            if isinstance(own, LTChar) and own.size < 0.9 * size and own.y0 > base + 0.2 * size:
                raised += own.get_text()
            else:
                text, raised = text + (raised and superscript(text, raised)) + own.get_text(), ""
        if text := " ".join(text.split()):
            yield Block(line.x0, line.x1, base, base + size, size, text)


@contextmanager
def _inflating_within(file: TextFile) -> Iterator[None]:
    """Limits what streams expand to. pdfminer has no such limit, so it is lent a zlib."""

    class Bounded:
        error, decompressobj = zlib.error, zlib.decompressobj

        @staticmethod
        def decompress(data: bytes) -> bytes:
            inflater, pieces = zlib.decompressobj(), []
            while piece := inflater.decompress(inflater.unconsumed_tail or data, 1 << 20):
                try:
                    file.allowance.spend(len(piece))
                except OSError as error:
                    raise InputError(f"{file.name}: {error}") from error
                pieces.append(piece)
                data = b""
            return b"".join(pieces)

    with _ONE_AT_A_TIME:
        vars(pdftypes)["zlib"] = Bounded
        try:
            yield
        finally:
            vars(pdftypes)["zlib"] = zlib
