"""Documents that are XML inside a zip: DOCX, PPTX, ODT and EPUB. XLSX is told apart here too."""

from zipfile import ZipFile

from acquisition.corpus.document import LARGEST_DOCUMENT, Note, Records, too_large
from acquisition.corpus.office.book import book_document
from acquisition.corpus.office.open_document import open_document
from acquisition.corpus.office.package import Package
from acquisition.corpus.office.slides import slides_document
from acquisition.corpus.office.word import word_document
from parser import InputError, TextFile

_MARKS = "[Content_Types].xml", "mimetype", "META-INF/container.xml", "Index/Document.iwa"


def is_office_file(archive: ZipFile) -> bool:
    return not set(_MARKS).isdisjoint(archive.namelist())


def read_office_file(file: TextFile, archive: ZipFile, text_column: str | None) -> Records:
    if any(entry.flag_bits & 1 for entry in archive.infolist()):
        raise InputError(f"{file.name}: encrypted; save it without its password")
    package = Package(file, archive)
    kind = (
        package.part("mimetype")[:100].decode("ascii", "replace") if "mimetype" in package else ""
    )
    if word := package.main_part("word/document"):
        document = word_document(package, word)
    elif presentation := package.main_part("ppt/presentation"):
        document = slides_document(package, presentation)
    elif "opendocument.text" in kind:
        document = open_document(package)
    elif "META-INF/container.xml" in package:
        document = book_document(package)
    elif "xl/workbook.xml" in package:
        from acquisition.corpus.tabular.reader import read_workbook

        yield from read_workbook(file, archive, text_column)
        return
    else:
        is_slides = "presentation" in kind or any(n.startswith("ppt/") for n in archive.namelist())
        what = "slides of a kind" if is_slides else "a kind of office file"
        advice = "save it as PDF, DOCX, PPTX or XLSX first"
        raise InputError(f"{file.name}: this is {what} that is not read; {advice}")
    if len(document.text) > LARGEST_DOCUMENT:
        raise too_large(file.name)
    yield document
    yield from (Note("warning", f"{file.name}: {warning}") for warning in package.warnings)
