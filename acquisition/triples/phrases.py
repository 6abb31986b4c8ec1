"""A sentence's grammatical relations as a tree, from which whole phrases are read."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from acquisition.english.word_classes import DASHES, QUOTES
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE, MONEY, NAME, NOUN
from acquisition.reading.speech import quoted_speaker, quoted_tokens
from acquisition.reading.syntax import SUBJECTS, Link

_PAUSES = frozenset((",", ";", ":", "(", "[", *DASHES)) - {"-"}
_BRACKETS = ("(", ")"), ("[", "]")
_DOUBLE_QUOTES = QUOTES - {"'", "’"}
_PAIRED = _DOUBLE_QUOTES | {"(", "["}
_NO_LINKS: Sequence[Link] = ()

Tokens = int  # a set of them: token n is bit n


def first_of(tokens: Tokens) -> int:
    return (tokens & -tokens).bit_length() - 1


def each_of(tokens: Tokens) -> Iterator[int]:
    while tokens:
        yield (token := first_of(tokens))
        tokens ^= 1 << token


def before(token: int) -> Tokens:
    return (1 << token) - 1


class Phrases:
    """A sentence's relations as a tree.

    A name or a date is one node, as in the graph, with a tag and a lemma of its own. `below` has
    every link of a head, long-range ones too. `owned` has only those that lie inside its phrase:
    a dependent has one owner, or several that are conjuncts of each other.
    """

    def __init__(self, graph: Graph) -> None:
        sentence, syntax = graph.sentence, graph.syntax
        self.graph, self.words, self.passives = graph, sentence.words, syntax.passives
        self.tags, self.lemmas = list(sentence.tags), list(sentence.lemmas)
        self._ends = list(range(1, len(self.words) + 1))
        self._courtesies = mentioned = 0
        for node, mention in graph.mentions.items():
            mentioned |= (1 << mention.end) - (1 << node)
            if mention.form in (NAME, DATE, MONEY):
                self.tags[node] = "NNP" if mention.form == NAME else "CD"
                self.lemmas[node] = mention.text or sentence.phrase(node, mention.end)
                self._ends[node] = mention.end
                if mention.courtesy:
                    self._courtesies |= 1 << node - 1
        self.coordinator = {
            node: coordinator
            for coordinator, nodes in sorted(syntax.conjuncts.items())
            if graph.form(graph.node_of[coordinator]) not in (NAME, DATE)
            for node in nodes
        }
        self.below, self.owned = [_NO_LINKS] * len(self.words), [_NO_LINKS] * len(self.words)
        self.owner: dict[int, Link] = {}
        self._wholes: dict[int, Tokens] = {}
        self._phrases: dict[int, Tokens] = {}
        self._texts: dict[Tokens, str] = {}
        self._has_pauses = not _PAUSES.isdisjoint(self.words)
        self._has_pairs = not _PAIRED.isdisjoint(self.words)
        # The marks and small words that no relation has.
        self._loose = before(len(self.words)) & ~(mentioned | self._courtesies | self._grow())

    @cached_property
    def quotation(self) -> tuple[list[bool], int] | None:
        """Which tokens are quoted, and the node of whoever the rest of the sentence says spoke."""
        if QUOTES.isdisjoint(self.words):
            return None
        quoted = quoted_tokens(self.graph.sentence)[0]
        speaker = quoted_speaker(self.graph, quoted) if any(quoted) else None
        return (quoted, speaker.start) if speaker else None

    def _grow(self) -> Tokens:
        """Gives each dependent the head whose phrase it is in, and returns the nodes of the tree.

        Subjects and fronted objects come last, and go to the highest head that has them.
        """
        below, early, late, nodes = self.below, [], [], 0
        heads: dict[int, int] = {}
        for link in self.graph.syntax.links:
            head, node, name = link.head, link.node, link.name
            siblings = below[head]
            if siblings and siblings[-1].node == node:
                if any(other.node == node and other.name == name for other in siblings):
                    continue
            elif not siblings:
                heads[head] = len(heads)
            below[head] = (*siblings, link)
            nodes |= 1 << head | 1 << node
            if name in SUBJECTS or (node < head and (name == "dobj" or name == "obj2")):
                late.append(link)
            else:
                early.append(link)
        early.sort(key=lambda link: (abs(link.head - link.node), heads[link.head]))
        self._adopt(early)
        if len(late) > 1:
            late.sort(key=lambda link: (len(self.ancestors(link.head)), link.head))
        self._adopt(late)
        return nodes

    def _adopt(self, links: list[Link]) -> None:
        owner, owned = self.owner, self.owned
        for link in links:
            head, node = link.head, link.node
            first = owner.get(node)
            if first is not None and not self.are_conjuncts(first.head, head):
                continue
            if not (owned[node] and head in owner and node in self.ancestors(head)):
                owner[node] = first or link
                owned[head] = (*owned[head], link)

    def ancestors(self, node: int) -> list[int]:
        found, owner = [], self.owner
        while node in owner:
            found.append(node := owner[node].head)
        return found

    def are_conjuncts(self, one: int, other: int) -> bool:
        return self.coordinator.get(one, -1) == self.coordinator.get(other, -2)

    def dependents(self, head: int, *names: str) -> list[int]:
        """From left to right."""
        found = []
        for link in self.below[head]:
            if link.name in names:
                found.append(link.node)
        return found

    def is_verb(self, node: int) -> bool:
        return self.tags[node][0] in "VM"

    def is_nominal(self, node: int) -> bool:
        return node in self.graph.mentions or self.tags[node] in ("CD", "DT", "$")

    def is_preposition(self, node: int) -> bool:
        return self.tags[node] in ("IN", "TO") and bool(self.below[node])

    def end(self, node: int) -> int:
        return self._ends[node]

    def alone(self, node: int) -> Tokens:
        return (1 << self._ends[node]) - (1 << node)

    def with_courtesies(self, tokens: Tokens) -> Tokens:
        return tokens | tokens >> 1 & self._courtesies

    def whole(self, head: int) -> Tokens:
        """The head with all that it owns."""
        wholes, ends = self._wholes, self._ends
        if head not in wholes:
            tokens, frontier = (1 << ends[head]) - (1 << head), [head]
            for above in frontier:
                for link in self.owned[above]:
                    if (node := link.node) in wholes:
                        tokens |= wholes[node]
                    elif not tokens >> node & 1:
                        tokens |= (1 << ends[node]) - (1 << node)
                        frontier.append(node)
            wholes[head] = tokens
        return wholes[head]

    def wholes(self, heads: Iterable[int]) -> Tokens:
        tokens = 0
        for head in heads:
            tokens |= self.whole(head)
        return tokens

    def phrase(self, head: int, without: Sequence[int] = ()) -> Tokens:
        """The head's phrase without the branches at `without`, and without its asides.

        Those say things of their own.
        """
        if not without and head in self._phrases:
            return self._phrases[head]
        tokens = self.whole(head)
        if without or tokens & self._asides:
            left_out = self._asides | sum(1 << node for node in set(without))
            tokens, frontier = self.alone(head), [head]
            for node in frontier:
                for link in self.owned[node]:
                    if not (tokens | left_out) >> link.node & 1:
                        tokens |= self.alone(link.node)
                        frontier.append(link.node)
        if not without:
            self._phrases[head] = tokens
        return tokens

    @cached_property
    def _asides(self) -> Tokens:
        """The heads of the sentence's asides."""
        tokens = 0
        for links in reversed(self.owned):  # so that inner phrases are mostly known first
            for link in links:
                if (link.node > link.head or link.name == "ta") and self.is_aside(link):
                    tokens |= 1 << link.node
        return tokens

    def is_aside(self, link: Link) -> bool:
        """Whether a pause sets it off after a noun: an appositive, a clause, a bracket."""
        if link.name == "ta":
            return True
        if link.node < link.head or link.name in SUBJECTS:
            return False
        if not (self._has_pauses and self.is_nominal(link.head)):
            return False
        word = self.word_before(link.node)
        if word not in _PAUSES:
            return False
        are_alike = self.graph.form(link.head) == self.graph.form(link.node) != NOUN
        return word == "(" or not are_alike  # "Leeds, England" stays whole

    def word_before(self, head: int) -> str:
        """The mark or word before its phrase, or before the list that the phrase is in."""
        if (coordinator := self.coordinator.get(head)) is not None:
            head = min(node for node, other in self.coordinator.items() if other == coordinator)
        start = self._with_opener(first_of(self.with_courtesies(self.whole(head))))
        while start > 1 and self.words[start - 1] in QUOTES:
            start -= 1
        return self.words[start - 1] if start else ""

    def _with_opener(self, start: int) -> int:
        """A phrase's first token, counting a "to", "that" or "which" that no relation has."""
        while start and self._loose >> start - 1 & 1 and self.tags[start - 1][0] in "TIW":
            start -= 1
        return start

    def text(self, tokens: Tokens, with_opener: bool = False) -> str:
        """The sentence's own words, with the marks and small words between them."""
        key = -tokens if with_opener else tokens
        if key in self._texts:
            return self._texts[key]
        tokens = self.with_courtesies(tokens)
        others, runs = ~(tokens | self._loose), list[str]()
        while tokens:
            start = first_of(tokens)
            run = tokens & before(start + first_of(others >> start))
            tokens, end = tokens ^ run, run.bit_length()
            if tokens and self.tags[end] == "POS":
                end += 1  # "Nissan's" of "Nissan's morale and image"
            if runs or with_opener:
                start = self._with_opener(start)
            if self._has_pairs:
                start, end = self._balanced(start, end)
            runs.append(self.graph.sentence.phrase(start, end))
        self._texts[key] = text = " ".join(runs)
        return text

    def _balanced(self, start: int, end: int) -> tuple[int, int]:
        """The span, with the other half of a bracket or of quotes if that is just outside."""
        inside, following = self.words[start:end], self.words[end : end + 1]
        if _PAIRED.isdisjoint(inside):
            return start, end
        for opening, closing in _BRACKETS:
            end += following == [closing] and inside.count(opening) > inside.count(closing)
        if sum(map(_DOUBLE_QUOTES.__contains__, inside)) % 2:
            if following and following[0] in QUOTES:
                end += 1
            elif start and self.words[start - 1] in QUOTES:
                start -= 1
        return start, end
