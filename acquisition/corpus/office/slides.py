"""PPTX."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.prose import Prose, text_of
from acquisition.corpus.formatting.trees import Steps, attribute, has_text, integer, name_of, run
from acquisition.corpus.office.drawings import add_diagram, add_drawn_text
from acquisition.corpus.office.package import Package, chosen_alternative, link_of, linked_part

_SHAPES = frozenset("sp grpSp graphicFrame pic cxnSp".split())
_MARGINAL = {"ftr": "footer", "dt": "footer", "hdr": "header", "sldNum": "slide number"}
_KINDS_ON_MASTER = {"ctrTitle": "title", "subTitle": "body", "obj": "body", "": "body"}
_ROW_GAP = 91_440  # a tenth of an inch; shapes that are closer belong together


class _Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int


class _Template(NamedTuple):
    """A layout or a master, and its placeholders by their index and by their kind."""

    root: Any
    placeholders: dict[str, Any]
    master: str


def slides_document(package: Package, name: str) -> Document:
    """Each slide that is shown, and then its speaker's notes."""
    presentation, links, prose = package.xml(name), package.links(name), Prose()
    size = presentation.find("{*}sldSz")
    page = _Box(0, 0, integer(attribute(size, "cx")), integer(attribute(size, "cy")))
    template = cache(lambda part: _template(package, part))
    title, date = package.title_and_date("docProps/core.xml")
    stretches, done = list[tuple[int, str]](), 0
    for number, entry in enumerate(presentation.iterfind("{*}sldIdLst/{*}sldId"), 1):
        if (part := link_of(entry, links)) not in package:
            package.warn(f"slide {number} is missing")
            continue
        slide = _Slide(package, part, prose, template, page)
        slide.read()
        paragraphs = prose.paragraphs()[done:]
        if paragraphs:
            if slide.has_title and not (title or done):
                title = " ".join(paragraphs[0].text.split())
            stretches += [(stretches[-1][0], "\n\n")] if stretches else []
            stretches.append((number, text_of(paragraphs)))
            done += len(paragraphs)
    return Document.of_pages(stretches, title=title, date=date, left_out=prose.left_out)


def _template(package: Package, name: str) -> _Template:
    root, placeholders = package.xml_if_any(name), dict[str, Any]()
    for shape in root.iter("{*}sp"):
        if (mark := _placeholder(shape)) is not None:
            placeholders.setdefault(mark.get("idx", "0"), shape)
            placeholders.setdefault(mark.get("type", "obj"), shape)
    return _Template(root, placeholders, linked_part(package.links(name), "slideMaster"))


class _Slide:
    def __init__(
        self,
        package: Package,
        name: str,
        prose: Prose,
        template: Callable[[str], _Template],
        page: _Box,
    ) -> None:
        self._package, self._prose, self._page = package, prose, page
        self._root, self._links = package.xml(name), package.links(name)
        self._layout = template(linked_part(self._links, "slideLayout"))
        self._master = template(self._layout.master)
        self.has_title = False

    def read(self) -> None:
        package, prose = self._package, self._prose
        if self._root.get("show") in ("0", "false"):
            prose.leave_out("hidden slide")
            return
        for tree in self._root.iterfind("{*}cSld/{*}spTree"):
            run(self._group(tree))
        for shape in package.xml_if_any(linked_part(self._links, "notesSlide")).iter("{*}sp"):
            if _kind(shape) not in _MARGINAL and (body := shape.find("{*}txBody")) is not None:
                add_drawn_text(prose, body)
        for _ in package.xml_if_any(linked_part(self._links, "comments")).iter("{*}cm"):
            prose.leave_out("comment")

    def _group(self, group: Any) -> Steps:
        titles, placed, unplaced = [], [], []
        for shape in _shapes(group):
            kind, box = _kind(shape), self._box(shape)
            # A group's members are placed by its own measures, and not by the slide's.
            is_off = box and name_of(group) == "spTree" and _is_off(box, self._page)
            if is_off or attribute(shape.find("*/{*}cNvPr"), "hidden") in ("1", "true"):
                if has_text(shape):
                    self._prose.leave_out("hidden shape")
            elif name_of(shape) == "pic":
                self._prose.leave_out("picture")
            elif name_of(shape) in ("sp", "cxnSp") and not has_text(shape):
                continue
            elif kind in _MARGINAL:
                self._prose.leave_out(_MARGINAL[kind])
            elif kind in ("title", "ctrTitle"):
                titles.append(shape)
                self.has_title = True
            elif box:
                placed.append((box, shape))
            else:
                unplaced.append(shape)
        for shape in *titles, *_in_reading_order(placed), *unplaced:
            if name_of(shape) == "grpSp":
                yield self._group(shape)
            else:
                self._add(shape)

    def _add(self, shape: Any) -> None:
        prose = self._prose
        if (body := shape.find("{*}txBody")) is not None:
            styles = [model.find("{*}txBody/{*}lstStyle") for model in self._models(shape)]
            if _placeholder(shape) is not None:
                style = "title" if _kind(shape) in ("title", "ctrTitle") else "body"
                styles.append(self._master.root.find(f"{{*}}txStyles/{{*}}{style}Style"))
            add_drawn_text(prose, body, styles)
        elif (table := shape.find(".//{*}tbl")) is not None:
            for cell in table.iter("{*}tc"):
                is_covered = {cell.get("hMerge"), cell.get("vMerge")} & {"1", "true"}
                if not is_covered and (body := cell.find("{*}txBody")) is not None:
                    add_drawn_text(prose, body)
        elif (diagram := shape.find(".//{*}relIds")) is not None:
            add_diagram(prose, self._package, link_of(diagram, self._links, "dm"))
        else:
            prose.leave_out("embedded object" if shape.find(".//{*}chart") is None else "chart")

    def _models(self, shape: Any) -> list[Any]:
        """The placeholders that it inherits from."""
        if (mark := _placeholder(shape)) is None:
            return []
        kind, on_layout = mark.get("type", ""), self._layout.placeholders
        models = (
            on_layout.get(mark.get("idx", "0"), on_layout.get(kind)),
            self._master.placeholders.get(_KINDS_ON_MASTER.get(kind, kind)),
        )
        return [model for model in models if model is not None]

    def _box(self, shape: Any) -> _Box | None:
        for source in shape, *self._models(shape):
            for frame in *source.iterfind("{*}xfrm"), *source.iterfind("*/{*}xfrm"):
                corner, extent = frame.find("{*}off"), frame.find("{*}ext")
                left, top = (integer(attribute(corner, name)) for name in ("x", "y"))
                width, height = (integer(attribute(extent, name)) for name in ("cx", "cy"))
                return _Box(left, top, left + width, top + height)
        return None


def _shapes(group: Any) -> Iterator[Any]:
    for child in group:
        forms = chosen_alternative(child) if name_of(child) == "AlternateContent" else [child]
        yield from (shape for shape in forms if name_of(shape) in _SHAPES)


def _placeholder(shape: Any) -> Any:
    return shape.find("*/{*}nvPr/{*}ph")


def _kind(shape: Any) -> str:
    return attribute(_placeholder(shape), "type")


def _is_off(box: _Box, page: _Box) -> bool:
    is_past = page.right > 0 and (box.left > page.right or box.top > page.bottom)
    return is_past or box.right < 0 or box.bottom < 0


def _in_reading_order(placed: list[tuple[_Box, Any]]) -> Iterator[Any]:
    """By rows from the top, and within a row by columns from the left."""
    for row in _bands(placed, lambda box: (box.top, box.bottom + _ROW_GAP)):
        for column in _bands(row, lambda box: (box.left, box.right - _ROW_GAP)):
            column.sort(key=lambda item: (item[0].top // _ROW_GAP, item[0].left))
            yield from (shape for _, shape in column)


def _bands(
    placed: list[tuple[_Box, Any]], span: Callable[[_Box], tuple[int, int]]
) -> list[list[tuple[_Box, Any]]]:
    """The shapes in sets whose spans overlap."""
    bands, reach = list[list[tuple[_Box, Any]]](), 0
    for item in sorted(placed, key=lambda item: span(item[0])[0]):
        start, end = span(item[0])
        if not bands or start >= reach:
            bands.append([])
            reach = end
        bands[-1].append(item)
        reach = max(reach, end)
    return bands
