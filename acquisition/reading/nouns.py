"""What kind of thing a common noun stands for, mostly by WordNet's classes."""

from functools import lru_cache

from acquisition.english.word_lists import word_table
from acquisition.reading.sentence import EVENT, ORGANISATION, PERSON, PLACE, PRODUCT, WORK
from similarity import WordNet

_TYPE_OF_CLASS = {
    "person": PERSON,
    "location": PLACE,
    "object": PLACE,
    "group": ORGANISATION,
    "communication": WORK,
    "artifact": PRODUCT,
    "act": EVENT,
    "event": EVENT,
}
_EXCEPTIONS = word_table("nouns.types")


@lru_cache(maxsize=100_000)
def noun_class(noun: str) -> str:
    """WordNet's class for its first sense, or nothing for a word that it lacks."""
    return next(iter(WordNet.shipped().classes(noun)), "")


@lru_cache(maxsize=100_000)
def noun_type(noun: str) -> str:
    """The type of a name that the noun describes, or nothing."""
    noun = noun.rpartition("-")[2]  # "co-author"
    return _EXCEPTIONS.get(noun, _TYPE_OF_CLASS.get(noun_class(noun), ""))


@lru_cache(maxsize=100_000)
def may_be_person(noun: str) -> bool:
    """Whether any of its senses is a person, as with "chair" and "head"."""
    return noun_type(noun) == PERSON or "person" in WordNet.shipped().classes(noun)
