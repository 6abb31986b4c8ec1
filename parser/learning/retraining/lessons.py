"""Training examples that the parser makes for itself: freely, under constraints, or by lexicon."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from parser.constraints import Constraints
from parser.grammar.category import Category
from parser.learning.fitting.examples import (
    CATEGORY,
    GOVERNOR,
    HEAD,
    IGNORED,
    LONGEST_EXAMPLE,
    NAME,
    TAG,
    UNARY,
    Example,
    Labeller,
)
from parser.learning.retraining.forest_targets import ForestTargets
from parser.learning.treebank.sentence import GoldSentence
from parser.passes.conjunct_pass import Judge
from parser.pipeline import Parser
from parser.relations.scheme import Relation
from parser.result import Parse, Sentence
from parser.settings import Settings

Constrained = tuple[list[str], Constraints]
Lexicon = Mapping[str, Mapping[Category, float]]

_SENTENCES_AT_ONCE = 1000
_HIGH_WEIGHT = 0.9
_SENTENCES_PER_ENTRY, _LONGEST_SENTENCE = 200, 60
_DEAREST_ENTRY = 15.0  # the log-probability that the rest of a sentence may lose to fit an entry


def as_gold(parse: Parse) -> GoldSentence:
    tags = [token.tag for token in parse.tokens]
    return GoldSentence(parse.words, tags, parse.derivations[0] if parse.is_spanning else None)


class Tutor:
    """Makes examples from the parses of the model in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._parser = Parser(folder)
        self._labeller = Labeller(self._parser.model.grammar(), self._parser.model.tags)

    def own_parses(self, text: Sequence[list[str]], judge: Judge | None = None) -> list[Example]:
        """Its spanning parses, with the conjuncts that `judge` prefers, and the forest's doubts."""
        examples = []
        for at in range(0, len(text), _SENTENCES_AT_ONCE):
            part = [
                words
                for words in text[at : at + _SENTENCES_AT_ONCE]
                if len(words) <= LONGEST_EXAMPLE
            ]
            columns = (
                self._parser.parse_with_judge(part, judge)
                if judge
                else self._parser.parse_to_columns(part)
            )
            parses = self._parser.parses_of(list(map(Sentence.of_tokens, part)), columns)
            examples += [
                replace(self._example(parse), soft=soft)
                for parse, soft in zip(parses, self._forests.targets(part), strict=True)
                if parse.is_spanning
            ]
        return examples

    @cached_property
    def _forests(self) -> ForestTargets:
        return ForestTargets(self._parser.model)

    def constrained_parses(self, sentences: Sequence[Constrained], arcs: str) -> Iterator[Example]:
        text = [words for words, _ in sentences]
        weighed = self._likely_relations(text)
        for (words, constraints), free in zip(
            sentences, self._parser.parse_tokenized(text), strict=True
        ):
            likely = next(weighed) if arcs == "confident" else None
            is_obeyed = constraints == Constraints(relations=constraints.relations) and (
                free.is_spanning and constraints.has_relations_in(free.relations)
            )
            parse = free if is_obeyed else self._parser.parse_constrained(words, constraints)
            if parse and likely is not None:
                yield only_trusted(self._example(parse), parse, constraints.relations, likely)
            elif parse:
                yield self._example(parse)

    def lexicon_parses(self, text: Sequence[list[str]], lexicon: Lexicon) -> Iterator[Example]:
        """Parses in which a listed word has the entry that makes its sentence most probable."""
        uses: dict[str, list[list[str]]] = {word: [] for word in lexicon}
        for words in text:
            for word in uses.keys() & words if len(words) <= _LONGEST_SENTENCE else ():
                uses[word].append(words)
        for word, sentences in uses.items():
            for free in self._parser.parse_tokenized(sentences[:_SENTENCES_PER_ENTRY]):
                found = list(self._with_entries(free.words, word, lexicon[word]))
                score, parse = max(found, key=lambda pair: pair[0], default=(-math.inf, free))
                if score >= free.score - _DEAREST_ENTRY:
                    yield self._example(parse)

    def _likely_relations(self, text: Sequence[list[str]]) -> Iterator[Sequence[Relation]]:
        """Each sentence's heavy relations. It is lazy, since it loads a second parser."""
        settings = Settings(weighted=True, min_weight=_HIGH_WEIGHT)
        for parse in Parser(self._parser.model.folder, settings).parse_tokenized(text):
            yield parse.relations

    def _with_entries(
        self, words: list[str], word: str, entries: Mapping[Category, float]
    ) -> Iterator[tuple[float, Parse]]:
        for category, probability in entries.items():
            fixed = Constraints(categories={words.index(word): [category.text]})
            if parse := self._parser.parse_constrained(words, fixed):
                yield parse.score + math.log(probability), parse

    def _example(self, parse: Parse) -> Example:
        return self._labeller.example(as_gold(parse))


def only_trusted(
    example: Example, parse: Parse, required: Sequence[Relation], likely: Sequence[Relation]
) -> Example:
    """The example without the labels that only the parse's doubtful relations speak for.

    A relation speaks for the categories of its two words, and for the attachment that first puts
    them in one constituent.
    """
    joins = sorted(
        (node.end - node.start, node.start, node.children[1].start, node.end)
        for node in parse.derivations[0].nodes()
        if len(node.children) == 2
    )
    is_required, is_likely, is_doubtful = np.zeros((3, len(parse.tokens), NAME), bool)
    for relation in (r for r in parse.relations if r.dependent is not None):
        left, right = sorted((relation.head, relation.dependent or 0))
        wide_enough = joins[bisect_left(joins, (right - left,)) :]
        attached = next(
            middle for _, start, middle, end in wide_enough if start <= left < right < end
        )
        if any(Constraints(relations=[r]).has_relations_in([relation]) for r in required):
            marks = is_required
        else:
            marks = is_likely if relation in likely else is_doubtful
        marks[left, [TAG, CATEGORY]] = marks[right, [TAG, CATEGORY]] = True
        marks[attached, [HEAD, UNARY]] = True
        for word, other in (left, right), (right, left):
            marks[word, GOVERNOR] |= other in example.labels[word : word + 1, GOVERNOR]
    is_kept = (is_required | (is_likely & ~is_doubtful))[: len(example.words)]
    return replace(example, labels=np.where(is_kept, example.labels, IGNORED))
