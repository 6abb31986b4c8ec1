"""Punctuated text as a speech recogniser would write it, with what followed each word."""

import json
import random
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from parser.learning.treebank.penn import read_penn
from parser.text.files import read_lines
from parser.text.lemmas import is_word
from parser.text.pauses import COMMA, NOTHING, STOP
from parser.text.sentences import sentence_spans

# Words between spaces. The first shards of Wikipedia are left for testing.
_WORDS = {
    "wiki-general-0[1-3]*": 1_800_000,
    "wiki-people-0[1-2]*": 1_200_000,
    "wiki-recent-0[1-3]*": 2_400_000,
    "other/wikinews*": 320_000,
    "other/press-releases*": 500_000,
    "other/filings*": 200_000,
    "other/reports*": 200_000,
    "other/novels*": 700_000,
}
_CHARACTERS_PER_TEXT = 300_000
_TREEBANK_REPEATS = 2  # they have the only real speech
_SENTENCES_PER_PASSAGE = range(2, 16)
_WORD = re.compile(r"(\w+(?:(?:[-'’&]|(?<=\d)[.,:](?=\d))\w+)*)(\W*)")
_BARE_WORD = re.compile(r"(\w+)(\W*)")
_CLITIC = re.compile(r" (?=n't\b|'(?:s|re|ve|ll|d|m)\b)| (?=- )|(?<= -) ")


def spoken(
    sentences: Iterable[str], case: str = "kept", *, splits_words: bool = False
) -> tuple[list[str], list[int]]:
    """The words, and NOTHING, COMMA or STOP for each.

    The `case` is "kept", "lower", or "names": capitals for them alone. `splits_words` takes
    apostrophes and hyphens for spaces.
    """
    words, marks = list[str](), list[int]()
    for sentence in sentences:
        found = (_BARE_WORD if splits_words else _WORD).findall(
            sentence.lower() if case == "lower" else sentence
        )
        if found:
            first = len(words)
            words += [word for word, _ in found]
            marks += [COMMA if "," in gap or ";" in gap else NOTHING for _, gap in found]
            marks[-1] = STOP
            if case == "names" and not _starts_name(words[first : first + 2]):
                words[first] = words[first].lower()
    return words, marks


def _starts_name(words: list[str]) -> bool:
    first = re.split("['’]", words[0])[0].lower()
    is_common = len(first) < 4 or (is_word(first) and not words[-1].istitle())
    return first == "i" or not is_common


def conllu_documents(path: Path) -> Iterator[list[str]]:
    """The sentences of each document."""
    sentences: list[str] = []
    for line in read_lines(path):
        if line.startswith("# newdoc") and sentences:
            yield sentences
            sentences = []
        elif line.startswith("# text = "):
            sentences.append(line.removeprefix("# text = "))
    yield sentences


def training_passages(data: Path, rng: random.Random) -> Iterator[tuple[list[str], list[int]]]:
    """They run on from one document to the next, as a bulletin does from story to story."""
    unread = chain.from_iterable(_documents(data))
    while passage := list(islice(unread, rng.choice(_SENTENCES_PER_PASSAGE))):
        [case] = rng.choices(("lower", "kept", "names"), (5, 3, 2))
        yield spoken(passage, case, splits_words=rng.random() < 0.15)


def _documents(data: Path) -> Iterator[list[str]]:
    trees = read_penn(data / "treebanks/masc/train.mrg.xz")
    masc = [_CLITIC.sub("", " ".join(leaf.word for leaf in tree.words())) for tree in trees]
    yield masc
    for name in ("ewt", "gum") * _TREEBANK_REPEATS:
        yield from conllu_documents(data / f"treebanks/{name}/train.conllu.xz")
    for pattern, n_words in _WORDS.items():
        files = sorted((data / "corpus").glob(pattern))
        for line in (line for file in files for line in read_lines(file)):
            text = json.loads(line)["text"][:_CHARACTERS_PER_TEXT]
            yield [text[start:end] for start, end in sentence_spans(text)]
            if (n_words := n_words - len(text.split())) <= 0:
                break
