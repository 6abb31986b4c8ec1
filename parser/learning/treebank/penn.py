"""Penn-style bracketed trees, with function tags and traces."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from parser.errors import InputError
from parser.text.files import display_name, read_lines

EMPTY = "-NONE-"
_PIECE = re.compile(r"[()]|[^\s()]+")
_DEEPEST = 150
_BRACKETS = {
    "-LRB-": "(",
    "-LSB-": "[",
    "-LCB-": "{",
    "-RRB-": ")",
    "-RSB-": "]",
    "-RCB-": "}",
}
_TAG_FIXES = {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "SU": ".", "#": "$"}
_TAGS = frozenset(
    """
    CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB
    VBD VBG VBN VBP VBZ WDT WP WP$ WRB ADD AFX GW HYPH NFP XX $ `` '' , . : -LRB- -RRB- -NONE-
    """.split()
)


@dataclass(eq=False)
class Tree:
    """A node. A leaf has a `word`, and a `position` unless it is a trace."""

    label: str
    children: list[Tree] = field(default_factory=list)
    functions: frozenset[str] = frozenset()
    index: str = ""
    word: str = ""
    position: int = -1

    def subtrees(self) -> Iterator[Tree]:
        yield self
        for child in self.children:
            yield from child.subtrees()

    def words(self) -> list[Tree]:
        return [node for node in self.subtrees() if node.word and node.label != EMPTY]

    @property
    def is_well_formed(self) -> bool:
        leaves = (node for node in self.subtrees() if node.word)
        return all(leaf.label in _TAGS and not leaf.children for leaf in leaves)


def read_penn(path: str | os.PathLike[str]) -> Iterator[Tree]:
    """Each tree that has words, without markup and disfluencies."""
    stack: list[Tree] = []
    number = 0
    for number, line in enumerate(read_lines(path), 1):
        try:
            for piece in _PIECE.findall(line):
                if (tree := _read_piece(piece, stack)) and _clean(tree):
                    yield tree
        except ValueError as error:
            raise InputError(f"{display_name(path)}, line {number}: {error}") from error
    if stack:
        raise InputError(f"{display_name(path)}, line {number}: the last tree is not closed")


def _read_piece(piece: str, stack: list[Tree]) -> Tree | None:
    if piece == "(":
        if len(stack) > _DEEPEST:
            raise ValueError(f"a tree is nested more than {_DEEPEST} deep; is a bracket missing?")
        stack.append(Tree(""))
    elif not stack:
        raise ValueError(f"{piece[:30]!r} is outside any tree")
    elif piece == ")":
        tree = stack.pop()
        if not stack:
            return tree
        stack[-1].children.append(tree)
    elif stack[-1].children or stack[-1].word:
        stack[-1].children.append(Tree("", word=piece))  # it has no tag of its own
    elif stack[-1].label:
        stack[-1].word = piece
    else:
        _set_label(stack[-1], piece)
    return None


def _set_label(tree: Tree, text: str) -> None:
    if text.startswith("-"):
        tree.label = text
        return
    tree.label, *rest = text.partition("=")[0].split("-")
    tree.label = tree.label or text
    tree.functions = frozenset(part for part in rest if not part.isdigit())
    tree.index = next((part for part in rest if part.isdigit()), "")


def _clean(tree: Tree) -> bool:
    for node in tree.subtrees():
        node.children = [child for child in node.children if not _is_markup(child)]
    words, quote_is_open = tree.words(), False
    for node in tree.subtrees():
        for child in node.children if node.label.endswith("PP") else ():
            child.label = "IN" if child.label == "TO" else child.label  # as the UD treebanks tag it
    for position, leaf in enumerate(words):
        leaf.position = position
        if leaf.word in _BRACKETS:
            leaf.label = "-LRB-" if leaf.word.startswith("-L") else "-RRB-"
        if leaf.label == '"':
            quote_is_open = not quote_is_open and position < len(words) - 1
            leaf.label = "``" if quote_is_open else "''"
        leaf.label = _TAG_FIXES.get(leaf.label, leaf.label)
        # MASC writes a slash as $$.
        leaf.word = _BRACKETS.get(leaf.word, leaf.word).replace("$$", "/").replace("\\/", "/")
    return bool(words)


def _is_markup(tree: Tree) -> bool:
    return tree.label == "EDITED" or (tree.label == "CODE" and tree.word not in _BRACKETS)
