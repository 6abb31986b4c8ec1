"""Reads a grammar off a treebank.

Application and punctuation apply to every category. Composition and coordination apply to the
shapes of category that the treebank uses them with, whatever the features.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from parser.grammar.category import BACKWARD, CONJ, FORWARD, Category, conjunct_of, without_features
from parser.grammar.combinators import COMBINATORS, Rule, combine
from parser.grammar.derivation import Derivation
from parser.grammar.tables import Grammar

_Pair = tuple[Rule, Category, Category]
_WORDS_PER_REQUIRED_USE = 150_000


def induce_grammar(derivations: Iterable[Derivation]) -> Grammar:
    """The derivations' grammar, without what is rare for the size of the treebank."""
    lexical: Counter[Category] = Counter()
    roots: Counter[Category] = Counter()
    unary: Counter[tuple[Category, Category]] = Counter()
    binary: Counter[_Pair] = Counter()
    for derivation in derivations:
        roots[derivation.category] += 1
        for node in derivation.nodes():
            below = [child.category for child in node.children]
            if not below:
                lexical[node.category] += 1
            elif node.rule == Rule.UNARY:
                unary[below[0], node.category] += below[0] != node.category
            else:
                binary[node.rule, below[0], below[1]] += 1
    fewest = 1 + lexical.total() // _WORDS_PER_REQUIRED_USE
    fewest_for_rule = 1 + fewest // 3
    categories = [category for category, count in lexical.most_common() if count >= fewest]
    changes = [change for change, count in unary.items() if count >= fewest_for_rule]
    seen = [pair for pair, count in binary.items() if count >= fewest_for_rule]
    return _closure(categories, changes, seen, [r for r, n in roots.items() if n >= fewest])


def extend_grammar(grammar: Grammar, lexical: list[Category]) -> Grammar:
    """The grammar with more lexical categories, after the old. Others get new numbers."""
    known = grammar.categories
    changes = [(known[source], known[target]) for source, target in grammar.unary.tolist()]
    seen = [(Rule(rule), known[a], known[b]) for a, b, _, rule in grammar.binary.tolist()]
    return _closure(grammar.lexical + lexical, changes, seen, [known[n] for n in grammar.roots])


def _closure(
    lexical: list[Category],
    changes: list[tuple[Category, Category]],
    seen: list[_Pair],
    roots: list[Category],
) -> Grammar:
    numbers = {category: number for number, category in enumerate(lexical)}
    results: dict[_Pair, Category | None] = {}
    size = 0
    while size < len(numbers):
        size = len(numbers)
        for pair in _candidate_pairs(list(numbers), seen):
            if pair not in results:
                results[pair] = combine(*pair)
        made = [*results.values(), *(target for source, target in changes if source in numbers)]
        for category in filter(None, made):
            numbers.setdefault(category, len(numbers))
    binary = [
        (numbers[left], numbers[right], numbers[result], rule)
        for (rule, left, right), result in results.items()
        if result
    ]
    unary = [(numbers[source], numbers[target]) for source, target in changes if source in numbers]
    return Grammar(
        list(numbers),
        len(lexical),
        np.array(sorted(binary), np.int32).reshape(-1, 4),
        np.array(sorted(unary), np.int32).reshape(-1, 2),
        sorted(numbers[root] for root in roots if root in numbers),
    )


def _candidate_pairs(categories: list[Category], seen: list[_Pair]) -> Iterator[_Pair]:
    by_shape = defaultdict(list)
    for category in categories:
        if not category.awaits_conjunct:
            by_shape[without_features(category)].append(category)
    marks = [category for category in categories if category.is_punctuation]
    coordinated = {without_features(left) for rule, left, _ in seen if rule == Rule.COORDINATION}
    for category in categories:
        fillers = by_shape[without_features(category.argument)] if category.slash else []
        if category.slash == FORWARD:
            yield from ((Rule.FORWARD_APPLICATION, category, filler) for filler in fillers)
        elif category.slash == BACKWARD:
            yield from ((Rule.BACKWARD_APPLICATION, filler, category) for filler in fillers)
        if category.awaits_conjunct:
            yield Rule.COORDINATION, conjunct_of(category), category
        elif without_features(category) in coordinated and CONJ in by_shape[CONJ]:
            yield Rule.CONJUNCTION, CONJ, category
        for mark in marks:
            yield Rule.RIGHT_PUNCTUATION, category, mark
            if not category.is_punctuation:
                yield Rule.LEFT_PUNCTUATION, mark, category
    known = set(categories)
    for rule, left, right in seen:
        if COMBINATORS.get(rule, ("", ""))[1]:
            for one in by_shape[without_features(left)]:
                yield from ((rule, one, other) for other in by_shape[without_features(right)])
        elif rule in (Rule.CONJUNCTION, Rule.COORDINATION) and {left, right} <= known:
            yield rule, left, right
