"""Typography that is part of a word as written, but not of the word that it stands for."""

import re
from functools import lru_cache

APOSTROPHES = "'’´`ʼ′‘"
_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st", "ſ": "s"}
    | dict.fromkeys("‐‑", "-")
    | dict.fromkeys("\xad\u2060", "")
)
_ODD_APOSTROPHE = re.compile(r"[´`ʼ′‘](?=[A-Za-z])")

_NUMBERS = r"\d{1,3}(?:[,–-] ?\d{1,3})*"
_QUERY = r"[a-z ]{4,16} needed|[a-z]{3,5}\?"  # as in "[who?]"
NOTE = rf"\[(?:{_NUMBERS}|(?:note|nb|n) ?\d{{1,3}}|(?<=[.,;\d]\[)[a-z]|{_QUERY})\]"
# A year after "in", a day or a month.
YEAR = r"(?: in|.\d,|ary|rch|ril|May|une|uly|ust|ber) (?:1[5-9]|20)\d\d"
SUPERSCRIPTS = "[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}"
_FOOTNOTE = re.compile(
    rf"(?<=\S){NOTE}|(?<=[^\W\d][.,;:!?]){SUPERSCRIPTS}"
    rf"|(?:(?<=[a-z)]{{3}}\.)|(?<={YEAR}\.)){_NUMBERS}$"
)
_ITALICS = re.compile(r"(?<!\w)_(?=[^\W_])([^_]{1,400}?)(?<=\S)_(?!\w)")
_MAY_HAVE_MARKS = re.compile(r"[_\[⁰¹²³⁴-⁹]")


@lru_cache(maxsize=50_000)
def plain_spelling(word: str) -> str:
    """The word without ligatures, soft hyphens and odd apostrophes."""
    return _ODD_APOSTROPHE.sub("'", word.translate(_PLAIN)) or word


def without_marks(sentence: str) -> str:
    """The sentence with spaces for footnote marks and the underscores around italics."""
    if not (sentence[-1:].isdigit() or _MAY_HAVE_MARKS.search(sentence)):
        return sentence
    return _ITALICS.sub(r" \1 ", _FOOTNOTE.sub(lambda mark: " " * len(mark[0]), sentence))
