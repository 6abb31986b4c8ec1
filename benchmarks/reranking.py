"""Coordination reranking on gum/dev and ewt/dev together, as in the 2009 report's table."""

import time
from collections.abc import Sequence

from benchmarks.common import arguments, print_table, spacy_tallies
from coordination import Reranker, training
from parser import Parse, Parser, Sentence
from parser.evaluation.evaluate import score_relations
from parser.treebank.reader import read_treebank
from parser.treebank.sentence import GoldSentence

ABLATIONS = {
    "Syntactic features only": ("syntax",),
    "With WordNet": ("syntax", "wordnet"),
    "With the thesaurus": ("syntax", "distributional"),
    "With both": ("syntax", "wordnet", "distributional"),
}


def oracle(parser: Parser, gold: Sequence[GoldSentence]) -> list[Parse]:
    """Of the parses that the reranker sees, the one with the best conjuncts."""
    from coordination.candidates import alternatives

    sentences = [Sentence.of_tokens(sentence.words) for sentence in gold]
    columns = alternatives(parser, [sentence.tokens for sentence in sentences])
    best: dict[int, tuple[int, Parse]] = {}
    for number, parse in zip(
        columns.sentences.tolist(), parser.parses_of(sentences, columns), strict=True
    ):
        tally = score_relations([gold[number]], [parse.relations])["conj"]
        if number not in best or 2 * tally.right - tally.found > best[number][0]:
            best[number] = 2 * tally.right - tally.found, parse
    return [parse for _, parse in best.values()]


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--held-out", help="a treebank to train the variants on; see docs/training.md")
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    options, parser = cli.parse_args(), Parser()
    gold = [
        s
        for name in ("gum", "ewt")
        for s in read_treebank(options.data / f"treebanks/{name}/dev.conllu")
    ]
    sentences, tokens = [Sentence.of_tokens(s.words) for s in gold], [s.words for s in gold]

    def row(name: str, parses: Sequence[Parse], speed: str = "") -> tuple[str, ...]:
        tallies = score_relations(gold, [parse.relations for parse in parses])
        return name, f"{tallies['conj'].f1:.2f}", f"{tallies['all'].f1:.2f}", speed

    def system(name: str, engine: Parser | Reranker) -> tuple[str, ...]:
        parses, started = list(engine.parse_sentences(sentences)), time.process_time()
        engine.parse_to_columns(tokens)
        return row(name, parses, f"{sum(map(len, tokens)) / (time.process_time() - started):,.0f}")

    rows = [system("The parser alone", parser), system("The shipped reranker", Reranker(parser))]
    if options.held_out:
        data = training.instances([options.held_out], parser)
        for name, groups in ABLATIONS.items():
            classifier = training.logistic_regression(data, training.feature_mask(groups))
            rows.append(system(name, Reranker(parser, classifier=classifier)))
        bayes = training.naive_bayes(data, training.feature_mask(ABLATIONS["With both"]))
        rows.append(system("With both, by Naive Bayes", Reranker(parser, classifier=bayes)))
    rows.append(row("Oracle", oracle(parser, gold)))
    if options.spacy:
        tallies = spacy_tallies(options.spacy, [s.dependencies for s in gold if s.dependencies])
        rows.append(("spaCy", f"{tallies['conj'].f1:.2f}", f"{tallies['all'].f1:.2f}", ""))
    print_table(("System", "`conj` F1", "F1", "Tokens a second"), rows)


if __name__ == "__main__":
    main()
