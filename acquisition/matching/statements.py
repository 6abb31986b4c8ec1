"""All that one document says of two things, which is judged together."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from acquisition.english.names import name_words
from acquisition.matching.classifier import Pairing
from acquisition.matching.ends import End, Words
from acquisition.matching.index import FeatureIndex, GrowingIndex, stacked
from acquisition.matching.pairs import Pair, Pairs
from acquisition.matching.terms import term_words
from acquisition.reading.graph import PlacedGraph

SHORT_DOCUMENT = 40  # sentences; a longer one is about too much for its main things to matter
# Beside a statement's best logit. The first few are of its sentences, the rest of its ends.
SIGNS = """
    sentences second_best rival_for_x rival_for_y in_opening in_closing
    x_share x_mentions x_in_opening x_membership y_share y_mentions y_in_opening y_membership
""".split()
X_MEMBERSHIP, Y_MEMBERSHIP = (SIGNS.index(f"{end}_membership") - 4 for end in "xy")
_LEAST_MEMBERSHIP = 0.05
Document = tuple[Sequence[PlacedGraph], bool]  # and whether that is the whole of a short one


class Statement(NamedTuple):
    document: int  # its place among those that were tabulated
    subject: End
    object: End


@dataclass(frozen=True)
class Statements:
    """Pairs of ends as the rows of `matrix`. `owners` has each row's statement.

    `ceilings` bound the rows' confidence, by that of their pronouns. `settings` is [statement,
    sign], for the signs that need no logit.
    """

    statements: list[Statement]
    matrix: Any
    owners: Any
    ceilings: Any
    settings: Any
    rivalries: Any  # [statement, 2]: the same number for those of one document and one end
    lots: list[tuple[list[PlacedGraph], Pairs]]

    @classmethod
    def of(
        cls, pairing: Pairing, documents: Iterable[Document], index: FeatureIndex | GrowingIndex
    ) -> "Statements":
        places: dict[int, tuple[int, _Setting]] = {}  # by the identity of a graph

        def sentences() -> Iterator[tuple[PlacedGraph, list[End]]]:
            for number, (graphs, is_short) in enumerate(documents):
                found = list(pairing.ends(graphs))
                setting = _Setting(found, is_short)
                places.update((id(placed.graph), (number, setting)) for placed, _ in found)
                yield from found

        lots, matrices, owners, ceilings = list(pairing.lots(sentences())), [], [], [np.empty(0)]
        numbers, rivals = dict[Any, int](), dict[Any, int]()
        statements, settings, rivalries = list[Statement](), list[list[float]](), []
        for lot, pairs in lots:
            matrices.append(pairing.matrix(pairs, index))
            certainty = np.array([end.certainty for end in pairs.ends])
            ceilings.append(certainty[pairs.subjects] * certainty[pairs.objects] * pairs.weights)
            words = [term_words(end.name) for end in pairs.ends]
            rows = (column.tolist() for column in (pairs.sentences, pairs.subjects, pairs.objects))
            for sentence, x, y in zip(*rows, strict=True):
                graph, subject, target = lot[sentence].graph, pairs.ends[x], pairs.ends[y]
                document, setting = places[id(graph)]
                owners.append(numbers.setdefault((document, words[x], words[y]), len(numbers)))
                if len(numbers) > len(statements):
                    statements.append(Statement(document, subject, target))
                    settings.append([0, 0, *setting.of(subject), *setting.of(target)])
                    sides = (document, 0, words[x]), (document, 1, words[y])
                    rivalries.append([rivals.setdefault(side, len(rivals)) for side in sides])
                for column, place in enumerate(setting.edges):
                    settings[owners[-1]][column] = max(settings[owners[-1]][column], graph is place)
        return cls(
            statements,
            stacked(matrices, len(index)),
            np.array(owners, np.int64),
            np.sqrt(np.concatenate(ceilings)),
            np.array(settings, np.float64).reshape(-1, len(SIGNS) - 4),
            np.array(rivalries, np.int64).reshape(-1, 2),
            lots,
        )

    @cached_property
    def keys(self) -> list[tuple[Words, Words]]:
        """The ends' words, for each distinct fact."""
        return list(dict.fromkeys(self._words))

    @cached_property
    def facts(self) -> Any:
        """Each statement's place in `keys`."""
        numbers = {key: number for number, key in enumerate(self.keys)}
        return np.array([numbers[key] for key in self._words], np.int64)

    @cached_property
    def _words(self) -> list[tuple[Words, Words]]:
        return [(term_words(x.name), term_words(y.name)) for _, x, y in self.statements]

    def pair(self, row: int) -> tuple[Pair, int]:
        """With the id of its document."""
        for lot, pairs in self.lots:
            if row < len(pairs):
                return pairs[row], lot[pairs.arrays.ends[pairs.subjects[row], 0]].document
            row -= len(pairs)
        raise IndexError(row)

    def signs(self, logits: Any) -> tuple[Any, Any]:
        """By the rows' logits, each statement's best row, and [statement, logit and signs]."""
        order = np.lexsort((-logits * 1.0 + 4 * (1 - self.ceilings), self.owners))
        sizes = np.bincount(self.owners, minlength=len(self.statements))
        firsts = np.cumsum(sizes) - sizes
        best = logits[order[firsts]]
        second = np.where(sizes > 1, np.logaddexp(0, logits[order[firsts + (sizes > 1)]] + 2), 0)
        leaders = np.full(self.rivalries.max(initial=0) + 1, -np.inf)
        np.maximum.at(leaders, self.rivalries, best[:, None])
        behind = (leaders[self.rivalries] - best[:, None]).clip(max=4) / 2
        columns = best, np.log(sizes), second / 2, behind, self.settings
        return order[firsts], np.column_stack(columns)


class _Setting:
    """How much a short document is about each of its ends."""

    def __init__(self, sentences: list[tuple[PlacedGraph, list[End]]], is_short: bool) -> None:
        self._is_telling = is_short and len(sentences) > 2
        self.edges = [sentences[n][0].graph for n in (0, -1)] if self._is_telling else []
        ends = [end for _, found in sentences for end in found] if self._is_telling else []
        self._uses = Counter((end.kind, term_words(end.name)) for end in ends)
        self._most = {kind: count for (kind, _), count in reversed(self._uses.most_common())}
        self._opening: set[Words] = {term_words(end.name) for end in sentences[0][1]}
        self._title = f" {' '.join(name_words(sentences[0][0].title or ''))}"

    def of(self, end: End) -> tuple[float, ...]:
        membership = as_sign(end.membership)
        if not self._is_telling:
            return 0, 0, 0, membership
        words = term_words(end.name)
        uses = self._uses[end.kind, words]
        is_opening = words in self._opening or f" {' '.join(words)}" in self._title
        return uses / self._most[end.kind] - 0.5, np.log(uses) / 2, is_opening - 0.5, membership


def as_sign(membership: float) -> float:
    return float(np.log(max(membership, _LEAST_MEMBERSHIP)))
