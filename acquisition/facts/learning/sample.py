"""The bounded part of a warehouse that a relation is learned from."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import pyarrow

from acquisition.matching.statements import SHORT_DOCUMENT, Document
from acquisition.reading.graph import Graph, PlacedGraph
from acquisition.reading.stored import stored_graphs
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")


class Sample:
    """Sentences' graphs, each with the number of sentences that it stands for."""

    def __init__(self, warehouse: Warehouse, examples: Sequence[Graph] = ()) -> None:
        self._warehouse = warehouse
        self._graphs = {-n: PlacedGraph(graph, -n, None) for n, graph in enumerate(examples, 1)}
        self._in_short_documents: set[int] = set()
        self._weights: dict[int, float] = {}

    def add(self, sentence_ids: Sequence[int] | None, most: int) -> bool:
        """Adds a sample of these sentences, or of all. It tells whether any is new."""
        wanted = pyarrow.table({"sentence_id": pyarrow.array(sentence_ids or (), pyarrow.int64())})
        limits = {"is_all": sentence_ids is None, "most": most, "short": SHORT_DOCUMENT}
        rows = self._warehouse.query(_SQL / "sample.sql", limits, wanted=wanted)
        for number, is_short, weight in rows:
            self._weights[number] = min(weight, self._weights.get(number, weight))
            self._in_short_documents.update([number] * is_short)
        new = sorted({number for number, _, _ in rows} - self._graphs.keys())
        self._graphs.update(zip(new, stored_graphs(self._warehouse, new), strict=True))
        return bool(new)

    def weight(self, graph: Graph) -> float:
        return self._weights.get(graph.sentence.id, 1.0)

    def graphs(self) -> Iterator[Graph]:
        return (placed.graph for _, placed in sorted(self._graphs.items()))

    def documents(self) -> Iterator[Document]:
        for _, group in groupby(sorted(self._graphs.items()), lambda both: both[1].document):
            numbers, graphs = zip(*group, strict=True)
            yield graphs, numbers[0] in self._in_short_documents
