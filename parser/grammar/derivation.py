"""A CCG derivation as a tree of categories over token positions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from parser.grammar.category import Category
from parser.grammar.combinators import Rule

_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Derivation:
    """A node over the tokens `start` to `end`, the end excluded. A leaf has no children."""

    category: Category
    rule: Rule
    start: int
    end: int
    children: tuple[Derivation, ...] = ()

    def nodes(self) -> Iterator[Derivation]:
        """Every node, children before their parent and from left to right."""
        pending, parents_first = [self], []
        while pending:
            parents_first.append(pending.pop())
            pending.extend(parents_first[-1].children)
        return reversed(parents_first)

    def fold(self, combine: Callable[[Derivation, list[_Value]], _Value]) -> _Value:
        """Work upwards: `combine` gets each node with what it returned for the node's children."""
        stack: list[_Value] = []
        for node in self.nodes():
            first_child = len(stack) - len(node.children)
            stack[first_child:] = [combine(node, stack[first_child:])]
        return stack[0]

    def leaves(self) -> list[Derivation]:
        return [node for node in self.nodes() if not node.children]


def leaf(category: Category, position: int) -> Derivation:
    return Derivation(category, Rule.LEXICAL, position, position + 1)


def branch(category: Category, rule: Rule, *children: Derivation) -> Derivation:
    return Derivation(category, rule, children[0].start, children[-1].end, children)


# Columns of a table of nodes, which lists derivations in the order of `Derivation.nodes`.
NODE_RULE, CATEGORY, START, END = range(4)


def from_rows(rows: Iterable[Sequence[int]], categories: Sequence[Category]) -> list[Derivation]:
    """The derivations in one sentence's table of nodes: one, or several fragments."""
    stack: list[Derivation] = []
    for rule, category, start, end in rows:
        first_child = len(stack) - min(rule, 2)
        node = Derivation(categories[category], Rule(rule), start, end, (*stack[first_child:],))
        stack[first_child:] = [node]
    return stack
