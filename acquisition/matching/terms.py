"""The words that are the ends of a user's relation, whatever the tagger made of them.

The seeds' two columns define two classes. A member of one is a term, and becomes one node.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import compress
from math import exp
from typing import NamedTuple

from acquisition.english.core_names import is_acronym
from acquisition.english.names import name_words, singular, spelled_words, tidied
from acquisition.matching.ends import TERM_KINDS, End, Words
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import (
    NAME,
    NOUN,
    ORGANISATION,
    PERSON,
    PLACE,
    PRONOUN,
    Entity,
    Mention,
)
from acquisition.reading.sentence import ParsedSentence as Sentence
from parser import is_word
from similarity import WordNet

LIKELY_MEMBER = 0.2
_HEAD_TAGS = frozenset("NN NNS NNP NNPS FW JJ VBG".split())
_MODIFIER_TAGS = _HEAD_TAGS | {"VBN"}
_MOST_MODIFIERS, _WORTH_OF_A_BARE_HEAD = 3, 0.3
_HAS_DIGIT = re.compile(r"\d")


class Unit(NamedTuple):
    """A word, with those that hyphens join it to, as in "5-fluorouracil". `word` is singular."""

    start: int
    end: int
    word: str
    tag: str


class Term(NamedTuple):
    start: int
    end: int
    name: str
    chances: tuple[float, ...]  # of being in each class


@dataclass(frozen=True)
class TermClass:
    """What one column of the seeds may hold.

    `listed` has the seeds' own words. If they often `are_names`, the tagger's names stay names.
    Every name of one of the `types` is a member. `heads` has the chance that a word ends a member,
    and `spelling` the weights that give it for other words.
    A term grows leftwards over `modifiers`, which are words or pairs of words. A `bound` head,
    such as "syndrome", is seldom a whole term.
    """

    listed: frozenset[Words] = frozenset()
    are_names: bool = False
    types: frozenset[str] = frozenset()
    heads: Mapping[str, float] = field(default_factory=dict)
    spelling: Mapping[str, float] = field(default_factory=dict)
    modifiers: frozenset[str] = frozenset()
    bound: frozenset[str] = frozenset()

    @cached_property
    def _guessed(self) -> dict[str, float]:
        return dict(self.heads)

    def chance(self, word: str) -> float:
        if word not in self._guessed:
            self._guessed[word] = self.guess(word)
        return self._guessed[word]

    def chance_of_term(self, words: Words) -> float:
        return 0.0 if self.are_names else float(words in self.listed) or self.chance(words[-1])

    def guess(self, word: str) -> float:
        """The chance by the word alone, without its uses."""
        if not self.spelling:
            return 0.0
        weights = (self.spelling.get(name, 0.0) * value for name, value in traits_of_word(word))
        return 1 / (1 + exp(-max(-30.0, self.spelling[""] + sum(weights))))


@lru_cache(maxsize=100_000)
def term_words(text: str) -> Words:
    """The same for any case and number."""
    words = name_words(text)
    return (*words[:-1], singular(words[-1])) if words else ()


@lru_cache(maxsize=100_000)
def traits_of_word(word: str) -> tuple[tuple[str, float], ...]:
    """Its spelling, and what WordNet files it under. Each of the two has a length of one."""
    last, wordnet = word.rpartition("-")[2], WordNet.shipped()
    letters = [f"-{last[-size:]}" for size in range(2, min(len(last), 6) + 1)]
    letters += [f"{last[:size]}-" for size in range(3, min(len(last), 5) + 1)]
    letters += ["digit"] * bool(_HAS_DIGIT.search(word)) + ["joined"] * (last != word)
    letters += ["word" if is_word(last) else "no word", f"length {min(len(word) // 3, 4)}"]
    senses = wordnet.senses(last, "noun")
    kinds = [f"under {synset}" for synset in sorted(wordnet.hypernyms(senses[:2]))]
    kinds += [f"class {name}" for name in wordnet.classes(last)[:1]]
    return tuple((name, len(group) ** -0.5) for group in (letters, kinds) for name in group)


def units_of(sentence: Sentence) -> list[Unit]:
    """A participle or an adjective after a hyphen stands apart, as in "drug-induced"."""
    words, tags, starts = sentence.words, sentence.tags, sentence.starts
    units, at = [], 0
    while at < len(words):
        end = at + 1
        while words[end : end + 1] == ["-"] and end + 1 < len(words):
            is_glued = starts[end + 1] == starts[end - 1] + len(words[end - 1]) + 1
            is_apart = tags[end + 1][0] in "VJ" and len(words[end - 1]) > 3 and end - at < 4
            if not is_glued or (is_apart and is_word(words[end + 1].lower())):
                break
            end += 2
        word = singular("".join(words[at:end]).lower())
        is_code = end - at > 1 and tags[end - 1] == "CD" and words[at].isalpha()
        units.append(Unit(at, end, word, "NN" if is_code else tags[end - 1]))
        at = end
    return units


def may_be_head(unit: Unit) -> bool:
    return unit.tag in _HEAD_TAGS and len(unit.word) > 1


def may_modify(unit: Unit) -> bool:
    return unit.tag in _MODIFIER_TAGS


@dataclass(frozen=True)
class Classes:
    """The subject's class and the object's."""

    sides: tuple[TermClass, TermClass]

    @cached_property
    def _openings(self) -> frozenset[Words]:
        listed = (words for side in self.sides for words in side.listed)
        return frozenset(words[:size] for words in listed for size in range(1, len(words)))

    def ends(self, graph: Graph) -> tuple[Graph, list[End]]:
        """The graph with a node for each term, and those nodes as ends."""
        terms = sorted(self.terms(graph))
        if not terms:
            return graph, []
        graph, ends = _with_nodes_for(graph, terms), list[End]()
        for start, end, name, chances in terms:
            mention = graph.mentions[start]
            ends += (
                End(start, start, end, name, kind, mention.entity, membership=chance)
                for kind, chance in zip(TERM_KINDS, chances, strict=True)
                if chance >= max(LIKELY_MEMBER, max(chances) / 2)
            )
        return graph, ends

    def terms(self, graph: Graph) -> Iterator[Term]:
        """They do not overlap. The seeds' words come first, then names, then other members."""
        is_free = [True] * len(graph.node_of)
        found = list(self._of_types(graph))
        found += (term for term in self.listed_terms(graph) if not self._is_a_name(graph, term))
        if any(side.spelling for side in self.sides):
            found += self._of_heads(graph)
        for term in sorted(found, key=lambda term: term.start - term.end):
            if all(is_free[term.start : term.end]):
                is_free[term.start : term.end] = [False] * (term.end - term.start)
                yield term

    def _is_a_name(self, graph: Graph, term: Term) -> bool:
        sides = compress(self.sides, term.chances)
        return all(side.are_names for side in sides) and name_at(graph, term) is not None

    def listed_terms(self, graph: Graph) -> Iterator[Term]:
        """The seeds' own words, unless they are part of a longer name or word."""
        sentence = graph.sentence
        parts = list(map(spelled_words, sentence.words))
        for start in (n for n, part in enumerate(parts) if part):
            words: Words = ()
            for end in range(start + 1, len(parts) + 1):
                words += parts[end - 1]
                whole = (*words[:-1], singular(words[-1]))
                chances = tuple(float(whole in side.listed) for side in self.sides)
                if parts[end - 1] and any(chances) and _stands_alone(graph, start, end):
                    yield Term(start, end, _name_of(graph, start, end), chances)
                if words not in self._openings or sentence.words[end - 1] in ";:":
                    break

    def _of_types(self, graph: Graph) -> Iterator[Term]:
        """Names of a listed type, and abbreviations, which go by their long forms."""
        for node, mention in graph.mentions.items():
            entity = mention.entity
            if mention.form != NAME or entity is None:
                continue
            chances = [float(entity.type in side.types) for side in self.sides]
            if not any(chances) and is_acronym(mention.text) and entity.name != mention.text:
                words = term_words(entity.name)
                chances = [side.chance_of_term(words) for side in self.sides]
            if max(chances) >= LIKELY_MEMBER:
                yield Term(node, mention.end, entity.name, (*chances,))

    def _of_heads(self, graph: Graph) -> Iterator[Term]:
        units = units_of(graph.sentence)
        for number, head in enumerate(units):
            if not may_be_head(head) or _is_in_a_proper_name(graph, head):
                continue
            chances = [side.chance(head.word) for side in self.sides]
            if (best := max(chances)) < LIKELY_MEMBER:
                continue
            side, first = self.sides[chances.index(best)], number
            while first > max(0, number - _MOST_MODIFIERS) and may_modify(units[first - 1]):
                word, after = units[first - 1].word, units[first].word
                if word not in side.modifiers and f"{word} {after}" not in side.modifiers:
                    break
                if max(other.chance(word) for other in self.sides) > max(0.5, side.chance(word)):
                    break  # "cocaine toxicity" is two terms
                first -= 1
            if first == number and head.word in side.bound:
                chances = [_WORTH_OF_A_BARE_HEAD * chance for chance in chances]
            if max(chances) >= LIKELY_MEMBER:
                start = units[first].start
                yield Term(start, head.end, _name_of(graph, start, head.end), (*chances,))


def name_at(graph: Graph, term: Term) -> Entity | None:
    """That of a name which has just these words."""
    mention = graph.mentions.get(term.start)
    return mention.entity if mention and mention.form == NAME and mention.end == term.end else None


def _stands_alone(graph: Graph, start: int, end: int) -> bool:
    """Not "York" in "New York", "will" as a verb, nor "ALL" as "all"."""
    words, tags = graph.sentence.words, graph.sentence.tags
    if end - start == 1 and tags[start] not in _MODIFIER_TAGS and tags[start] != "RB":
        return not is_word(words[start].lower())
    for node in {graph.node_of[start], graph.node_of[end - 1]}:
        if (name := graph.mentions.get(node)) and name.form == NAME:
            around = words[node:start] + words[end : name.end]
            if words[start][0].isupper() and any(word.istitle() for word in around):
                return False
    return True


def _is_in_a_proper_name(graph: Graph, unit: Unit) -> bool:
    mention = graph.mentions.get(graph.node_of[unit.start])
    if mention is None or mention.form in (NOUN, PRONOUN):
        return False
    is_longer = mention.end - mention.start > unit.end - unit.start
    return mention.form != NAME or (is_longer and mention.type in (PERSON, PLACE, ORGANISATION))


def _name_of(graph: Graph, start: int, end: int) -> str:
    """An entity's name; or the words, in the singular and without a sentence's capital."""
    sentence, mention = graph.sentence, graph.mentions.get(start)
    if mention and mention.form == NAME and mention.end == end and mention.entity:
        return mention.entity.name
    name = sentence.text[sentence.starts[start] : sentence.starts[end - 1]]
    name += sentence.lemmas[end - 1] if sentence.tags[end - 1] == "NNS" else sentence.words[end - 1]
    is_common = start == 0 and name[1:].islower() and sentence.tags[0] != "NNP"
    return tidied(name.lower() if is_common else name)


def _with_nodes_for(graph: Graph, terms: Sequence[Term]) -> Graph:
    """A copy in which each term is one node, with the edges of all its words."""
    moved = {graph.node_of[n]: start for start, end, _, _ in terms for n in range(start, end)}
    mentions = {node: mention for node, mention in graph.mentions.items() if node not in moved}
    for term in terms:
        kind = TERM_KINDS[term.chances.index(max(term.chances))]
        mentions[term.start] = Mention(NAME, *term[:3], kind, entity=name_at(graph, term))
    copy = Graph(graph.sentence, sorted(mentions.values(), key=lambda mention: mention.start))
    for (head, label, node), weight in graph.edges.items():
        is_shortcut = (head, label, node) in graph.shortcuts
        copy.link(moved.get(head, head), label, moved.get(node, node), weight, is_shortcut)
    copy.labels = {node: label for node, label in graph.labels.items() if node not in moved}
    copy.negated = {moved.get(node, node) for node in graph.negated}
    copy.modality = {moved.get(node, node): mark for node, mark in graph.modality.items()}
    copy.conjuncts = {moved.get(node, node): place for node, place in graph.conjuncts.items()}
    return copy
