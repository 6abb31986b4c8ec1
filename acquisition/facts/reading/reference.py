"""Works out, within one document, which entity each mention stands for."""

import re

from acquisition.facts.dates import year_of
from acquisition.facts.names import name_words
from acquisition.facts.reading import vocabulary
from acquisition.facts.reading.brackets import link_brackets
from acquisition.facts.reading.entity_types import (
    DATE,
    PERSON,
    UNKNOWN,
    WORK,
    Entity,
    described_type,
    gender_of,
    given_gender,
    name_type,
    noun_type,
)
from acquisition.facts.reading.graph import IS, WHEN, Graph
from acquisition.facts.reading.mentions import Form, Mention, find_mentions
from acquisition.facts.reading.stored import LEAD_SENTENCES, Sentence, StoredDocument
from acquisition.facts.reading.topic import Topic

_PARTICLE = "|".join(sorted(vocabulary.PARTICLES - {"e", "y"}))
_BEFORE_SURNAME = re.compile(rf"(?:(?<![\w.])(?:[A-ZÀ-ÞĀ-Ž][\w'’-]*\.?|{_PARTICLE}) ){{1,4}}$")
_SENTENCES_FOR_A_PRONOUN, _SENTENCES_FOR_A_SURNAME = 3, 200


class Discourse:
    def __init__(self, document: StoredDocument) -> None:
        self._document, self._topic = document, Topic(document)

    def graph(self, sentence: Sentence) -> Graph:
        if self._topic.lead and sentence is self._topic.lead.sentence:
            return self._topic.lead
        graph = Graph(sentence, find_mentions(sentence, self._topic.title))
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
        is_definite = graph.sentence.words[max(0, mention.start - 1)].lower() in ("the", "this")
        if not is_definite or mention.text not in self._topic.nouns:
            return None
        is_bare = not any(edge.step in (f"-{IS}-", "-of->") for edge in graph.edges[mention.start])
        topic = self._topic.entity
        return topic._replace(certainty=0.9) if is_bare and topic and topic.type != PERSON else None

    def _named(self, graph: Graph, mention: Mention) -> Entity:
        topic = self._topic.entity
        if topic and mention is self._topic.lead_name:
            return topic
        if topic and self._topic.is_called(mention.text):
            other = graph.kinship(mention.start) or self._other_life(graph, mention)
            namesake = f"{mention.text} ({other})"
            return Entity(namesake, PERSON, 0.9, gender_of([other])) if other else topic
        name, descriptions = mention.text, graph.descriptions(mention.start)
        if " " not in name and not mention.is_work:
            name = self._fullest(name, graph.sentence.position)
        kind = described_type(descriptions)
        if kind == UNKNOWN:
            kind = WORK if mention.is_work else name_type(name)
        title = graph.sentence.words[mention.start]
        kind = PERSON if title in vocabulary.TITLES and not name.startswith(title) else kind
        gender = gender_of([title, *descriptions, name.split()[-1]]) or given_gender(name)
        return Entity(name, kind, 1.0, gender if kind in (PERSON, UNKNOWN) else "")

    def _other_life(self, graph: Graph, mention: Mention) -> str | None:
        """The year after a name like the topic's, if the lead gave the topic another."""
        lead, lead_name = self._topic.lead, self._topic.lead_name
        if lead is None or lead_name is None:
            return None
        theirs, own = _birth_years(graph, mention), _birth_years(lead, lead_name)
        return f"born {theirs[0]}" if theirs and own and abs(theirs[0] - own[0]) > 1 else None

    def _fullest(self, surname: str, position: int) -> str:
        """The last full name before here that ends in this word, if it is a person's."""
        first = max(0, position - _SENTENCES_FOR_A_SURNAME)
        for text in reversed(self._document.texts[first : position + 1]):
            end = (at := text.find(f" {surname}")) + 1 + len(surname)
            if at <= 0 or text[end : end + 1].isalnum():
                continue
            before = _BEFORE_SURNAME.search(text, max(0, at - 60), at + 1)
            words = before[0].split() if before else []
            is_introduced = before and before.start() == 0 and text.startswith(" (", end)
            while words and not is_introduced and name_type(" ".join([*words, surname])) != PERSON:
                del words[0]
            if words := [word for word in words if word not in vocabulary.TITLES]:
                return " ".join([*words, surname])
        return surname

    def _pronoun(self, graph: Graph, mention: Mention) -> Entity | None:
        """An earlier subject of the sentence, or of the last few sentences, or else the topic."""
        gender, topic = gender_of([mention.text]), self._topic.entity
        topic = topic if topic and _fits(topic, gender) else None
        for earlier in graph.mentions.values():
            if earlier.start >= mention.start or not _is_subject(graph, earlier):
                continue
            if earlier.form == Form.NOUN and gender and gender_of([earlier.text]) == gender:
                return None
            if (entity := self.entity(graph, earlier)) and _fits(entity, gender):
                return entity._replace(certainty=0.7 if topic and not entity.is_topic else 0.9)
        rival, certainty = self._earlier_subject(graph.sentence.position, gender)
        if rival and not (topic and self._topic.title):
            return Entity(rival, PERSON, 0.8, gender)
        return topic._replace(certainty=certainty) if topic else None

    def _earlier_subject(self, position: int, gender: str) -> tuple[str | None, float]:
        """A person other than the topic, if one was the subject last; and the topic's chance."""
        for before in reversed(range(max(0, position - _SENTENCES_FOR_A_PRONOUN), position)):
            lemma, _, tag = self._document.subjects[before].rpartition(" ")
            if tag.startswith("NNP"):
                name = self._fullest(lemma, before)
                is_lead = before < LEAD_SENTENCES and lemma.lower() in self._topic.words
                if is_lead or self._topic.is_called(name):
                    break
                kinds = (PERSON,) if self._topic.title else (PERSON, UNKNOWN)
                if gender and name_type(name) in kinds:
                    return name, 0.7
            elif gender and lemma in vocabulary.KIN and gender_of([lemma]) in (gender, ""):
                return None, 0.4
            elif not gender and tag.startswith("NN") and lemma not in self._topic.nouns:
                return None, 0.6
        return None, 0.95


def common_noun(graph: Graph, mention: Mention, known: frozenset[tuple[str, ...]]) -> Entity:
    """The noun with the words before it that make a known phrase, or else a compound."""
    sentence, head = graph.sentence, mention.start
    starts = range(max(0, head - 3), head + 1)
    phrases = {
        n: sentence.text[sentence.starts[n] : sentence.starts[head]] + mention.text for n in starts
    }
    start = next((n for n, phrase in phrases.items() if name_words(phrase) in known), None)
    if start is None:
        start = head
        while start > starts[0] and (
            sentence.tags[start - 1] in ("NN", "HYPH") or noun_type(phrases[start - 1]) != UNKNOWN
        ):
            start -= 1
    phrase = re.sub(r"^[-\s]*(?:[Tt]he )?", "", phrases[start])
    return Entity(phrase, f"noun:{noun_type(mention.text)}")


def _fits(entity: Entity, gender: str) -> bool:
    """Whether a pronoun of this gender, or "it" for none, can stand for the entity."""
    if not gender:
        return entity.type not in (PERSON, DATE)
    return entity.type in (PERSON, UNKNOWN) and entity.gender in ("", gender)


def _birth_years(graph: Graph, mention: Mention) -> list[int]:
    births = [v for v in graph.neighbours(mention.start, "<-obj-") if graph.label(v) == "bear"]
    dates = [date for verb in births for date in graph.neighbours(verb, f"-{WHEN}->")]
    dates = graph.neighbours(mention.start, "-(life-from)->") + dates
    return [year_of(graph.mentions[n].text) for n in dates if graph.form(n) == Form.DATE]


def _is_subject(graph: Graph, mention: Mention) -> bool:
    relations = graph.sentence.relations
    return any(r[0] == "ncsubj" and mention.start <= r[2] < mention.end for r in relations)
