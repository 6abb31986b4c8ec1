"""Writes derivations in CCGbank's AUTO format."""

from collections.abc import Sequence

from parser.grammar.combinators import is_headed_by_right
from parser.grammar.derivation import Derivation

# Brackets and angle brackets are AUTO's own syntax.
ESCAPES = {"(": "-LRB-", ")": "-RRB-", "{": "-LCB-", "}": "-RCB-", "<": "-LAB-", ">": "-RAB-"}
_ESCAPED = str.maketrans(ESCAPES)
# CCGbank has no quotation marks, so other readers know no categories for them.
AS_BRACKETS = {"LQU": "LRB", "RQU": "RRB"}


def auto_text(derivation: Derivation, words: Sequence[str], tags: Sequence[str]) -> str:
    def text(node: Derivation, below: list[str]) -> str:
        category = AS_BRACKETS.get(node.category.text, node.category.text)
        if below:
            return f"(<T {category} {_head_child(node)} {len(below)}> {' '.join(below)} )"
        word, tag = words[node.start].translate(_ESCAPED), tags[node.start]
        return f"(<L {category} {tag} {tag} {word} {category}>)"

    return derivation.fold(text)


def _head_child(node: Derivation) -> int:
    categories = [child.category for child in node.children]
    return int(len(categories) == 2 and is_headed_by_right(node.rule, *categories))
