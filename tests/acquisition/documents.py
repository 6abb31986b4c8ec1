"""Makes small files in the formats that people have."""

import io
import tarfile
import zipfile

import openpyxl
from reportlab.pdfgen.canvas import Canvas


def zip_of(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tar_of(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


def docx_of(body, prologue=""):
    document = f'{prologue}<w:document xmlns:w="urn:w"><w:body>{body}</w:body></w:document>'
    return zip_of({"[Content_Types].xml": "<Types/>", "word/document.xml": document})


def odt_of(body):
    content = f'<o:content xmlns:o="urn:o" xmlns:text="urn:t"><o:body>{body}</o:body></o:content>'
    return zip_of({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def epub_of(*chapters):
    """The files' names run against the order of reading."""
    names = [f"{len(chapters) - n}.xhtml" for n in range(len(chapters))]
    items = "".join(f'<item id="{name}" href="{name}"/>' for name in names)
    spine = "".join(f'<itemref idref="{name}"/>' for name in names)
    return zip_of(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="b/p.opf"/></container>',
            "b/p.opf": f"<package><title>Rivers</title>{items}{spine}</package>",
            **{
                f"b/{n}": f"<html><body>{c}</body></html>"
                for n, c in zip(names, chapters, strict=True)
            },
        }
    )


def xlsx_of(*rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


def pdf_of(*pages, **options):
    """A page is a list of (x, y, text), drawn in that order."""
    buffer = io.BytesIO()
    canvas = Canvas(buffer, **options)
    for page in pages:
        for x, y, text in page:
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()
