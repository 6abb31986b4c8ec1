"""A sentence's grammatical relations as a tree, from which whole phrases are read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from acquisition.reading.edges import SUBJECTS
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE, NAME, NOUN
from acquisition.reading.vocabulary import DASHES, QUOTES

_LIGHTEST = 0.5  # of a weighted relation that counts
_PAUSES = frozenset((",", ";", ":", "(", "[", *DASHES)) - {"-"}
_CLOSING = {"(": ")", "[": "]"}

Nodes = frozenset[int]


class Link(NamedTuple):
    """A grammatical relation between two nodes. `detail` is its subtype or its initial."""

    name: str
    head: int
    node: int
    detail: str
    weight: float


class Phrases:
    """A sentence's relations as a tree.

    A name or a date is one node, as in the graph.
    `below` has every link of a head, long-range ones too. `owned` has only those that lie inside
    its phrase: a dependent has one owner, or several that are conjuncts of each other.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.words, self.tags = graph, graph.sentence.words, graph.sentence.tags
        self.below: defaultdict[int, list[Link]] = defaultdict(list)
        self.above: defaultdict[int, list[Link]] = defaultdict(list)
        self.owned: defaultdict[int, list[Link]] = defaultdict(list)
        self.owner: dict[int, Link] = {}
        self.passives: set[int] = set()
        self.coordinator: dict[int, int] = {}  # of each conjunct
        node_of = graph.node_of
        for name, head, dependent, detail, weight in graph.sentence.relations:
            if weight < _LIGHTEST:
                continue
            if name == "passive":
                self.passives.add(head)
            elif name == "conj":
                if graph.form(node_of[head]) not in (NAME, DATE):
                    self.coordinator[node_of[dependent]] = head
            elif node_of[head] != node_of[dependent]:
                link = Link(name, node_of[head], node_of[dependent], detail, weight)
                if all(link[:3] != other[:3] for other in self.below[link.head]):
                    self.below[link.head].append(link)
                    self.above[link.node].append(link)
        self._choose_owners()

    def _choose_owners(self) -> None:
        """Gives each dependent the head whose phrase it is in.

        Subjects and fronted objects come last, and go to the highest head that has them.
        """
        links = [link for own in self.below.values() for link in own]
        is_late = {
            link: link.name in SUBJECTS or (link.name in ("dobj", "obj2") and link.node < link.head)
            for link in links
        }
        for link in sorted(links, key=lambda own: abs(own.head - own.node)):
            if not is_late[link]:
                self._own(link)
        late = [link for link in links if is_late[link]]
        for link in sorted(late, key=lambda own: (len(list(self.ancestors(own.head))), own.head)):
            self._own(link)

    def _own(self, link: Link) -> None:
        first = self.owner.get(link.node)
        is_free = first is None or self.are_conjuncts(first.head, link.head)
        if is_free and link.node not in self.ancestors(link.head):
            self.owner.setdefault(link.node, link)
            self.owned[link.head].append(link)

    def ancestors(self, node: int) -> Iterator[int]:
        while link := self.owner.get(node):
            yield (node := link.head)

    def are_conjuncts(self, one: int, other: int) -> bool:
        return self.coordinator.get(one, -1) == self.coordinator.get(other, -2)

    def dependents(self, head: int, *names: str) -> list[int]:
        return sorted(link.node for link in self.below.get(head, ()) if link.name in names)

    def tag(self, node: int) -> str:
        form = self.graph.form(node)
        return "NNP" if form == NAME else "CD" if form == DATE else self.tags[node]

    def lemma(self, node: int) -> str:
        if self.graph.form(node) in (NAME, DATE):
            return self.graph.mentions[node].text or self.text([node])
        return self.graph.sentence.lemmas[node]

    def is_verb(self, node: int) -> bool:
        return self.tag(node)[0] in "VM"

    def is_nominal(self, node: int) -> bool:
        return node in self.graph.mentions or self.tags[node] in ("CD", "DT", "$")

    def is_preposition(self, node: int) -> bool:
        return self.tag(node) in ("IN", "TO") and bool(self.below.get(node))

    def end(self, node: int) -> int:
        mention = self.graph.mentions.get(node)
        return mention.end if mention else node + 1

    def whole(self, head: int, without: Collection[int] = ()) -> Nodes:
        """The head with all that it owns, but for the branches at `without`."""
        found, frontier = {head}, [head]
        for node in frontier:
            for link in self.owned.get(node, ()):
                if link.node not in found and link.node not in without:
                    found.add(link.node)
                    frontier.append(link.node)
        return frozenset(found)

    def phrase(self, head: int, without: Collection[int] = ()) -> Nodes:
        """The head's whole phrase without its asides, which say things of their own."""
        links = (link for node in self.whole(head) for link in self.owned.get(node, ()))
        return self.whole(head, {*without, *(link.node for link in links if self.is_aside(link))})

    def is_aside(self, link: Link) -> bool:
        """Whether a pause sets it off after a noun: an appositive, a clause, a bracket."""
        if link.name == "ta":
            return True
        if link.node < link.head or not self.is_nominal(link.head) or link.name in SUBJECTS:
            return False
        if self.graph.form(link.head) == self.graph.form(link.node) != NOUN:
            return self.word_before(link.node) == "("  # "Leeds, England" stays whole
        return self.word_before(link.node) in _PAUSES

    def word_before(self, head: int) -> str:
        """The mark or word before its phrase, or before the list that the phrase is in."""
        members = [n for n in self.coordinator if self.are_conjuncts(n, head)] or [head]
        start = self.start(self.whole(min(members)))
        while start > 1 and self.words[start - 1] in QUOTES:
            start -= 1
        return self.words[start - 1] if start else ""

    def start(self, nodes: Collection[int]) -> int:
        """A phrase's first token, counting a "to", "that" or "which" that no relation has."""
        start = min(nodes)
        start -= self.graph.node_of[start - 1] == start if start else 0  # "Mrs."
        while start and self._is_loose(start - 1) and self.tags[start - 1][0] in "TIW":
            start -= 1
        return start

    def _is_loose(self, token: int) -> bool:
        node = self.graph.node_of[token]
        return node not in self.owner and not self.below.get(node) and not self.graph.form(node)

    def text(self, nodes: Iterable[int], *, with_opener: bool = False) -> str:
        """The sentence's own words, with the marks and small words between them."""
        ordered = sorted(nodes)
        runs: list[list[int]] = []
        for node in ordered:
            start = node - (node > 0 and self.graph.node_of[node - 1] == node)
            if runs and all(map(self._is_loose, range(runs[-1][1], start))):
                runs[-1][1] = self.end(node)
            else:
                if runs and self.tags[runs[-1][1]] == "POS":
                    runs[-1][1] += 1  # "Nissan's" of "Nissan's morale and image"
                runs.append([self.start([node]) if runs or with_opener else start, self.end(node)])
        return " ".join(self.graph.sentence.phrase(*self._balanced(*run)) for run in runs)

    def _balanced(self, start: int, end: int) -> tuple[int, int]:
        """The span, with the other half of a bracket or of quotes if that is just outside."""
        inside, following = self.words[start:end], self.words[end : end + 1]
        for opening, closing in _CLOSING.items():
            end += inside.count(opening) > inside.count(closing) and following == [closing]
        if sum(word in QUOTES - {"'", "’"} for word in inside) % 2:
            if following and following[0] in QUOTES:
                end += 1
            elif start and self.words[start - 1] in QUOTES:
                start -= 1
        return start, end
