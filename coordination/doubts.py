"""Picks the sentences whose coordination is in doubt, for a teacher to parse.

`python -m coordination.doubts OUTPUT CORPUS...` reads JSON Lines, and writes tokenised lines.
"""

import json
import random
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from parser import Columns, Conjuncts, Parser, TextFile, split_sentences

SENTENCES_AT_ONCE = 2000
_OPENING = 20  # sentences of a long text, which the parser's own teacher may have labelled
_SENTENCES_PER_TEXT, _LONGEST = 200, 60
_MOST_SENTENCES = 28_000


def doubtful_among(sentences: Sequence[list[str]], parser: Parser) -> list[list[str]]:
    numbers: set[int] = set()

    def judge(_: Columns, conjuncts: Conjuncts) -> np.ndarray:
        numbers.update(conjuncts.sentences.tolist())
        return conjuncts.shares

    parser.parse_with_judge(sentences, judge)
    return [sentences[number] for number in sorted(numbers)]


def _coordinated(corpus: Sequence[str]) -> Iterator[list[str]]:
    for line in (line for path in corpus for line in TextFile(path).lines()):
        sentences = list(split_sentences(json.loads(line)["text"]))
        for sentence in (
            sentences[_OPENING:_SENTENCES_PER_TEXT] if len(sentences) > 2 * _OPENING else sentences
        ):
            if len(sentence.tokens) <= _LONGEST and {"and", "or", "but"} & {*sentence.tokens}:
                yield sentence.tokens


def main(output: Path, corpus: Sequence[str]) -> None:
    sentences, parser, chosen = list(_coordinated(corpus)), Parser(), list[list[str]]()
    random.Random(0).shuffle(sentences)
    for at in range(0, len(sentences), SENTENCES_AT_ONCE):
        if len(chosen) < _MOST_SENTENCES:
            chosen += doubtful_among(sentences[at : at + SENTENCES_AT_ONCE], parser)
    output.write_text("".join(" ".join(tokens) + "\n" for tokens in chosen), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
