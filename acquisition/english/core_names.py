"""What is left of a name without the ways in which its spellings differ."""

from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path

from acquisition.english.names import name_words
from acquisition.english.territories import PART, territory_named
from acquisition.english.word_lists import word_list, word_table

LEGAL_FORMS = Path(__file__).with_name("legal_forms.txt")
_IN_FULL = word_table("names.abbreviations")
_SMALL_WORDS = word_list("names.small_words")


@lru_cache(maxsize=100_000)
def core_of(name: str, *, is_personal: bool = False) -> str:
    """The same for "U.K." and "Britain", "Mt. Ida" and "Mount Ida", "Acme Corp." and "Acme"."""
    territory = None if is_personal else territory_named(name)
    words = _plain_words(territory.name if territory and territory.kind != PART else name)
    if not (is_personal or territory) and has_legal_form(name):
        bare = words[:-1]
        while len(bare) > 1 and bare[-1] in _legal_forms():
            bare.pop()
        words = words if territory_named(" ".join(bare)) else bare
    return " ".join(words) or name


def has_legal_form(name: str) -> bool:
    """Whether it ends as a company's name does. "Mao Se" does not: such letters are capitals."""
    words, last = _plain_words(name), name.rpartition(" ")[2]
    is_marked = len(last.strip(".")) > 2 or last.isupper() or last.strip(".") == "Co"
    return len(words) > 1 and words[-1] in _legal_forms() and is_marked


def initials_of(name: str) -> set[str]:
    """The acronyms that it may have, in lower case: with and without its small words."""
    words = core_of(name).split()
    content = [word for word in words if word not in _SMALL_WORDS]
    return {"".join(word[0] for word in kept) for kept in (words, content) if len(kept) > 1}


def is_acronym(name: str) -> bool:
    return name.isupper() and " " not in name and 1 < len(name.replace(".", "")) <= 7


def _plain_words(name: str) -> list[str]:
    runs = groupby(name_words(name), lambda word: len(word) == 1 and word.isalpha())
    words = [word for are_letters, run in runs for word in (["".join(run)] if are_letters else run)]
    return [_IN_FULL.get(word, word) for word in words if word != "and"] if words[1:] else words


@cache
def _legal_forms() -> frozenset[str]:
    return frozenset(LEGAL_FORMS.read_text(encoding="utf-8").split())
