"""The parser's accuracy beside spaCy's, its ceiling, and its coverage of Wikipedia."""

import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import arguments, print_table, spacy_tallies
from parser import Parser, TextFile, evaluate, evaluate_conversion, split_sentences
from parser.formats.ud.heads import content_arcs
from parser.formats.ud.labels import labelled_tree
from parser.learning.evaluation.tally import Tally, percent
from parser.learning.treebank.conllu import read_conllu

UD = ("gum/dev-written.conllu", "ewt/dev.conllu")
PENN = ("masc/dev.mrg.xz", "craft/dev.mrg.xz")


def scores(tallies: dict[str, Tally]) -> list[float]:
    return [
        *(tallies[n].f1 for n in ("all", "subj", "obj", "conj", "other")),
        tallies["implicit"].recall,
    ]


def labelled_attachment(path: Path, parser: Parser) -> float:
    gold, right = list(read_conllu(path)), []
    for words, parse in zip(
        gold, parser.parse_tokenized([w.form for w in s] for s in gold), strict=True
    ):
        tree = labelled_tree(
            parse.tokens, content_arcs(parse.derivations, parse.tokens, parse.relations)
        )
        right += [
            (w.head, w.base) == (h, label.split(":")[0])
            for w, h, label in zip(words, *tree, strict=True)
        ]
    return percent(sum(right), len(right))


def paragraphs(path: Path) -> Iterator[list[str]]:
    sentences: list[str] = []
    for line in TextFile(path).lines():
        if line.startswith(("# newpar", "# newdoc")) and sentences:
            yield sentences
            sentences = []
        elif line.startswith("# text = "):
            sentences.append(line.removeprefix("# text = "))
    yield sentences


def splitting(path: Path) -> Tally:
    """A sentence is right if both its ends are."""
    tally = Tally()
    for gold in paragraphs(path):
        starts = [len(" ".join([*gold[:n], ""])) for n in range(len(gold))]
        found = {(s.start, s.text) for s in split_sentences(" ".join(gold))}
        tally.add(len(found & set(zip(starts, gold, strict=True))), len(found), len(gold))
    return tally


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    cli.add_argument("--model")
    options = cli.parse_args()
    parser, treebanks, rows = Parser(options.model), options.data / "treebanks", []
    for name in UD:
        rows.append((name, "ccg-acquire", *scores(evaluate(treebanks / name, parser).relations)))
        if options.spacy:
            rows.append(
                (
                    name,
                    "spaCy",
                    *scores(spacy_tallies(options.spacy, list(read_conllu(treebanks / name)))),
                )
            )
    print_table(("Gold", "Parser", "F1", "subj", "obj", "conj", "other", "implicit"), rows)

    def ceiling(name: str) -> tuple[object, ...]:
        trip, result = evaluate_conversion(treebanks / name), evaluate(treebanks / name, parser)
        return (
            name,
            trip.coverage,
            trip.relations["all"].f1,
            result.relations["all"].f1,
            result.supertag_accuracy,
        )

    print_table(("Gold", "Converted", "Round-trip F1", "F1", "Supertags"), map(ceiling, UD + PENN))
    records = TextFile(options.data / "corpus/wiki-general-00.jsonl.xz").lines()
    sentences = [
        s.tokens for line in list(records)[::5] for s in split_sentences(json.loads(line)["text"])
    ]
    print_table(
        ("Measure", "Percent"),
        [
            (
                "LAS of `--format conllu`, gum/dev-written",
                labelled_attachment(treebanks / UD[0], parser),
            ),
            ("Sentence splitting F1, gum/dev-written", splitting(treebanks / UD[0]).f1),
            (
                "Spanning parses, a fifth of wiki-general-00",
                f"{100 * parser.parse_to_columns(sentences).is_spanning.mean():.2f}",
            ),
        ],
    )


if __name__ == "__main__":
    main()
