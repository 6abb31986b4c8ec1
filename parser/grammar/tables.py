"""The grammar as integer tables.

The search works on states. A state is a category together with the way it was built, as far as
the normal form cares, so the tables alone keep derivations in normal form.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from parser.grammar.category import Category, parse_category
from parser.grammar.combinators import Rule, is_headed_by_right
from parser.kernels.arrays import Ints

# Columns of the rule tables. SCORE is the tagger's output for a unary rule.
LEFT, RIGHT, RESULT, RULE, IS_RIGHT_HEADED = range(5)
FORGONE = 5  # the SCORE of the type-raising that a plain subject does without, or -1
SOURCE, TARGET, SCORE = range(3)
DEEPEST_UNARY = 3


class Origin(IntEnum):
    PLAIN = 0
    FORWARD_COMPOSED = 1
    BACKWARD_COMPOSED = 2
    TYPE_RAISED = 3


class RuleTable(NamedTuple):
    """The rules over states, as the kernels read them.

    State n is category n with a plain origin, and the lexical categories come first.
    """

    first_binary: Ints  # [left state, right state]: a row of `binary`, or -1
    binary: Ints  # sorted by left and right state, and closed by a row of -1
    first_unary: Ints  # [state], and one more: its rows of `unary`
    unary: Ints
    unary_depth: Ints  # [state]: a unary rule always leads to a deeper state
    category: Ints  # [state]
    is_root: Ints  # [state]


@dataclass(frozen=True)
class Grammar:
    """A model's categories and rules.

    Rules are rows of category numbers: (left, right, result, rule) and (source, target).
    """

    categories: list[Category]
    n_lexical: int
    binary: Ints
    unary: Ints
    roots: list[int]

    @property
    def lexical(self) -> list[Category]:
        return self.categories[: self.n_lexical]

    @cached_property
    def unary_targets(self) -> list[Category]:
        """What the unary rules make, which is how the tagger scores them."""
        return [self.categories[target] for target in np.unique(self.unary[:, TARGET])]

    def to_json(self) -> dict[str, Any]:
        return {
            "categories": [category.text for category in self.categories],
            "lexical": self.n_lexical,
            "binary": self.binary.tolist(),
            "unary": self.unary.tolist(),
            "roots": self.roots,
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Grammar:
        return cls(
            [parse_category(text) for text in data["categories"]],
            data["lexical"],
            np.array(data["binary"], np.int32).reshape(-1, 4),
            np.array(data["unary"], np.int32).reshape(-1, 2),
            data["roots"],
        )

    def rule_table(self, roots: Iterable[int] | None = None) -> RuleTable:
        is_raised = np.array([self.categories[t].is_type_raised for t in self.unary[:, TARGET]])
        raised = np.where(is_raised, Origin.TYPE_RAISED, Origin.PLAIN).astype(np.int32)
        composed = _origins_made_by(self.binary[:, RULE])
        exists = np.zeros((len(Origin), len(self.categories)), bool)
        exists[Origin.PLAIN] = exists[composed, self.binary[:, RESULT]] = True
        exists[raised, self.unary[:, TARGET]] = True
        state = np.where(exists, np.cumsum(exists).reshape(exists.shape) - 1, -1)
        category = np.nonzero(exists)[1].astype(np.int32)

        binary = self._binary_over_states(state, composed)
        first_binary = np.full((len(category), len(category)), -1, np.int32)
        first_binary[binary[::-1, LEFT], binary[::-1, RIGHT]] = np.arange(len(binary))[::-1]
        scores = np.unique(self.unary[:, TARGET], return_inverse=True)[1]
        targets = state[raised, self.unary[:, TARGET]]
        unary = np.concatenate(
            [np.stack((row[self.unary[:, SOURCE]], targets, scores), axis=1) for row in state]
        )
        unary = unary[unary[:, SOURCE] >= 0]
        depth = np.zeros(len(category), np.int32)
        for _ in range(DEEPEST_UNARY):
            np.maximum.at(depth, unary[:, TARGET], depth[unary[:, SOURCE]] + 1)
        unary = unary[depth[unary[:, SOURCE]] < depth[unary[:, TARGET]]]  # which breaks any cycle
        unary = unary[np.argsort(unary[:, SOURCE], kind="stable")].astype(np.int32)
        return RuleTable(
            first_binary,
            np.concatenate((binary, [[-1] * 6])).astype(np.int32),
            np.searchsorted(unary[:, SOURCE], np.arange(len(category) + 1)).astype(np.int32),
            unary,
            depth,
            category,
            np.isin(category, self.roots if roots is None else list(roots)),
        )

    def _binary_over_states(self, state: Ints, composed: Ints) -> Ints:
        left, right, result, rule = self.binary.T
        sides = [
            is_headed_by_right(Rule(number), self.categories[a], self.categories[b])
            for a, b, _, number in self.binary.tolist()
        ]
        forgone = np.full(len(rule), -1)
        for score, raised in enumerate(self.unary_targets):
            if raised.is_type_raised and raised.result.base == "S":
                is_clause = np.array([c.is_verb_phrase for c in self.categories])[right]
                forgone[is_clause & (rule == Rule.BACKWARD_APPLICATION)] = score
        blocks = []
        for left_origin in Origin:
            for right_origin in Origin:
                origin = np.where(rule == Rule.RIGHT_PUNCTUATION, left_origin, composed)
                origin = np.where(rule == Rule.LEFT_PUNCTUATION, right_origin, origin)
                states = state[left_origin, left], state[right_origin, right], state[origin, result]
                rows = np.stack((*states, rule, np.array(sides, int), forgone), axis=1)
                banned = _BANNED_ON_LEFT[left_origin] + _BANNED_ON_RIGHT[right_origin]
                blocks.append(rows[(rows[:, :RULE] >= 0).all(axis=1) & ~np.isin(rule, banned)])
        rows = np.concatenate(blocks)
        return rows[np.lexsort((rows[:, RIGHT], rows[:, LEFT]))]


_FORWARD_COMPOSITIONS = [Rule.FORWARD_COMPOSITION, Rule.FORWARD_COMPOSITION_2]
_BANNED_ON_LEFT: dict[Origin, list[Rule]] = {
    Origin.PLAIN: [],
    # Eisner (1996): what composition made is not the functor of a rule in the same direction.
    Origin.FORWARD_COMPOSED: [Rule.FORWARD_APPLICATION, *_FORWARD_COMPOSITIONS],
    Origin.BACKWARD_COMPOSED: [],
    # Hockenmaier and Bisk (2010): raising only to apply changes nothing.
    Origin.TYPE_RAISED: [Rule.FORWARD_APPLICATION],
}
_BANNED_ON_RIGHT: dict[Origin, list[Rule]] = {
    Origin.PLAIN: [],
    Origin.FORWARD_COMPOSED: [],
    Origin.BACKWARD_COMPOSED: [Rule.BACKWARD_APPLICATION, Rule.BACKWARD_COMPOSITION],
    Origin.TYPE_RAISED: [Rule.BACKWARD_APPLICATION],
}


def _origins_made_by(rules: Ints) -> Ints:
    forward, backward = np.isin(rules, _FORWARD_COMPOSITIONS), rules == Rule.BACKWARD_COMPOSITION
    return forward * int(Origin.FORWARD_COMPOSED) + backward * int(Origin.BACKWARD_COMPOSED)
