"""A sentence as a graph in which paraphrases look alike. `edges` builds it, `rules` rewrites it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from acquisition.reading.sentence import NOUN, Mention, ParsedSentence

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
    )

    def __init__(self, sentence: ParsedSentence, mentions: Iterable[Mention]) -> None:
        self.sentence = sentence
        self.mentions = {mention.start: mention for mention in mentions}
        self.node_of = list(range(len(sentence.words)))
        for node, mention in self.mentions.items():
            if mention.end - node > 1 or mention.courtesy:
                for position in range(node - bool(mention.courtesy), mention.end):
                    self.node_of[position] = node
        self.edges: dict[tuple[int, str, int], float] = {}  # head, label, dependent: weight
        self.shortcuts: set[tuple[int, str, int]] = set()
        self.below: dict[int, list[tuple[str, int]]] = {}
        self.above: dict[int, list[tuple[str, int]]] = {}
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
        return [other for own, other in self.below.get(node, ()) if own == label]

    def heads(self, node: int, label: str) -> list[int]:
        return [other for own, other in self.above.get(node, ()) if own == label]

    def equals(self, node: int) -> list[int]:
        """What the sentence says that this is."""
        return self.dependents(node, IS) + self.heads(node, IS)

    def is_mismatched(self, node: int, others: Iterable[int]) -> bool:
        """Whether "respectively" keeps the node apart from one of the others."""
        own = self.conjuncts.get(node)
        if own is None or not own.is_paired:
            return False
        theirs = filter(None, map(self.conjuncts.get, others))
        return any(other.is_paired and other.rank != own.rank for other in theirs)

    def link(
        self, head: int, label: str, dependent: int, weight: float = 1.0, is_shortcut: bool = False
    ) -> None:
        edge = head, label, dependent
        if head == dependent or edge in self.edges or (label == IS and edge[::-1] in self.edges):
            return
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
        own = [(one, label, node) for label, node in self.below.get(one, ())]
        own += [(node, label, one) for label, node in self.above.get(one, ())]
        for edge in own:
            if other is None or other in (edge[0], edge[2]):
                self.remove(*edge)


@lru_cache(maxsize=10_000)
def arrows(label: str) -> tuple[str, str]:
    """How a pattern shows an edge, walked down and walked up."""
    return (f"-{IS}-", f"-{IS}-") if label == IS else (f"-{label}->", f"<-{label}-")
