"""The text of DrawingML, in which slides' shapes and all SmartArt are written."""

import re
from collections.abc import Sequence
from typing import Any

from acquisition.corpus.formatting.equations import equation_text
from acquisition.corpus.formatting.prose import Height, Look, Prose
from acquisition.corpus.formatting.trees import attribute, integer, name_of
from acquisition.corpus.office.package import Package, chosen_alternative

_PRIVATE = re.compile("([\uf020-\uf0ff]+)")


def add_drawn_text(prose: Prose, body: Any, inherited_styles: Sequence[Any] = ()) -> None:
    """`inherited_styles` are the list styles of the shape's layout and master, nearest first."""
    styles = [s for s in (body.find("{*}lstStyle"), *inherited_styles) if s is not None]
    for paragraph in body.iterfind("{*}p"):
        level = min(abs(integer(attribute(paragraph.find("{*}pPr"), "lvl"))), 8) + 1
        defaults = [style.find(f"{{*}}lvl{level}pPr/{{*}}defRPr") for style in styles]
        for child in paragraph:
            is_choice = name_of(child) == "AlternateContent"
            for piece in chosen_alternative(child) if is_choice else [child]:
                _add_piece(prose, piece, defaults)
        prose.end_paragraph()


def _add_piece(prose: Prose, piece: Any, defaults: list[Any]) -> None:
    name = name_of(piece)
    if name == "br":
        prose.add("\n")
    elif name == "m":
        prose.add_equation(equation_text(piece), Look())
    elif name in ("r", "fld"):
        layers = [layer for layer in (piece.find("{*}rPr"), *defaults) if layer is not None]
        look = _look(layers)
        text = (piece.findtext("{*}t") or "").replace("_x000B_", "\n")
        for place, stretch in enumerate(_PRIVATE.split(text)):
            font = _font(layers, "sym") if place % 2 else ""
            prose.add(stretch, look._replace(font=font or look.font))


def _look(layers: list[Any]) -> Look:
    def setting(name: str) -> str:
        return next((layer.get(name) for layer in layers if layer.get(name)), "")

    baseline = integer(setting("baseline").removesuffix("%"))
    height: Height = "raised" if baseline > 0 else "lowered" if baseline < 0 else "level"
    is_struck = setting("strike") in ("sngStrike", "dblStrike")
    return Look(struck=is_struck, height=height, font=_font(layers, "latin"))


def _font(layers: list[Any], script: str) -> str:
    fonts = (attribute(layer.find(f"{{*}}{script}"), "typeface") for layer in layers)
    return next(filter(None, fonts), "")


def add_diagram(prose: Prose, package: Package, name: str) -> None:
    if name not in package:
        prose.leave_out("diagram")
    for body in package.xml_if_any(name).iterfind(".//{*}pt/{*}t"):
        add_drawn_text(prose, body)
