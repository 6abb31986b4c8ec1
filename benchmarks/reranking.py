"""Coordination reranking on gum/dev and ewt/dev together, as in the 2009 report's table."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from benchmarks.common import (
    arguments,
    corpus_sentences,
    development_sets,
    print_table,
    spacy_tallies,
)
from coordination import Reranker, training
from coordination.candidates import Choices, are_among, neighbouring_conjuncts
from coordination.classifier import Classifier
from coordination.features import FEATURE_GROUPS, feature_table
from coordination.learners import boosted_trees, logistic_regression, naive_bayes
from parser import Columns, Conjuncts, Parser, Sentence, gold_relations
from parser.learning.evaluation.evaluate import score_relations
from similarity import Neighbours

_OF_MEANING = ("wordnet", "distributional")
VARIANTS = {
    "Syntax and names only": (boosted_trees, ("syntax", "names")),
    "With the corpus's counts": (boosted_trees, ("syntax", "names", "counts")),
    "With WordNet and the thesaurus": (boosted_trees, ("syntax", "names", *_OF_MEANING)),
    "Everything, by logistic regression": (logistic_regression, FEATURE_GROUPS),
    "Everything, by Naive Bayes": (naive_bayes, FEATURE_GROUPS),
}
_Engine = Callable[[Sequence[Sequence[str]]], Columns]
_TIMED_WORDS, _TIMINGS = 65_000, 7


def variants(parser: Parser, sources: Sequence[str]) -> Iterator[tuple[str, _Engine]]:
    data = [instance for instances in training.instances_of(sources) for instance in instances]
    for name, (learn, groups) in VARIANTS.items() if data else ():
        classifier = learn(data, training.feature_mask(groups))
        yield name, Reranker(parser, classifier=classifier).parse_to_columns


def shuffling(parser: Parser, groups: Sequence[str]) -> _Engine:
    """The shipped reranker, with these features dealt out at random among the candidate pairs."""
    shuffled, rng = np.flatnonzero(training.feature_mask(groups)), np.random.default_rng(0)

    def judge(columns: Columns, conjuncts: Conjuncts) -> np.ndarray:
        choices = Choices(conjuncts)
        table = feature_table(columns, conjuncts, choices, Neighbours.shipped())
        cells = np.ix_(np.flatnonzero(choices.is_pair), shuffled)
        table[cells] = rng.permutation(table[cells])
        return Classifier.load().probabilities(table, choices.starts)[choices.is_pair]

    return partial(parser.parse_with_judge, judge=judge)


def cost(parser: Parser, text: list[list[str]]) -> list[float]:
    """Tokens a second without and with reranking, which take turns."""

    def speed(engine: _Engine) -> float:
        started = time.process_time()
        engine(text)
        return sum(map(len, text)) / (time.process_time() - started)

    engines = parser.parse_to_columns, Reranker(parser).parse_to_columns
    return list(np.median([list(map(speed, engines)) for _ in range(_TIMINGS)], axis=0))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--held-out", nargs="*", default=[], help="TREEBANK[=MODEL], for the variants")
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    options, parser = cli.parse_args(), Parser()
    gold = [
        s
        for dev_set in development_sets(options.data, "gum/dev", "ewt/dev").values()
        for s in dev_set
    ]
    sentences, tokens = [Sentence.of_tokens(s.words) for s in gold], [s.words for s in gold]
    pairs = {
        tuple(words): neighbouring_conjuncts(relations)
        for name in ("gum", "ewt")
        for words, relations in gold_relations(options.data / f"treebanks/{name}/dev.conllu")
    }

    def oracle(_: Columns, conjuncts: Conjuncts) -> np.ndarray:
        return 1.0 * are_among(conjuncts, [pairs.get(tuple(words), []) for words in tokens])

    def row(name: str, engine: _Engine) -> tuple[str, ...]:
        parses = parser.parses_of(sentences, engine(tokens))
        tallies = score_relations(gold, [parse.relations for parse in parses])
        return name, f"{tallies['conj'].f1:.2f}", f"{tallies['all'].f1:.2f}"

    rows = [
        row("The parser alone", parser.parse_to_columns),
        row("`--rerank`", Reranker(parser).parse_to_columns),
        row("With WordNet and the thesaurus shuffled", shuffling(parser, _OF_MEANING)),
        row("With the corpus's counts shuffled too", shuffling(parser, (*_OF_MEANING, "counts"))),
        *(row(*variant) for variant in variants(parser, options.held_out)),
        row("Oracle", partial(parser.parse_with_judge, judge=oracle)),
    ]
    if options.spacy:
        tallies = spacy_tallies(options.spacy, [s.dependencies for s in gold if s.dependencies])
        rows.append(("spaCy", f"{tallies['conj'].f1:.2f}", f"{tallies['all'].f1:.2f}"))
    print_table(("System", "`conj` F1", "F1"), rows)
    wiki = corpus_sentences(options.data / "corpus/wiki-general-00.jsonl.xz", _TIMED_WORDS)
    speeds = (
        (name, *cost(parser, text)) for name, text in (("These", tokens), ("Wikipedia", wiki))
    )
    columns = "Sentences", "Tokens a second", "With `--rerank`", "Percent lost"
    print_table(columns, ((n, f"{a:,.0f}", f"{b:,.0f}", 100 - 100 * b / a) for n, a, b in speeds))


if __name__ == "__main__":
    main()
