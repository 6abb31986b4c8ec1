"""Fonts that show other signs than the characters that a file stores."""

import re

UNKNOWN = "\ufffc"
_PRIVATE = 0xF000  # Office stores a symbol font's codes above this
# Adobe's Symbol encoding, from 0x20 and from 0xA0. Its m is nearly always the micro sign.
_LOW = (
    " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_"
    "‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼"
)
_HIGH = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑"
_SYMBOL = dict(enumerate(_LOW, 0x20)) | dict(enumerate(_HIGH, 0xA0)) | {0xF1: "⟩", 0xF2: "∫"}
_WINGDINGS = dict(zip(b" JL\xa7\xdf\xe0\xe8\xfb\xfc\xfd\xfe", " ☺☹▪←→→✗✓☒☑", strict=True))
_CODES = re.compile("[\x21-\x9f\xa1-\xff\uf020-\uf0ff]")
_PRIVATE_CODES = re.compile("[\uf020-\uf0ff]")


def shown(text: str, font: str) -> str:
    """The text as `font` shows it, with UNKNOWN for each sign that has no character."""
    font = font.split(",")[0].strip("'\" ").lower()
    if font in ("symbol", "symbolmt", "symbol mt", "standard symbols ps", "standard symbols l"):
        codes, signs = _CODES, _SYMBOL
    elif font.startswith(("wingdings", "webdings", "zapfdingbats", "zapf dingbats")):
        codes, signs = _CODES, _WINGDINGS if font == "wingdings" else {}
    elif text.isascii():
        return text
    else:  # word processors fall back on Symbol for these
        codes, signs = _PRIVATE_CODES, _SYMBOL
    return codes.sub(lambda found: signs.get(ord(found[0]) % _PRIVATE, UNKNOWN), text)


def symbol_of(code: int) -> str:
    """The character that stands for a symbol font's code, or for a code point."""
    is_character = 0x20 <= code < 0xD800 or 0xE000 <= code < 0x110000
    return chr(code) if is_character else UNKNOWN
