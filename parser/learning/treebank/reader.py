"""Reads a treebank of any supported kind as gold sentences."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from parser.errors import InputError
from parser.learning.treebank.assignment import derive
from parser.learning.treebank.auto import read_auto
from parser.learning.treebank.conllu import Word, read_conllu
from parser.learning.treebank.from_ud import headed_tree
from parser.learning.treebank.headed import ConversionError
from parser.learning.treebank.penn import Tree, read_penn
from parser.learning.treebank.penn_to_ud import dependencies_of
from parser.learning.treebank.punctuation import punctuation_category, restore_punctuation
from parser.learning.treebank.sentence import UNKNOWN_TAG, GoldSentence
from parser.text.files import TextFile, display_name, read_lines

_SUFFIXES = (".conllu", ".auto", ".mrg", ".tree")
_LONGEST_SENTENCE = 200  # words; it bounds the converter's recursion


def read_treebank(path: str | os.PathLike[str]) -> Iterator[GoldSentence]:
    """CoNLL-U, AUTO or Penn-style trees, told apart by content; or a folder of such files."""
    if Path(path).is_dir():
        files = sorted(p for p in Path(path).rglob("*") if TextFile(p).suffix in _SUFFIXES)
        if not files:
            raise InputError(
                f"{display_name(path)}: no {', '.join(_SUFFIXES)} files in this folder"
            )
        for file in files:
            yield from read_treebank(file)
        return
    if not Path(path).is_file() and (Path(path).exists() or str(path) == "-"):
        raise InputError(f"{display_name(path)}: a treebank must be a file or folder, not a pipe")
    lines = (line.strip() for line in read_lines(path))
    first = next((line for line in lines if line and not line.startswith("#")), None)
    if first is None:
        raise InputError(f"{display_name(path)}: there are no sentences in this treebank")
    if first.startswith(("ID=", "(<")):
        yield from read_auto(path)
    elif first.startswith("("):
        yield from map(_convert_tree, read_penn(path))
    else:
        yield from map(convert, read_conllu(path))


def _convert_tree(tree: Tree) -> GoldSentence:
    if tree.is_well_formed:
        return replace(convert(dependencies_of(tree)), is_penn_style=True)
    words = [leaf.word for leaf in tree.words()]
    return GoldSentence(words, [UNKNOWN_TAG] * len(words), None, is_penn_style=True)


def convert(words: list[Word]) -> GoldSentence:
    """A Universal Dependencies sentence with its CCG derivation, if the grammar has one."""
    derivation = None
    if len(words) <= _LONGEST_SENTENCE:
        marks = [punctuation_category(word.form, word.tag) for word in words]
        with suppress(ConversionError):  # its words still teach the tagger their parts of speech
            derivation = restore_punctuation(derive(headed_tree(words)), marks)
    return GoldSentence([w.form for w in words], [w.tag for w in words], derivation, words)
