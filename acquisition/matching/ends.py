"""The mentions of a sentence as possible subjects and objects of facts."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from acquisition.english.countries import countries_of, is_country
from acquisition.english.names import entity_key, name_words
from acquisition.english.word_classes import FEMALE, MALE, PRONOUNS, SPEAKER
from acquisition.english.word_lists import word_list
from acquisition.reading.graph import APPOSITION, COMPOUND, WHEN, Graph
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import (
    DATE,
    NATIONALITY,
    NOUN,
    ORGANISATION,
    PERSON,
    PLACE,
    PRONOUN,
    Entity,
    Mention,
)

# An end's kind is its entity's type, NOUN, or one of these.
COUNTRY, DEMONYM, NUMBER, POST = "country", "demonym", "number", "post"
TERM_KINDS = "x-term", "y-term"  # of a relation's subjects' class, and of its objects'
NOWHERE = -1  # the node of a topic that the sentence does not mention
_NUMBER = re.compile(r"[-−+]?\d[\d,]*(?:\.\d+)?")
_OF_TIME, _OF_A_LIFE = word_list("dates.prepositions"), ("bear", "die", "year")
_LONGEST_COMPOUND = 4

Words = tuple[str, ...]


@dataclass(slots=True, eq=False)
class End:
    """A possible subject or object, over the tokens from `start` up to `end`.

    `name` is empty for an unresolved pronoun. "Linz" in "Linz, Austria" has the `whole_end` of
    Austria, which `is_enclosing`.
    """

    node: int
    start: int
    end: int
    name: str
    kind: str
    entity: Entity | None = None
    certainty: float = 1.0
    whole_end: int = 0
    is_enclosing: bool = False
    is_in_article: bool = False  # a document with a topic, as an encyclopedia's have
    is_loose: bool = False  # a date that only bounds an event, or is a thing's: "his 1967 car"
    firm: Entity | None = None  # for a post, the one organisation of the last sentences
    membership: float = 1.0  # a term's chance of being in its class

    @property
    def is_topic(self) -> bool:
        return self.entity is not None and self.entity.is_topic

    @property
    def key(self) -> int | None:
        """Its entity's. "Polish" has the id of Poland, which the text may never name."""
        if self.kind == DEMONYM:
            return entity_key(self.name, PLACE)
        return self.entity.key if self.entity else None


def named_ends(graph: Graph, title: str | None, *, with_unresolved: bool = False) -> list[End]:
    """The ends that are entities, from left to right. A topic goes by its `title`."""
    ends = []
    for node, mention in graph.mentions.items():
        if mention.entity:
            for name, kind in _names_of(mention.entity, title):
                end = End(node, node, mention.end, name, kind, mention.entity, mention.confidence)
                if kind in (PLACE, COUNTRY):
                    _note_enclosure(graph, end)
                end.is_loose = kind == DATE and _is_loose(graph, mention)
                ends.append(end)
            if partner := mention.partner:
                name, kind = _names_of(partner, title)[0]
                ends.append(End(node, node, mention.end, name, kind, partner, mention.confidence))
        elif with_unresolved and mention.form == PRONOUN:
            kind = PERSON if PRONOUNS[mention.text] in (MALE, FEMALE, SPEAKER) else ORGANISATION
            ends.append(End(node, node, mention.end, "", kind))
    return ends


def topic_end(entity: Entity, title: str) -> End | None:
    """The topic, for the sentences that speak of it without mentioning it."""
    ends = (End(NOWHERE, 0, 0, name, kind, entity) for name, kind in _names_of(entity, title))
    return next((end for end in ends if end.kind not in (DEMONYM, NATIONALITY)), None)


@lru_cache(maxsize=20_000)
def _names_of(entity: Entity, title: str | None) -> list[tuple[str, str]]:
    name = title if title and entity.is_topic else entity.name
    if entity.type in (NATIONALITY, PLACE):
        if is_country(name):
            return [(name, COUNTRY)]
        if countries := countries_of(entity.name):
            return [(country, DEMONYM) for country in countries]
    return [(name, entity.type)]


def _is_loose(graph: Graph, date: Mention) -> bool:
    words, tags, node = graph.sentence.words, graph.sentence.tags, date.start
    if node and tags[node - 1] in ("DT", "PRP$", "POS"):
        nouns = (n for n in graph.heads(node, WHEN) + graph.heads(node, COMPOUND) if n >= date.end)
        return any(graph.label(noun) not in _OF_A_LIFE for noun in nouns)
    if not node or tags[node - 1] not in ("IN", "TO") or words[node - 1].lower() in _OF_TIME:
        return False
    is_range = words[node - 1] == "to" and graph.form(graph.node_of[node - 2]) == DATE
    return not is_range and words[node - 1] != "of" and "(" not in words[max(0, node - 2) : node]


def _note_enclosure(graph: Graph, end: End) -> None:
    def is_place_after(inner: int, outer: int) -> bool:
        one, other = graph.mentions[inner], graph.mentions[outer]
        return one.type == other.type == PLACE and other.start == one.end + 1 and _is_comma(one.end)

    def _is_comma(position: int) -> bool:
        return graph.sentence.words[position] == ","

    end.is_enclosing = any(is_place_after(n, end.node) for n in graph.heads(end.node, APPOSITION))
    node = end.node
    while outer := [n for n in graph.dependents(node, APPOSITION) if is_place_after(node, n)]:
        node = outer[0]
    end.whole_end = graph.mentions[node].end


def noun_ends(graph: Graph, known: Collection[Words] = ()) -> Iterator[End]:
    """Common nouns. `known` has phrases that are taken whole, such as "running back"."""
    for mention in graph.mentions.values():
        if mention.form == NOUN and not mention.entity:
            end, after = _noun_end(graph, mention, known), mention.end
            is_modifier = graph.form(after) == NOUN and graph.sentence.tags[mention.start] == "NN"
            if not (known and is_modifier) or name_words(end.name) in known:
                yield end
    for node, word in enumerate(graph.sentence.words if known else ()):
        if (word.lower(),) in known and graph.node_of[node] not in graph.mentions:
            yield End(node, node, node + 1, word.lower(), NOUN)  # "plays as a forward"


def _noun_end(graph: Graph, mention: Mention, known: Collection[Words]) -> End:
    """The noun with the words around it that make a known phrase, or else a compound."""
    sentence, head = graph.sentence, mention.start
    starts = range(max(0, head + 1 - _LONGEST_COMPOUND), head + 1)
    phrases = {
        n: sentence.text[sentence.starts[n] : sentence.starts[head]] + mention.text for n in starts
    }
    start = next((n for n, phrase in phrases.items() if name_words(phrase) in known), None)
    if start is None:
        start = head
        while start > starts[0] and (
            sentence.tags[start - 1] in ("NN", "HYPH") or noun_class(phrases[start - 1])
        ):
            start -= 1
        if known:  # then the values are terms: "point guard", but no "football defender"
            terms = (
                n
                for n in starts
                if noun_class(phrases[n]) or sentence.tags[n + 1 : n + 2] == ["HYPH"]
            )
            start = next(terms, head)
    return End(head, start, head + 1, re.sub(r"^[-\s]*(?:[Tt]he )?", "", phrases[start]), NOUN)


def number_ends(graph: Graph) -> Iterator[End]:
    """The ends that are numbers, including those that look like a year."""
    for node, word in enumerate(graph.sentence.words):
        mention = graph.mentions.get(graph.node_of[node])
        is_free = mention is None or (mention.form == DATE and mention.end - mention.start == 1)
        if is_free and (value := read_number(word)):
            yield End(node, node, node + 1, value, NUMBER)


def read_number(text: str) -> str | None:
    """The number without its thousands' separators, or None if the text is not one."""
    return text.replace(",", "").replace("−", "-").lstrip("+") if _NUMBER.fullmatch(text) else None


def traits_of(name: str, kind: str, entity: Entity | None) -> list[str]:
    """The features of an end that are the same wherever it stands."""
    if kind in TERM_KINDS:
        return [kind]  # its class is learned apart, and its own words would only recall the seeds
    traits = [kind, *_of_name(name, kind)]
    if entity:
        traits += [f"is a {noun} " for noun in entity.nouns.split()]
        traits += [f"sex {entity.sex}"] * bool(entity.sex) + ["is the topic"] * entity.is_topic
    return traits


@lru_cache(maxsize=20_000)
def _of_name(name: str, kind: str) -> tuple[str, ...]:
    """Features of the name itself.

    Common nouns such as "University" and "Records" tell what a name is of.
    """
    words = name_words(name)
    if kind == DATE:
        return (f"parts {name[1:].count('-')}",)
    if kind == NUMBER:
        return (f"digits {len(name.partition('.')[0])}", f"decimal {'.' in name}")
    if kind == PERSON or not words:
        return (f"words {min(len(words), 2)}",)
    if kind == POST:
        head = next((a for a, b in pairwise(words) if b in ("of", "for")), words[-1])
        return (
            f"post {head} ",
            f"class {noun_class(head)}",
            f"capital {name[0].isupper()}",
            f"words {min(len(words), 3)}",
        )
    if kind == NOUN:
        return f"ends in {words[-1]} ", f"class {noun_class(words[-1])}", f"suffix {name[-3:]}"
    common = [f"named {word} " for word in words if noun_class(word) or len(word) <= 3]
    return (f"ends in {words[-1]} ", f"words {min(len(words), 3)}", *common[:5])
