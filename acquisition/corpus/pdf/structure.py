"""A PDF's objects: its pages, title, date, and what is filled in or written on a page."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, int_value, list_value, num_value, resolve1
from pdfminer.psparser import literal_name
from pdfminer.utils import Rect, decode_text

from acquisition.corpus.pdf.expansion import Meter

_NOT_A_TITLE = re.compile(r"(?i)untitled|unspecified|^\(?anonymous|^microsoft |\.\w{3,4}$|^$")
_DATE = re.compile(r"(?:D:)?(\d{4})-?(\d\d)?-?(\d\d)?")
_XMP_DATE = re.compile(rb"""CreateDate\s*(?:>|=\s*["'])\s*([\d-]+)""")
_HIDDEN, _PASSWORD = 2 | 32, 1 << 13  # flags of an annotation, and of a field
_DEEPEST_FIELD = 20


class Field(NamedTuple):
    box: Rect
    text: str


def pages_of(document: PDFDocument, meter: Meter) -> Iterator[PDFPage | None]:
    """The pages, with None for each that is lost, so that the others keep their numbers."""
    root = document.catalog.get("Pages")
    if "Kids" not in dict_value(root):
        yield from PDFPage.create_pages(document)  # which searches every object
        return
    waiting, seen = [(root, dict[str, Any]())], set[int]()
    while waiting:
        reference, inherited = waiting.pop()
        node, page = {}, None
        with meter.surviving_damage():
            node = dict_value(reference)
        if "Kids" in node:
            if id(node) not in seen:
                seen.add(id(node))
                shared = inherited | {k: node[k] for k in PDFPage.INHERITABLE_ATTRS if k in node}
                waiting += ((kid, shared) for kid in reversed(list_value(node["Kids"])))
            continue
        with meter.surviving_damage():
            if "Contents" in node or literal_name(node.get("Type")) == "Page":
                page = PDFPage(document, None, inherited | node, None)
        yield page


def title_of(document: PDFDocument) -> str | None:
    title = _property(document, "Title")
    return None if _NOT_A_TITLE.search(title) else title


def date_of(document: PDFDocument) -> str | None:
    """When the file was made, or else last changed, in ISO 8601."""
    if made := _iso_date(_property(document, "CreationDate")):
        return made
    metadata = resolve1(document.catalog.get("Metadata"))
    found = _XMP_DATE.search(metadata.get_data()) if isinstance(metadata, PDFStream) else None
    return _iso_date(found[1].decode() if found else _property(document, "ModDate"))


def _iso_date(text: str) -> str | None:
    if not (match := _DATE.match(text)):
        return None
    try:
        datetime.date(*(int(part or 1) for part in match.groups()))
    except ValueError:
        return None
    return "-".join(filter(None, match.groups()))


def _property(document: PDFDocument, name: str) -> str:
    return next((_text(info[name]) for info in document.info if name in info), "")


def _text(value: Any) -> str:
    value = resolve1(value)
    data = value.get_data() if isinstance(value, PDFStream) else value
    if not isinstance(data, bytes):
        return ""
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe")):
        text = data.decode("utf-16" if data[0] == 0xFF else "utf-8-sig", "replace")
    else:
        text = decode_text(data)
    return text.replace("\0", "").strip()


def has_dynamic_form(document: PDFDocument) -> bool:
    """Whether the pages only stand in for an XFA form."""
    return resolve1(document.catalog.get("NeedsRendering")) is True


def count_attachments(document: PDFDocument) -> int:
    files = dict_value(dict_value(document.catalog.get("Names")).get("EmbeddedFiles"))
    nodes = [files, *map(dict_value, list_value(files.get("Kids")))]
    return sum(len(list_value(node.get("Names"))) // 2 for node in nodes)


def fields_of(page: PDFPage, meter: Meter, left_out: Counter[str]) -> Iterator[Field]:
    """The values of the form's fields, and text typed on to the page."""
    for annotation in map(dict_value, list_value(page.annots)):
        kind, text = literal_name(annotation.get("Subtype")), ""
        if int_value(annotation.get("F")) & _HIDDEN:
            continue
        if kind == "Widget":
            text = _value(annotation)
            if "AS" in annotation and literal_name(resolve1(annotation["AS"])) != "Off":
                left_out["tick"] += not text
        elif kind == "FreeText":
            text = _text(annotation.get("Contents"))
        elif kind == "FileAttachment":
            left_out["attachment"] += 1
        elif kind not in ("Link", "Popup") and _text(annotation.get("Contents")):
            left_out["comment"] += 1
        if text:
            meter.spend(len(text))  # many widgets may share one value
            x0, y0, x1, y1 = map(num_value, list_value(annotation.get("Rect")))
            if x0 != x1 and y0 != y1:
                yield Field((x0, y0, x1, y1), text)


def _value(widget: dict[str, Any]) -> str:
    field, parent = widget, widget
    for _ in range(_DEEPEST_FIELD):
        if not (parent := dict_value(parent.get("Parent"))):
            break
        field = parent | field
    if int_value(field.get("Ff")) & _PASSWORD:
        return ""
    options = (list_value(option) for option in list_value(field.get("Opt")))
    shown = {_text(option[0]): _text(option[1]) for option in options if len(option) == 2}
    chosen = map(_text, list_value(field.get("V")) or [field.get("V")])
    return ", ".join(shown.get(value, value) for value in chosen)
