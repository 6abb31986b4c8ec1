"""Labelled text as a table of pairs."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from acquisition.facts.builtin.catalogue import BUILTIN, signatures
from acquisition.facts.builtin.labelled import Source, Verdict
from acquisition.facts.builtin.passages import Passage, passages_of
from acquisition.facts.classifier import Pairing, as_matrix
from acquisition.facts.fitting import growing_index
from acquisition.facts.pairs import Pair
from acquisition.ingestion.ingest import ingest
from acquisition.reading.stage import read_documents
from acquisition.reading.stored import stored_graphs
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
    pairing, index = Pairing(list(signatures().values())), growing_index()
    rows: list[Any] = []
    patterns, applicable, worth = [], [], []
    codes: dict[Verdict, int] = {}
    verdicts: list[int] = []
    statements: list[int] = []
    passages: dict[str, list[Passage]] = {}
    for source in sources:
        passages[source.name] = []
        with Warehouse(_read(source, work)) as warehouse:
            numbers = dict(warehouse.query("SELECT sentence_id, document_id::INT FROM sentences"))
            found = pairing.pairs(stored_graphs(warehouse, sorted(numbers)), with_unresolved=True)
            for first, group in groupby(found, lambda both: both[0].document):
                number, pairs = numbers[first], [pair for _, pair in group]
                firsts: dict[object, int] = {}
                statements += [
                    firsts.setdefault(_statement(pair), row)
                    for row, pair in enumerate(pairs, len(rows))
                ]
                passages[source.name] += passages_of(pairs, len(rows))
                rows += [np.array(pairing.columns(p, index.__getitem__), np.int32) for p in pairs]
                patterns += [pair.pattern for pair in pairs]
                verdicts += [codes.setdefault(v, len(codes)) for v in source.judge(number, pairs)]
                applicable.append(pairing.applicable(pairs))
                worth += [source.worth] * len(pairs)
        print(f"{source.name}: {len(rows):,} pairs so far", flush=True)
    mask = np.concatenate(applicable)
    says = {
        name: np.array([[r in verdict[n] for r in BUILTIN] for verdict in codes])[verdicts] & mask
        for n, name in enumerate(Verdict._fields)
    }
    matrix = as_matrix(rows, len(index))
    return Table(
        list(index), matrix, says, np.array(worth), patterns, np.array(statements), mask, passages
    )


def _statement(pair: Pair) -> object:
    return pair.graph.sentence.id, *(end.name or end for end in (pair.subject, pair.object))


def _read(source: Source, work: Path) -> Path:
    corpus, db = work / f"{source.name}.jsonl", work / f"{source.name}.duckdb"
    records = ({"id": str(n), "title": t, "text": x} for n, (t, x) in enumerate(source.documents))
    corpus.write_text("".join(json.dumps(record) + "\n" for record in records))
    ingest(corpus, db)
    read_documents(db)
    return db
