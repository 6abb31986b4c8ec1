"""A sentence's grammatical relations, sorted out once for all that read them."""

from dataclasses import dataclass

from acquisition.reading.sentence import ParsedSentence

# A weighted relation counts from this on, so that no word has two rival heads.
LEAST_WEIGHT = 0.5
SUBJECTS = frozenset(("ncsubj", "xsubj", "csubj"))


@dataclass(slots=True, eq=False)
class Link:
    """A relation between two nodes. `detail` is its subtype or its initial.

    `head_word` and `word` are the tokens that it joins, which lie inside `head` and `node`.
    """

    name: str
    head: int
    node: int
    detail: str
    weight: float
    head_word: int = -1
    word: int = -1


class Syntax:
    """The relations between a sentence's nodes. Those inside a name or a date are left out."""

    __slots__ = ("conjuncts", "determiners", "links", "passives", "subjects")

    def __init__(self, sentence: ParsedSentence, node_of: list[int]) -> None:
        self.links: list[Link] = []  # from the leftmost dependent on
        self.subjects: dict[int, list[int]] = {}  # of each head
        self.determiners: dict[int, int] = {}
        self.passives: set[int] = set()
        self.conjuncts: dict[int, list[int]] = {}  # of each coordinator's token
        for name, head_word, word, detail, weight in sentence.relations:
            if weight < LEAST_WEIGHT:
                continue
            if name == "passive":
                self.passives.add(head_word)
            elif name == "conj":
                self.conjuncts.setdefault(head_word, []).append(node_of[word])
            elif (head := node_of[head_word]) != (node := node_of[word]):
                self.links.append(Link(name, head, node, detail, weight, head_word, word))
                if name == "det":
                    self.determiners[head] = word
                elif name in SUBJECTS:
                    self.subjects.setdefault(head, []).append(node)
