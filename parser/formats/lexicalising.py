"""A derivation without the rules that turn a noun phrase into a modifier, as the C&C parser has it.

Tools made for that parser have no semantics for them. An apposition after a comma is a
coordination there, and otherwise one of the phrase's words has a category that does the work.
"""

from parser.grammar.category import BACKWARD, NP, Category, as_right_conjunct, functor
from parser.grammar.combinators import COMBINATORS, Rule
from parser.grammar.derivation import Derivation, branch, leaf

_APPOSITION = functor(NP, BACKWARD, NP)
_APPLICATIONS = Rule.FORWARD_APPLICATION, Rule.BACKWARD_APPLICATION
_PUNCTUATION = Rule.LEFT_PUNCTUATION, Rule.RIGHT_PUNCTUATION


def lexicalised(derivation: Derivation) -> Derivation:
    def with_commas(node: Derivation, below: list[Derivation]) -> Derivation:
        if node.rule == Rule.BACKWARD_APPLICATION and (listed := _as_coordination(*below)):
            return listed
        return branch(node.category, node.rule, *below) if below else node

    def pushed_down(node: Derivation, below: list[Derivation]) -> Derivation:
        if _changes_a_noun_phrase(node):
            return _with_category(below[0], node.category)
        return branch(node.category, node.rule, *below) if below else node

    return derivation.fold(with_commas).fold(pushed_down)


def _changes_a_noun_phrase(node: Derivation) -> bool:
    is_unary = node.rule == Rule.UNARY and not node.category.is_type_raised
    return is_unary and node.children[0].category.base == "NP"


def _as_coordination(host: Derivation, modifier: Derivation) -> Derivation | None:
    phrase = _before_the_change(modifier) if modifier.category == _APPOSITION else None
    if phrase is None:
        return None
    if phrase.leaves()[0].category.text == "," and (rest := _without_mark(phrase, 0)):
        comma, phrase = phrase.leaves()[0], rest
    elif host.leaves()[-1].category.text == "," and (rest := _without_mark(host, 1)):
        comma, host = host.leaves()[-1], rest
    else:
        return None
    conjunct = branch(as_right_conjunct(NP), Rule.CONJUNCTION, comma, phrase)
    return branch(NP, Rule.COORDINATION, host, conjunct)


def _before_the_change(node: Derivation) -> Derivation | None:
    """The noun phrase that a modifier was made from, with any punctuation around it."""
    if node.rule not in _PUNCTUATION:
        return node.children[0] if _changes_a_noun_phrase(node) else None
    at, children = int(node.rule == Rule.LEFT_PUNCTUATION), list(node.children)
    if (inner := _before_the_change(children[at])) is None:
        return None
    children[at] = inner
    return branch(inner.category, node.rule, *children)


def _without_mark(node: Derivation, side: int) -> Derivation | None:
    """The node without the punctuation at its left (0) or right (1) edge."""
    children = list(node.children)
    if node.rule == _PUNCTUATION[side] and not children[side].children:
        return children[1 - side]
    if not children or (rest := _without_mark(children[-side], side)) is None:
        return None
    children[-side] = rest
    return branch(node.category, node.rule, *children)


def _with_category(node: Derivation, category: Category) -> Derivation:
    children = list(node.children)
    if not children:
        return leaf(category, node.start)
    if node.rule == Rule.UNARY:
        return _with_category(children[0], category)
    if node.rule == Rule.COORDINATION:
        children = [_with_category(child, category) for child in children]
    elif node.rule in (*_PUNCTUATION, Rule.CONJUNCTION):
        at = int(node.rule != Rule.RIGHT_PUNCTUATION)
        children[at] = _with_category(children[at], category)
        category = as_right_conjunct(category) if node.category.awaits_conjunct else category
    else:  # a composition becomes an application
        slash = COMBINATORS[node.rule][0]
        at = int(slash == BACKWARD)
        taking = functor(category, slash, children[1 - at].category)
        children[at] = _with_category(children[at], taking)
        return branch(category, _APPLICATIONS[at], *children)
    return branch(category, node.rule, *children)
