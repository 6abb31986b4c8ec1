"""Pairs of a sentence's ends that might stand in a relation, and the patterns that join them.

A pattern is the Steiner tree of the two ends, which for two is their shortest path:
`X <-obj- bear -in/at-> Y` leads from the subject X to the object Y. `...` stands for a gap, where
the parse does not join them or one is a topic that the sentence leaves unsaid.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from acquisition.matching import features, routes
from acquisition.matching.arrays import (
    FIRST_TOKEN,
    IDENTITY,
    KIND,
    NODE,
    SENTENCE,
    START,
    STOP,
    as_arrays,
)  # fmt: skip
from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.index import FeatureIndex, Features, GrowingIndex, Spelling, as_matrix
from acquisition.matching.routes import (
    IS_ASSERTED,
    MOST_STEPS,
    N_COLUMNS,
    N_STEPS,
    NODES,
    ROUTE_STEPS,
    SOURCE,
    TARGET,
)  # fmt: skip
from acquisition.matching.symbols import DATE_KIND, GAP_STEP, Symbols
from acquisition.reading.graph import OBJECT, SUBJECT, Graph, arrows
from parser import Workload

_MOST_WAYS, _MOST_STEPS_OF_ANOTHER_WAY = 3, 3
_PAIRS_AT_ONCE = 1000
_BOUNDS = [arrows(word)[0] for word in ("before", "after", "bef.", "aft.")]
# In tokens.
_MATCHING = Workload(features.__file__, "write_features", worth_loading=800, worth_compiling=12_000)
Kinds = Collection[tuple[str, str]]


class Route(NamedTuple):
    """A way through the graph.

    `steps` lie between the `nodes`, from X to Y. `weight` is that of the weakest edge.
    """

    nodes: tuple[int, ...]
    steps: tuple[str, ...]
    weight: float = 1.0

    def reversed(self) -> "Route":
        return Route(self.nodes[::-1], tuple(map(_reversed, self.steps[::-1])), self.weight)


class Pair(NamedTuple):
    graph: Graph
    subject: End
    object: End
    route: Route

    def reversed(self) -> "Pair":
        return Pair(self.graph, self.object, self.subject, self.route.reversed())

    @property
    def pattern(self) -> str:
        words = [*map(self.graph.label, self.route.nodes[1:-1]), "Y"]
        return " ".join(["X", *map(" ".join, zip(self.route.steps, words, strict=True))])


def words_of(pattern: str) -> list[str]:
    """Its lemmas, without its steps and the NAME or DATE that it passes through."""
    return [word for word in pattern.split(" ")[2:-1:2] if not word.isupper()]


@lru_cache(maxsize=10_000)
def _reversed(step: str) -> str:
    if step.endswith(">"):
        return f"<{step[:-1]}"
    return f"{step[1:]}>" if step.startswith("<") else step


class Pairs(Sequence[Pair]):
    """The pairs of some sentences, as a table of routes. Each becomes an object only if asked for.

    Each of `ends` has the number of its graph. A sentence's come from left to right, and then any
    topic that it leaves unsaid. There are no pairs until `join` has made some.
    """

    def __init__(self, graphs: Sequence[Graph], ends: Sequence[tuple[int, End]]) -> None:
        self.graphs, self.ends = graphs, [end for _, end in ends]
        self._symbols = Symbols()
        self.arrays = as_arrays(graphs, ends, self._symbols)
        self.routes, self.weights = np.empty((0, N_COLUMNS), np.int64), np.empty(0)

    @classmethod
    def between(cls, graph: Graph, subject: End, target: End) -> "Pairs":
        """The one pair of two ends, asserted or not; or none, if the parse does not join them."""
        pairs = cls([graph], [(0, subject), (0, target)])
        with _MATCHING.sized_for(0):
            pairs.routes, pairs.weights = pairs._joined(
                np.zeros(2, np.int64), np.ones((1, 1), bool)
            )
        pairs.keep(pairs.routes[:, ROUTE_STEPS] != GAP_STEP)
        return pairs

    def join(self, kinds: Kinds) -> None:
        """Makes the pairs whose kinds of subject and object are wanted, and that may be facts."""
        ends = self.arrays.ends
        present, codes = np.unique(ends[:, KIND], return_inverse=True)
        names = [self._texts[symbol] for symbol in present.tolist()]
        is_wanted = np.array([(a, b) in kinds for a in names for b in names], bool)
        is_wanted = is_wanted.reshape(len(names), len(names))
        with _MATCHING.sized_for(len(self.arrays.tokens)):
            joined, weights = self._joined(codes, is_wanted | is_wanted.T)
            closest, others = _closest(joined, ends), (self._to_topics(), self._within_couples())
            forwards = np.concatenate((joined[closest], *others))
            weights = np.append(weights[closest], np.ones(len(forwards) - len(closest)))
            order = np.argsort(ends[forwards[:, SOURCE], SENTENCE], kind="stable")
            both_ways = np.stack((forwards[order], self._reversed(forwards[order])), axis=1)
            self.routes, self.weights = both_ways.reshape(-1, N_COLUMNS), weights[order].repeat(2)
            self.keep(is_wanted[codes[self.subjects], codes[self.objects]])
            self.keep((self.routes[:, IS_ASSERTED] > 0) & ~self._is_ruled_out())

    def keep(self, is_kept: Any) -> None:
        self.routes, self.weights = self.routes[is_kept], self.weights[is_kept]

    @property
    def subjects(self) -> Any:
        """Each pair's subject, as its place in `ends`."""
        return self.routes[:, SOURCE]

    @property
    def objects(self) -> Any:
        return self.routes[:, TARGET]

    @property
    def sentences(self) -> Any:
        """Each pair's place in `graphs`."""
        return self.arrays.ends[self.subjects, SENTENCE]

    def __len__(self) -> int:
        return len(self.routes)

    def __iter__(self) -> Iterator[Pair]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, number: Any) -> Any:
        row, texts = self.routes[number].tolist(), self._texts
        sentence = self.arrays.ends.item(row[SOURCE], SENTENCE)
        offset, size = self.arrays.sentences.item(sentence, FIRST_TOKEN), row[N_STEPS]
        nodes = [n if n == NOWHERE else n - offset for n in row[NODES : NODES + size + 1]]
        steps = [texts[step] for step in row[ROUTE_STEPS : ROUTE_STEPS + size]]
        route = Route(tuple(nodes), tuple(steps), self.weights.item(number))
        return Pair(self.graphs[sentence], self.ends[row[SOURCE]], self.ends[row[TARGET]], route)

    def matrix(self, index: FeatureIndex | GrowingIndex, is_known: Any) -> Any:
        """[pair, feature]. `is_known` marks the pairs whose object is another seed's."""
        spelling, columns, sizes = Spelling.of(self._texts), [np.empty(0, np.int32)], [[0]]
        out = np.empty(features.MOST_SYMBOLS * (min(len(self), _PAIRS_AT_ONCE) + 1), np.int64)
        for at in range(0, len(self), _PAIRS_AT_ONCE):
            lot = self.routes[at : at + _PAIRS_AT_ONCE]
            stops = np.empty(len(lot), np.int64)
            with _MATCHING.sized_for(0):
                features.write_features(self.arrays, lot, is_known[at:], out, stops)
                written = Features.of(out[: stops[-1]], stops, spelling)
                columns.append(index.columns(written))
            sizes.append(np.diff(written.offsets).tolist())
        return as_matrix(np.concatenate(columns), np.cumsum(np.concatenate(sizes)), len(index))

    @cached_property
    def _texts(self) -> list[str]:
        return list(self._symbols)

    def _joined(self, kinds: Any, is_wanted: Any) -> tuple[Any, Any]:
        sizes = np.bincount(self.arrays.ends[:, SENTENCE])
        most = int((sizes * (sizes - 1) // 2).clip(max=2 * routes.FARTHEST * sizes).sum()) + 1
        table, weights = np.zeros((most, N_COLUMNS), np.int64), np.empty(most)
        count = routes.join_ends(self.arrays, kinds, is_wanted, table, weights)
        return table[:count], weights[:count]

    def _to_topics(self) -> Any:
        ends = self.arrays.ends
        topics, topic_of = np.flatnonzero(ends[:, NODE] == NOWHERE), np.full(len(self.graphs), -1)
        topic_of[ends[topics, SENTENCE]] = topics
        sources = np.flatnonzero((ends[:, NODE] != NOWHERE) & (topic_of[ends[:, SENTENCE]] >= 0))
        table = np.zeros((len(sources), N_COLUMNS), np.int64)
        table[:, SOURCE], table[:, TARGET] = sources, topic_of[ends[sources, SENTENCE]]
        routes.climb_to_topics(self.arrays, table)
        return table

    def _within_couples(self) -> Any:
        """In "They married", one node is both ends. Its route is that of "Ida and Tom married"."""
        ends, rows = self.arrays.ends, []
        for one in np.flatnonzero(ends[1:, NODE] == ends[:-1, NODE]).tolist():
            graph, end = self.graphs[ends[one, SENTENCE]], self.ends[one]
            if end.node == NOWHERE or not getattr(graph.mentions.get(end.node), "partner", None):
                continue
            node = ends[one, NODE]
            for label, verb in graph.above.get(end.node, ()):
                is_asserted = verb not in graph.negated and verb not in graph.modality
                if label in (SUBJECT, OBJECT) and is_asserted and graph.form(verb) is None:
                    rows.append(row := np.zeros(N_COLUMNS, np.int64))
                    row[[SOURCE, TARGET, N_STEPS, IS_ASSERTED]] = one, one + 1, 2, True
                    row[NODES : NODES + 3] = node, node - end.node + verb, node
                    row[ROUTE_STEPS : ROUTE_STEPS + 2] = [
                        self._symbols[arrow] for arrow in arrows(label)[::-1]
                    ]
        return np.array(rows, np.int64).reshape(-1, N_COLUMNS)

    def _reversed(self, table: Any) -> Any:
        steps = np.unique(table[:, ROUTE_STEPS:])
        backwards = np.zeros(len(self._texts), np.int64)
        backwards[steps] = [self._symbols[_reversed(self._texts[step])] for step in steps.tolist()]
        places = table[:, N_STEPS, None] - np.arange(MOST_STEPS + 1)
        turned = table.copy()
        turned[:, SOURCE], turned[:, TARGET] = table[:, TARGET], table[:, SOURCE]
        turned[:, NODES:ROUTE_STEPS] = np.take_along_axis(table, NODES + places.clip(0), 1)
        taken = np.take_along_axis(table, ROUTE_STEPS + (places[:, :-1] - 1).clip(0), 1)
        turned[:, ROUTE_STEPS:] = backwards[taken]
        return turned

    def _is_ruled_out(self) -> Any:
        """A date that is only a bound, or an unsaid topic where the clause is about another."""
        last_steps = self.routes[np.arange(len(self)), ROUTE_STEPS + self.routes[:, N_STEPS] - 1]
        is_bound = np.isin(last_steps, [self._symbols.get(step, -1) for step in _BOUNDS])
        is_ruled_out = is_bound & (self.arrays.ends[self.objects, KIND] == DATE_KIND)
        routes.mark_others_clauses(self.arrays, self.routes, is_ruled_out)
        return is_ruled_out


def _closest(table: Any, ends: Any) -> Any:
    """The rows to keep: for two entities that a sentence mentions often, their closest few."""
    one, other = ends[table[:, SOURCE]], ends[table[:, TARGET]]
    low, high = np.sort((one[:, IDENTITY], other[:, IDENTITY]), axis=0)
    width = high.max(initial=0) + 1
    _, firsts, groups = np.unique((one[:, SENTENCE] * width + low) * width + high, True, True)
    steps = np.where(table[:, ROUTE_STEPS] == GAP_STEP, MOST_STEPS + 1, table[:, N_STEPS])
    order = np.lexsort((np.abs(other[:, START] - one[:, STOP]), steps, firsts[groups]))
    leaders = firsts[groups][order]
    ranks = np.arange(len(order)) - np.searchsorted(leaders, leaders)
    is_close = (ranks < _MOST_WAYS) & (steps[order] <= _MOST_STEPS_OF_ANOTHER_WAY)
    return order[(ranks == 0) | is_close]
