"""When two spellings are the same name."""

import re
import unicodedata
from functools import lru_cache
from hashlib import blake2b

_QUALIFIER = re.compile(r"\s*\([^()]*\)$")
_APOSTROPHES = re.compile("['’ʼʻ`]")
_LIGATURE = re.compile("[ﬀ-ﬆ]")
_WORD = re.compile(r"[^\W_]+(?:(?<=[^\W\d_])(?:\+\+|#)(?!\w))?")  # C, C++ and C# are three


def without_qualifier(title: str) -> str:
    """The title without its closing bracket: `Reds` for `Reds (film)`."""
    return _QUALIFIER.sub("", title) or title


def qualifier_of(title: str) -> str:
    return title.removeprefix(without_qualifier(title)).strip(" ()").lower()


@lru_cache(maxsize=100_000)
def name_words(name: str) -> tuple[str, ...]:
    """The name's words, without case, accents, punctuation, a qualifier or a leading "the"."""
    words = spelled_words(without_qualifier(name))
    return words[1:] if len(words) > 1 and words[0] == "the" else words


@lru_cache(maxsize=100_000)
def spelled_words(text: str) -> tuple[str, ...]:
    """Its words without case, accents or punctuation."""
    letters = _APOSTROPHES.sub("", text).casefold()
    if not letters.isascii():
        decomposed = unicodedata.normalize("NFKD", letters)
        letters = "".join(c for c in decomposed if not unicodedata.combining(c))
    return tuple(_WORD.findall(letters))


def singular(word: str) -> str:
    """A lower-case word without a plural's ending. It need not be a word: it is only compared."""
    if len(word) < 4 or word[-1] != "s" or word[-2] in "siu":
        return word
    if word.endswith("ies"):
        return f"{word[:-3]}y"
    return word[:-2] if word.endswith(("sses", "shes", "xes")) else word[:-1]


def names_agree(one: str, other: str) -> bool:
    """Whether one is the other or a shorter form of it: `Salem` and `Salem, Massachusetts`."""
    first, second = (
        set(name_words(without_qualifier(name).split(",")[0])) for name in (one, other)
    )
    return bool(first and second) and (first <= second or second <= first)


def tidied(name: str) -> str:
    """The name with plain, single spaces, and without soft hyphens and ligatures."""
    if name.isascii() and name.isprintable() and "  " not in name:
        return name
    return " ".join(_LIGATURE.sub(_spelled_out, name.replace("\xad", "")).split())


def _spelled_out(ligature: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", ligature[0])


@lru_cache(maxsize=100_000)
def entity_key(name: str, kind: str, qualifier: str = "") -> int:
    """An entity's number: the same in any warehouse, and small enough for spreadsheets."""
    spelled = name if kind == "date" else " ".join(name_words(name)) or name
    digest = blake2b(f"{spelled}\t{kind}\t{qualifier}".encode(errors="replace"), digest_size=8)
    return int.from_bytes(digest.digest()) % 10**15
