"""Labelled text as a table of pairs."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from acquisition.analysis.stage import read_documents
from acquisition.facts.making.labelled import Source, Verdict
from acquisition.facts.making.passages import Passage, passages_of
from acquisition.matching.catalogue import BUILTIN, signatures
from acquisition.matching.classifier import Pairing
from acquisition.matching.index import GrowingIndex, stacked
from acquisition.matching.pairs import Pair
from acquisition.reading.stored import stored_graphs
from acquisition.upkeep.adding import ingest
from warehouse import Warehouse


@dataclass(frozen=True)
class Table:
    """A row for each pair. `says` has an array [pair, relation] for each field of a verdict.

    `statements` has the first row that joins the same entities in the same sentence.
    """

    features: list[str]
    matrix: Any
    says: dict[str, Any]
    worth: Any
    patterns: list[str]
    statements: Any
    applicable: Any
    passages: dict[str, list[Passage]]  # by source


def tabulate(sources: Iterable[Source], work: Path) -> Table:
    pairing, index = Pairing(list(signatures().values())), GrowingIndex()
    matrices = []
    patterns, applicable, worth = list[str](), [], []
    codes: dict[Verdict, int] = {}
    verdicts: list[int] = []
    statements: list[int] = []
    passages: dict[str, list[Passage]] = {}
    for source in sources:
        passages[source.name] = []
        with Warehouse(_read(source, work)) as warehouse:
            numbers = dict(warehouse.query("SELECT sentence_id, document_id::INT FROM sentences"))
            graphs = stored_graphs(warehouse, sorted(numbers))
            for first, document in groupby(graphs, lambda placed: placed.document):
                pairs: list[Pair] = []
                for _, lot in pairing.pairs(document, with_unresolved=True):
                    pairs += lot
                    matrices.append(pairing.matrix(lot, index))
                    applicable.append(pairing.applicable(lot))
                firsts: dict[object, int] = {}
                statements += [
                    firsts.setdefault(_statement(pair), row)
                    for row, pair in enumerate(pairs, len(patterns))
                ]
                passages[source.name] += passages_of(pairs, len(patterns))
                patterns += [pair.pattern for pair in pairs]
                judged = source.judge(numbers[first], pairs)
                verdicts += [codes.setdefault(verdict, len(codes)) for verdict in judged]
                worth += [source.worth] * len(pairs)
        print(f"{source.name}: {len(patterns):,} pairs so far", flush=True)
    mask = np.concatenate(applicable)
    says = {
        name: np.array([[r in verdict[n] for r in BUILTIN] for verdict in codes])[verdicts] & mask
        for n, name in enumerate(Verdict._fields)
    }
    matrix = stacked(matrices, len(index))
    return Table(
        index.names, matrix, says, np.array(worth), patterns, np.array(statements), mask, passages
    )


def _statement(pair: Pair) -> object:
    return pair.graph.sentence.id, *(end.name or end for end in (pair.subject, pair.object))


def _read(source: Source, work: Path) -> Path:
    db = work / f"{source.name}.duckdb"
    documents = enumerate(source.documents)
    ingest(({"id": n, "title": title, "text": text} for n, (title, text) in documents), db)
    read_documents(db)
    return db
