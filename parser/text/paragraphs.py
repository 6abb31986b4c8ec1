"""Which line ends are the ends of paragraphs."""

import calendar
import itertools
import re
from collections.abc import Iterator

_LINE = re.compile(r"[^\n\r\u2028\u2029\f]+")
_WRAPPED_WIDTHS = range(45, 133)
_MONTH = "|".join(calendar.month_name[1:])
_BROKEN_DATE = re.compile(
    rf"\b\d\d?(?:st|nd|rd|th)?\n(?:{_MONTH})\b|\b(?:{_MONTH})(?: \d\d?,?)?\n\d{{4}}\b"
    rf"|\b(?:{_MONTH})\n\d\d?(?:st|nd|rd|th)?,? \d{{4}}"
)
_NEVER_LAST = frozenset("a an the of in on at by from and or born died was were".split())


def paragraph_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each paragraph or heading lies: one to a line, unless the text is hard-wrapped."""
    lines = [line for line in _LINE.finditer(text) if not line[0].isspace()]
    widths = sorted(len(line[0]) for line in lines)
    width = widths[-1 - len(widths) // 20] if lines else 0
    broken = [_is_broken_off(line, after) for line, after in itertools.pairwise(lines)]
    is_wrapped = width in _WRAPPED_WIDTHS and 5 * sum(broken) >= len(broken) and any(broken)
    start = None
    for number, line in enumerate(lines):
        start = line.start() if start is None else start
        if number < len(broken) and _are_adjacent(line, after := lines[number + 1]):
            next_word = after[0].split(None, 1)[0]
            is_full = len(line[0]) + len(next_word) >= 0.85 * width
            if (is_wrapped and is_full) or (broken[number] and next_word[0].islower()):
                continue
            if _cannot_end(line[0][-200:].rstrip(), after[0][:200].lstrip()):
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


def _cannot_end(line: str, after: str) -> bool:
    """Whether the line stops inside a bracket or a date, or on a word that needs another."""
    if line.rfind("(") > line.rfind(")") and ")" in after.partition("(")[0][2:]:
        return True
    if not line or line[-1] in ".!?":
        return False
    is_in_date = _BROKEN_DATE.search(f"{line[-20:]}\n{after[:20]}")
    return line.rpartition(" ")[2] in _NEVER_LAST or bool(is_in_date and line.count(" ") > 1)
