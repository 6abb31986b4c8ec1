"""What a document is about: its title, or with no title the name that opens the text."""

import re
from collections import Counter
from difflib import SequenceMatcher
from functools import cached_property

from acquisition.facts.names import name_words, without_qualifier
from acquisition.facts.reading import vocabulary
from acquisition.facts.reading.brackets import link_brackets
from acquisition.facts.reading.entity_types import (
    PERSON,
    UNKNOWN,
    Entity,
    described_type,
    name_type,
)
from acquisition.facts.reading.graph import OBJECT, SUBJECT, Graph
from acquisition.facts.reading.mentions import Form, Mention, find_mentions
from acquisition.facts.reading.stored import StoredDocument

_PERSONAL = re.compile(r"\b(?:([Hh]e|[Hh]is)|[Ss]he|[Hh]er)\b")
_DISTINGUISHING = re.compile(r"jr|sr|[ivx]+|\d+")
_OTHER_NAME = re.compile(r"known (?:\w+ ){0,4}(?:as|by)|name|called")
_OWN_TITLES = vocabulary.TITLES - {"Mrs.", "Mrs"}
_SYNONYMS = {"film": "movie", "novel": "book"}
_OPENING_SENTENCES = 12


class Topic:
    """`lead` is the first sentence, and `lead_name` the topic's name in it, often its fullest."""

    def __init__(self, document: StoredDocument) -> None:
        self._document, self._opening = document, document.texts[:_OPENING_SENTENCES]
        self.title = without_qualifier(document.title) if document.title else None
        leads = [s for s in document.lead if s.text not in (self.title, document.title)]
        self.lead = Graph(leads[0], find_mentions(leads[0], self.title)) if leads else None
        self.lead_name = self._find_lead_name(self.lead) if self.lead else None
        if self.lead:
            link_brackets(self.lead, self.lead_name.start if self.lead_name else None)
            self.lead.add_shortcuts()
        names = self.title, self.lead_name and self.lead_name.text
        self._names = [words for name in names if name and (words := name_words(name))]
        self.words = {word for words in self._names for word in words}

    @cached_property
    def entity(self) -> Entity | None:
        name = self._document.title or (self.lead_name and self.lead_name.text)
        if not name:
            return None
        are_male = Counter(bool(male) for male in _PERSONAL.findall(" ".join(self._opening)))
        kind = described_type(self._descriptions)
        if self._has_life(is_described=kind != UNKNOWN) or _PERSONAL.match(self._opening[0]):
            kind = PERSON
        kind = name_type(without_qualifier(name)) if kind == UNKNOWN else kind
        kind = PERSON if kind == UNKNOWN and are_male else kind
        is_clear = kind == PERSON and abs(are_male[True] - are_male[False]) > are_male.total() / 3
        gender = "" if not is_clear else "m" if are_male[True] > are_male[False] else "f"
        return Entity(name, kind, 1.0, gender, is_topic=True)

    @cached_property
    def nouns(self) -> set[str]:
        """The nouns that can stand for the topic after "the"."""
        nouns = {*self._descriptions, *name_words(self.title or "")[-1:]}
        return nouns | {_SYNONYMS[noun] for noun in nouns & _SYNONYMS.keys()}

    def is_called(self, name: str) -> bool:
        title, _, rest = name.partition(" ")
        words = name_words(rest if rest and title in _OWN_TITLES else name)
        if not words or words in self._names:
            return bool(words)
        if self.entity is None or self.entity.type not in (PERSON, UNKNOWN):
            return False
        short = name_words((self.title or "").split(",")[0].split(" of ")[0])
        if len(words) == 1:
            return any(
                words[0] in (known[0], known[-1]) for known in (*self._names, short) if known
            )
        extra = set(words) - self.words
        if not extra:
            return any(words[-1] == known[-1] for known in self._names) or words == short
        # Without a lead, the topic's middle names are not known.
        has_both_ends = len(short) > 1 and {short[0], short[-1]} <= set(words)
        is_another = self.lead_name or len(extra) > 2 or any(map(_DISTINGUISHING.fullmatch, extra))
        return has_both_ends and not is_another

    @cached_property
    def _descriptions(self) -> list[str]:
        """What the lead, and the title's qualifier, say that the topic is."""
        said = self.lead.descriptions(self.lead_name.start) if self.lead and self.lead_name else []
        qualifier = (self._document.title or "").removeprefix(self.title or "")
        return said + re.findall(r"\w+", qualifier.lower())[-1:]

    def _has_life(self, *, is_described: bool) -> bool:
        if not (self.lead and self.lead_name):
            return False
        edges = self.lead.edges[self.lead_name.start]
        has_dates = any("life" in edge.step for edge in edges)
        if has_dates and (not is_described or any(map(_PERSONAL.match, self._opening))):
            return True
        return any(self.lead.sentence.words[e.to].lower() in ("born", "died") for e in edges)

    def _find_lead_name(self, graph: Graph) -> Mention | None:
        words = graph.sentence.words
        name = next((m for m in graph.mentions.values() if _may_open(graph, m)), None)
        if name is None or self.title is None:
            return name
        if words[name.end : name.end + 1] in (["'s"], ["’s"]) or graph.kinship(name.start):
            return None
        own, titled = name_words(name.text), name_words(self.title)
        shared = sum(any(_are_spelled_alike(a, b) for b in own) for a in titled if len(a) > 2)
        is_defined = name.start < 4 and "(" in words[name.end : name.end + 2]
        is_alike = shared >= min(2, len(own), len(titled)) or (shared and is_defined)
        text = graph.sentence.text
        is_other_name = self.title in text and _OTHER_NAME.search(text)
        return name if is_alike or own == titled or is_other_name else None


def _may_open(graph: Graph, mention: Mention) -> bool:
    """A name at the very start, or an argument of a verb."""
    before = graph.sentence.words[mention.start - 1].lower() if mention.start else ""
    is_argument = any(e.step[2:-1] in (SUBJECT, OBJECT) for e in graph.edges[mention.start])
    is_placed = (mention.start < 3 or is_argument) and before not in ("in", "on", "at", "of")
    return mention.form == Form.NAME and is_placed


def _are_spelled_alike(one: str, other: str) -> bool:
    return one == other or (one[0] == other[0] and SequenceMatcher(None, one, other).ratio() > 0.75)
