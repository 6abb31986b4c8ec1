"""The unary rules listed in `unary_rules.txt`."""

from functools import cache
from pathlib import Path

from parser.grammar.category import Category, parse_category
from parser.grammar.combinators import matches


@cache
def _listed_rules() -> list[tuple[Category, Category]]:
    lines = Path(__file__).with_name("unary_rules.txt").read_text(encoding="utf-8").splitlines()
    rows = [line.split() for line in lines if line and not line.startswith("#")]
    return [(parse_category(source), parse_category(target)) for source, target, *_ in rows]


def can_change(source: Category, target: Category) -> bool:
    return any(to == target and matches(wanted, source) for wanted, to in _listed_rules())
