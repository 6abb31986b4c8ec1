"""Each way to search less, as a row of accuracy and speed.

The tagger takes most of the time and is the same in every row. So its scores are computed once,
and its time is added to that of each search.
"""

import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.common import arguments, core_tally, corpus_sentences, print_table
from parser import Model, Parser, Settings
from parser.kernels.arrays import Ints
from parser.learning.fitting.draft import Draft
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence
from parser.tagger.runtime import Tagger
from parser.tagger.scores import Scores

SELF_TRAINED = ", from parser output"
SWITCHES = {
    "The defaults": Settings(),
    "Tag dictionary": Settings(tag_dictionary=True),
    "At most 2 categories": Settings(most_categories=2),
    "At most 50 categories": Settings(most_categories=50),
    "β 0.1": Settings(beta=0.1),
    "β 0.00001": Settings(beta=1e-5),
    "Seen rules": Settings(seen_rules=True),
    "Free backward composition": Settings(free_backward_composition=True),
    "No cell beam": Settings(cell_beta=0),
    "Cell beam 0.01": Settings(cell_beta=0.01),
    "Cell beam 0.01 on inside scores": Settings(cell_beta=0.01, cell_score="inside"),
    "Cell beam 0.01, δ 10": Settings(cell_beta=0.01, cell_length=10),
    "Binary tags, from gold": Settings(cell_pruning="binary"),
    "Level tags, from gold": Settings(cell_pruning="level"),
    "Level tags, from gold, Q 0.8": Settings(cell_pruning="level", cell_threshold=0.8),
    f"Binary tags{SELF_TRAINED}": Settings(cell_pruning="binary"),
    f"Level tags{SELF_TRAINED}": Settings(cell_pruning="level"),
    "One parse per n-gram": Settings(ngrams=True),
    "Dictionary, seen rules and level tags": Settings(
        tag_dictionary=True, seen_rules=True, cell_pruning="level"
    ),
}


class RememberingTagger(Tagger):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._remembered: dict[tuple[object, ...], Scores] = {}

    def scorer(self, words: Sequence[str]) -> Callable[[Ints], Scores]:
        score = super().scorer(words)

        def remembered(batch: Ints) -> Scores:
            key = len(words), batch.shape, batch.tobytes()
            if key not in self._remembered:
                self._remembered[key] = score(batch)
            return self._remembered[key]

        return remembered


def microseconds(parser: Parser, sentences: list[list[str]]) -> float:
    times = []
    for _ in range(3):
        started = time.process_time()
        parser.parse_to_columns(sentences)
        times.append(time.process_time() - started)
    return 1e6 * min(times) / sum(map(len, sentences))


def write_self_trained(corpus: Path, folder: Path) -> Path:
    parses = Parser().parse_tokenized(text := corpus_sentences(corpus, 130_000))
    parsed = [GoldSentence(p.words, [], p.derivations[0]) for p in parses if p.is_spanning]
    draft = Draft.of(Model.open()).with_levels(parsed)
    draft.write(folder, draft.largest_hidden(text[:400]))
    return folder


def main() -> None:
    data = arguments(__doc__).parse_args().data
    gold = [
        s for name in ("gum", "ewt") for s in read_treebank(data / f"treebanks/{name}/dev.conllu")
    ]
    sentences = corpus_sentences(data / "corpus/wiki-general-00.jsonl.xz", 30_000)
    with tempfile.TemporaryDirectory() as work:
        self_trained = write_self_trained(data / "corpus/wiki-general-01.jsonl.xz", Path(work))
        taggers = {folder: RememberingTagger(Model.open(folder)) for folder in (None, self_trained)}

        def parser_for(name: str, settings: Settings) -> Parser:
            folder = self_trained if name.endswith(SELF_TRAINED) else None
            parser = Parser(folder, settings)
            parser._analyser._tagger = taggers[folder]
            return parser

        microseconds(parser_for("", Settings()), sentences)  # fills the caches
        untagged = microseconds(parser_for("", Settings()), sentences)
        tagging = microseconds(Parser(), sentences) - untagged

        def figures(name: str, settings: Settings) -> tuple[str, ...]:
            if settings.decoder == "astar" and "cell beam" in name.lower():
                return "", "", ""
            parser = parser_for(name, settings)
            rest, f1 = microseconds(parser, sentences), core_tally(parser, gold).f1
            return f"{f1:.2f}", f"{rest:.1f}", f"{round(1e6 / (tagging + rest), -2):,.0f}"

        measures = "F1", "µs after tagging", "tokens a second"
        print_table(
            ("Switch", *(f"{decoder}: {m}" for decoder in ("A*", "CKY") for m in measures)),
            (
                (name, *figures(name, switch), *figures(name, replace(switch, decoder="cky")))
                for name, switch in SWITCHES.items()
            ),
        )


if __name__ == "__main__":
    main()
