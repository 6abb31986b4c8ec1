"""Guesses what kind of thing a name or noun stands for, mostly from WordNet's classes."""

from functools import lru_cache
from typing import NamedTuple

from acquisition.facts.reading import vocabulary
from similarity import WordNet

DATE, PERSON, PLACE, GROUP, WORK, UNKNOWN = "date", "person", "place", "group", "work", "unknown"
SCREEN = "film or television"
_MERGED = {
    "location": PLACE,
    "object": PLACE,
    "communication": WORK,
    "act": "event",
    "tops": UNKNOWN,
}
# Nouns whose first sense in WordNet is not the one that describes a name.
_NOUNS = {
    **dict.fromkeys("film movie comedy thriller documentary remake video".split(), SCREEN),
    **dict.fromkeys("episode sitcom show".split(), SCREEN),
    **dict.fromkeys("album single song soundtrack ballad track".split(), "music"),
    **dict.fromkeys("series play opera book novel work game drama poem story".split(), WORK),
    **dict.fromkeys("musical manga collection adaptation sequel".split(), WORK),
    **dict.fromkeys("country state nation republic kingdom empire island capital".split(), PLACE),
    **dict.fromkeys("village hamlet parish settlement commune colony community".split(), PLACE),
    **dict.fromkeys("band label studio manufacturer publisher university school".split(), GROUP),
    **dict.fromkeys(
        "person people child forward striker goalkeeper pioneer figure".split(), PERSON
    ),
    "star": UNKNOWN,
}
_INSTITUTIONS = frozenset(
    "bridge college university county river company war hospital street".split()
)


class Entity(NamedTuple):
    """`certainty` is how sure the resolution is. `gender` is `f`, `m` or empty."""

    name: str
    type: str
    certainty: float = 1.0
    gender: str = ""
    is_topic: bool = False


@lru_cache(maxsize=50_000)
def noun_type(noun: str) -> str:
    classes = WordNet.shipped().classes(noun)
    return _NOUNS.get(noun) or (_MERGED.get(classes[0], classes[0]) if classes else UNKNOWN)


def described_type(nouns: list[str]) -> str:
    """The type that descriptions such as "painter" give a name."""
    kinds = [kind for noun in nouns if (kind := noun_type(noun)) != UNKNOWN]
    # "A film and television actor" is easily parsed as a film, and an actor.
    return next((kind for kind in (PERSON, SCREEN, *kinds) if kind in kinds), UNKNOWN)


@lru_cache(maxsize=100_000)
def name_type(name: str) -> str:
    wordnet, words = WordNet.shipped(), name.split()
    known = {_MERGED.get(found, found) for found in wordnet.classes(name, "name")}
    if known:
        return known.pop() if len(known) == 1 else PLACE if PLACE in known else UNKNOWN
    head = name.split(" of ")[0].split()[-1].lower()
    kind = noun_type(head) if len(words) > 1 else UNKNOWN
    is_also_surname = PERSON in wordnet.classes(head, "name")
    starts_like_person = words[0] in wordnet.given_names or words[0] in vocabulary.RANKS
    is_institution = kind in (PLACE, GROUP, "artifact", "event") and not is_also_surname
    if is_institution and (not starts_like_person or len(words) > 2 or head in _INSTITUTIONS):
        return kind
    return PERSON if starts_like_person else UNKNOWN


def gender_of(words: list[str]) -> str:
    """`f`, `m` or nothing, from a name's words and its descriptions."""
    for word in map(str.lower, words):
        if word in vocabulary.FEMALE_NOUNS or word in vocabulary.FEMALE:
            return "f"
        if word in vocabulary.MALE_NOUNS or word in vocabulary.MALE:
            return "m"
    return ""


def given_gender(name: str) -> str:
    return WordNet.shipped().given_names.get(name.split()[0], "")
