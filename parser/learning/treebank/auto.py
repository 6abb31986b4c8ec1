"""Reads derivations in CCGbank's AUTO format."""

import os
from collections.abc import Iterator
from functools import lru_cache

from parser.errors import InputError
from parser.formats.auto import AS_BRACKETS, ESCAPES
from parser.grammar.category import Category, parse_category, without_features
from parser.grammar.combinators import BINARY_RULES, Rule, combine
from parser.grammar.derivation import Derivation, branch, leaf
from parser.learning.treebank.sentence import GoldSentence
from parser.text.files import display_name, read_lines

_QUOTES = frozenset("\"'`‘’“”„«»‹›")


def read_auto(path: str | os.PathLike[str]) -> Iterator[GoldSentence]:
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.lstrip().startswith(("ID=", "#")):
            try:
                yield _read_sentence(line.split())
            except ValueError as error:
                raise InputError(f"{display_name(path)}, line {number}: {error}") from error


def _read_sentence(fields: list[str]) -> GoldSentence:
    words: list[str] = []
    tags: list[str] = []
    stack: list[tuple[Category, list[Derivation]]] = []
    roots: list[Derivation] = []
    at = 0
    while at < len(fields):
        node = None
        if fields[at] == "(<T" and at + 3 < len(fields):
            stack.append((_category(fields[at + 1]), []))
            at += 4
        elif fields[at] == "(<L" and at + 5 < len(fields) and fields[at + 5].endswith(">)"):
            node = leaf(_category(fields[at + 1], fields[at + 4]), len(words))
            tags.append(fields[at + 2])
            words.append(_unescaped(fields[at + 4]))
            at += 6
        elif fields[at] == ")" and stack:
            node = _parent(*stack.pop())
            at += 1
        else:
            raise ValueError(f"this is not an AUTO derivation: unexpected {fields[at][:30]!r}")
        if node:
            (stack[-1][1] if stack else roots).append(node)
    if stack:
        raise ValueError("the derivation is not closed")
    return GoldSentence(words, tags, roots[0] if len(roots) == 1 else None)


def _category(text: str, word: str = "") -> Category:
    if text in AS_BRACKETS.values() and word and _QUOTES.issuperset(word):
        return parse_category(f"{text[0]}QU")
    return parse_category(text.rstrip("/\\") or text)  # a typo in CCGbank ends one in a slash


def _unescaped(word: str) -> str:
    word = word.replace("\\/", "/").replace("\\*", "*")
    for character, escape in ESCAPES.items() if "B-" in word else ():
        word = word.replace(escape, character)
    return word


def _parent(category: Category, children: list[Derivation]) -> Derivation:
    if len(children) == 1:
        return branch(category, Rule.UNARY, *children)
    if len(children) != 2:
        raise ValueError(f"the node {category} has {len(children)} children")
    rule, made = _rule_for(category, children[0].category, children[1].category)
    return branch(made, rule, *children)


@lru_cache(maxsize=65536)
def _rule_for(category: Category, left: Category, right: Category) -> tuple[Rule, Category]:
    """The rule that a node used, and its result.

    AUTO does not name its rules. Where only features differ, the grammar's result is kept.
    """
    for rule in BINARY_RULES:
        made = combine(rule, left, right)
        is_same_kind = made and made.awaits_conjunct == category.awaits_conjunct
        if made and is_same_kind and without_features(made) == without_features(category):
            return rule, made
    return Rule.UNLICENSED, category
