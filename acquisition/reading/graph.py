"""A sentence as a graph in which paraphrases look alike. `edges` builds it, `rules` rewrites it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from acquisition.reading.sentence import NOUN, Mention, ParsedSentence
from acquisition.reading.syntax import Syntax
from acquisition.workers.parts import SENTENCES_PER_PART

# The labels of edges, beside prepositions. IS has no direction.
IS, WHEN, WHERE, SUBJECT, OBJECT = "is", "when", "in/at", "subj", "obj"
APPOSITION, COMPOUND, MODIFIER, COMPLEMENT, OF = "appos", "nn", "mod", "comp", "of"
QUANTITY = "num"


class Conjunct(NamedTuple):
    """A node's place in a list.

    `is_paired` marks the lists of "respectively", whose members go together by `rank`.
    """

    first: int  # the list's first node
    rank: int
    is_last: bool
    is_paired: bool = False


class Graph:
    """A sentence's mentions and words, and the labelled edges between them.

    Nodes are token positions; a mention's node is its first token.
    A shortcut is an edge that a rule added beside those of the parse. `negated` nodes are said not
    to hold, and those with a `modality` are not asserted.
    """

    __slots__ = (
        "_equated",
        "above",
        "below",
        "conjuncts",
        "edges",
        "labels",
        "mentions",
        "modality",
        "negated",
        "node_of",
        "sentence",
        "shortcuts",
        "syntax",
    )

    def __init__(self, sentence: ParsedSentence, mentions: Iterable[Mention]) -> None:
        self.sentence = sentence
        self.mentions = {mention.start: mention for mention in mentions}
        self.node_of = list(range(len(sentence.words)))
        for node, mention in self.mentions.items():
            if mention.end - node > 1 or mention.courtesy:
                for position in range(node - bool(mention.courtesy), mention.end):
                    self.node_of[position] = node
        self.syntax = Syntax(sentence, self.node_of)
        self.edges: dict[tuple[int, str, int], float] = {}  # head, label, dependent: weight
        self.shortcuts: set[tuple[int, str, int]] = set()
        self.below: dict[int, list[tuple[str, int]]] = {}
        self.above: dict[int, list[tuple[str, int]]] = {}
        self._equated: set[int] = set()  # most nodes are not, which spares `equals` its search
        self.labels: dict[int, str] = {}  # where it is not the lemma
        self.conjuncts: dict[int, Conjunct] = {}
        self.negated: set[int] = set()
        self.modality: dict[int, str] = {}

    def form(self, node: int) -> str | None:
        mention = self.mentions.get(node)
        return mention.form if mention else None

    def label(self, node: int) -> str:
        """A lemma in lower case, or NAME, DATE or PRONOUN."""
        if node in self.labels:
            return self.labels[node]
        mention = self.mentions.get(node)
        if mention is None:
            return self.sentence.lemmas[node].lower()
        return mention.text if mention.form == NOUN else mention.form.upper()

    def dependents(self, node: int, label: str) -> list[int]:
        links = self.below.get(node)
        return [other for kind, other in links if kind == label] if links else []

    def heads(self, node: int, label: str) -> list[int]:
        links = self.above.get(node)
        return [other for kind, other in links if kind == label] if links else []

    def equals(self, node: int) -> list[int]:
        """What the sentence says that this is."""
        return self.dependents(node, IS) + self.heads(node, IS) if node in self._equated else []

    def has_node(self, node: int) -> bool:
        return node in self.mentions or node in self.below or node in self.above

    def marked_nodes(self) -> list[int]:
        """Those that are negated or not asserted. A word with no edge, like a copula, is none."""
        return sorted(filter(self.has_node, self.negated.union(self.modality)))

    def link(
        self, head: int, label: str, dependent: int, weight: float = 1.0, is_shortcut: bool = False
    ) -> None:
        edge = head, label, dependent
        if head == dependent or edge in self.edges:
            return
        if label == IS:
            if edge[::-1] in self.edges:
                return
            self._equated.update((head, dependent))
        self.edges[edge] = weight
        self.below.setdefault(head, []).append((label, dependent))
        self.above.setdefault(dependent, []).append((label, head))
        if is_shortcut:
            self.shortcuts.add(edge)

    def remove(self, head: int, label: str, dependent: int) -> None:
        del self.edges[head, label, dependent]
        self.shortcuts.discard((head, label, dependent))
        self.below[head].remove((label, dependent))
        self.above[dependent].remove((label, head))

    def unlink(self, one: int, other: int | None = None) -> None:
        """Remove the edges between two nodes, or all of one's."""
        edges = [(one, label, node) for label, node in self.below.get(one, ())]
        edges += [(node, label, one) for label, node in self.above.get(one, ())]
        for edge in edges:
            if other is None or other in (edge[0], edge[2]):
                self.remove(*edge)


class PlacedGraph(NamedTuple):
    graph: Graph
    document: int  # the id of its first sentence
    title: str | None

    @property
    def part(self) -> tuple[int, int]:
        """Which document it is in, and which of a long one's parts, since those are read apart."""
        return self.document, (self.graph.sentence.id - self.document) // SENTENCES_PER_PART


@lru_cache(maxsize=10_000)
def arrows(label: str) -> tuple[str, str]:
    """How a pattern shows an edge, walked down and walked up."""
    return (f"-{IS}-", f"-{IS}-") if label == IS else (f"-{label}->", f"<-{label}-")
