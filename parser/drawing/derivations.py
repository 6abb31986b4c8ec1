"""Derivations drawn as in the CCG literature, in text or SVG, and the graph of relations in SVG."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from rich.cells import cell_len

from parser.drawing.drawable import Drawable, remarks
from parser.drawing.markup import element, escaped
from parser.grammar.derivation import Derivation
from parser.grammar.rule_names import rule_symbol

_GAP = 2  # characters between two columns
_CHARACTER, _LINE, _MARGIN = 7.3, 17, 12  # pixels, for a 12-pixel monospaced font
_INK, _ACCENT, _NAME = "#1f2328", "#0b5cad", "#9a4a00"


class _Box(NamedTuple):
    """A node's line and category, in characters across and levels down."""

    level: int
    left: int
    width: int
    category: str
    symbol: str


def _layout(parse: Drawable) -> tuple[list[int], list[_Box]]:
    """Where each word's column starts, with the total width last; and a box for each node."""
    widths = [cell_len(word) + _GAP for word in parse.words]
    placed: list[tuple[int, Derivation]] = []

    def place(node: Derivation, levels: list[int]) -> int:
        needed = max(len(node.category.text), len(rule_symbol(node)) + 1) + _GAP
        widths[node.end - 1] += max(0, needed - sum(widths[node.start : node.end]))
        placed.append((max(levels, default=-1) + 1, node))
        return placed[-1][0]

    for name in parse.entities:
        needed = cell_len(name.type) + len("[]") + _GAP
        widths[name.end - 1] += max(0, needed - sum(widths[name.start : name.end]))
    for derivation in parse.derivations:
        derivation.fold(place)
    starts = [0, *accumulate(widths)]
    return starts, [
        _Box(
            level,
            starts[n.start],
            starts[n.end] - starts[n.start] - _GAP,
            n.category.text,
            rule_symbol(n),
        )
        for level, n in placed
    ]


def text_derivation(parse: Drawable, number: int) -> str:
    starts, boxes = _layout(parse)
    lines = [""] * (2 * max(box.level for box in boxes) + 2)
    for box in boxes:
        rule = box.symbol.rjust(box.width, "-")
        for row, text in (2 * box.level, rule), (2 * box.level + 1, box.category.center(box.width)):
            lines[row] = lines[row].ljust(box.left) + text
    words = ""
    for word, start, end in zip(parse.words, starts, starts[1:], strict=False):
        words += " " * ((start + end - _GAP - cell_len(word)) // 2 - cell_len(words)) + word
    names = ""
    for name in parse.entities:
        room = starts[name.end] - starts[name.start] - _GAP - len("[]")
        names += " " * (starts[name.start] - cell_len(names)) + f"[{name.type.center(room)}]"
    comments = [f"# {remark}" for remark in remarks(parse, number)]
    return "\n".join([*comments, *filter(None, [names]), words, *map(str.rstrip, lines), "", ""])


def svg_document(parses: Iterable[Drawable]) -> str:
    """One picture, with each parse's relations above its words and its derivation below."""
    groups, width, top, number = [], 0.0, 0.0, 0
    for parse in parses:
        number += parse.rank == 1
        starts, boxes = _layout(parse)
        centres = [_CHARACTER * (a + b - _GAP) / 2 for a, b in pairwise(starts)]
        arcs, height = _arcs(parse, centres)
        caption = "; ".join(remarks(parse, number))
        top += height + _LINE * (2 if caption else 1)
        below = _LINE if parse.entities else 0
        parts = [*arcs, *_names(parse, starts), *_derivation(boxes, below)]
        parts += [
            _text(x, 0, word, weight="bold") for x, word in zip(centres, parse.words, strict=True)
        ]
        parts += [_text(0, -height - _LINE, caption, anchor="start")] if caption else []
        groups.append(
            element("g", {"transform": f"translate({_MARGIN} {top + _MARGIN:.0f})"}, *parts)
        )
        top += (max(box.level for box in boxes) + 1) * 1.5 * _LINE + _LINE + below
        width = max(width, _CHARACTER * max(starts[-1], len(caption)))
    size = {"width": round(width + 2 * _MARGIN), "height": round(top + 2 * _MARGIN)}
    style = {"font-family": "Menlo, Consolas, 'DejaVu Sans Mono', monospace", "font-size": 12}
    root = {
        "xmlns": "http://www.w3.org/2000/svg",
        **size,
        "viewBox": "0 0 {width} {height}".format(**size),
    }
    return element("svg", root | style, element("rect", {**size, "fill": "white"}), *groups)


def _names(parse: Drawable, starts: list[int]) -> Iterator[str]:
    for name in parse.entities:
        left, right = _CHARACTER * starts[name.start], _CHARACTER * (starts[name.end] - _GAP)
        yield _path(f"M{left:.0f} 2v4H{right:.0f}v-4", _NAME)
        yield _text((left + right) / 2, 17, name.type, size=10, colour=_NAME)


def _derivation(boxes: list[_Box], top: int) -> Iterator[str]:
    for box in boxes:
        left, right = _CHARACTER * box.left, _CHARACTER * (box.left + box.width)
        y = top + 8 + box.level * 1.5 * _LINE
        yield _path(f"M{left:.0f} {y:.0f}H{right - 6.5 * len(box.symbol):.0f}", _INK)
        yield _text((left + right) / 2, y + 15, box.category)
        if box.symbol:
            yield _text(right, y + 3.5, box.symbol, anchor="end", size=10)


def _arcs(parse: Drawable, centres: list[float]) -> tuple[list[str], float]:
    """Arrows from head to dependent, the shorter ones lower; and how high they reach."""
    parts, heights = [], [0] * len(centres)  # of the arcs over the gap after each word
    arcs = [(r.head, r.dependent, r) for r in parse.relations if r.dependent is not None]
    for head, dependent, relation in sorted(arcs, key=lambda arc: abs(arc[0] - arc[1])):
        low, high = sorted((head, dependent))
        level = max(heights[low:high]) + 1
        heights[low:high] = [level] * (high - low)
        start, end, y = (
            centres[head] + (4 if dependent > head else -4),
            centres[dependent],
            -8 - level * _LINE,
        )
        line = f"M{start:.0f} -13V{y}H{end:.0f}V-13m-3 -5l3 5l3 -5"
        label = relation.name + (f" {relation.weight:.2f}" if relation.weight < 0.995 else "")
        drawn = (
            _path(line, _ACCENT),
            _text((start + end) / 2, y - 3, label, size=10, colour=_ACCENT),
        )
        parts.append(element("g", {"opacity": f"{0.35 + 0.65 * relation.weight:.2f}"}, *drawn))
    return parts, 8 + max(heights) * _LINE


def _path(outline: str, colour: str) -> str:
    return element("path", {"d": outline, "fill": "none", "stroke": colour})


def _text(
    x: float,
    y: float,
    text: str,
    *,
    anchor: str = "middle",
    size: int = 12,
    colour: str = _INK,
    weight: str = "normal",
) -> str:
    style = f'text-anchor="{anchor}" font-size="{size}" font-weight="{weight}" fill="{colour}"'
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escaped(text)}</text>\n'
