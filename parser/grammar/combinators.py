"""The binary rules of CCG (Steedman 2000), with CCGbank's coordination and punctuation."""

from __future__ import annotations

from enum import IntEnum

from parser.grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    Category,
    as_right_conjunct,
    atom,
    conjunct_of,
    functor,
    without_features,
)


class Rule(IntEnum):
    """How a node was built. Models store these numbers, so they never change."""

    LEXICAL = 0
    UNARY = 1
    FORWARD_APPLICATION = 2
    BACKWARD_APPLICATION = 3
    FORWARD_COMPOSITION = 4
    BACKWARD_COMPOSITION = 5
    BACKWARD_CROSSED = 6
    FORWARD_COMPOSITION_2 = 7
    BACKWARD_CROSSED_2 = 8
    CONJUNCTION = 9
    COORDINATION = 10
    LEFT_PUNCTUATION = 11
    RIGHT_PUNCTUATION = 12
    UNLICENSED = 13  # a treebank's node that no rule here builds; the parser never makes one


BINARY_RULES = tuple(r for r in Rule if r not in (Rule.LEXICAL, Rule.UNARY, Rule.UNLICENSED))

# The primary functor's slash, then the slashes that the secondary hands on, outermost first.
COMBINATORS = {
    Rule.FORWARD_APPLICATION: (FORWARD, ""),
    Rule.BACKWARD_APPLICATION: (BACKWARD, ""),
    Rule.FORWARD_COMPOSITION: (FORWARD, FORWARD),
    Rule.BACKWARD_COMPOSITION: (BACKWARD, BACKWARD),
    Rule.BACKWARD_CROSSED: (BACKWARD, FORWARD),
    Rule.FORWARD_COMPOSITION_2: (FORWARD, FORWARD * 2),
    Rule.BACKWARD_CROSSED_2: (BACKWARD, FORWARD * 2),
}
_LIST_SEPARATORS = (",", ";")


def combine(rule: Rule, left: Category, right: Category) -> Category | None:
    """The category that `rule` makes of two neighbours, if it applies to them."""
    if rule == Rule.LEFT_PUNCTUATION:
        return right if left.is_punctuation else None
    if rule == Rule.RIGHT_PUNCTUATION:
        return left if right.is_punctuation else None
    if left.awaits_conjunct or right.awaits_conjunct != (rule == Rule.COORDINATION):
        return None
    if rule == Rule.COORDINATION:
        return left if can_coordinate(left, conjunct_of(right)) else None
    if rule == Rule.CONJUNCTION:
        is_coordinator = left == CONJ or left.text in _LIST_SEPARATORS
        is_conjunct = not right.is_punctuation and right != CONJ
        return as_right_conjunct(right) if is_coordinator and is_conjunct else None
    slash, handed_on = COMBINATORS[rule]
    primary, secondary = (left, right) if slash == FORWARD else (right, left)
    if primary.slash != slash:
        return None
    if rule == Rule.BACKWARD_COMPOSITION and not left.is_type_raised:
        return None  # the 2009 report, 4.3
    if slash == BACKWARD and FORWARD in handed_on and primary.argument.base in ("N", "NP"):
        return None  # Steedman: nothing crosses into a noun phrase
    return compose(primary, secondary, handed_on)


def can_coordinate(left: Category, right: Category) -> bool:
    """Whether they have one shape. Their forms may differ: "tall and built of stone"."""
    return without_features(left) == without_features(right)


def matches(wanted: Category, given: Category) -> bool:
    """Whether `given` can fill the argument `wanted`, in which a bare S stands for any S."""
    if wanted.slash != given.slash:
        return False
    if wanted.slash:
        return matches(wanted.result, given.result) and matches(wanted.argument, given.argument)
    if wanted.base != given.base:
        return False
    return wanted.feature in ("", given.feature) or (wanted.base != "S" and not given.feature)


def compose(primary: Category, secondary: Category, handed_on: str) -> Category | None:
    """Composition of degree `len(handed_on)`; application is degree 0."""
    if handed_on:
        if secondary.slash != handed_on[0]:
            return None
        inner = compose(primary, secondary.result, handed_on[1:])
        return functor(inner, secondary.slash, secondary.argument) if inner else None
    if not matches(primary.argument, secondary):
        return None
    if primary.is_modifier:
        return secondary
    if primary.is_type_raised:
        return _with_clause_feature(primary.result, secondary.target.feature)
    return NP if primary.result.text == "NP[nb]" else primary.result


def _with_clause_feature(category: Category, feature: str) -> Category:
    if category.slash:
        result = _with_clause_feature(category.result, feature)
        return functor(result, category.slash, category.argument)
    return atom("S", feature) if category.base == "S" else category


def is_headed_by_right(rule: Rule, left: Category, right: Category) -> bool:
    """Whether the right child has the head.

    A functor is the head, unless it modifies, determines or is type-raised.
    """
    if rule not in COMBINATORS:
        return rule in (Rule.CONJUNCTION, Rule.LEFT_PUNCTUATION)
    is_forward = COMBINATORS[rule][0] == FORWARD
    primary = left if is_forward else right
    return is_forward == (primary.is_modifier or primary.is_determiner or primary.is_type_raised)
