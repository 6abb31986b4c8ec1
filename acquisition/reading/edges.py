"""Turns a sentence's grammatical relations into the edges of its graph.

| Text                                  | Edge                           |
|---------------------------------------|--------------------------------|
| Roy wrote it; it was written by Roy   | write -subj-> Roy, -obj-> it   |
| moved to Linz                         | move -to-> Linz                |
| in Linz, at Linz; on 3 May, in 1950   | -in/at-> Linz; -when-> 1950    |
| Roy's book; the book of Roy           | book -of-> Roy                 |
| Roy is a poet; Roy, a poet; poet Roy  | Roy -is- poet                  |
| the city of Linz                      | city -is- Linz                 |
| her death; the death of Roy           | die -subj-> her, Roy           |
| Linz, Austria                         | Linz -appos-> Austria          |
| 300 seats                             | seat -num-> 300                |
| passed away                           | pass_away                      |
"""

from itertools import pairwise

from acquisition.english.word_classes import COPULAS
from acquisition.english.word_lists import word_list
from acquisition.reading.graph import (
    APPOSITION,
    COMPLEMENT,
    COMPOUND,
    IS,
    MODIFIER,
    OBJECT,
    OF,
    QUANTITY,
    SUBJECT,
    WHEN,
    WHERE,
    Conjunct,
    Graph,
)
from acquisition.reading.sentence import DATE, MONEY, NAME, NOUN, PLACE
from acquisition.reading.syntax import SUBJECTS, Link

# A noun that reads as a verb, and the parts that its possessor and its "of" play.
EVENT_NOUNS = {
    "death": ("die", SUBJECT, SUBJECT),
    "birth": ("bear", OBJECT, OBJECT),
    "marriage": ("marry", OBJECT, OF),
    "invention": ("invent", SUBJECT, OBJECT),
    **dict.fromkeys(
        ("acquisition", "purchase", "takeover", "buyout"), ("acquire", SUBJECT, OBJECT)
    ),
}
_OBJECTS_OF_PREPOSITIONS = frozenset("dobj pcomp xcomp ccomp".split())
_OF_TIME = word_list("dates.prepositions")
_SETTLEMENTS = word_list("nouns.settlements")


def add_edges(graph: Graph) -> None:
    _Translation(graph).run()


class _Translation:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._lemmas, self._mentions = graph, graph.sentence.lemmas, graph.mentions
        self._objects: dict[int, list[int]] = {}  # of each preposition
        self._subjects = graph.syntax.subjects
        self._enclosing: set[int] = set()  # the later places of "Orlando, Florida"

    def run(self) -> None:
        graph, tags, rest = self._graph, self._graph.sentence.tags, []
        for link in graph.syntax.links:
            if link.name == "det" or link.name == "aux":
                continue
            if (
                tags[link.head_word] in ("IN", "TO")
                and link.name in _OBJECTS_OF_PREPOSITIONS
                and link.head not in self._mentions
            ):
                self._objects.setdefault(link.head, []).append(link.word)
            else:
                rest.append(link)
        for coordinator, nodes in graph.syntax.conjuncts.items():
            if graph.node_of[coordinator] not in self._mentions:  # not "Pride and Prejudice"
                self._list(coordinator, list(dict.fromkeys(nodes)))
        for link in rest:
            self._translate(link)
        for node, mention in self._mentions.items():
            if mention.text in EVENT_NOUNS and mention.form == NOUN:
                graph.labels[node] = EVENT_NOUNS[mention.text][0]

    def _list(self, coordinator: int, nodes: list[int]) -> None:
        members = [self._mentions.get(node) for node in nodes]
        are_places = all(m and m.form == NAME and m.type == PLACE for m in members)
        if are_places and self._graph.sentence.words[coordinator] == ",":
            self._enclosing.update(nodes[1:])
            for inner, outer in pairwise(nodes):
                self._graph.link(inner, APPOSITION, outer)
        elif len(nodes) > 1:
            for rank, node in enumerate(nodes):
                self._graph.conjuncts[node] = Conjunct(nodes[0], rank, node == nodes[-1])

    def _translate(self, link: Link) -> None:
        graph, name, detail, weight = self._graph, link.name, link.detail, link.weight
        source, target, head, dependent = link.head, link.node, link.head_word, link.word
        if target in self._enclosing:
            return
        is_copula = (
            name == "xcomp" and self._lemmas[head] in COPULAS and source not in self._mentions
        )
        if dependent in self._objects:
            for each in self._subjects.get(head, ()) if is_copula else (source,):
                self._through_preposition(each, head, dependent, weight)
        elif is_copula and detail != "to":
            for each in self._subjects.get(head, ()):
                graph.link(each, IS, target, weight)
        elif name == "cmod" and detail in ("where", "when"):
            if graph.form(source) == DATE:
                graph.link(target, WHEN, source, weight)
        elif detail == "prt" or (self._lemmas[dependent] == "away" and dependent == head + 1):
            if source not in self._mentions:
                graph.labels[source] = f"{self._lemmas[head]}_{self._lemmas[dependent]}".lower()
        elif label := self._label(link):
            graph.link(source, label, target, weight)

    def _label(self, link: Link) -> str | None:
        graph, name, detail = self._graph, link.name, link.detail
        source, target, head, dependent = link.head, link.node, link.head_word, link.word
        above, below = self._mentions.get(source), self._mentions.get(target)
        if name in SUBJECTS:
            is_predicate = above and graph.sentence.tags[head][0] == "N"  # "named him captain"
            return IS if is_predicate else OBJECT if detail == "obj" else SUBJECT
        if detail == "poss":
            return EVENT_NOUNS[above.text][1] if above and above.text in EVENT_NOUNS else OF
        if below and below.form == DATE:
            return WHEN
        if name == "dobj" or name == "obj2":
            return OBJECT
        if below and below.form == MONEY and above and target < source:
            return COMPOUND  # "a $3bn takeover"
        if above and below:
            if above.form == DATE or above.form == below.form == NAME:
                return APPOSITION if target > source else COMPOUND
            return IS if target > source or above.form == NAME else COMPOUND
        if self._is_clause_apart(head, dependent):
            return None
        if name == "xcomp" or name == "ccomp":
            return "as" if below else COMPLEMENT
        if above and source in self._subjects.get(dependent, ()):
            return None  # a relative clause, which its subject already links
        if not below and graph.sentence.tags[dependent] == "CD":
            return QUANTITY
        return MODIFIER if below or graph.sentence.tags[dependent][0] in "VNJ" else None

    def _is_clause_apart(self, verb: int, other: int) -> bool:
        """Whether two clauses only stand side by side, each with a subject of its own."""
        sentence, subjects = self._graph.sentence, self._subjects
        if not all(sentence.tags[word][0] == "V" and subjects.get(word) for word in (verb, other)):
            return False
        between = sentence.words[min(verb, other) : max(verb, other)]
        is_parallel = self._lemmas[verb] == self._lemmas[other] and "," in between
        return (is_parallel or ";" in between) and set(subjects[verb]).isdisjoint(subjects[other])

    def _through_preposition(self, source: int, head: int, preposition: int, weight: float) -> None:
        for complement in self._objects[preposition]:
            node = self._graph.node_of[complement]
            if complement in self._objects and complement > preposition:
                if (
                    self._lemmas[preposition] in _OF_TIME
                    or self._lemmas[complement] not in _OF_TIME
                ):
                    self._through_preposition(source, head, complement, weight)
            elif node not in self._enclosing:
                self._graph.link(source, self._role(head, preposition, node), node, weight)

    def _role(self, head: int, preposition: int, node: int) -> str:
        word, form = self._lemmas[preposition].lower(), self._graph.form(node)
        if form == DATE and word in _OF_TIME:
            return WHEN
        if form == NAME and word in ("in", "at", "near"):
            return WHERE
        is_deed = (
            head in self._mentions
            and self._lemmas[head] in EVENT_NOUNS
            and self._lemmas[head] != "death"
        )
        if word == "by" and (is_deed or head in self._graph.syntax.passives):
            return SUBJECT
        if word == OF and self._lemmas[head] in EVENT_NOUNS:
            return EVENT_NOUNS[self._lemmas[head]][2]
        if word == OF and self._lemmas[head] in _SETTLEMENTS and form == NAME:
            is_named = self._graph.sentence.words[head - 1] not in ("capital", "largest")
            return IS if is_named else word
        return word
