"""Scores a parser on a treebank."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from parser.grammar.combinators import Rule
from parser.learning.evaluation.core_relations import LABELS, count_core_relations, edges_of
from parser.learning.evaluation.tally import Tally, percent
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence
from parser.pipeline import Parser
from parser.relations.extractor import relations_of
from parser.relations.scheme import RELATION_NAMES, Relation
from parser.relations.word_classes import word_class
from parser.text.lemmas import lemma_of


@dataclass(frozen=True)
class Evaluation:
    """A parser's scores, as percentages.

    `coverage` is the share of sentences that one derivation spans. `relations` is keyed by core
    relation for CoNLL-U and Penn-style gold, and by grammatical relation for AUTO gold; `all` is
    the total. `left_out` counts the sentences of AUTO gold whose relations are not scored, since
    they use a rule that this grammar lacks.
    """

    sentences: int
    relations: dict[str, Tally]
    supertag_accuracy: float
    tag_accuracy: float
    coverage: float
    left_out: int = 0


def evaluate(gold: str | os.PathLike[str], parser: Parser | None = None) -> Evaluation:
    """Parse the gold tokens of a treebank, with the shipped model unless `parser` is given."""
    sentences = list(read_treebank(gold))
    parses = list((parser or Parser()).parse_tokenized(s.words for s in sentences))
    supertags, tags = [], []
    for sentence, parse in zip(sentences, parses, strict=True):
        tags += [token.tag == tag for token, tag in zip(parse.tokens, sentence.tags, strict=True)]
        leaves = sentence.derivation.leaves() if sentence.derivation else []
        supertags += [parse.tokens[leaf.start].category == leaf.category for leaf in leaves]
    return Evaluation(
        len(sentences),
        score_relations(sentences, [parse.relations for parse in parses]),
        percent(sum(supertags), len(supertags)),
        percent(sum(tags), len(tags)),
        percent(sum(parse.is_spanning for parse in parses), len(parses)),
        _left_out(sentences),
    )


def evaluate_conversion(gold: str | os.PathLike[str]) -> Evaluation:
    """The round trip: the relations of the converted derivations, scored against their source.

    This is the parser's ceiling. A sentence that does not convert counts as having no relations.
    """
    sentences = list(read_treebank(gold))
    converted = percent(sum(map(_is_licensed, sentences)), len(sentences))
    tallies = score_relations(sentences, [found or [] for found in derived_relations(sentences)])
    return Evaluation(len(sentences), tallies, 100.0, 100.0, converted, _left_out(sentences))


def gold_relations(gold: str | os.PathLike[str]) -> list[tuple[list[str], list[Relation]]]:
    """The tokens and relations of each sentence of a treebank that has a derivation."""
    sentences = list(read_treebank(gold))
    pairs = zip(sentences, derived_relations(sentences), strict=True)
    return [(sentence.words, relations) for sentence, relations in pairs if relations is not None]


def score_relations(
    sentences: Sequence[GoldSentence], found: Sequence[Sequence[Relation]]
) -> dict[str, Tally]:
    tallies: defaultdict[str, Tally] = defaultdict(Tally)
    if any(sentence.dependencies for sentence in sentences):
        for sentence, relations in zip(sentences, found, strict=True):
            if sentence.dependencies:
                count_core_relations(sentence.dependencies, edges_of(relations), tallies)
        return {label: tallies[label] for label in ("all", *LABELS, "implicit")}
    for gold, relations in zip(derived_relations(sentences), found, strict=True):
        for relation in {*gold, *relations} if gold is not None else ():
            is_found, is_gold = relation in relations, relation in (gold or ())
            for name in relation.name, "all":
                tallies[name].add(is_found and is_gold, is_found, is_gold)
    return {name: tallies[name] for name in ("all", *RELATION_NAMES) if name in tallies}


def _is_licensed(sentence: GoldSentence) -> bool:
    derivation = sentence.derivation
    return derivation is not None and all(n.rule != Rule.UNLICENSED for n in derivation.nodes())


def _left_out(sentences: Sequence[GoldSentence]) -> int:
    return sum(
        not (sentence.dependencies or sentence.is_penn_style or _is_licensed(sentence))
        for sentence in sentences
    )


def derived_relations(sentences: Sequence[GoldSentence]) -> list[list[Relation] | None]:
    """Each sentence's relations, or None if the grammar does not license its derivation."""
    usable = {
        number: sentence.derivation
        for number, sentence in enumerate(sentences)
        if sentence.derivation and _is_licensed(sentence)
    }
    tagged = (zip(sentences[n].words, sentences[n].tags, strict=True) for n in usable)
    classes = [[word_class(lemma_of(word, tag), tag) for word, tag in words] for words in tagged]
    relations = dict(zip(usable, relations_of(list(usable.values()), classes), strict=True))
    return [relations.get(number) for number in range(len(sentences))]
