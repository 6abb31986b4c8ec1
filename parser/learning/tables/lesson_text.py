"""Picks the raw text that the shipped model's teacher labels: half Wikipedia, and half not.

python -m parser.learning.tables.lesson_text DATA OUTPUT.jsonl
"""

import json
import random
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from parser.text.files import read_lines
from parser.text.sentences import sentence_spans

# Words between spaces. Of the news, that is all there is.
_WORDS = {
    "wiki-general-*": 500_000,
    "wiki-people-*": 300_000,
    "wiki-recent-*": 800_000,
    "other/wikinews*": 320_000,
    "other/press-releases*": 480_000,
    "other/filings*": 350_000,
    "other/reports*": 180_000,
    "other/novels*": 270_000,
}
_SENTENCES_PER_PASSAGE = 12


def passages(texts: Iterable[str], n_words: int, rng: random.Random) -> Iterator[str]:
    """About `n_words` words in short passages, with no sentence twice.

    Many openings teach more than a few long texts, so each text gives a passage in turn.
    """
    unread, seen = [_sentences(text) for text in texts], set[str]()
    rng.shuffle(unread)
    while unread:
        for sentences in list(unread):
            passage = list(islice(sentences, _SENTENCES_PER_PASSAGE))
            if not passage:
                unread.remove(sentences)
            if new := [sentence for sentence in dict.fromkeys(passage) if sentence not in seen]:
                seen.update(new)
                yield "\n\n".join(new)
                if (n_words := n_words - sum(len(sentence.split()) for sentence in new)) <= 0:
                    return


def _sentences(text: str) -> Iterator[str]:
    for start, end in sentence_spans(text):
        yield " ".join(text[start:end].split())


def main(data: Path, output: Path) -> None:
    rng, chosen = random.Random(0), list[str]()
    for pattern, n_words in _WORDS.items():
        files = sorted((data / "corpus").glob(pattern))
        texts = (json.loads(line)["text"] for file in files for line in read_lines(file))
        chosen += passages(texts, n_words, rng)
    rng.shuffle(chosen)
    output.write_text("".join(json.dumps({"text": text}) + "\n" for text in chosen), "utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
