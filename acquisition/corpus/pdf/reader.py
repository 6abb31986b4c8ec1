"""Reads a PDF page by page, and names each page that gives no text."""

import io
import logging
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import Rect

from acquisition.corpus.document import LARGEST_DOCUMENT, Document, Note, Records, too_large
from acquisition.corpus.pdf import structure
from acquisition.corpus.pdf.expansion import Meter, MeteredParser
from acquisition.corpus.pdf.flow import running_text
from acquisition.corpus.pdf.footnotes import with_footnotes_marked
from acquisition.corpus.pdf.furniture import without_furniture
from acquisition.corpus.pdf.glyphs import UNREADABLE, Canvas, Fonts
from acquisition.corpus.pdf.layout import CAPTION, Page, usual_size
from acquisition.corpus.pdf.operators import Interpreter
from acquisition.corpus.pdf.sheets import Sheets
from parser import InputError, TextFile

_OCR = "add a text layer with OCRmyPDF or the like"
_DAMAGED = "text may be missing from {}, where the file is damaged"
_SCANNED = "a scan or a picture, with no text to read, on {}; " + _OCR
_STAMPED = "a scan or a picture, with only a few words to read, on {}; " + _OCR
_UNMAPPED = "the fonts do not say what the letters are on {}; " + _OCR
_LETTER = 0, 0, 612, 792
_LONGEST_STAMP = 300  # characters
_FEWEST_STROKES = 8  # fewer are rules or a background
_PAGE_COST, _LINE_COST = 500, 200  # bytes of memory, beside their text


@dataclass
class _Reading:
    """`pictured` is the share of each page that pictures cover; `troubles` has pages by message."""

    pages: list[Page] = field(default_factory=list)
    pictured: dict[int, float] = field(default_factory=dict)
    drawn_on: set[int] = field(default_factory=set)
    recognised: set[int] = field(default_factory=set)
    troubles: defaultdict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    left_out: Counter[str] = field(default_factory=Counter)


def read_pdf(file: TextFile, stream: io.BufferedReader) -> Records:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    meter, reading = Meter(file), _Reading()
    title, date, is_dynamic = None, None, False
    with file.seekable(stream) as source, meter.counting_font_tables():
        try:
            document = PDFDocument(MeteredParser(source, meter))
            _read_pages(file, document, meter, reading)
        except PDFEncryptionError as error:
            raise InputError(f"{file.name}: this PDF needs a password; save it without") from error
        except (InputError, MemoryError):
            raise
        except Exception as error:  # pdfminer raises anything at all on a damaged file
            meter.spend(0)
            cause = str(error)[:80] or type(error).__name__
            raise InputError(f"{file.name}: not a readable PDF ({cause})") from error
        with meter.surviving_damage():
            title, is_dynamic = structure.title_of(document), structure.has_dynamic_form(document)
            date = structure.date_of(document)
            reading.left_out["attachment"] += structure.count_attachments(document)
    if is_dynamic:
        raise InputError(f"{file.name}: this PDF is an XFA form; print it to a new PDF")
    pages = without_furniture(reading.pages, usual_size(reading.pages), reading.left_out)
    pages = list(_without_scans(pages, reading))
    problems = [text.format(_listed(numbers)) for text, numbers in reading.troubles.items()]
    with_text = {page.number for page in pages if page.blocks}
    if not with_text:
        if reading.troubles.keys() <= {_SCANNED}:
            where = "".join(f" on {_listed(numbers)}" for numbers in reading.troubles.values())
            problems = [f"this PDF is a scan, or has no text{where}; {_OCR}"]
        raise InputError(f"{file.name}: no text was read; {'; '.join(problems)}")
    unread = {number for numbers in reading.troubles.values() for number in numbers} - with_text
    stretches = running_text(pages, unread | set(reading.troubles.get(_STAMPED, ())))
    yield Document.of_pages(stretches, title=title, date=date, left_out=dict(+reading.left_out))
    yield from (Note("warning", f"{file.name}: {problem}") for problem in problems)


def _read_pages(file: TextFile, document: PDFDocument, meter: Meter, reading: _Reading) -> None:
    fonts, sheets, size = Fonts(), Sheets(reading.left_out), 0
    for number, page in enumerate(structure.pages_of(document, meter), 1):
        faults, canvas, found = meter.faults, Canvas(fonts, meter), list[Page]()
        if page is not None:
            page.cropbox = next(filter(_area, (page.cropbox, page.mediabox)), _LETTER)
            fields = list[structure.Field]()
            with meter.surviving_damage():
                Interpreter(fonts, canvas).render_contents(page.resources, page.contents)
            with meter.surviving_damage():
                fields += structure.fields_of(page, meter, reading.left_out)
            with meter.surviving_damage():
                _note_pictures(number, page, canvas, reading)
                if _is_legible(number, canvas, reading):
                    found = sheets.of(number, page.cropbox, canvas.glyphs, fields)
                    reading.pages += map(with_footnotes_marked, found)
        if page is None or meter.faults > faults:
            reading.troubles[_DAMAGED].append(number)
        lines = [block.text for sheet in found for block in sheet.blocks]
        meter.spend(_PAGE_COST + _LINE_COST * len(lines))
        if (size := size + sum(map(len, lines))) > LARGEST_DOCUMENT:
            raise too_large(file.name)


def _area(box: Rect) -> float:
    return abs((box[2] - box[0]) * (box[3] - box[1]))


def _note_pictures(number: int, page: PDFPage, canvas: Canvas, reading: _Reading) -> None:
    share = reading.pictured[number] = sum(map(_area, canvas.pictures)) / _area(page.cropbox)
    if share > (0.03 if canvas.glyphs else 0) or canvas.strokes >= _FEWEST_STROKES:
        reading.drawn_on.add(number)
    if sum(glyph.ink.is_invisible for glyph in canvas.glyphs) > len(canvas.glyphs) / 4:
        reading.recognised.add(number)


def _is_legible(number: int, canvas: Canvas, reading: _Reading) -> bool:
    count = sum(glyph.text == UNREADABLE for glyph in canvas.glyphs)
    reading.left_out["unreadable character"] += count
    if count > len(canvas.glyphs) / 25:
        reading.troubles[_UNMAPPED].append(number)
    return count <= len(canvas.glyphs) / 4


def _without_scans(pages: list[Page], reading: _Reading) -> Iterator[Page]:
    """The pages, less the stamps on scans. Those that are pictures are noted."""
    by_number = {n: list(sheets) for n, sheets in groupby(pages, lambda page: page.number)}
    named = {number for numbers in reading.troubles.values() for number in numbers}
    for number, share in reading.pictured.items():
        sheets = by_number.get(number, [])
        texts = [block.text for sheet in sheets for block in sheet.blocks]
        is_inside = any(0.1 < b.bottom / s.height < 0.9 for s in sheets for b in s.blocks)
        is_bare = number not in reading.recognised and not any(map(CAPTION.match, texts))
        if number in named:
            yield from sheets
        elif (not texts and number in reading.drawn_on) or (
            is_bare and share > 0.2 and not is_inside
        ):
            reading.troubles[_SCANNED].append(number)
            reading.left_out["stamp"] += len(texts)
        else:
            if is_bare and share > 0.5 and sum(map(len, texts)) < _LONGEST_STAMP:
                reading.troubles[_STAMPED].append(number)
            yield from sheets


def _listed(numbers: Sequence[int]) -> str:
    """As "page 2", or "pages 2, 3, 7-12"."""
    parts: list[str] = []
    for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        span = [str(number) for _, number in group]
        parts += [f"{span[0]}-{span[-1]}"] if len(span) > 5 else span
    return f"page{'s' * (len(numbers) > 1)} {', '.join(parts)}"
