"""What an element of HTML is for: a note, code, a table of data, a drop cap."""

import re
from itertools import islice
from typing import Any

from acquisition.corpus.formatting.trees import has_text

_MARKS = frozenset(
    "noteref footnote-ref footnote-reference fnanchor sdfootnoteanc sdendnoteanc".split()
)
_NOTES = frozenset(
    """
    footnote footnotes endnote endnotes rearnote rearnotes footnote-definition references
    msofootnotetext msoendnotetext sidenote marginnote
    """.split()
)
_WRITER_NOTE = re.compile(r"sd(?:foot|end)note\d+")
_CODE = re.compile(r"code|highlight|lang|source|syntax|prettyprint|programlisting|brush")
_DROP_CAP = re.compile(r"drop[-_]?cap|initial|lettrine|first[-_]?letter", re.IGNORECASE)
_FURNITURE = {"nav": "menu", "footer": "footer", "aside": "sidebar"}
_FURNITURE_ROLES = {"navigation": "menu", "contentinfo": "footer", "complementary": "sidebar"}
_OBJECTS = dict.fromkeys(("iframe", "frame", "video", "audio", "embed"), "embedded object") | {
    "img": "picture",
    "select": "form field",
    "textarea": "form field",
}
_PROSE_IN_A_CELL = 200  # characters


def unread_as(element: Any, *, is_web_page: bool) -> tuple[str, int] | None:
    """What it is counted as, and how many times, if it is left out by design."""
    tag, role = element.tag, element.get("role", "")
    if element.attrib:
        words = f"{element.get('epub:type', '')} {role} {element.get('class', '')}".lower()
        kinds = {word.removeprefix("doc-") for word in words.split()}
        is_page_break = "pagebreak" in f"{element.get('epub:type')} {role}" or "pagenum" in kinds
        if is_page_break and len(_opening(element)) < 20:
            return "page number", int(has_text(element))
        if kinds & {"mw-editsection", "headerlink"}:
            return "heading link", 1
        if kinds & _MARKS or (kinds & _NOTES and tag in ("a", "sup")):
            return "footnote mark", 1
        if kinds & _NOTES or _WRITER_NOTE.fullmatch(element.get("id", "")):
            return "footnote", len(element.findall(".//li")) or int(has_text(element))
    if tag in _OBJECTS:
        return _OBJECTS[tag], 1
    if tag == "pre" and _is_code(element):
        return "code block", 1
    if tag == "nav" or (is_web_page and (tag in _FURNITURE or role in _FURNITURE_ROLES)):
        is_unclosed = element.find(".//main") is not None
        noun = _FURNITURE.get(tag) or _FURNITURE_ROLES[role]
        return None if is_unclosed else (noun, int(has_text(element)))
    return None


def _is_code(block: Any) -> bool:
    classes = f"{block.get('class', '')} {block.getparent().get('class', '')}".lower()
    return block.find("code") is not None or bool(_CODE.search(classes))


def is_data_table(table: Any) -> bool:
    """As against one that lays out a page or a message."""
    if table.get("role") in ("presentation", "none"):
        return False
    rows = [row.xpath("td|th") for row in table.xpath("tr|*/tr")]
    if sum(cell.tag == "th" for row in rows for cell in row) > 1:
        return True
    filled = [[cell for cell in row if has_text(cell)] for row in rows]
    if sum(len(row) > 1 for row in filled) < 2:
        return False
    return not any(
        cell.xpath("boolean(.//table|.//h1|.//h2|p[2])") or len(_opening(cell)) > _PROSE_IN_A_CELL
        for row in filled
        for cell in row
    )


def drop_cap(element: Any, style: dict[str, str]) -> str:
    """The letter, if it is a large initial: set apart, or drawn."""
    is_marked = style.get("float") == "left" or _DROP_CAP.search(element.get("class", ""))
    if element.tag == "img":
        letter = element.get("alt", "") if is_marked or (element.tail or "")[:1].isalpha() else ""
    elif is_marked and len(list(islice(element.iter(), 5))) < 5:
        picture = element.find("img")
        letter = _opening(element) or ("" if picture is None else picture.get("alt", ""))
    else:
        return ""
    bare = letter.lstrip("“‘\"'")
    return letter if len(bare) == 1 and bare.isupper() else ""


def _opening(element: Any) -> str:
    return " ".join("".join(text[:2000] for text in islice(element.itertext(), 100)).split())
