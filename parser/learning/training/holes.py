"""Teaches the tagger the punctuation that stripped Wikipedia templates leave behind."""

import random
from collections.abc import Iterable, Iterator

from parser.learning.treebank.conllu import Word
from parser.learning.treebank.editing import inserted
from parser.learning.treebank.reader import convert
from parser.learning.treebank.sentence import GoldSentence

_IN_BRACKETS = ((";",), (";", ";"), (",",), (",", ";"))
_AFTER_NAME = (("(", ")"), ("(", ";", ")"), ("(", ",", ")"))
_TAGS = {"(": "-LRB-", ")": "-RRB-", ",": ",", ";": ":"}


def with_holes(sentences: Iterable[GoldSentence], rng: random.Random) -> Iterator[GoldSentence]:
    """The same sentences, a few of them changed to the likes of "Menger (; ; 1840–1921)"."""
    for sentence in sentences:
        words, tags = sentence.dependencies, [*sentence.tags, ""]
        name_ends = [n + 1 for n in range(len(tags) - 1) if tags[n] == "NNP" != tags[n + 1]]
        bracketed = [n + 1 for n in name_ends if tags[n] == "-LRB-"]
        if words and bracketed and rng.random() < 0.2:
            yield convert(_inserted(words, bracketed[0], rng.choice(_IN_BRACKETS)))
        elif words and name_ends and rng.random() < 0.015:
            yield convert(_inserted(words, name_ends[0], rng.choice(_AFTER_NAME)))
        else:
            yield sentence


def _inserted(words: list[Word], at: int, marks: tuple[str, ...]) -> list[Word]:
    added = [Word(mark, mark, "PUNCT", _TAGS[mark], -1, "punct") for mark in marks]
    return inserted(words, at, added, at - 1)
