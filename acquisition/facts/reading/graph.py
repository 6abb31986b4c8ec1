"""A sentence's grammatical relations as a graph in which paraphrases look alike.

A mention is one node. Prepositions become the labels of edges, a passive reads like its active,
a possessive like "of", and copulas, appositives and titles all become `is`.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from acquisition.facts.reading.mentions import Form, Mention
from acquisition.facts.reading.stored import Sentence
from acquisition.facts.reading.vocabulary import KIN

IS, WHEN, WHERE, SUBJECT, OBJECT, APPOSITION = "is", "when", "in/at", "subj", "obj", "appos"
_LOOSE = {f"<-{label}-" for label in (WHEN, WHERE, APPOSITION, "in", "at", "of", "from", "on")}
# A noun that reads as a verb, and the part that its possessor plays.
_EVENTS = {
    "death": ("die", SUBJECT),
    "birth": ("bear", OBJECT),
    "marriage": ("marry", OBJECT),
    "invention": ("invent", SUBJECT),
}
_PREPOSITIONS = ("IN", "TO")
_OF_TIME = frozenset("on in at around about circa c. ca. during".split())
_COPULAS = ("be", "become", "remain")
_SETTLEMENTS = frozenset("city town village borough suburb district parish state province".split())


class Edge(NamedTuple):
    """`step` is how a pattern shows the edge when walked this way, such as `<-obj-`."""

    to: int
    step: str
    weight: float
    is_shortcut: bool


class Graph:
    """Nodes are token positions; a mention's node is its first token."""

    def __init__(self, sentence: Sentence, mentions: list[Mention]) -> None:
        self.sentence = sentence
        self.mentions = {mention.start: mention for mention in mentions}
        self.edges: defaultdict[int, list[Edge]] = defaultdict(list)
        self.conjunct_roles: dict[int, str] = {}
        self.node_of = list(range(len(sentence.words)))
        for mention in mentions:
            self.node_of[mention.start : mention.end] = [mention.start] * (
                mention.end - mention.start
            )
        self._objects: defaultdict[int, list[int]] = defaultdict(list)  # of each preposition
        self._subjects: defaultdict[int, list[int]] = defaultdict(list)
        self._passives: set[int] = set()
        self._linked: set[tuple[int, str, int]] = set()
        self._read_relations()

    def form(self, node: int) -> Form | None:
        mention = self.mentions.get(node)
        return mention.form if mention else None

    def label(self, node: int) -> str:
        form = self.form(node)
        if form not in (None, Form.NOUN):
            return form.value
        lemma = self.sentence.lemmas[node].lower()
        return _EVENTS[lemma][0] if lemma in _EVENTS else lemma

    def neighbours(self, node: int, step: str) -> list[int]:
        return [edge.to for edge in self.edges.get(node, ()) if edge.step == step]

    def descriptions(self, node: int) -> list[str]:
        """The nouns that the sentence says this is."""
        return [
            self.label(n) for n in self.neighbours(node, f"-{IS}-") if self.form(n) == Form.NOUN
        ]

    def kinship(self, node: int) -> str | None:
        """The noun of "his father, John Smith", who is not the topic John Smith."""
        for noun in self.neighbours(node, f"-{IS}-"):
            is_possessed = any(owner < noun for owner in self.neighbours(noun, "-of->"))
            if self.label(noun) in KIN and is_possessed:
                return self.label(noun)
        return None

    def link(
        self, head: int, label: str, dependent: int, weight: float = 1.0, is_shortcut: bool = False
    ) -> None:
        down, up = (f"-{IS}-",) * 2 if label == IS else (f"-{label}->", f"<-{label}-")
        if head != dependent and (head, down, dependent) not in self._linked:
            self._linked |= {(head, down, dependent), (dependent, up, head)}
            self.edges[head].append(Edge(dependent, down, weight, is_shortcut))
            self.edges[dependent].append(Edge(head, up, weight, is_shortcut))

    def unlink(self, one: int, other: int) -> None:
        self._linked = {link for link in self._linked if {link[0], link[2]} != {one, other}}
        self.edges[one] = [edge for edge in self.edges[one] if edge.to != other]
        self.edges[other] = [edge for edge in self.edges[other] if edge.to != one]

    def add_shortcuts(self) -> None:
        self._raise_times_and_places()
        self._link_neighbours()
        # What is said of "a film" in "Reds is a film directed by Beatty" is said of Reds.
        for node, mention in self.mentions.items():
            if mention.form not in (Form.NAME, Form.PRONOUN):
                continue
            for noun in self.neighbours(node, f"-{IS}-"):
                for edge in list(self.edges[noun]):
                    if edge.step.startswith("<-") and not edge.is_shortcut:
                        label = WHERE if edge.step in ("<-in-", "<-at-") else edge.step[2:-1]
                        self.link(edge.to, label, node, edge.weight, is_shortcut=True)

    def _raise_times_and_places(self) -> None:
        """In "died of flu in Linz, Austria in 1961", both are the verb's, wherever they attach."""
        for node, mention in self.mentions.items():
            if mention.form not in (Form.DATE, Form.NAME):
                continue
            label = WHEN if mention.form == Form.DATE else WHERE
            for above in self.neighbours(node, f"<-{label}-"):
                if self.form(above) == mention.form:
                    continue  # "Linz in Austria"
                while not self._is_event(above) and (higher := self._governor(above)) is not None:
                    above = higher
                    if label == WHERE and self.form(above) == Form.NAME:
                        break
                if self._is_event(above):
                    self.link(above, label, node, is_shortcut=True)

    def _link_neighbours(self) -> None:
        """Attachments that word order settles: "his death in Rome" and "Rome, where he died"."""
        words = self.sentence.words
        for event in (n for n, lemma in enumerate(self.sentence.lemmas) if lemma in _EVENTS):
            at = event + 1
            while (
                at + 1 < len(words) and words[at] in ("in", "at", "on") and at + 1 in self.mentions
            ):
                mention = self.mentions[at + 1]
                if mention.form in (Form.DATE, Form.NAME):
                    self.link(event, WHEN if mention.form == Form.DATE else WHERE, mention.start)
                at = mention.end
        for name, _, verb, detail, weight in self.sentence.relations:
            if name == "cmod" and detail == "where" and "where" in words[1:verb]:
                where = max(n for n in range(verb) if words[n] == "where")
                place = self.node_of[where - 1 - (words[where - 1] == ",")]
                while inner := [n for n in self.neighbours(place, f"<-{APPOSITION}-") if n < place]:
                    place = inner[0]  # "in Ankara, Turkey, where"
                if self.form(place) == Form.NAME:
                    self.link(self.node_of[verb], WHERE, place, weight)

    def _is_event(self, node: int) -> bool:
        return self.sentence.tags[node].startswith("VB") or self.sentence.lemmas[node] in _EVENTS

    def _governor(self, node: int) -> int | None:
        return next((e.to for e in self.edges[node] if e.step in _LOOSE and e.to < node), None)

    def _read_relations(self) -> None:
        tags, node_of = self.sentence.tags, self.node_of
        rest, lists = [], defaultdict(list)
        for relation in self.sentence.relations:
            name, head, dependent, _, _ = relation
            if name == "passive":
                self._passives.add(head)
            elif name == "conj":
                lists[head].append(node_of[dependent])
            elif tags[head] in _PREPOSITIONS and name in ("dobj", "pcomp", "xcomp", "ccomp"):
                self._objects[head].append(dependent)
            elif name != "aux":
                rest.append(relation)
                if name.endswith("subj"):
                    self._subjects[head].append(node_of[dependent])
        enclosing = set()
        for coordinator, nodes in lists.items():
            if self.sentence.words[coordinator] == "," and {self.form(n) for n in nodes} == {
                Form.NAME
            }:
                enclosing.update(nodes[1:])  # "Orlando, Florida" is one place, not two
                for inner, outer in pairwise(nodes):
                    self.link(inner, APPOSITION, outer)
            else:
                self.conjunct_roles |= {nodes[0]: "first", nodes[-1]: "last"}
        for name, head, dependent, detail, weight in rest:
            if node_of[head] != node_of[dependent]:
                for source, label, target in self._edges_for(name, head, dependent, detail):
                    if target not in enclosing:
                        self.link(source, label, target, weight)

    def _edges_for(
        self, name: str, head: int, dependent: int, detail: str
    ) -> Iterator[tuple[int, str, int]]:
        source, target = self.node_of[head], self.node_of[dependent]
        is_copula = self.sentence.lemmas[head] in _COPULAS and source not in self.mentions
        sources = self._subjects[head] if is_copula and name == "xcomp" else [source]
        if dependent in self._objects:
            for label, node in self._through_preposition(head, dependent):
                yield from ((each, label, node) for each in sources)
        elif name.endswith("subj"):
            yield source, OBJECT if detail == "obj" else SUBJECT, target
        elif is_copula and name == "xcomp":
            yield from ((each, IS, target) for each in sources)
        elif detail == "poss":
            yield source, _EVENTS.get(self.sentence.lemmas[head], ("", "of"))[1], target
        elif self.form(target) == Form.DATE:
            yield source, WHEN, target
        elif name in ("dobj", "obj2"):
            yield source, OBJECT, target
        elif source in self.mentions and target in self.mentions:
            yield source, self._between_nominals(source, target), target
        elif name == "cmod" and detail in ("where", "when"):
            if self.form(source) == Form.DATE:
                yield target, WHEN, source
        elif name in ("xcomp", "ccomp"):
            yield source, "as" if target in self.mentions else "comp", target
        elif source in self.mentions and source in self._subjects.get(dependent, ()):
            return  # a relative clause, which its subject already links
        elif self.sentence.tags[dependent][0] in "VNJ" or target in self.mentions:
            yield source, "mod", target

    def _through_preposition(self, head: int, preposition: int) -> Iterator[tuple[str, int]]:
        word = self.sentence.lemmas[preposition].lower()
        for complement in self._objects[preposition]:
            node = self.node_of[complement]
            if complement in self._objects and complement > preposition:
                yield from self._through_preposition(head, complement)
            elif self.form(node) == Form.DATE and word in _OF_TIME:
                yield WHEN, node
            elif self.form(node) == Form.NAME and word in ("in", "at", "near"):
                yield WHERE, node
            elif word == "of" and self.sentence.lemmas[head] in ("death", "birth", "invention"):
                yield SUBJECT if self.sentence.lemmas[head] == "death" else OBJECT, node
            elif word == "by" and head in self._passives:
                yield SUBJECT, node
            elif word == "of" and self.sentence.lemmas[head] in _SETTLEMENTS:
                is_named = (
                    self.form(node) == Form.NAME and self.sentence.words[head - 1] != "capital"
                )
                yield IS if is_named else word, node
            else:
                yield word, node

    def _between_nominals(self, head: int, dependent: int) -> str:
        forms = self.form(head), self.form(dependent)
        if forms == (Form.NAME, Form.NAME) or forms[0] == Form.DATE:
            return APPOSITION
        return IS if dependent > head or forms[0] == Form.NAME else "nn"
