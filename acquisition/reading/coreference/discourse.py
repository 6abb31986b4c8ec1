"""Reads a document's mentions in order, and gives each its referent."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from acquisition.english import word_classes
from acquisition.english.word_classes import NEUTER, PLURAL, SEX_OF_NOUN, SPEAKER
from acquisition.reading.coreference.anaphor_features import Anaphor, anaphor_features
from acquisition.reading.coreference.couples import SURE_OF_A_COUPLE, couple_before
from acquisition.reading.coreference.naming import Naming, lone_names
from acquisition.reading.coreference.ranker import DESCRIPTIONS, PRONOUNS, Ranker
from acquisition.reading.coreference.referents import Occurrence, Referent
from acquisition.reading.coreference.roles import MODIFIER, OBLIQUE, SUBJECT, Roles
from acquisition.reading.coreference.speakers import Speakers
from acquisition.reading.coreference.topic import titled_referent
from acquisition.reading.graph import IS, OF, Conjunct, Graph
from acquisition.reading.nouns import noun_type
from acquisition.reading.sentence import (
    DATE,
    MONEY,
    NAME,
    NATIONALITY,
    NOUN,
    ORGANISATION,
    OTHER,
    PERSON,
    PRONOUN,
    Mention,
    ParsedSentence,
)
from acquisition.reading.terms import WE, Terms

RESOLVED = 0.35  # below this, a pronoun or description gets no entity
_WORTH_FOLLOWING = 0.25  # from this on, it still keeps its likeliest referent in mind
_SHOWS_THE_SEX = 0.7
_SENTENCES_FOR_A_NOUN, _SENTENCES_FOR_A_NAME = 1, 8
_MOST_LOOKED_AT, _MOST_CANDIDATES = 40, 9


class Discourse:
    """The referents of a document so far.

    `links` pairs mentions with named referents, and `determiners` has those of descriptions.
    `partners` has the second of two people that a pronoun stands for.
    """

    def __init__(
        self, title: str | None, sentences: Sequence[ParsedSentence], ranker: Ranker
    ) -> None:
        self._name_counts = Counter(
            word
            for sentence in sentences
            for start, end, _ in sentence.names
            for word in {sentence.words[start], sentence.words[end - 1]}
        )
        self._ranker, self._naming = ranker, Naming(ranker, lone_names(sentences))
        self._recent: dict[Referent, None] = {}  # the latest last
        self._nouns: dict[tuple[str, bool], Referent] = {}
        self._last_alike: dict[str, Referent] = {}
        self._sentence = self._tokens = 0
        self.links: list[tuple[Mention, Referent]] = []
        self.partners: dict[Mention, Referent] = {}
        self.terms, self._speakers = Terms(), Speakers()
        self._owners: dict[Mention, Referent] = {}  # of the names that terms stand for
        self.determiners: dict[Mention, int] = {}
        self.topic = titled_referent(title) if title else None
        if self.topic:
            self._naming.add(self.topic, next(iter(self.topic.names)))

    def read(self, graph: Graph, lead_name: Mention | None, label: Mention | None) -> None:
        """Resolves a sentence's mentions. `lead_name` is the topic, and `label` the speaker."""
        roles, named = Roles(graph), {}
        later: dict[Referent, Occurrence] = {}
        quoted = self._speakers.quoted(graph.sentence)
        occurrences = self._occurrences(graph, roles, quoted)
        for occurrence in occurrences:
            if (mention := occurrence.mention).form == NAME:
                named[mention] = self._named(graph, mention, mention is lead_name)
                later[named[mention]] = occurrence
        first_link = len(self.links)
        for occurrence in occurrences:
            mention = occurrence.mention
            referent: Referent | None
            if mention.form == NAME:
                if later.get(referent := named[mention]) is occurrence:
                    del later[referent]
            elif mention.form == PRONOUN:
                referent = self._pronoun(occurrence, graph, roles, later)
            else:
                referent = self._noun(occurrence, graph, roles, later)
            if referent:
                referent.occur(occurrence)
                self._recent.pop(referent, None)
                self._recent[referent] = None
                if referent.names and (mention.form == NAME or mention.confidence >= RESOLVED):
                    self.links.append((mention, referent))
        if we := self.terms.defined.get((WE,)):
            self._speakers.author = self._owners.get(we)
        self.links += self._speakers.links(graph, quoted, label, dict(self.links[first_link:]))
        self._sentence += 1
        self._tokens += len(graph.node_of)

    def _named(self, graph: Graph, name: Mention, is_topic: bool) -> Referent:
        if name.is_term and (
            owner := self._owners.get(self.terms.defined[tuple(name.text.split())])
        ):
            return owner
        known = self._topic_of(name) if is_topic else None
        referent = self._naming.referent(graph, name, self._sentence, known)
        if self.terms.defined and name in self.terms.defined.values():
            self._owners[name] = referent
        return referent

    def _topic_of(self, lead_name: Mention) -> Referent:
        self.topic = self.topic or Referent(lead_name.type)
        self.topic.is_topic = True
        return self.topic

    def _occurrences(self, graph: Graph, roles: Roles, quoted: list[bool]) -> list[Occurrence]:
        """The sentence's mentions, without nouns that only modify or describe another."""
        found, order, words, lemmas = [], 0, graph.sentence.words, graph.sentence.lemmas
        has_brackets = "(" in words
        for node, mention in graph.mentions.items():
            if mention.form in (DATE, MONEY):
                continue
            role, governor = roles.of(node)
            if mention.form == NOUN and (role > OBLIQUE or _is_predicated(graph, node, role)):
                continue
            is_bracketed = has_brackets and words[:node].count("(") > words[:node].count(")")
            place = self._sentence, self._tokens + node, role, governor, order
            around = lemmas[governor] if governor >= 0 else "", lemmas[node - 1] if node else ""
            is_listed = node in graph.conjuncts
            found.append(
                Occurrence(mention, *place, is_bracketed, is_listed, *around, quoted[node])
            )
            order += mention.form != NOUN and role != MODIFIER
        return found

    def _pronoun(
        self, occurrence: Occurrence, graph: Graph, roles: Roles, later: dict[Referent, Occurrence]
    ) -> Referent | None:
        mention = occurrence.mention
        kind = word_classes.PRONOUNS[mention.text]
        if kind == SPEAKER:
            return None
        if kind == PLURAL:
            is_dual = graph.sentence.words[mention.start].lower() not in word_classes.PRONOUNS
            if couple := couple_before(occurrence, reversed(self._recent), is_dual=is_dual):
                mention.confidence, self.partners[mention] = SURE_OF_A_COUPLE, couple[1]
                self.links.append((mention, couple[0]))
                graph.conjuncts.setdefault(mention.start, Conjunct(mention.start, 0, False))
            if couple or is_dual:
                return None
        candidates = [r for r in self._in_reach(later, occurrence) if _agrees(r, kind)]
        if any(r.sex == kind and r.type == PERSON and r.names for r in candidates):
            candidates = [
                r for r in candidates if r.type in (PERSON, OTHER) or PERSON in r.votes or r.title
            ]
        anaphor = Anaphor(
            occurrence, graph, roles, later, self._last_alike.get(kind), self._name_counts
        )
        referent = self._choose(PRONOUNS, anaphor, candidates)
        if referent is None:
            return None
        referent.pronouns += 1
        self._last_alike[kind] = referent
        if mention.confidence >= _SHOWS_THE_SEX:
            if kind not in (NEUTER, PLURAL):
                referent.sex = kind
                referent.vote(PERSON, 0.7)
                referent.is_typed |= referent.pronouns > 1 and referent.type == PERSON
            for noun in graph.equals(mention.start):
                if graph.form(noun) == NOUN:
                    referent.describe(graph.mentions[noun].text)
        return referent

    def _noun(
        self, occurrence: Occurrence, graph: Graph, roles: Roles, later: dict[Referent, Occurrence]
    ) -> Referent:
        """A named referent for "the company", or else one that is known by this noun alone."""
        mention, node = occurrence.mention, occurrence.mention.start
        noun, kind = mention.text, noun_type(mention.text)
        is_plural = graph.sentence.tags[node].endswith("S")
        determiner = graph.syntax.determiners.get(node)
        if kind and not is_plural and determiner is not None and _is_bare(graph, node, determiner):
            candidates = [r for r in self._in_reach({}, occurrence) if _is_described(r, noun, kind)]
            anaphor = Anaphor(
                occurrence, graph, roles, later, self._last_alike.get(noun), self._name_counts
            )
            named = self._choose(DESCRIPTIONS, anaphor, candidates)
            if named and mention.confidence >= RESOLVED:
                self._last_alike[noun], self.determiners[mention] = named, determiner
                named.nouns[noun] = None
                return named
            mention.confidence = 1.0
        referent = self._nouns.get((noun, is_plural))
        if referent is None:
            referent = self._nouns[noun, is_plural] = Referent(kind)
            referent.is_plural, referent.sex = is_plural, SEX_OF_NOUN.get(noun, "")
        return referent

    def _in_reach(self, later: dict[Referent, Occurrence], anaphor: Occurrence) -> list[Referent]:
        """Referents, the latest first; then that of "In her book, Roy says", and the topic."""
        found = []
        for referent in islice(reversed(self._recent), _MOST_LOOKED_AT):
            age = self._sentence - (referent.last or anaphor).sentence
            if age > _SENTENCES_FOR_A_NAME:
                break
            if referent.names or age <= _SENTENCES_FOR_A_NOUN or referent.type == PERSON:
                found.append(referent)
        found += [
            r for r, occurrence in later.items() if occurrence.role <= SUBJECT and r not in found
        ]
        return found if self.topic is None or self.topic in found else [*found, self.topic]

    def _choose(self, kind: str, anaphor: Anaphor, candidates: list[Referent]) -> Referent | None:
        if not candidates:
            return None
        distant = (r for r in candidates[_MOST_CANDIDATES:] if r.is_topic or r in anaphor.later)
        candidates = [*candidates[:_MOST_CANDIDATES], *distant]
        mention, rows = anaphor.occurrence.mention, anaphor_features(anaphor, candidates)
        best, mention.confidence = self._ranker.choose(
            kind, anaphor.graph.sentence, mention, candidates, rows
        )
        return best if mention.confidence >= _WORTH_FOLLOWING else None


def _agrees(referent: Referent, pronoun: str) -> bool:
    """Whether they agree.

    In number and sex. The subject of a sentence may be a person whom the tagger mistook.
    """
    if pronoun == PLURAL:
        return referent.is_plural or referent.type == ORGANISATION
    if referent.is_plural or referent.type == NATIONALITY:
        return False
    if pronoun == NEUTER:
        return referent.type != PERSON or referent.votes.get(PERSON, 1.0) < 0.5
    may_be_person = referent.type == PERSON or PERSON in referent.votes
    is_doubtful = bool(referent.names) and (referent.type == OTHER or referent.subjects > 0)
    return (may_be_person or is_doubtful) and referent.sex in ("", pronoun)


def _is_predicated(graph: Graph, node: int, role: int) -> bool:
    """Whether another mention stands for this noun. In "His father was a miner", none does."""
    equals = graph.equals(node)
    return bool(equals) and (role > SUBJECT or any(graph.form(other) == NAME for other in equals))


def _is_bare(graph: Graph, node: int, determiner: int) -> bool:
    """Whether a noun may stand for a name: "the company", not "the company of heroes"."""
    if graph.sentence.lemmas[determiner] not in ("the", "this") or node - determiner > 3:
        return False
    return not any(label in (OF, IS) for label, _ in graph.below.get(node, ()))


def _is_described(referent: Referent, noun: str, kind: str) -> bool:
    if not referent.names or SEX_OF_NOUN.get(noun, referent.sex) != (
        referent.sex or SEX_OF_NOUN.get(noun, "")
    ):
        return False
    is_alike = referent.type == kind and (referent.subjects > 0 or kind == ORGANISATION)
    return is_alike or noun in referent.nouns or any(noun in words for words in referent.names)
