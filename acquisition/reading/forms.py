"""The other names by which a referent may go. Documents' referents are compared by them."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from acquisition.english.core_names import core_of, initials_of, is_acronym
from acquisition.english.countries import countries_of
from acquisition.english.given_names import is_given_name
from acquisition.english.word_lists import word_list
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.profiles import Profile
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, PERSON, PLACE
from parser import is_word

# How a form comes to be a name's.
KINDS = (
    STATED := "stated",  # the text says so
    USED := "used",  # the text uses it
    INITIALS := "initials",
    SURNAME := "surname",
    PART := "part",  # some of its words: "Gaza" of "Gaza Strip"
    BARE := "bare",  # without words that may only describe it: "Iran" of "Shiite Iran"
    SOUND := "sound",  # no name, but a key that other spellings share
)
_SMALL_WORDS = word_list("names.small_words") | word_list("names.particles")
_MOST_WORDS, _SHORTEST_SOUND = 5, 4
_ALIKE = str.maketrans("cqzwjeiouy", "kksviaaaaa", "h ")
_OF_A_PARTY = re.compile(r"(?:ic)? (?:party|union|movement)$|(?<=[^s])s$")
_RUN = re.compile(r"(.)\1+")


class Form(NamedTuple):
    """The core of another name by which a document may mean the referent with this key."""

    entity_key: int
    core: str
    kind: str
    documents: int = 1


def forms_of(referent: Referent, profile: Profile) -> list[Form]:
    """A relative of the same name has none."""
    if referent.qualifier and not referent.title:
        return []
    is_person, kinds = profile.type == PERSON, dict[str, str]()
    if not (profile.link or profile.is_fixed) or profile.type == PERSON:
        kinds |= _of_name(profile.name, profile.core, profile.type, profile.is_full)
    if len(referent.names) > 1 or referent.title:
        for name in referent.names.values():
            is_stated = name in referent.stated_names or is_acronym(name)
            kinds[core_of(name, is_personal=is_person)] = STATED if is_stated else USED
    if is_person and profile.scope:
        styled = [f"{m.courtesy} {m.text}" for _, m in referent.namings if m.courtesy]
        kinds |= dict.fromkeys((core_of(name, is_personal=True) for name in styled), USED)
    kinds.pop(profile.core, None)
    return [Form(profile.entity_key, core, kind) for core, kind in kinds.items()]


@lru_cache(maxsize=50_000)
def _of_name(name: str, core: str, kind: str, is_full: bool) -> dict[str, str]:
    words, kinds = core.split(), dict[str, str]()
    if 1 < len(words) <= _MOST_WORDS and is_full:
        kinds |= {" ".join(part): PART for part in _parts(words, kind) if _may_stand_alone(part)}
        if kind == PERSON:
            kinds[words[-1]] = SURNAME
        elif bare := _without_descriptions(name):
            kinds[core_of(bare)] = BARE
    if kind == ORGANISATION or (kind == PLACE and len(words) > 2):
        kinds |= dict.fromkeys(initials_of(name), INITIALS)
    if not is_acronym(name) and (is_full or not is_word(core)):
        stem = _OF_A_PARTY.sub("", core) if kind in (ORGANISATION, NATIONALITY) else core
        if len(sound := _RUN.sub(r"\1", stem.translate(_ALIKE))) >= _SHORTEST_SOUND:
            kinds[f"~{sound}"] = SOUND
    return kinds


def _parts(words: list[str], kind: str) -> Iterator[list[str]]:
    if kind != PERSON or not is_given_name(words[0].title()):
        yield words[:1]
    yield from (words[-1:], words[1:], words[:-1], words[:2], words[-2:])
    if kind == PERSON:
        yield [words[0], words[-1]]


def _may_stand_alone(words: list[str]) -> bool:
    return all(len(word) > 2 and word not in _SMALL_WORDS for word in (words[0], words[-1]))


def _without_descriptions(name: str) -> str | None:
    """It loses any nouns in lower case at its end, or else an adjective at its start."""
    words = name.split()
    while words and words[-1].isalpha() and words[-1].islower():
        words.pop()
    if len(words) == name.count(" ") + 1:
        return " ".join(words[1:]) if countries_of(words[0]) else None
    return " ".join(words)
