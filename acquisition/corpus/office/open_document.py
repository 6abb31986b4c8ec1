"""ODT."""

import re
from typing import Any

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.equations import equation_text
from acquisition.corpus.formatting.prose import PLAIN, Look, Prose
from acquisition.corpus.formatting.trees import Steps, attribute, has_text, name_of, run
from acquisition.corpus.office.package import Package

_CHARACTERS = {"tab": " ", "s": " ", "line-break": "\n"}
_COUNTED = {
    "note": "footnote",
    "annotation": "comment",
    "deletion": "struck passage",
    "table-of-content": "contents list",
    "alphabetical-index": "contents list",
    "placeholder": "empty form field",
    "control": "form field",
}
_NOT_TEXT = frozenset(
    "ruby-text number script binary-data change-info covered-table-cell forms".split()
)
_SHAPES = frozenset(
    """
    custom-shape rect ellipse circle line polyline polygon regular-polygon path connector caption
    measure g text-box
    """.split()
)
_LONGEST_CHAIN = 100


def open_document(package: Package) -> Document:
    content, common = package.xml("content.xml"), package.xml_if_any("styles.xml")
    prose = Prose()
    reader = _Body(package, prose, _Styles(common, content))
    for body in content.iterfind("{*}body"):
        run(reader.children(body, PLAIN, is_text=False))
    for kind in "header", "footer":
        for margin in common.iterfind(f".//{{*}}master-page/{{*}}{kind}"):
            if has_text(margin):
                prose.leave_out(kind)
    return package.document(prose, properties="meta.xml")


class _Styles:
    def __init__(self, common: Any, content: Any) -> None:
        # The automatic styles of styles.xml are its headers', and share names with the body's.
        styles = *common.iterfind("{*}styles/{*}style"), *content.iterfind("*/{*}style")
        self._styles = {(attribute(s, "family"), attribute(s, "name")): s for s in styles}
        faces = *common.iter("{*}font-face"), *content.iter("{*}font-face")
        self._fonts = {attribute(face, "name"): attribute(face, "font-family") for face in faces}
        self._changes: dict[tuple[str, str], dict[str, Any]] = {}

    def common_name(self, name: str) -> str:
        """Of a paragraph's style. Direct formatting puts an automatic style, such as P1, first."""
        style = self._styles.get(("paragraph", name))
        return attribute(style, "parent-style-name") if re.fullmatch(r"P\d+", name) else name

    def applied(self, look: Look, family: str, name: str) -> Look:
        if (family, name) not in self._changes:
            changes: dict[str, Any] = {}
            style = self._styles.get((family, name), self._styles.get(("", name)))
            for _ in range(_LONGEST_CHAIN):
                if style is None:
                    break
                changes = self._stated(style.find("{*}text-properties")) | changes
                style = self._styles.get((family, attribute(style, "parent-style-name")))
            self._changes[family, name] = changes
        return look if look.deleted else look._replace(**self._changes[family, name])

    def _stated(self, properties: Any) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        lines = [attribute(properties, f"text-line-through-{part}") for part in ("style", "type")]
        if any(lines):
            changes["struck"] = "none" not in lines
        if display := attribute(properties, "display"):
            changes["hidden"] = display == "none"
        if position := attribute(properties, "text-position").strip():
            is_level = re.match(r"-?0+(?:\.0+)?%", position)
            is_lowered = position.startswith(("sub", "-"))
            changes["height"] = "level" if is_level else "lowered" if is_lowered else "raised"
        if font := attribute(properties, "font-name") or attribute(properties, "font-family"):
            changes["font"] = self._fonts.get(font) or font
        return changes


class _Body:
    def __init__(self, package: Package, prose: Prose, styles: _Styles) -> None:
        self._package, self._prose, self._styles = package, prose, styles

    def children(self, element: Any, look: Look, *, is_text: bool) -> Steps:
        """`is_text` is true within a paragraph, and false where characters are only layout."""
        if is_text:
            self._prose.add((element.text or "").replace("\n", " "), look)
        for child in element:
            yield self._element(child, look, is_text)
            if is_text:
                self._prose.add((child.tail or "").replace("\n", " "), look)

    def _element(self, element: Any, look: Look, is_text: bool) -> Steps:
        prose, name = self._prose, name_of(element)
        style = attribute(element, "style-name")
        if _is_hidden(element, name):
            look = look._replace(hidden=True, deleted=True)  # which no style inside undoes
        if name in ("p", "h"):
            look = self._styles.applied(look, "paragraph", style)
            yield self.children(element, look, is_text=True)
            prose.end_paragraph(self._styles.common_name(style).lower())
        elif name in _CHARACTERS:
            prose.add(_CHARACTERS[name], look._replace(height="level"))
        elif name in _COUNTED:
            prose.leave_out(_COUNTED[name], look)
        elif name == "frame":
            yield self._frame(element, look)
        elif name in _SHAPES:
            with prose.box():
                inside = PLAIN if not look.hidden else look._replace(deleted=True)
                yield self.children(element, inside, is_text=False)
        elif name == "hidden-text" and not element.text:
            prose.add(attribute(element, "string-value"), look)
        elif name and name not in _NOT_TEXT:
            for applied in [*attribute(element, "class-names").split(), style] * is_text:
                look = self._styles.applied(look, "text", applied)
            yield self.children(element, look, is_text=is_text)

    def _frame(self, frame: Any, look: Look) -> Steps:
        """A frame's children are forms of one thing, such as a formula and a picture of it."""
        embedded = frame.find("{*}object")
        if embedded is not None:
            name = self._package.resolved("", f"{attribute(embedded, 'href')}/content.xml")
            root = embedded if len(embedded) else self._package.xml_if_any(name)
            if (formula := next(root.iter("{*}math"), None)) is not None:
                self._prose.add_equation(equation_text(formula), look)
                return
        if embedded is not None or frame.find("{*}object-ole") is not None:
            self._prose.leave_out("embedded object", look)
        elif frame.find("{*}image") is not None:
            self._prose.leave_out("picture", look)
        with self._prose.box():
            yield self.children(frame, look, is_text=False)


def _is_hidden(element: Any, name: str) -> bool:
    if name in ("p", "h"):
        return attribute(element.find(".//{*}hidden-paragraph"), "is-hidden") == "true"
    if name == "table-row":
        return attribute(element, "visibility") in ("collapse", "filter")
    is_hidden = name in ("section", "hidden-text") and attribute(element, "is-hidden") == "true"
    return is_hidden or bool(name and attribute(element, "display") == "none")
