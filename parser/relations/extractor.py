"""Relations for whole batches of derivations, with frames made as they are first needed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from parser.grammar.category import Category
from parser.grammar.combinators import Rule
from parser.grammar.derivation import CATEGORY, NODE_RULE, Derivation
from parser.kernels.arrays import Ints, offsets_of
from parser.relations.coindexation import lexical_frame, unary_frame
from parser.relations.frame import Frame
from parser.relations.scheme import (
    DEPENDENT,
    DETAIL,
    HEAD,
    NAME,
    SENTENCE,
    Relation,
    in_reading_order,
    relation_from_codes,
)
from parser.relations.unification import Frames, extract
from parser.relations.word_classes import WordClass


class Extractor:
    """Reads tables of nodes whose category column indexes `categories`."""

    def __init__(self, categories: Sequence[Category]) -> None:
        self.categories = categories
        self._result_sizes = np.array(
            [category.result.size if category.slash else 0 for category in categories], np.int32
        )
        self._numbers: dict[int, int] = {}
        self._frames: list[Frame] = []
        self._table: Frames | None = None

    def relations(
        self, nodes: Ints, node_offsets: Ints, classes: Ints, token_offsets: Ints
    ) -> Ints:
        """Distinct rows in the columns of `scheme`, in the order of their dependents."""
        rows = self._extract(nodes, node_offsets, classes, token_offsets, False)
        rows = rows[in_reading_order(rows)]
        is_new = np.ones(len(rows), bool)
        is_new[1:] = (rows[1:, :DETAIL] != rows[:-1, :DETAIL]).any(axis=1)
        return rows[is_new]

    def dependencies(
        self, nodes: Ints, node_offsets: Ints, classes: Ints, token_offsets: Ints
    ) -> Ints:
        rows = self._extract(nodes, node_offsets, classes, token_offsets, True)
        return rows[np.lexsort(rows[:, [DEPENDENT, NAME, HEAD, SENTENCE]].T)]

    def word_frame(self, category: int, word_class: int) -> Frame:
        return self._frames[self._number(word_class * len(self.categories) + category)]

    def rule_frame(self, source: int, target: int) -> Frame:
        return self._frames[self._number((len(WordClass) + source) * len(self.categories) + target)]

    def _extract(
        self, nodes: Ints, node_offsets: Ints, classes: Ints, token_offsets: Ints, slots: bool
    ) -> Ints:
        if len(nodes) == 0:
            return np.empty((0, 5), np.int32)
        node_frames = self._node_frames(nodes, classes)
        self._table = self._table or _as_table(self._frames)
        sizes, classes = self._result_sizes, classes.astype(np.int32)
        return extract(
            self._table, nodes, node_frames, node_offsets, sizes, classes, token_offsets, slots
        )

    def _node_frames(self, nodes: Ints, classes: Ints) -> Ints:
        lexical = np.flatnonzero(nodes[:, NODE_RULE] == Rule.LEXICAL)
        unary = np.flatnonzero(nodes[:, NODE_RULE] == Rule.UNARY)
        framed = np.concatenate((lexical, unary))
        context = np.concatenate((classes, len(WordClass) + nodes[unary - 1, CATEGORY]))
        keys = context.astype(np.int64) * len(self.categories) + nodes[framed, CATEGORY]
        distinct, inverse = np.unique(keys, return_inverse=True)
        frames = np.full(len(nodes), -1, np.int32)
        frames[framed] = np.array([self._number(key) for key in distinct.tolist()])[inverse]
        return frames

    def _number(self, key: int) -> int:
        if key not in self._numbers:
            context, index = divmod(key, len(self.categories))
            category = self.categories[index]
            if context < len(WordClass):
                frame = lexical_frame(category, WordClass(context))
            else:
                frame = unary_frame(self.categories[context - len(WordClass)], category)
            self._numbers[key], self._table = len(self._frames), None
            self._frames.append(frame)
        return self._numbers[key]


def _as_table(frames: list[Frame]) -> Frames:
    header, variables = [], []
    for frame in frames:
        indexed, source = (n.variables() if n else [] for n in (frame.indexed, frame.source))
        variables.append(indexed + source)
        sizes = frame.size, len(indexed), len(source), len(frame.links), len(frame.slots)
        subject = frame.subject, frame.shares_subject_with
        header.append((*sizes, frame.passes_to, frame.is_subtype, *subject, frame.clause_type))
    return Frames(
        np.array(header, np.int32),
        _padded(variables, ()),
        _padded([frame.links for frame in frames], (4,)),
        _padded([frame.slots for frame in frames], (2,)),
    )


def _padded(rows: Sequence[Sequence[Any]], cell_shape: tuple[int, ...]) -> Ints:
    table = np.zeros((len(rows), max(map(len, rows)), *cell_shape), np.int32)
    for number, row in enumerate(rows):
        if row:
            table[number, : len(row)] = row
    return table


def relations_of(
    derivations: Sequence[Derivation], classes: Sequence[Sequence[WordClass]]
) -> list[list[Relation]]:
    """The relations of treebank derivations, every node of which a rule must license."""
    numbers: dict[Category, int] = {}
    tables = [
        [(n.rule, numbers.setdefault(n.category, len(numbers)), n.start, n.end) for n in d.nodes()]
        for d in derivations
    ]
    rows = Extractor(list(numbers)).relations(
        np.array([row for table in tables for row in table], np.int32).reshape(-1, 4),
        offsets_of([len(table) for table in tables]),
        np.array([word_class for sentence in classes for word_class in sentence], np.int32),
        offsets_of([len(sentence) for sentence in classes]),
    )
    relations: list[list[Relation]] = [[] for _ in derivations]
    for sentence, *codes in rows.tolist():
        relations[sentence].append(relation_from_codes(*codes))
    return relations
