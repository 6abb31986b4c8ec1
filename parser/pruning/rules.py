"""Which of a grammar's binary rules the search may use."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from parser.grammar.category import BACKWARD, without_features
from parser.grammar.combinators import Rule, compose
from parser.grammar.tables import LEFT, RIGHT, Grammar


def with_seen_rules_only(grammar: Grammar, seen: Iterable[tuple[str, str]]) -> Grammar:
    number = {category.text: n for n, category in enumerate(grammar.categories)}
    is_seen = np.zeros((len(number) + 1, len(number) + 1), bool)  # the last row is for strangers
    for left, right in seen:
        is_seen[number.get(left, -1), number.get(right, -1)] = True
    rules = grammar.binary
    return replace(grammar, binary=rules[is_seen[rules[:, LEFT], rules[:, RIGHT]]])


def with_free_backward_composition(grammar: Grammar) -> Grammar:
    """The grammar without that rule's limit to type-raised categories (the 2009 report, 4.3)."""
    number = {category: n for n, category in enumerate(grammar.categories)}
    functors = [c for c in number if c.slash == BACKWARD and not c.awaits_conjunct]
    by_result = defaultdict(list)
    for category in functors:
        by_result[without_features(category.result)].append(category)
    rows = [
        (number[left], number[right], number[result], Rule.BACKWARD_COMPOSITION)
        for right in functors
        for left in by_result[without_features(right.argument)]
        if (result := compose(right, left, BACKWARD)) and result in number
    ]
    added = np.array(rows, np.int32).reshape(-1, 4)
    return replace(grammar, binary=np.unique(np.concatenate((grammar.binary, added)), axis=0))
