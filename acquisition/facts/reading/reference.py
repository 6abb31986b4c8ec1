"""Works out, within one document, which entity each mention stands for."""

import re
from collections import Counter
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from acquisition.facts.dates import year_of
from acquisition.facts.names import name_words, without_qualifier
from acquisition.facts.reading import vocabulary
from acquisition.facts.reading.brackets import link_brackets
from acquisition.facts.reading.entity_types import (
    DATE,
    PERSON,
    UNKNOWN,
    WORK,
    described_type,
    gender_of,
    name_type,
    noun_type,
)
from acquisition.facts.reading.graph import IS, SUBJECT, WHEN, Graph
from acquisition.facts.reading.mentions import Form, Mention, find_mentions
from acquisition.facts.reading.stored import LEAD_SENTENCES, Sentence, StoredDocument

_NAME_WORD = (
    r"(?:[A-ZÀ-ÞĀ-Ž][\w'’-]*\.?|" + "|".join(sorted(vocabulary.PARTICLES - {"e", "y"})) + ")"
)
_BEFORE_SURNAME = re.compile(rf"(?:(?<![\w.]){_NAME_WORD} ){{1,4}}$")
_PERSONAL = re.compile(r"\b(?:([Hh]e|[Hh]is)|[Ss]he|[Hh]er)\b")
_DISTINGUISHING = re.compile(r"jr|sr|[ivx]+|\d+")
_SENTENCES_TO_LOOK_BACK = 3
_WIVES_TITLES = frozenset({"Mrs.", "Mrs"})
_OTHER_NAME = re.compile(r"known (?:\w+ ){0,4}(?:as|by)|name|called")


class Entity(NamedTuple):
    """`certainty` is how sure the resolution is. `gender` is `f`, `m` or empty."""

    name: str
    type: str
    certainty: float = 1.0
    gender: str = ""
    is_topic: bool = False


class Discourse:
    """The topic is the title, or with no title the name that opens the text."""

    def __init__(self, document: StoredDocument) -> None:
        self._document = document
        self._title = without_qualifier(document.title) if document.title else None
        leads = [s for s in document.lead if s.text not in (self._title, document.title)]
        self._lead = Graph(leads[0], find_mentions(leads[0], self._title)) if leads else None
        self._lead_name = self._find_lead_name(self._lead) if self._lead else None
        if self._lead:
            link_brackets(self._lead, self._lead_name.start if self._lead_name else None)
            self._lead.add_shortcuts()
        names = self._title, self._lead_name and self._lead_name.text
        self._topic_names = [name_words(name) for name in names if name]

    def graph(self, sentence: Sentence) -> Graph:
        if self._lead and sentence is self._lead.sentence:
            return self._lead
        graph = Graph(sentence, find_mentions(sentence, self._title))
        if "(" in sentence.words:
            link_brackets(graph, None)
        graph.add_shortcuts()
        return graph

    def entity(self, graph: Graph, mention: Mention) -> Entity | None:
        """None for a pronoun with no known antecedent, and for a noun that is not the topic."""
        if mention.form == Form.DATE:
            return Entity(mention.text, DATE)
        if mention.form == Form.NAME:
            return self._named(graph, mention)
        if mention.form == Form.PRONOUN:
            return self._pronoun(graph, mention)
        before = graph.sentence.words[max(0, mention.start - 1)].lower()
        is_bare = not any(edge.step in (f"-{IS}-", "-of->") for edge in graph.edges[mention.start])
        if (
            self.topic
            and before in ("the", "this")
            and is_bare
            and mention.text in self._topic_nouns
        ):
            return None if self.topic.type == PERSON else self.topic._replace(certainty=0.9)
        return None

    @cached_property
    def topic(self) -> Entity | None:
        name = self._document.title or (self._lead_name and self._lead_name.text)
        if not name:
            return None
        opening = " ".join(self._document.texts[:12])
        pronouns = Counter(bool(male) for male in _PERSONAL.findall(opening))
        kind = described_type(self._topic_nouns[:-1])
        if self._lead and self._lead_name and self._has_life(self._lead, self._lead_name):
            kind = PERSON
        kind = name_type(without_qualifier(name)) if kind == UNKNOWN else kind
        if _PERSONAL.match(opening) or (kind == UNKNOWN and pronouns):
            kind = PERSON
        is_clear = kind == PERSON and abs(pronouns[True] - pronouns[False]) > pronouns.total() / 3
        gender = "" if not is_clear else "m" if pronouns[True] > pronouns[False] else "f"
        return Entity(name, kind, 1.0, gender, is_topic=True)

    @cached_property
    def _topic_nouns(self) -> list[str]:
        """What the lead and the title's qualifier say the topic is, then the title's last word."""
        nouns = (
            self._lead.descriptions(self._lead_name.start) if self._lead and self._lead_name else []
        )
        words = re.findall(r"\w+", (self._document.title or "").lower())
        qualifier = words[-1:] if self._title != self._document.title else []
        nouns = [*nouns, *qualifier]
        synonyms = ["movie"] * ("film" in nouns) + ["book"] * ("novel" in nouns)
        return [*nouns, *synonyms, words[-1] if words else ""]

    def _has_life(self, graph: Graph, name: Mention) -> bool:
        edges = graph.edges[name.start]
        is_born = any(graph.label(edge.to) in ("bear", "die") for edge in edges)
        has_dates = any("life" in edge.step for edge in edges)
        is_undescribed = described_type(graph.descriptions(name.start)) == UNKNOWN
        has_pronouns = any(map(_PERSONAL.match, self._document.texts[:12]))
        return is_born or (has_dates and (is_undescribed or has_pronouns))

    def _find_lead_name(self, graph: Graph) -> Mention | None:
        names = [m for m in graph.mentions.values() if m.form == Form.NAME]
        subjects = [
            m
            for m in names
            if m.start < 3 or any(e.step[2:-1] in (SUBJECT, "obj") for e in graph.edges[m.start])
        ]
        words = graph.sentence.words
        subjects = [
            m
            for m in subjects
            if m.start == 0 or words[m.start - 1].lower() not in ("in", "on", "at", "of")
        ]
        if not subjects or self._title is None:
            return subjects[0] if subjects else None
        name, title_words = subjects[0], name_words(self._title)
        if words[name.end : name.end + 1] in (["'s"], ["’s"]) or _is_relative(graph, name):
            return None
        own = name_words(name.text)
        shared = sum(any(_are_spelled_alike(a, b) for b in own) for a in title_words if len(a) > 2)
        is_defined = name.start < 4 and words[name.end : name.end + 2].count("(") > 0
        has_other_name = self._title in graph.sentence.text and _OTHER_NAME.search(
            graph.sentence.text
        )
        is_alike = shared >= min(2, len(own), len(title_words)) or (shared and is_defined)
        return name if is_alike or own == title_words or has_other_name else None

    def _named(self, graph: Graph, mention: Mention) -> Entity:
        descriptions = graph.descriptions(mention.start)
        is_lead = graph is self._lead and mention is self._lead_name
        if self.topic and (is_lead or self._names_topic(mention.text)):
            other = (
                None
                if is_lead
                else _is_relative(graph, mention) or self._other_life(graph, mention)
            )
            if not other:
                return self.topic
            return Entity(f"{mention.text} ({other})", PERSON, 0.9, gender_of([other]))
        name = mention.text
        if " " not in name and not mention.is_quoted:
            name = self._fullest(name, graph.sentence.position)
        kind = described_type(descriptions)
        if kind == UNKNOWN:
            kind = WORK if mention.is_quoted else name_type(name)
        title = graph.sentence.words[mention.start]
        kind = PERSON if title in vocabulary.TITLES and not name.startswith(title) else kind
        return Entity(name, kind, 1.0, gender_of([title, *descriptions, *name.split()[-1:]]))

    def _other_life(self, graph: Graph, mention: Mention) -> str | None:
        """The year after a name like the topic's, if the lead gave the topic another."""
        if self._lead is None or self._lead_name is None:
            return None
        theirs, own = _birth_years(graph, mention), _birth_years(self._lead, self._lead_name)
        return f"born {theirs[0]}" if theirs and own and abs(theirs[0] - own[0]) > 1 else None

    def _names_topic(self, name: str) -> bool:
        title, _, rest = name.partition(" ")
        words = name_words(rest if rest and title in vocabulary.TITLES - _WIVES_TITLES else name)
        if not words or words in self._topic_names:
            return bool(words)
        if self.topic is None or self.topic.type not in (PERSON, UNKNOWN):
            return False
        first = name_words((self._title or "").split(",")[0].split(" of ")[0])
        if len(words) == 1:
            return any(
                words[0] in (known[0], known[-1]) for known in (*self._topic_names, first) if known
            )
        known = {word for known in self._topic_names for word in known}
        extra = set(words) - known
        if any(_DISTINGUISHING.fullmatch(word) for word in extra):
            return False
        has_both_ends = len(first) > 1 and {first[0], first[-1]} <= set(words)
        return (has_both_ends and len(extra) < (1 if self._lead_name else 3)) or (
            not extra and words[-1] in {n[-1] for n in self._topic_names if n}
        )

    def _fullest(self, surname: str, position: int) -> str:
        """The last full name before here that ends in this word, if it is a person's."""
        for text in reversed(self._document.texts[max(0, position - 200) : position + 1]):
            at = text.find(f" {surname}")
            if at > 0 and not text[at + len(surname) + 1 :][:1].isalnum():
                before = _BEFORE_SURNAME.search(text, max(0, at - 60), at + 1)
                words = before[0].split() if before else []
                while words and name_type(" ".join([*words, surname])) != PERSON:
                    del words[0]
                if words := [word for word in words if word not in vocabulary.TITLES]:
                    return " ".join([*words, surname])
        return surname

    def _pronoun(self, graph: Graph, mention: Mention) -> Entity | None:
        """An earlier subject of the sentence, or of the last few sentences, or else the topic."""
        gender = gender_of([mention.text])
        topic = self.topic if self.topic and _fits(self.topic, gender) else None
        for earlier in graph.mentions.values():
            if earlier.start >= mention.start or not _is_subject(graph, earlier):
                continue
            if earlier.form == Form.NOUN and gender and gender_of([earlier.text]) == gender:
                return None
            if (entity := self.entity(graph, earlier)) and _fits(entity, gender):
                return entity._replace(certainty=0.7 if topic and not entity.is_topic else 0.9)
        rival, certainty = self._earlier_subject(graph.sentence.position, gender)
        if rival and not (topic and self._title):
            return Entity(rival, PERSON, 0.75, gender)
        return topic._replace(certainty=certainty) if topic else None

    def _earlier_subject(self, position: int, gender: str) -> tuple[str | None, float]:
        """A person other than the topic, if one was the subject last; and the topic's chance."""
        for before in reversed(range(max(0, position - _SENTENCES_TO_LOOK_BACK), position)):
            lemma, _, tag = self._document.subjects[before].rpartition(" ")
            if tag.startswith("NNP"):
                name = self._fullest(lemma, before)
                is_lead = before < LEAD_SENTENCES and lemma.lower() in self._topic_words
                if is_lead or self._names_topic(name):
                    break
                if gender and name_type(name) == PERSON:
                    return name, 0.55
            elif gender and lemma in vocabulary.KIN and gender_of([lemma]) in (gender, ""):
                return None, 0.4
            elif not gender and tag.startswith("NN") and lemma not in self._topic_nouns:
                return None, 0.6
        return None, 0.95

    @cached_property
    def _topic_words(self) -> set[str]:
        return {word for name in self._topic_names for word in name}


def _is_relative(graph: Graph, mention: Mention) -> str | None:
    """The kinship noun of "his father, John Smith", who is not the topic John Smith."""
    for noun in graph.neighbours(mention.start, f"-{IS}-"):
        is_possessed = any(owner < noun for owner in graph.neighbours(noun, "-of->"))
        if graph.label(noun) in vocabulary.KIN and is_possessed:
            return graph.label(noun)
    return None


def _birth_years(graph: Graph, mention: Mention) -> list[int]:
    births = [
        verb for verb in graph.neighbours(mention.start, "<-obj-") if graph.label(verb) == "bear"
    ]
    dates = [date for verb in births for date in graph.neighbours(verb, f"-{WHEN}->")]
    dates = graph.neighbours(mention.start, "-(life-from)->") + dates
    return [year_of(graph.mentions[n].text) for n in dates if graph.form(n) == Form.DATE]


def _fits(entity: Entity, gender: str) -> bool:
    """Whether a pronoun of this gender, or "it" for none, can stand for the entity."""
    if not gender:
        return entity.type not in (PERSON, DATE)
    return entity.type in (PERSON, UNKNOWN) and entity.gender in ("", gender)


def _is_subject(graph: Graph, mention: Mention) -> bool:
    relations = graph.sentence.relations
    return any(r[0] == "ncsubj" and mention.start <= r[2] < mention.end for r in relations)


def _are_spelled_alike(one: str, other: str) -> bool:
    return one == other or (one[0] == other[0] and SequenceMatcher(None, one, other).ratio() > 0.75)


def common_noun(graph: Graph, mention: Mention, known: frozenset[tuple[str, ...]]) -> Entity:
    """The noun with the words before it that make a known phrase, or else a compound."""
    sentence, first = graph.sentence, mention.start
    starts = range(max(0, first - 3), first + 1)
    phrases = {
        n: sentence.text[sentence.starts[n] : sentence.starts[first]] + mention.text for n in starts
    }
    start = next((n for n, phrase in phrases.items() if name_words(phrase) in known), None)
    if start is None:
        start = first
        while start > starts[0] and (
            sentence.tags[start - 1] in ("NN", "HYPH") or noun_type(phrases[start - 1]) != UNKNOWN
        ):
            start -= 1
    phrase = phrases[start].lstrip("- ")
    return Entity(
        phrase.removeprefix("the ").removeprefix("The "), f"noun:{noun_type(mention.text)}"
    )
