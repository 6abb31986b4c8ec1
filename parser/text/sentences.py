"""Sentence splitting by Punkt (Kiss and Strunk 2006), with the fixes of the 2009 report, 3.2."""

import itertools
import re
from collections.abc import Iterator
from functools import lru_cache

from parser.text.abbreviations import ABBREVIATIONS, BEFORE_NUMBER, LEADING, MONTHS
from parser.text.punkt import is_full_stop

_LINE = re.compile(r"[^\n\r\u2028\u2029\f]+")
# Closing quotes, brackets and citation marks stay with the sentence that they end.
_CANDIDATE = re.compile(r"""[.!?…](?:["'”’»)\]]|\ ?\[\d[\d,–\ -]{0,12}\]){0,8}+(?=\s+(\S{1,40}))""")
_OPENERS = "\"'“‘«([`"
_INITIALS = re.compile(r"(?:[^\W\d_]\.)+")
_STARTERS = frozenset(
    """
    The He She It They We This That These Those There His Her Its Their In On At As After When
    However But For By If During Although While An Some Many
    """.split()
)
_WRAPPED_WIDTHS = range(45, 133)


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each sentence starts and ends, without the space around it."""
    for start, end in _paragraphs(text):
        for candidate in _CANDIDATE.finditer(text, start, end):
            stop = candidate.start()
            before = text[max(start, stop - 40) : stop + 1].rsplit(None, 1)[-1]
            is_list_number = stop - start < 3 and text[start:stop].strip().isdigit()
            is_break = stop >= start and not is_list_number and _ends_sentence(before, candidate[1])
            if is_break and not _is_in_short_bracket(text, start, candidate.end()):
                yield from _trimmed(text, start, candidate.end())
                start = candidate.start(1)
        yield from _trimmed(text, start, end)


def _is_in_short_bracket(text: str, start: int, at: int) -> bool:
    """As in "(b. 22. June 1941)"."""
    opened = text.rfind("(", max(start, at - 40), at)
    return opened >= 0 and at <= text.find(")", opened, at + 40)


def _trimmed(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    piece = text[start:end]
    if stripped := piece.strip():
        start += len(piece) - len(piece.lstrip())
        yield start, start + len(stripped)


def _paragraphs(text: str) -> Iterator[tuple[int, int]]:
    """A line is a paragraph or a heading, unless the text is hard-wrapped."""
    lines = [line for line in _LINE.finditer(text) if not line[0].isspace()]
    widths = sorted(len(line[0]) for line in lines)
    width = widths[-1 - len(widths) // 20] if lines else 0
    broken = [_is_broken_off(line, after) for line, after in itertools.pairwise(lines)]
    is_wrapped = width in _WRAPPED_WIDTHS and 5 * sum(broken) >= len(broken) and any(broken)
    start = None
    for number, line in enumerate(lines):
        start = line.start() if start is None else start
        if number < len(broken) and _are_adjacent(line, lines[number + 1]):
            next_word = lines[number + 1][0].split(None, 1)[0]
            is_full = len(line[0]) + len(next_word) >= 0.85 * width
            if (is_wrapped and is_full) or (broken[number] and next_word[0].islower()):
                continue
        yield start, line.end()
        start = None


def _are_adjacent(line: re.Match[str], after: re.Match[str]) -> bool:
    return line.string[line.end() : after.start()] in ("\n", "\r\n", "\r")


def _is_broken_off(line: re.Match[str], after: re.Match[str]) -> bool:
    """Whether a line seems to stop in mid-sentence: it is no heading, yet it has no full stop."""
    last = line[0].rstrip()[-1]
    is_open = len(line[0]) > 30 and (last.isalnum() or last == ",")
    return is_open and _are_adjacent(line, after)


@lru_cache(maxsize=50_000)
def _ends_sentence(before: str, after: str) -> bool:
    word, following = before.lstrip(_OPENERS), after.lstrip(_OPENERS) or after
    stem = re.split(r"[-–(/]", word[:-1])[-1]
    if following[0] in ",;:.)–" or (following[0].islower() and after == following):
        # Text typed without capitals still has sentences.
        is_plain = word.endswith(".") and len(stem) > 3 and stem.isalpha() and following.isalpha()
        return is_plain and is_full_stop(stem, following)
    if not word.endswith("."):
        return not (after.startswith("(") and word.endswith(("!", "?")))
    if _INITIALS.fullmatch(stem + ".") and (stem.isupper() or stem.lower() not in LEADING):
        return following.rstrip(",") in _STARTERS
    if stem.lower() in LEADING or (
        following[0].isdigit() and stem.lower() in BEFORE_NUMBER | MONTHS
    ):
        return False
    if following.rstrip(",") in _STARTERS or not stem:
        return True
    if stem.lower() in ABBREVIATIONS and after.startswith("("):
        return False
    return is_full_stop(stem, following)
