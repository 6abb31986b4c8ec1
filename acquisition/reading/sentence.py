"""A parsed sentence, and what reading finds in it."""

from dataclasses import dataclass, field
from typing import NamedTuple

PERSON, PLACE, ORGANISATION, WORK = "person", "place", "organisation", "work"
EVENT, PRODUCT, NATIONALITY, OTHER = "event", "product", "nationality", "other"
# The forms of a mention, of which dates and money are types too.
# A description is a noun that stands for a name.
NAME, DATE, MONEY, PRONOUN, NOUN = "name", "date", "money", "pronoun", "noun"
TYPES = PERSON, PLACE, ORGANISATION, WORK, EVENT, PRODUCT, NATIONALITY, OTHER, DATE

# name, head, dependent (-1 for none), subtype or initial, weight
Relation = tuple[str, int, int, str, float]


@dataclass(slots=True)
class ParsedSentence:
    """A sentence's tokens, relations and names.

    `start` is its offset in its document, and `starts` are those of its words in it.
    """

    id: int
    start: int
    text: str
    words: list[str]
    lemmas: list[str]
    tags: list[str]
    starts: list[int]
    relations: list[Relation] = field(default_factory=list)
    names: list[tuple[int, int, str]] = field(default_factory=list)  # start, end, type
    score: float = 0.0  # the log probability of its parse

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The characters of the tokens from `start` up to `end`."""
        return self.starts[start], self.starts[end - 1] + len(self.words[end - 1])

    def phrase(self, start: int, end: int) -> str:
        first, last = self.span(start, end)
        return self.text[first:last]


class Entity(NamedTuple):
    """A person, place or thing.

    `key` is the same wherever as much is known of it. `sex` is `f`, `m` or empty.
    `nouns` are the first few that its document describes it with, between spaces.
    """

    key: int
    name: str
    type: str
    sex: str = ""
    is_topic: bool = False
    nouns: str = ""


class Entry(NamedTuple):
    """A row of the user's vocabulary. `link` is its id."""

    name: str
    type: str
    link: str | None = None


@dataclass(slots=True, eq=False)
class Mention:
    """A name, date, pronoun or noun, over the tokens from `start` up to `end`.

    `text` is a name, a date in ISO 8601 (empty for the likes of "the 1930s"), an amount with its
    currency, a pronoun in lower case or a noun's lemma.
    `confidence` is that of its link to `entity`. "They" may have a
    `partner` too. A name may be a vocabulary's `entry`, or a term that its document has defined.
    """

    form: str
    start: int
    end: int
    text: str
    type: str = ""
    courtesy: str = ""  # a title before a name, such as "Mrs."
    entity: Entity | None = None
    confidence: float = 1.0
    partner: Entity | None = None
    style: str = ""  # the class of a title before a name, such as "officer" for "Capt."
    entry: Entry | None = None
    is_term: bool = False
