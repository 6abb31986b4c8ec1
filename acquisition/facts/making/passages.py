"""Pairs with the text around them, as the teacher reads them."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.pairs import Pair
from acquisition.matching.routes import MOST_STEPS
from acquisition.matching.symbols import GAP
from acquisition.reading.graph import Graph
from parser import tokenize

_MOST_WORDS, _MOST_WORDS_OF_A_HEADING = 130, 16


class Passage(NamedTuple):
    """A heading that names and describes the document's topic, then a run of its sentences.

    `ends` has the first and last word of each end, and the number of its entity. For each of the
    table's `rows`, `pairs` has its two ends, the length of its route (0 for a gap), and the words
    on that route, padded with -1.
    """

    words: list[str]
    kinds: list[str]  # for each word, that of the end that it is part of, if any
    ends: Any
    pairs: Any
    rows: Any


def passages_of(pairs: Sequence[Pair], first_row: int) -> Iterator[Passage]:
    """Passages for the pairs of one document, in order. Sentences with none are left out."""
    topic = next((end for pair in pairs for end in pair[1:3] if end.is_topic), None)
    run: list[tuple[int, Pair]] = []
    length = 0
    for graph, group in groupby(enumerate(pairs, first_row), lambda both: both[1].graph):
        if run and length + len(graph.node_of) > _MOST_WORDS:
            yield _passage(topic, run)
            run, length = [], 0
        run += group
        length += len(graph.node_of)
    if run:
        yield _passage(topic, run)


def _passage(topic: End | None, run: list[tuple[int, Pair]]) -> Passage:
    words, kinds = list[str](), list[str]()
    if topic and topic.entity:
        words += tokenize(topic.name)[:_MOST_WORDS_OF_A_HEADING]
        kinds += [topic.kind] * len(words)
        words += [",", *topic.entity.nouns.split(), ":"]
    heading = 0, max(0, len(kinds) - 1)
    starts: dict[Graph, int] = {}
    for graph in dict.fromkeys(pair.graph for _, pair in run):
        starts[graph] = len(words)
        words += graph.sentence.words
    kinds += [""] * (len(words) - len(kinds))
    entities: dict[object, int] = {topic.name: 0} if topic else {}
    ends = {(*heading, 0): 0} if topic else {}

    def number_of(end: End, start: int) -> int:
        first, last = heading if end.node == NOWHERE else (start + end.start, start + end.end - 1)
        kinds[first : last + 1] = [end.kind] * (last + 1 - first)
        entity = entities.setdefault(end.name or end, len(entities))
        return ends.setdefault((first, last, entity), len(ends))

    pairs = []
    for _, (graph, subject, target, route) in run:
        inner = [starts[graph] + node for node in route.nodes[1:-1]]
        length = 0 if GAP in route.steps else len(route.steps)
        numbers = number_of(subject, starts[graph]), number_of(target, starts[graph])
        pairs.append((*numbers, length, *inner, *[-1] * (MOST_STEPS - 1 - len(inner))))
    rows = np.array([row for row, _ in run])
    return Passage(words, kinds, np.array(list(ends)), np.array(pairs, np.int32), rows)
