"""RTF."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from lxml import etree

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.equations import equation_text
from acquisition.corpus.formatting.fields import OpenFields
from acquisition.corpus.formatting.prose import PLAIN, Look, Prose
from acquisition.corpus.formatting.stamps import creation_date
from acquisition.corpus.rtf.control_words import (
    CHARACTERS,
    CHARSETS,
    COUNTED,
    MATH,
    NOT_TEXT,
    PARAGRAPH_ENDS,
    READ_THOUGH_STARRED,
    changed_look,
)
from parser import TextFile

_TOKEN = re.compile(
    r"\\(?P<word>[a-zA-Z]+)(?P<number>-?\d{1,10})? ?|(?P<bytes>(?:\\'[\da-fA-F]{2}[\r\n]*)+)"
    r"|\\(?P<sign>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_CREATED = re.compile(
    r"\\creatim ?\\yr(\d{4}) ?\\mo(\d\d?) ?\\dy(\d\d?)(?: ?\\hr(\d\d?) ?\\min(\d\d?))?"
)
_CONTROLS = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(slots=True)
class _Group:
    """What holds between two braces. `closes` is the word that began a box, field or equation."""

    look: Look = PLAIN
    destination: str = "body"
    font: int | None = None
    fallback_length: int = 1  # of what follows a Unicode character, for readers without Unicode
    math: Any = None
    closes: str = ""


def rtf_document(file: TextFile, source: str) -> Document:
    prose, created = Prose(), _CREATED.search(source)
    add_rich_text(prose, source)
    stamp = "{}-{:0>2}-{:0>2}T{:0>2}:{:0>2}".format(*created.groups("")) if created else ""
    return Document(prose.text(), date=creation_date(stamp), left_out=prose.left_out)


def add_rich_text(prose: Prose, source: str) -> None:
    _Reader(prose).read(source)


class _Reader:
    def __init__(self, prose: Prose) -> None:
        self._prose, self._fields = prose, OpenFields(prose)
        self._group, self._outer = _Group(), list[_Group]()
        self._encoding, self._usual_font = "cp1252", 0
        self._font_names: dict[int | None, str] = {}
        self._font_encodings: dict[int | None, str] = {}
        self._bytes, self._half = b"", ""  # that wait for the rest of their character
        self._shape_property = ""
        self._to_skip, self._is_starred, self._is_drop_cap = 0, False, False

    def read(self, source: str) -> None:
        position = 0
        while token := _TOKEN.search(source, position):
            position, word = token.end(), token["word"] or token["sign"]
            if token["bytes"]:
                self._bytes += self._unskipped(bytes.fromhex(token["bytes"].replace("\\'", "")))
            elif token["text"]:
                self._add_plain(self._unskipped(token["text"]))
            elif self._bytes and word in ("\\", "{", "}"):
                self._add_plain(word)
            else:
                self._add_plain("")
                number = int(token["number"]) if token["number"] else None
                if token["brace"]:
                    self._brace(token["brace"])
                elif word == "bin":
                    position += max(number or 0, 0)
                elif self._to_skip and word in CHARACTERS:
                    self._to_skip -= 1
                elif self._group.destination != "nowhere":
                    self._word(word, number)
        self._add_plain("")
        while self._outer:
            self._brace("}")

    def _unskipped(self, content: Any) -> Any:
        skipped, self._to_skip = self._to_skip, max(0, self._to_skip - len(content))
        return content[skipped:]

    def _font(self) -> int:
        return self._usual_font if self._group.font is None else self._group.font

    def _add_plain(self, text: str) -> None:
        """In East Asian encodings, a character's second byte may be written as a letter."""
        if self._bytes:
            encoding = self._font_encodings.get(self._font(), self._encoding)
            if text[:1].isascii():
                self._bytes, text = self._bytes + text[:1].encode(), text[1:]
            text, self._bytes = self._bytes.decode(encoding, "replace") + text, b""
        self._add(text)

    def _add(self, text: str) -> None:
        group = self._group
        if not text:
            return
        if group.destination == "fonttbl":
            name = self._font_names.get(group.font, "")
            self._font_names[group.font] = (name + text)[:100]
        elif group.destination == "sn":
            self._shape_property = text.strip()
        elif group.destination == "fldinst":
            self._fields.add_instruction(text)
        elif group.destination == "body" and group.math is not None:
            if group.look.is_read:
                group.math.text = (group.math.text or "") + _CONTROLS.sub("", text)
        elif group.destination == "body":
            font = self._font_names.get(self._font(), "").partition(";")[0]
            self._fields.add_text(text, group.look._replace(font=font))

    def _brace(self, brace: str) -> None:
        self._to_skip, self._is_starred, group = 0, False, self._group
        if brace == "{":
            self._outer.append(group)
            self._group = replace(group, closes="")
        elif self._outer:
            self._group = self._outer.pop()
            if group.closes == "box":
                self._prose.close_box()
            elif group.closes == "field":
                self._fields.mark("end", group.look)
            elif group.closes == "equation":
                root = group.math.getroottree().getroot()
                self._prose.add_equation(equation_text(root), group.look)

    def _word(self, word: str, number: int | None) -> None:
        group, is_starred, self._is_starred = self._group, self._is_starred, word == "*"
        if word in CHARACTERS:
            self._add(CHARACTERS[word])
        elif word == "u" and number is not None:
            self._add_unit(chr(number % 0x10000))
            self._to_skip = group.fallback_length
        elif word in PARAGRAPH_ENDS:
            if group.destination == "body":
                self._end_paragraph(word)
        elif word in COUNTED or word in NOT_TEXT:
            if word in COUNTED and group.destination == "body":
                self._prose.leave_out(COUNTED[word], group.look)
            group.destination = "nowhere"
        elif word == "upr":  # the same text twice, of which the second is in Unicode
            group.destination = "legacy"
        elif word == "ud" and group.destination == "legacy":
            group.destination = "body"
        elif is_starred and word not in READ_THOUGH_STARRED and word not in MATH:
            group.destination = "nowhere"
        elif word in MATH:
            self._begin_math(word[1:])
        elif look := changed_look(group.look, word, number):
            group.look, group.font = look, None if word == "plain" else group.font
        else:
            self._begin(word)
            self._set(word, number or 0)

    def _add_unit(self, unit: str) -> None:
        """RTF writes a character past U+FFFF as two halves."""
        if "\ud800" <= unit < "\udc00":
            self._half = unit
        else:
            units, self._half = (self._half + unit).encode("utf-16", "surrogatepass"), ""
            self._add(units.decode("utf-16", "replace"))

    def _end_paragraph(self, word: str) -> None:
        look = self._group.look
        if word.endswith("cell") or not (self._is_drop_cap or look.deleted or look.hidden):
            self._prose.end_paragraph()
        elif look.hidden:
            self._prose.add(" ")
        self._is_drop_cap = False

    def _begin(self, word: str) -> None:
        group = self._group
        if word in ("fonttbl", "fldinst", "sn"):
            group.destination = word
        elif word == "sv" and self._shape_property != "gtextUNICODE":  # WordArt
            group.destination = "nowhere"
        elif word == "fldrslt":
            self._fields.mark("separate", group.look)
        elif word == "field" and not group.closes:
            self._fields.mark("begin", group.look)
            group.closes = "field"
        elif word in ("shptxt", "dptxbxtext", "sv") and not group.closes:
            self._prose.open_box()
            group.closes = "box"

    def _begin_math(self, name: str) -> None:
        """An equation's groups are the elements that it has in a DOCX."""
        group = self._group
        if group.math is not None:
            group.math = etree.SubElement(group.math, "t" if name == "r" else name)
        elif not group.closes:
            group.math, group.closes = etree.Element(name), "equation"

    def _set(self, word: str, number: int) -> None:
        group = self._group
        if word == "f":
            group.font = number
        elif word == "deff":
            self._usual_font = number
        elif word == "uc":
            group.fallback_length = max(number, 0)
        elif word in ("dropcapli", "pard"):
            self._is_drop_cap = number > 0
        elif word == "fcharset" and number in CHARSETS:
            self._font_encodings[group.font] = CHARSETS[number]
        elif word in ("mac", "pc", "pca", "ansicpg"):
            named = {"mac": "mac-roman", "pc": "cp437", "pca": "cp850"}.get(word, f"cp{number}")
            with suppress(LookupError):
                self._encoding = codecs.lookup(named).name
