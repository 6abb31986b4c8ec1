"""Writes PDFs object by object, for what no library would write."""

import zlib

from acquisition.corpus.document import Document, Note
from acquisition.corpus.formats import read_records
from parser import TextFile

FONT = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
PICTURE = b"q 595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q "


def stream(data, entries=""):
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (entries.encode(), len(data), data)


def deflated(data, entries="/Filter/FlateDecode"):
    return stream(zlib.compress(data), entries)


def line(x, y, text, size=11, state=""):
    escaped = text.replace("(", r"\(").replace(")", r"\)")
    return f"q {state} BT /F {size} Tf {x} {y} Td ({escaped}) Tj ET Q\n".encode("cp1252")


def lines(y, *texts, x=72, step=14, **options):
    return b"".join(line(x, y - step * n, text, **options) for n, text in enumerate(texts))


def pdf(*pages, objects=(), font=FONT, resources="", page="", info=""):
    """A page is its operators, or a whole stream. `objects` are numbered from 5."""
    first = 5 + len(objects)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    tree = f"<</Type/Pages/Kids[{kids}]/MediaBox[0 0 595 842]"
    tree += f"/Resources<</Font<</F 3 0 R>>{resources}>>>>"
    bodies = [b"<</Type/Catalog/Pages 2 0 R>>", tree.encode(), font, f"<<{info}>>".encode()]
    bodies += objects
    for content in pages:
        bodies.append(f"<</Type/Page/Contents {len(bodies) + 2} 0 R{page}>>".encode())
        bodies.append(content if content.startswith(b"<<") else stream(content))
    file, table = b"%PDF-1.7\n", b"xref\n1 %d\n" % len(bodies)
    for number, body in enumerate(bodies, 1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return file + table + b"trailer\n<</Root 1 0 R/Info 4 0 R>>\nstartxref\n%d\n%%%%EOF" % len(file)


def read(folder, content):
    """The document, and its warnings as one text."""
    (folder / "a.pdf").write_bytes(content)
    document, *notes = read_records(TextFile(folder / "a.pdf"), None)
    assert isinstance(document, Document)
    assert all(isinstance(note, Note) and note.kind == "warning" for note in notes)
    return document, "\n".join(note.about for note in notes)
