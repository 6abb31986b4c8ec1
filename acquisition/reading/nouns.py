"""What kind of thing a common noun stands for, mostly by WordNet's classes."""

from functools import lru_cache

from acquisition.reading.sentence import EVENT, ORGANISATION, PERSON, PLACE, PRODUCT, WORK
from acquisition.reading.vocabulary import word_set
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
# Nouns whose first sense in WordNet is not the one that describes a name.
_EXCEPTIONS = {
    noun: name
    for name, nouns in {
        WORK: """
            film movie comedy thriller documentary remake video episode sitcom show album single
            song soundtrack ballad track series play opera book novel work drama poem story musical
            manga collection adaptation sequel painting record ep
            """,
        PLACE: """
            country state nation republic kingdom empire island capital village hamlet parish
            settlement commune colony community building bridge station airport road street
            highway stadium castle house church temple municipality
            """,
        ORGANISATION: """
            band label studio manufacturer publisher university school group bank maker retailer
            carrier airline chain network club side subsidiary startup charity
            """,
        PERSON: "person child forward striker goalkeeper pioneer figure mr. mrs. ceo founder",
        PRODUCT: "game software model",
        "": "star",
    }.items()
    for noun in word_set(nouns)
}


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
