"""The text that a browser shows of an HTML tree."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from acquisition.corpus.formatting.equations import equation_text
from acquisition.corpus.formatting.prose import PLAIN, Height, Look, Prose
from acquisition.corpus.formatting.trees import Steps, has_text, name_of, run
from acquisition.corpus.hypertext.roles import drop_cap, unread_as
from acquisition.corpus.hypertext.styles import Sheet, is_for_screens, style_of

_BLOCKS = frozenset(
    """
    html body address article aside blockquote caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu
    nav ol p pre section summary table tbody td tfoot th thead tr ul text foreignobject
    """.split()
)
_NOT_TEXT = frozenset(
    "title script style template noscript noframes rt rp desc metadata defs datalist xml".split()
)
_BLOCK_DISPLAYS = "block", "flex", "grid", "list-item", "table"
_HEIGHTS: dict[str, Height] = {"sup": "raised", "super": "raised", "sub": "lowered"}
_ZERO = re.compile(r"0+(?:\.0+)?[a-z%]*")
_LIFT = re.compile(r"(?:0?\.[2-9]|1)[\d.]*e[mx]|[3-9][\d.]*p[xt]|[2-9]\d%|(?:text-)?top")
_CLIPPED = re.compile(r"rect\((?:[01](?:px)?[ ,]*){4}\)")


class _Setting(NamedTuple):
    """What an element inherits. Unlike `display: none`, invisibility can be undone inside."""

    block: Any
    look: Look = PLAIN
    is_invisible: bool = False
    is_sizeless: bool = False
    keeps_lines: bool = False


class VisibleText:
    """Reads a tree into `prose`. Each paragraph's source is the block that holds it."""

    def __init__(
        self,
        prose: Prose,
        *,
        is_web_page: bool = False,
        leaves_table: Callable[[Any], bool] = lambda table: False,
    ) -> None:
        self._prose, self._is_web_page, self._leaves_table = prose, is_web_page, leaves_table
        self._sheets: list[Sheet] = []
        self._initial = ""  # a drop cap that waits for its word
        self.unread: list[Any] = []  # the elements left out whole

    def read(self, root: Any, linked_sheets: Sequence[Sheet] = ()) -> None:
        styles = (
            style.text or ""
            for style in root.iter("style")
            if is_for_screens(style.get("media", "")) and style.getparent().tag != "noscript"
        )
        source = "\n".join(styles)
        self._sheets = [*linked_sheets, *[Sheet(source)] * bool(source)]
        run(self._element(root, _Setting(root)))
        self._prose.add(self._initial)
        self._prose.end_paragraph(root)

    def _element(self, element: Any, outer: _Setting) -> Steps:
        prose, tag = self._prose, element.tag
        if not isinstance(tag, str) or tag in _NOT_TEXT:
            return
        style = style_of(element, self._sheets)
        setting = _inherited(element, style, outer)
        display = style.get("display", "")
        is_block = tag in _BLOCKS or display.startswith(_BLOCK_DISPLAYS)
        is_block = is_block and not (display == "inline" and tag in ("div", "p"))
        if _is_hidden(element, style):
            self.unread.append(element)
            if (formula := element.find(".//math")) is not None and tag == "span":
                prose.add_equation(equation_text(formula), setting.look)  # drawn by what follows
            elif has_text(element):
                prose.add("hidden", Look(hidden=True))
        elif setting.look.is_read and (letter := drop_cap(element, style)):
            is_spaced = (element.text or "").endswith(" ") or element.tail == " "
            self._initial += letter + " " * (is_spaced and letter[-1] in "AIO" and not is_block)
        elif self._is_left_out(element):
            self.unread.append(element)
            if is_block and tag not in ("aside", "span"):
                prose.end_paragraph(outer.block)
        elif tag == "br":
            prose.add("\n", setting.look._replace(height="level"))
        elif name_of(element) == "math" and len(element):
            prose.add_equation(equation_text(element), setting.look)
        elif tag in ("svg", "aside", "button") or _is_afloat(style):
            with prose.box():
                yield self._content(element, setting._replace(block=element))
                prose.end_paragraph(element)
        elif is_block:
            prose.end_paragraph(outer.block)
            yield self._content(element, setting._replace(block=element))
            prose.end_paragraph(element)
        else:
            yield self._content(element, setting)

    def _is_left_out(self, element: Any) -> bool:
        if element.tag == "table" and self._leaves_table(element):
            self._prose.leave_out("table")
            return True
        counted = unread_as(element, is_web_page=self._is_web_page)
        if counted and counted[1]:
            self._prose.left_out[counted[0]] += counted[1]
        return counted is not None

    def _content(self, element: Any, setting: _Setting) -> Steps:
        self._add(element.text, setting)
        for child in element:
            is_drawn_formula = name_of(child) and child.get("class") == "katex-html"
            if not is_drawn_formula:
                yield self._element(child, setting)
            self._add(child.tail, setting)

    def _add(self, text: str | None, setting: _Setting) -> None:
        if not text:
            return
        look = setting.look
        if setting.is_invisible or setting.is_sizeless:
            look = look._replace(hidden=True)
        if self._initial and look.is_read and not text.isspace():
            is_word = self._initial[-1] in "AIO" and text[0].isspace()
            text = text.lstrip()
            is_apart = is_word or (text[0].isupper() and text[1:2].islower())
            self._prose.add(self._initial + " " * is_apart)
            self._initial = ""
        self._prose.add(text if setting.keeps_lines else text.replace("\n", " "), look)


def _is_hidden(element: Any, style: dict[str, str]) -> bool:
    if element.tag in ("html", "head", "body"):  # hidden only until a script has run
        return False
    is_closed = element.tag == "dialog" and element.get("open") is None
    is_marked = is_closed or element.get("hidden") not in (None, "until-found")
    return (
        style.get("display", "none" if is_marked else "") == "none"
        or style.get("mso-hide") == "screen"
        or bool(_CLIPPED.fullmatch(style.get("clip", "")))
    )


def _is_afloat(style: dict[str, str]) -> bool:
    return style.get("float") in ("left", "right") or style.get("position") in ("absolute", "fixed")


def _inherited(element: Any, style: dict[str, str], outer: _Setting) -> _Setting:
    tag, look = element.tag, outer.look
    decoration = style.get("text-decoration", "line-through" * (tag in ("s", "strike")))
    if tag == "del" or "line-through" in decoration:
        look = look._replace(struck=True)
    if font := style.get("font-family") or element.get("face"):
        look = look._replace(font=font)
    if tag == "a" and element.get("href") is not None:
        look = look._replace(linked=True)
    if height := _HEIGHTS.get(tag) or (tag not in _BLOCKS and _styled_height(style)):
        look = look._replace(height=height)
    setting = outer if look is outer.look else outer._replace(look=look)
    if "visibility" in style and tag not in ("html", "body"):
        setting = setting._replace(is_invisible=style["visibility"] in ("hidden", "collapse"))
    if "font-size" in style:
        setting = setting._replace(is_sizeless=bool(_ZERO.fullmatch(style["font-size"])))
    if tag == "pre" or "white-space" in style:
        setting = setting._replace(keeps_lines=style.get("white-space", "pre").startswith("pre"))
    return setting


def _styled_height(style: dict[str, str]) -> Height | None:
    """Small type that is moved up by any means is raised."""
    alignment = style.get("vertical-align", "")
    if alignment in _HEIGHTS or "font-size" not in style or "display" in style:
        return _HEIGHTS.get(alignment)
    top = style.get("top", "")
    shift = top[1:] if top.startswith("-") else style.get("bottom", "")
    is_shifted = style.get("position") == "relative" and _LIFT.fullmatch(shift)
    return "raised" if is_shifted or _LIFT.fullmatch(alignment) else None
