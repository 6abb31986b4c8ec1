"""DOCX."""

import io
import re
import zipfile
from typing import Any, NamedTuple

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.equations import equation_text
from acquisition.corpus.formatting.fields import OpenFields, add_field
from acquisition.corpus.formatting.prose import PLAIN, Look, Prose
from acquisition.corpus.formatting.symbols import symbol_of
from acquisition.corpus.formatting.trees import Steps, attribute, has_text, integer, name_of, run
from acquisition.corpus.office.drawings import add_diagram, add_drawn_text
from acquisition.corpus.office.inserts import add_inserted_text
from acquisition.corpus.office.package import Package, chosen_alternative, link_of, linked_part
from acquisition.corpus.office.word_styles import WordStyles

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_COUNTED = {
    "footnoteReference": "footnote",
    "endnoteReference": "footnote",
    "commentReference": "comment",
    "chart": "chart",
    "pic": "picture",
    "imagedata": "picture",
    "object": "embedded object",
    "subDoc": "linked document",
}
_NOT_TEXT = frozenset("pPr rPr sdtPr sdtEndPr tblPr trPr tcPr sectPr rt delInstrText".split())
_CONTENTS = re.compile(r"toc ?(?:\d|heading)|index ?\d|table of figures")
_DEEPEST_INSERT = 3


class _Place(NamedTuple):
    """The styles around an element, and how its text looks."""

    paragraph_style: str = ""
    table_style: str = ""
    look: Look = PLAIN


def word_document(package: Package, name: str) -> Document:
    prose = Prose()
    _Body(package, name, prose, depth=0).read()
    return package.document(prose, properties="docProps/core.xml")


class _Body:
    def __init__(self, package: Package, name: str, prose: Prose, depth: int) -> None:
        self._package, self._name, self._prose, self._depth = package, name, prose, depth
        self._links = package.links(name)
        styles = linked_part(self._links, "styles") or "word/styles.xml"
        self._styles = WordStyles(package.xml_if_any(styles))
        self._fields = OpenFields(prose)

    def read(self) -> None:
        run(self._children(self._package.xml(self._name), _Place()))
        self._prose.end_paragraph()
        for kind, part in dict.fromkeys(self._links.values()):
            if kind in ("header", "footer") and has_text(self._package.xml_if_any(part)):
                self._prose.leave_out(kind)

    def _children(self, element: Any, place: _Place) -> Steps:
        prose, look = self._prose, place.look
        for child in element:
            name = name_of(child)
            if name in ("t", "delText"):
                self._fields.add_text((child.text or "").replace("\n", " "), look)
            elif name == "r":
                yield self._children(child, place._replace(look=self._run_look(child, place)))
            elif name in _NOT_TEXT:
                continue
            elif name == "p":
                yield self._paragraph(child, place)
            elif name in _CHARACTERS:
                prose.add(_CHARACTERS[name], look._replace(height="level"))
            elif name in _COUNTED:
                prose.leave_out(_COUNTED[name], look)
            elif name in ("del", "moveFrom") or (name in ("tr", "tc") and _is_deleted_part(child)):
                yield self._children(child, place._replace(look=look._replace(deleted=True)))
            elif name == "txbxContent":
                fields, self._fields = self._fields, OpenFields(prose)
                with prose.box():
                    yield self._children(child, _Place(look=look._replace(struck=False)))
                self._fields = fields
            elif name == "tbl":
                prose.end_paragraph()
                style = attribute(child.find("{*}tblPr/{*}tblStyle"), "val")
                yield self._children(child, place._replace(table_style=style))
            elif name == "tc":
                yield self._children(child, place)
                prose.end_paragraph()
            elif name == "AlternateContent":
                yield self._children(chosen_alternative(child), place)
            elif name == "sdt" and _shows_placeholder(child):
                prose.leave_out("empty form field", look)
            elif not self._is_added_whole(child, name, look):
                yield self._children(child, place)

    def _is_added_whole(self, element: Any, name: str, look: Look) -> bool:
        prose = self._prose
        if name == "sym":
            code = attribute(element, "char")
            sign = symbol_of(int(code, 16) if re.fullmatch(r"[\da-fA-F]{1,6}", code) else 0)
            prose.add(sign, look._replace(font=attribute(element, "font") or look.font))
        elif name in ("oMath", "oMathPara"):
            prose.add_equation(equation_text(element), look)
        elif name == "fldChar":
            self._fields.mark(attribute(element, "fldCharType"), look, _chosen_entry(element))
        elif name == "instrText":
            self._fields.add_instruction(element.text or "")
        elif name == "fldSimple" and not has_text(element):
            add_field(prose, attribute(element, "instr"), look)
        elif name == "altChunk":
            self._insert(link_of(element, self._links))
        elif name in ("textpath", "relIds", "txBody"):
            with prose.box():
                prose.add(element.get("string", ""), look)
                if name == "txBody" and look.is_read:
                    add_drawn_text(prose, element)
                elif name == "relIds" and look.is_read:
                    add_diagram(prose, self._package, link_of(element, self._links, "dm"))
        elif _is_hidden_shape(element, name):
            prose.add("".join(element.itertext("{*}t")), Look(hidden=True))
        else:
            return False
        return True

    def _paragraph(self, paragraph: Any, place: _Place) -> Steps:
        style = attribute(paragraph.find("{*}pPr/{*}pStyle"), "val") or self._styles.usual
        name = self._styles.name(style)
        if _CONTENTS.match(name):
            if has_text(paragraph):
                self._prose.leave_out("contents line")
            for edge in paragraph.iter("{*}fldChar"):
                self._fields.mark(attribute(edge, "fldCharType"), Look(hidden=True))
            return
        yield self._children(paragraph, place._replace(paragraph_style=style))
        self._fields.end_paragraph()
        mark = self._styles.look(paragraph.find("{*}pPr/{*}rPr"), style, place.table_style)
        is_drop_cap = attribute(paragraph.find("{*}pPr/{*}framePr"), "dropCap") not in ("", "none")
        # A paragraph whose mark is not there runs on into the next.
        if mark.hidden:
            self._prose.add(" ")
        elif not (is_drop_cap or mark.deleted):
            self._prose.end_paragraph(name)

    def _run_look(self, element: Any, place: _Place) -> Look:
        look = self._styles.look(element.find("{*}rPr"), place.paragraph_style, place.table_style)
        if place.look.is_read:
            return look
        return look._replace(hidden=look.hidden or place.look.hidden, deleted=True)

    def _insert(self, name: str) -> None:
        """A file that Word merges in when it opens the document."""
        package, prose = self._package, self._prose
        prose.end_paragraph()
        if name not in package or self._depth >= _DEEPEST_INSERT:
            cause = "is nested too deeply to read" if name in package else "is missing"
            package.warn(f"the inserted part {name or 'without a name'} {cause}")
        elif (content := package.part(name)).startswith(b"PK\x03\x04"):
            self._insert_document(name, content)
        elif not add_inserted_text(prose, name, content):
            package.warn(f"the inserted part {name} is of a kind that is not read")
        prose.end_paragraph()

    def _insert_document(self, name: str, content: bytes) -> None:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                inner = Package(self._package.file, archive)
                inner.warnings = self._package.warnings
                if main := inner.main_part("word/document"):
                    _Body(inner, main, self._prose, self._depth + 1).read()
                    return
        except (zipfile.BadZipFile, RuntimeError):  # the second is for a password
            pass
        self._package.warn(f"the inserted part {name} is not a readable DOCX")


def _chosen_entry(mark: Any) -> str:
    """Of a form's drop-down list."""
    entries = [attribute(entry, "val") for entry in mark.iter("{*}listEntry")]
    chosen = integer(attribute(mark.find("{*}ffData/{*}ddList/{*}result"), "val"))
    return "".join(entries[chosen : chosen + 1])


def _shows_placeholder(control: Any) -> bool:
    """Programs that fill a control in often leave its flag set, so its text is looked at too."""
    if control.find("{*}sdtPr/{*}showingPlcHdr") is None:
        return False
    styles = (attribute(style, "val") for style in control.iterfind("{*}sdtContent//{*}rStyle"))
    text = "".join(control.itertext("{*}t")).strip()
    return "PlaceholderText" in styles or text.startswith(("Click ", "Choose ", "Enter ", "["))


def _is_deleted_part(element: Any) -> bool:
    """Of a table's row or cell."""
    marks = element.find("{*}trPr/{*}del"), element.find("{*}tcPr/{*}cellDel")
    return any(mark is not None for mark in marks)


def _is_hidden_shape(element: Any, name: str) -> bool:
    if name in ("anchor", "inline"):
        return attribute(element.find("{*}docPr"), "hidden") in ("1", "true")
    return "visibility:hidden" in element.get("style", "") if name else False
