"""Punkt's verdict on one full stop (Kiss and Strunk 2006), from parameters that NLTK trained.

NLTK can give the verdict too, but importing it takes longer than parsing 30,000 words.
"""

import json
import lzma
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from parser.text.abbreviations import ABBREVIATIONS, BEFORE_NUMBER

PARAMETERS = Path(__file__).with_name("punkt.json.xz")

# NLTK's bits for how a word was seen: its case, and where in a sentence.
_UPPER_INSIDE, _UPPER_ANYWHERE, _LOWER_AT_START, _LOWER_ANYWHERE = 4, 14, 16, 112
_NUMBER = "##number##"
_DIGITS = re.compile(r"-?[.,]?\d[\d,.-]*")
_FIRST_WORD = re.compile(r"""[^)(\]\[}{";:*@'?!“”‘’«»]*""")


class Parameters(NamedTuple):
    abbreviations: frozenset[str]
    collocations: frozenset[tuple[str, ...]]
    starters: frozenset[str]
    orthography: dict[str, int]


@cache
def parameters() -> Parameters:
    saved = json.loads(lzma.decompress(PARAMETERS.read_bytes()))
    return Parameters(
        (frozenset(saved["abbreviations"]) | ABBREVIATIONS) - BEFORE_NUMBER,
        frozenset(map(tuple, saved["collocations"])),
        frozenset(saved["starters"]),
        saved["orthography"],
    )


def is_full_stop(stem: str, following: str) -> bool:
    """Whether the dot after `stem` ends a sentence, given the text up to the next space."""
    learned, first = parameters(), _FIRST_WORD.match(following)
    word, next_word = _type(stem), _type((first[0] if first else "").rstrip(".,"))
    if stem.endswith(".") or word in learned.abbreviations:
        seen = learned.orthography.get(next_word, 0)
        is_common_word = bool(seen & _LOWER_ANYWHERE and not seen & _UPPER_INSIDE)
        is_break = following[0].isupper() and (is_common_word or next_word in learned.starters)
    elif word == _NUMBER and following[0].islower():
        seen = learned.orthography.get(next_word, 0)
        is_break = bool(seen & _LOWER_AT_START and not seen & _UPPER_ANYWHERE)
    else:
        is_break = True
    return is_break and (word, next_word) not in learned.collocations


def _type(word: str) -> str:
    return _NUMBER if _DIGITS.fullmatch(word) else word.lower()
