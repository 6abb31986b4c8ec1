"""What the C&C tools, and textbooks, call the rules and the categories of right conjuncts."""

from parser.grammar.category import BACKWARD, Category, conjunct_of, functor
from parser.grammar.combinators import Rule
from parser.grammar.derivation import Derivation

_NAMES = {
    Rule.LEXICAL: ("", ""),
    Rule.UNARY: ("lex", ""),
    Rule.FORWARD_APPLICATION: ("fa", ">"),
    Rule.BACKWARD_APPLICATION: ("ba", "<"),
    Rule.FORWARD_COMPOSITION: ("fc", ">B"),
    Rule.BACKWARD_COMPOSITION: ("bc", "<B"),
    Rule.BACKWARD_CROSSED: ("bx", "<Bx"),
    Rule.FORWARD_COMPOSITION_2: ("gfc", ">B2"),
    Rule.BACKWARD_CROSSED_2: ("gbx", "<B2x"),
    Rule.CONJUNCTION: ("conj", "&"),
    Rule.COORDINATION: ("ba", "&"),
    Rule.LEFT_PUNCTUATION: ("lp", ""),
    Rule.RIGHT_PUNCTUATION: ("rp", ""),
}


def candc_rule(node: Derivation) -> str:
    return "tr" if _is_raising(node) else _NAMES[node.rule][0]


def rule_symbol(node: Derivation) -> str:
    return "T" if _is_raising(node) else _NAMES[node.rule][1]


def candc_category(category: Category) -> Category:
    """The category as C&C writes it, with a backward modifier for `X[conj]`."""
    if not category.awaits_conjunct:
        return category
    return functor(conjunct_of(category), BACKWARD, conjunct_of(category))


def _is_raising(node: Derivation) -> bool:
    return node.rule == Rule.UNARY and node.category.is_type_raised
