"""What a page draws: glyphs, each with its place, and pictures."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFDevice
from pdfminer.pdffont import PDFFont, PDFType1Font, PDFType3Font, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager, PDFTextState
from pdfminer.pdftypes import int_value, list_value, num_value
from pdfminer.psparser import literal_name
from pdfminer.utils import MATRIX_IDENTITY, Rect, apply_matrix_rect, mult_matrix

from acquisition.corpus.pdf.expansion import MOST_ON_A_PAGE, Meter

UNREADABLE = "\ufffd"
_CONTROL = re.compile("[\0-\x08\x0e-\x1f\ud800-\udfff]")
_INVISIBLE = 3  # the rendering mode of an OCR layer
# TeX's bitmap fonts name no letters, but keep these in fixed places.
_TEX_LIGATURES = dict(zip(range(27, 32), ("ff", "fi", "fl", "ffi", "ffl"), strict=True))
_TEX_SIGNS = {16: "“", 17: "”", 21: "–", 22: "—", **_TEX_LIGATURES}


class Ink(NamedTuple):
    """`angle` is in degrees, against the clock."""

    angle: float
    is_faint: bool = False
    is_invisible: bool = False
    is_watermark: bool = False


class Glyph(NamedTuple):
    """`x` and `y` are the start of its baseline."""

    x: float
    y: float
    width: float
    size: float
    text: str
    ink: Ink


class Fonts(PDFResourceManager):
    def get_font(self, objid: object, spec: Mapping[str, Any]) -> PDFFont:
        """pdfminer seeks a standard font's widths by letter, and so misses groff's ligatures."""
        is_new = objid not in self._cached_fonts
        font = super().get_font(objid, spec)
        if is_new and isinstance(font, PDFType1Font):
            standard = {c: font.widths[t] for c, t in font.cid2unicode.items() if t in font.widths}
            given = map(num_value, list_value(spec.get("Widths"))[:256])
            widths = standard | dict(enumerate(given, int_value(spec.get("FirstChar"))))
            font.widths = {code: width for code, width in widths.items() if width}
        return font


class Canvas(PDFDevice):
    """One page's drawing. `strokes` counts the segments of its paths."""

    def __init__(self, fonts: Fonts, meter: Meter) -> None:
        super().__init__(fonts)
        self.meter = meter
        self.glyphs, self.pictures, self.strokes = list[Glyph](), list[Rect](), 0
        self.opacity = 1.0
        self._depth, self._watermark_depth = 0, math.inf

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        self._depth += 1
        if isinstance(props, dict) and literal_name(props.get("Subtype")) == "Watermark":
            self._watermark_depth = min(self._watermark_depth, self._depth)

    def end_tag(self) -> None:
        self._depth -= 1
        if self._depth < self._watermark_depth:
            self._watermark_depth = math.inf

    def render_image(self, name: str, stream: Any) -> None:
        self.pictures.append(apply_matrix_rect(self.ctm or MATRIX_IDENTITY, (0, 0, 1, 1)))
        self.meter.limit(len(self.pictures), MOST_ON_A_PAGE, "pictures on a page")

    def render_string(self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: Any) -> None:
        font, points, scale = textstate.font, textstate.fontsize, textstate.scaling / 100
        assert font is not None
        a, b, c, d, e, f = mult_matrix(textstate.matrix, self.ctm or MATRIX_IDENTITY)
        if not (stretch := math.hypot(a, b)):
            return
        size = abs(points * (a * d - b * c)) / stretch * _em(font)
        sign = math.copysign(1, points * scale)
        ink = Ink(
            math.degrees(math.atan2(sign * b, sign * a)),
            self.opacity < 0.6 or _is_pale(graphicstate.ncolor),
            textstate.render == _INVISIBLE,
            self._watermark_depth < math.inf,
        )
        # Slight spacing belongs to the letter; more stands for a space between words.
        tracking = textstate.charspace if abs(textstate.charspace) < 0.15 * abs(points) else 0
        x, y = textstate.linematrix[0], textstate.rise
        for item in seq:
            if isinstance(item, int | float):
                x -= item * points * scale / 1000
            elif isinstance(item, bytes):
                self.meter.limit(len(self.glyphs) + len(item), MOST_ON_A_PAGE, "letters on a page")
                for code in font.decode(item):
                    width, text = font.char_width(code) * points, _letter(font, code)
                    if len(text) > 4:  # a font may map one glyph to any amount of text
                        self.meter.spend(len(text))
                    if text and 0.01 < size < 1e5:
                        extent = abs((width + tracking) * scale * stretch)
                        place = a * x + c * y + e, b * x + d * y + f
                        self.glyphs.append(Glyph(*place, extent, size, text, ink))
                    is_space = code == 32 and not font.is_multibyte()
                    x += (width + textstate.charspace + textstate.wordspace * is_space) * scale
        textstate.linematrix = x, 0


def _letter(font: PDFFont, code: int) -> str:
    try:
        text = font.to_unichr(code)
    except PDFUnicodeNotDefined:
        return _TEX_SIGNS.get(code, UNREADABLE) if isinstance(font, PDFType3Font) else UNREADABLE
    return text if text.isprintable() else _CONTROL.sub(UNREADABLE, text)


def _em(font: PDFFont) -> float:
    """The height of type at size 1. A Type 3 font has any scale, so its widths must tell."""
    if not isinstance(font, PDFType3Font):
        return 1
    widths = [width for width in font.widths.values() if width]
    usual = abs(font.hscale) * sum(widths) / len(widths) if widths else 0.5
    return 1 if 0.2 < usual < 1.5 else 2 * usual


def _is_pale(colour: Any) -> bool:
    parts = colour if isinstance(colour, tuple) else (colour,)
    if not parts or not all(isinstance(part, int | float) for part in parts):
        return False
    return (
        1 - sum(parts[:3]) / 3 - parts[3] if len(parts) == 4 else sum(parts) / len(parts)
    ) > 0.55
