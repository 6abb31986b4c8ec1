"""The things that one document speaks of, as far as it has been read."""

import re
from collections import Counter
from typing import NamedTuple

from acquisition.english.core_names import is_acronym
from acquisition.english.countries import countries_of
from acquisition.english.given_names import given_name
from acquisition.english.names import name_words
from acquisition.english.word_classes import FEMALE, SEX_OF_NOUN
from acquisition.reading.coreference.roles import MAIN_SUBJECT, POSSESSOR, SUBJECT
from acquisition.reading.nouns import noun_type
from acquisition.reading.sentence import (
    EVENT,
    NATIONALITY,
    ORGANISATION,
    OTHER,
    PERSON,
    PLACE,
    PRODUCT,
    WORK,
    Entry,
    Mention,
)

TYPE_CODES = {
    name: code
    for code, name in enumerate(
        (PERSON, ORGANISATION, PLACE, NATIONALITY, EVENT, WORK, PRODUCT, OTHER, "")
    )
}
# What a description adds to a type, beside one vote for each mention that the tagger gave it.
_VOTES_OF_A_NOUN = {PERSON: 0.9, WORK: 1.2, ORGANISATION: 0.7, PLACE: 0.9}
_WORTH_OF_AN_INTRODUCTION = 20
_HAS_A_STRAY_WORD = re.compile(r""" [a-z]{4,}$|[:"]|['’]s .""")


class Occurrence(NamedTuple):
    """A mention's place and role. `sentence` and `token` count from the start of the document."""

    mention: Mention
    sentence: int
    token: int
    role: int
    governor: int
    order: int  # how many names and pronouns come before it in its sentence
    is_bracketed: bool
    is_listed: bool
    governing: str  # the governor's lemma
    word_before: str
    is_quoted: bool


class Referent:
    """A thing that the document speaks of.

    One with no `names` is known only by a noun, and does not become an entity.
    """

    # Class attributes are the starting values, since most referents never change them.
    last: Occurrence | None = None
    title: str | None = None  # the document's, if this is its topic
    qualifier = ""  # sets it apart from a namesake
    sex = ""
    female = 0.5  # how likely that is, by its first name
    is_topic = is_plural = False
    mentions = subjects = pronouns = 0
    named_in = 0  # the last sentence that named it
    subject_in = main_subject_in = -99
    first_sentence = 0
    birth_year: int | None = None
    death_year: int | None = None
    active_year: int | None = None  # the latest in which it is said to do something
    within = ""  # the code of the territory that it is said to lie in
    entry: Entry | None = None
    styles: frozenset[str] = frozenset()
    is_typed = False  # whether more than the tagger speaks for its type
    stated_names: tuple[str, ...] = ()  # those that the text says it also has

    def __init__(self, kind: str) -> None:
        self.type = kind
        self.names: dict[tuple[str, ...], str] = {}  # by their words
        self.edge_words: set[str] = set()  # the first and last of each name
        self.nouns: dict[str, None] = {}
        self.votes: dict[str, float] = {}
        self.occurrences: list[Occurrence] = []
        self.namings: list[tuple[int, Mention]] = []  # with their sentences

    def vote(self, kind: str, weight: float) -> None:
        self.votes[kind] = self.votes.get(kind, 0.0) + weight
        if self.votes[kind] > self.votes.get(self.type, 0.0) and not self.entry:
            self.type = kind

    def add_name(self, name: str, courtesy: str = "") -> None:
        words = name_words(name)
        if words in self.names and not courtesy:
            return
        is_alone = len(words) == 1
        self.edge_words.update((name.partition(" ")[0], name.rpartition(" ")[2]))
        self.names.setdefault(words, f"{courtesy} {name}" if courtesy and is_alone else name)
        sex, female = sex_of_name(name, courtesy)
        if self.female == 0.5 or not is_alone:
            self.female = female
        self.sex = self.sex or sex

    def describe(self, noun: str) -> None:
        if noun not in self.nouns:
            self.nouns[noun] = None
            if (kind := noun_type(noun)) in _VOTES_OF_A_NOUN:
                self.vote(kind, _VOTES_OF_A_NOUN[kind] / len(self.nouns))
                self.is_typed |= kind == self.type
            self.sex = self.sex or SEX_OF_NOUN.get(noun, "")

    def occur(self, occurrence: Occurrence) -> None:
        if self.last is None:
            self.first_sentence = occurrence.sentence
        self.last = occurrence
        self.occurrences.append(occurrence)
        self.mentions += 1
        if occurrence.role <= SUBJECT:
            self.subjects += 1
            self.subject_in = occurrence.sentence
            if occurrence.role == MAIN_SUBJECT:
                self.main_subject_in = occurrence.sentence

    def best_role(self, sentence: int) -> int:
        """Its most prominent role in one of the last sentences, or more than any role."""
        best = 2 * POSSESSOR + 3
        for occurrence in self.occurrences[-4:]:
            if occurrence.sentence == sentence and occurrence.role < best:
                best = occurrence.role
        return best

    def usual_name(self) -> str:
        """The commonest of its full names. Of those that are as common, it is the fullest.

        A text introduces a thing by its full name. A longer one that comes later is often a slip.
        """
        if len(self.names) == 1:
            return next(iter(self.names.values()))
        uses = Counter(name_words(mention.text) for _, mention in self.namings)
        first = next((words for words in uses if not is_acronym(self.names.get(words, ""))), None)

        def rank(words: tuple[str, ...]) -> tuple[float, ...]:
            name, size = self.names[words], (len(words), len("".join(words)))
            if self.type == PERSON:
                return sum(len(word) > 1 for word in words) > 1, uses[words], *size
            is_padded = words[1:] in uses and bool(countries_of(words[0]))
            is_clean = not (is_padded or _HAS_A_STRAY_WORD.search(name))
            worth = uses[words] * (_WORTH_OF_AN_INTRODUCTION if words == first else 1)
            return is_clean, not is_acronym(name), worth, *size

        return self.names[max(self.names, key=rank)]

    def absorb(self, other: "Referent") -> None:
        """Takes in one that turns out to be the same."""
        self.names = other.names | self.names
        self.namings += other.namings
        self.mentions += other.mentions
        self.styles |= other.styles
        self.sex = self.sex or other.sex


def sex_of_name(name: str, courtesy: str = "") -> tuple[str, float]:
    """The sex if it is certain, and the probability of a woman."""
    first, _, rest = name.partition(" ")
    titled = SEX_OF_NOUN.get(courtesy.lower()) or (rest and SEX_OF_NOUN.get(first.lower()))
    if titled:
        return titled, float(titled == FEMALE)
    return given_name(first.partition("-")[0], is_alone=not rest)
