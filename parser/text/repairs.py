"""Undoes what typesetting and the web did to a text: line-end hyphens, entities and stray tags."""

import html
import re
from bisect import bisect_right
from typing import NamedTuple

from parser.text.lemmas import is_word
from parser.text.spelling import plain_spelling

_MARKUP = re.compile(
    r"&(?:amp;)?(?:#\d{2,7}|#[xX][\da-fA-F]{2,6}|[A-Za-z][A-Za-z\d]{1,9});"
    r"|<(?:(?P<break>br|/?p|/?div|/?li|/?[uo]l|/?h[1-6]|/?blockquote)|/?(?:[bi]|em|strong|span)|/a"
    r"""|a(?=\shref))(?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'))*\s*/?>""",
    re.IGNORECASE,
)
_BROKEN = re.compile(r"[-\xad‐][ \t]*\r?\n[ \t]*([^\W\d_]+)(\S*)( ?)")
_FIRST_HALF = re.compile(r"[^\W\d_]+$")
_LONGEST_HALF, _CONTEXT, _FULL_LINE = 30, 20_000, 40


class Repaired(NamedTuple):
    """A mended text, and the way back to its original.

    From each of `places` in `text` on, the original is ahead by the same one of `shifts`.
    """

    text: str
    places: list[int]
    shifts: list[int]

    def original_offset(self, offset: int) -> int:
        return offset + self.shifts[bisect_right(self.places, offset) - 1]


def repaired(text: str) -> Repaired:
    edits = [(m.start(), m.end(), _for_markup(m)) for m in _MARKUP.finditer(text)]
    for match in _BROKEN.finditer(text):
        if half := _FIRST_HALF.search(text, max(0, match.start() - _LONGEST_HALF), match.start()):
            hyphen = "-" * _keeps_hyphen(half[0], match)
            edits.append((match.start(), match.start(1), hyphen))
            # In wrapped text the line now ends after the word, so the lines keep their width.
            if match[3] and _is_amid_full_lines(match):
                edits.append((match.start(3), match.end(3), "\n"))
    pieces, places, shifts, at = list[str](), [0], [0], 0
    for start, end, new in sorted(edits):
        if start >= at:
            pieces += text[at:start], new
            shifts.append(shifts[-1] + end - start - len(new))
            places.append(end - shifts[-1])
            at = end
    return Repaired("".join([*pieces, text[at:]]), places, shifts)


def unwrapped(text: str) -> str:
    """Typeset lines as whole paragraphs, which empty lines separate."""
    return re.sub(r"(?<!\n)\n(?!\n)", " ", repaired(text).text)


def _is_amid_full_lines(match: re.Match[str]) -> bool:
    before = match.string[max(0, match.start() - 200) : match.start()].rpartition("\n")[2]
    return len(before) >= _FULL_LINE and "\n" in match.string[match.end() : match.end() + 140]


def _for_markup(match: re.Match[str]) -> str:
    if match[0][0] == "<":
        return "\n" if match["break"] else ""
    entity = match[0].replace("&amp;", "&") if match[0].count(";") == 2 else match[0]
    plain = html.unescape(entity)
    return plain if 0 < len(plain) <= 2 else match[0]  # "&notes;" is not "¬es;"


def _keeps_hyphen(first: str, match: re.Match[str]) -> bool:
    """Whether a word that is broken at a line's end has a hyphen of its own.

    As "well-known" does. The text's own spelling elsewhere counts before the dictionary's.
    """
    second = match[1]
    if match[0][0] == "\xad":
        return False
    if second[0].isupper() != first.isupper() or match[2].startswith("-"):
        return True
    nearby = match.string[max(0, match.start() - _CONTEXT) : match.end() + _CONTEXT]
    if (is_joined := first + second in nearby) != (f"{first}-{second}" in nearby):
        return not is_joined
    first, second = (plain_spelling(half.lower()) for half in (first, second))
    return not is_word(first + second) and is_word(first) and is_word(second) and len(second) > 2
