"""Gives a model lexical categories that it has never seen."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from parser.grammar.category import Category
from parser.grammar.induction import extend_grammar
from parser.learning.fitting.draft import Draft

_HANDICAP = 5.0  # below the logit of an average category, until it is trained


def with_categories(draft: Draft, categories: Iterable[Category]) -> Draft:
    old = draft.grammar
    new = sorted(set(categories) - set(old.lexical), key=str)
    if not new:
        return draft
    grammar = extend_grammar(old, new)
    layer = np.column_stack((draft.weights["labels.weight"], draft.weights["labels.bias"]))
    lexical, unary, tags = np.split(layer, np.cumsum(draft.outputs)[:-1])
    untrained = lexical.mean(axis=0)
    untrained[-1] -= _HANDICAP
    row_of = dict(zip(old.unary_targets, unary, strict=True))
    targets = (row_of[target] for target in grammar.unary_targets)
    layer = np.vstack((lexical, *[untrained] * len(new), *targets, tags))
    changed = {"labels.weight": layer[:, :-1], "labels.bias": layer[:, -1]}
    return replace(draft, grammar=grammar, weights=draft.weights | changed)
