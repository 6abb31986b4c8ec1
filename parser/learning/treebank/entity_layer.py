"""The nested entities and coreference that GUM keeps in CoNLL-U's last column."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from parser.learning.treebank.conllu import Word, read_conllu
from parser.text.files import read_lines

_BRACKET = re.compile(r"\((?P<opens>[^()]+)(?P<at_once>\))?|(?P<closes>\d+)\)")
_ENTITY = re.compile(r"(?:^|\|)Entity=([^|]+)")
_IDENTITY = 7  # the field that has a Wikipedia title


class EntityMention(NamedTuple):
    """A span that stands for an entity.

    `entity` is a number within the document, and `title` is empty if Wikipedia has none.
    """

    start: int
    end: int
    head: int
    entity: int
    type: str
    title: str


class EntitySentence(NamedTuple):
    document: int
    words: list[Word]
    mentions: list[EntityMention]


def read_entity_layer(path: str | os.PathLike[str]) -> Iterator[EntitySentence]:
    for words, (document, brackets) in zip(read_conllu(path), _brackets(path), strict=True):
        opened: list[tuple[int, list[str]]] = []
        mentions = []
        for position, text in enumerate(brackets):
            for match in _BRACKET.finditer(text):
                if match["opens"]:
                    opened.append((position, match["opens"].split("-", _IDENTITY)))
                closed = opened[-1][1][0] if match["at_once"] else match["closes"]
                if same := [n for n, (_, fields) in enumerate(opened) if fields[0] == closed]:
                    start, fields = opened.pop(same[-1])
                    mentions.append(_mention(words, range(start, position + 1), fields))
        yield EntitySentence(document, words, mentions)


def _mention(words: list[Word], span: range, fields: list[str]) -> EntityMention:
    tops = [n for n in span if words[n].head not in span]
    head = next((n for n in tops if words[n].base != "punct"), tops[0])
    title = unquote("".join(fields[_IDENTITY:])).replace("_", " ")
    return EntityMention(span.start, span.stop, head, int(fields[0]), fields[1], title)


def _brackets(path: str | os.PathLike[str]) -> Iterator[tuple[int, list[str]]]:
    document, brackets = 0, list[str]()
    for line in read_lines(path):
        if line.startswith("# newdoc"):
            document += 1
        elif line.partition("\t")[0].isdecimal():
            match = _ENTITY.search(line.rstrip().rpartition("\t")[2])
            brackets.append(match[1] if match else "")
        elif brackets and not line.strip():
            yield document, brackets
            brackets = []
    if brackets:
        yield document, brackets
