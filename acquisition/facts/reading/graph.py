"""A sentence's grammatical relations as a graph in which paraphrases look alike.

A mention is one node. Prepositions become the labels of edges, a passive reads like its active,
a possessive like "of", and copulas, appositives and titles all become `is`.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from acquisition.facts.reading.mentions import Form, Mention
from acquisition.facts.reading.stored import Sentence

IS, WHEN, SUBJECT, OBJECT, APPOSITION = "is", "when", "subj", "obj", "appos"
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
        return self.sentence.lemmas[node].lower() if form in (None, Form.NOUN) else form.value

    def neighbours(self, node: int, step: str) -> list[int]:
        return [edge.to for edge in self.edges.get(node, ()) if edge.step == step]

    def descriptions(self, node: int) -> list[str]:
        """The nouns that the sentence says this is."""
        return [
            self.label(n) for n in self.neighbours(node, f"-{IS}-") if self.form(n) == Form.NOUN
        ]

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
        # What is said of "a film" in "Reds is a film directed by Beatty" is said of Reds.
        for node, mention in self.mentions.items():
            if mention.form not in (Form.NAME, Form.PRONOUN):
                continue
            for noun in self.neighbours(node, f"-{IS}-"):
                for edge in list(self.edges[noun]):
                    if edge.step.startswith("<-") and not edge.is_shortcut:
                        self.link(edge.to, edge.step[2:-1], node, edge.weight, is_shortcut=True)

    def _raise_times_and_places(self) -> None:
        """In "born in Linz, Austria in 1961" the date is the verb's, wherever it was attached."""
        for node in self.mentions:
            step, label = (f"<-{WHEN}-", WHEN) if self.form(node) == Form.DATE else ("<-in-", "in")
            for above in self.neighbours(node, step):
                if self.form(above) != (Form.NAME if label == WHEN else Form.DATE):
                    continue
                while (
                    self.form(above) in (Form.NAME, Form.DATE)
                    and (higher := self._governor(above)) is not None
                ):
                    above = higher
                if above not in self.mentions:
                    self.link(above, label, node, is_shortcut=True)

    def _governor(self, node: int) -> int | None:
        steps = ("<-in-", "<-at-", "<-near-", f"<-{APPOSITION}-", f"<-{WHEN}-")
        return next((e.to for e in self.edges[node] if e.step in steps and e.to < node), None)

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
                if name == "ncsubj":
                    self._subjects[head].append(node_of[dependent])
        for conjuncts in lists.values():
            self.conjunct_roles |= {conjuncts[0]: "first", conjuncts[-1]: "last"}
        for name, head, dependent, detail, weight in rest:
            if node_of[head] != node_of[dependent]:
                for source, label, target in self._edges_for(name, head, dependent, detail):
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
            yield source, "of", target
        elif self.form(target) == Form.DATE:
            yield source, WHEN, target
        elif name in ("dobj", "obj2"):
            yield source, OBJECT, target
        elif source in self.mentions and target in self.mentions:
            yield source, self._between_nominals(source, target), target
        elif name == "cmod" and detail in ("where", "when"):
            yield target, WHEN if self.form(source) == Form.DATE else "in", source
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
