"""When two spellings are the same name."""

import re
import unicodedata
from functools import lru_cache

_QUALIFIER = re.compile(r"\s*\([^()]*\)$")
_APOSTROPHES = re.compile("['’ʼʻ`]")
_WORD = re.compile(r"[^\W_]+")


def without_qualifier(title: str) -> str:
    """`Reds` for `Reds (film)`."""
    return _QUALIFIER.sub("", title) or title


@lru_cache(maxsize=200_000)
def name_words(name: str) -> tuple[str, ...]:
    """Without case, accents, punctuation, a qualifier or a leading "the"."""
    letters = unicodedata.normalize(
        "NFKD", _APOSTROPHES.sub("", without_qualifier(name)).casefold()
    )
    words = _WORD.findall("".join(c for c in letters if not unicodedata.combining(c)))
    return tuple(words[1:] if len(words) > 1 and words[0] == "the" else words)


def names_agree(one: str, other: str) -> bool:
    """Whether one is the other or a shorter form of it: `Salem` and `Salem, Massachusetts`."""
    first, second = (
        set(name_words(without_qualifier(name).split(",")[0])) for name in (one, other)
    )
    return bool(first and second) and (first <= second or second <= first)
