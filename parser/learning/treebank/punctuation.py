"""Puts punctuation back into a derivation that was built without it."""

from collections.abc import Sequence

from parser.grammar.category import Category, atom
from parser.grammar.combinators import Rule
from parser.grammar.derivation import Derivation, branch, leaf
from parser.learning.treebank.headed import ConversionError

_BY_TAG = {"-LRB-": "LRB", "-RRB-": "RRB", "``": "LQU", "''": "RQU", ".": "."}
_CLOSER_OF = {"LRB": "RRB", "LQU": "RQU"}


def punctuation_category(word: str, tag: str) -> Category:
    return atom(_BY_TAG.get(tag) or (word if word in (",", ";") else ":"))


def restore_punctuation(derivation: Derivation, marks: Sequence[Category]) -> Derivation:
    """The derivation with its marks.

    `marks` has the punctuation category of every token, used or not.
    A pair of brackets or quotes goes around the constituent that it encloses. Any other mark
    attaches as high as it can: to its left, unless it opens something.
    """
    positions = [node.start for node in derivation.leaves()]
    if positions != sorted(set(positions)):
        raise ConversionError("the words are out of order")
    return _fill(derivation, 0, len(marks), marks)


def _fill(node: Derivation, start: int, end: int, marks: Sequence[Category]) -> Derivation:
    """`node`, widened to the tokens from `start` to `end`."""
    if start < node.start and end > node.end and _pair(marks[start], marks[end - 1]):
        return _absorb_right(_absorb_left(_fill(node, start + 1, end - 1, marks), marks), marks)
    if end > node.end and not _closes_inside(node, end - 1, marks):
        return _absorb_right(_fill(node, start, end - 1, marks), marks)
    if start < node.start and not _opens_inside(node, start, marks):
        return _absorb_left(_fill(node, start + 1, end, marks), marks)
    if not node.children:
        return node
    if len(node.children) == 1:
        return branch(node.category, node.rule, _fill(node.children[0], start, end, marks))
    left, right = node.children
    openers = (n for n in range(left.end, right.start) if marks[n].text in _CLOSER_OF)
    cut = next(openers, right.start)
    halves = _fill(left, start, cut, marks), _fill(right, cut, end, marks)
    return branch(node.category, node.rule, *halves)


def _pair(opener: Category, closer: Category) -> bool:
    return _CLOSER_OF.get(opener.text) == closer.text


def _closes_inside(node: Derivation, position: int, marks: Sequence[Category]) -> bool:
    return any(_pair(marks[n], marks[position]) for n in range(node.start + 1, node.end - 1))


def _opens_inside(node: Derivation, position: int, marks: Sequence[Category]) -> bool:
    return any(_pair(marks[position], marks[n]) for n in range(node.start + 1, node.end - 1))


def _absorb_left(node: Derivation, marks: Sequence[Category]) -> Derivation:
    mark = leaf(marks[node.start - 1], node.start - 1)
    return branch(node.category, Rule.LEFT_PUNCTUATION, mark, node)


def _absorb_right(node: Derivation, marks: Sequence[Category]) -> Derivation:
    return branch(node.category, Rule.RIGHT_PUNCTUATION, node, leaf(marks[node.end], node.end))
