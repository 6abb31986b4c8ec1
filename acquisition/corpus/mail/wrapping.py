"""Joins the lines that a mail program wrapped.

A message is short and mixes wrapped lines with others, so each paragraph is judged by itself.
"""

import re
from itertools import pairwise

_ITEM = re.compile(r"(?:[-*•+]|\(?\w{1,2}[.)])\s|[A-Z][\w ]{0,20}:\s")
_SENTENCE_END = re.compile(r"[.!?][\"'”’)]*$")
_WIDEST, _USUALLY_FULL, _NARROWEST = 100, 60, 28


def rejoined(text: str) -> str:
    paragraphs = (part.split("\n") for part in re.split(r"\n\s*\n", text.strip()))
    return "\n\n".join(_paragraph([line.strip() for line in lines]) for lines in paragraphs)


def _paragraph(lines: list[str]) -> str:
    width = max((len(line) for line in lines if " " in line), default=0)
    is_prose = _SENTENCE_END.search(lines[-1][-5:])
    full = max(0.85 * width, _NARROWEST if is_prose else _USUALLY_FULL)
    pieces = [lines[0]]
    for line, following in pairwise(lines):
        is_full = width <= _WIDEST and len(line) + len(following.partition(" ")[0]) >= full
        is_open = line[-1:].isalnum() and following[:1].islower() and " " in following
        runs_on = (is_full or is_open) and not _ITEM.match(following) and not line.endswith("-")
        pieces += " " if runs_on else "\n", following
    return "".join(pieces)
