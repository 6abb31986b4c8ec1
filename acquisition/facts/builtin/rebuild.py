"""Relearns the built-in relations: `python -m acquisition.facts.builtin.rebuild DATA WORK`.

WORK keeps the parsed training text, for a later run with the same model to use again.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import expit

from acquisition.facts.builtin import labelled
from acquisition.facts.builtin.catalogue import BUILTIN, PATTERNS, WEIGHTS, signatures
from acquisition.facts.builtin.labelled import Source, Verdict
from acquisition.facts.classifier import Classifier, Pairing, as_matrix
from acquisition.facts.fitting import fit_weights, growing_index
from acquisition.facts.pairs import Pair
from acquisition.ingestion.ingest import ingest
from acquisition.reading.stage import read_documents
from acquisition.reading.stored import stored_graphs
from warehouse import Warehouse

_FREEDOM, _FEWEST_USES = 0.9, 4
# DocRED lacks most true facts, so a pair that it does not list counts for little. It counts for
# half of that against a relation with few facts, which it would drown.
_WORTH_OF_THE_UNLISTED, _FACTS_FOR_FULL_WORTH = 0.1, 4000
_PROBABLY_STATED, _PLAINLY_STATED = 0.25, 0.75
# The path is what a fact rests on in any kind of text, so its weights are penalised less than those
# of the surroundings, which fit the training text's habits.
_FREEDOM_OF_THE_PATH = 1.6
_ON_THE_PATH = re.compile(r"<-|->|-is-|^on it ")
_SMALLEST_WEIGHT = 0.015
_FEWEST_SUPPORTERS, _MOST_PATTERNS = 3, 40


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


def tabulate(sources: Iterable[Source], work: Path) -> Table:
    pairing, index = Pairing(list(signatures().values())), growing_index()
    rows: list[list[int]] = []
    patterns, applicable, worth = [], [], []
    codes: dict[Verdict, int] = {}
    verdicts: list[int] = []
    statements: list[int] = []
    for source in sources:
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
                rows += [pairing.columns(pair, index.__getitem__) for pair in pairs]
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
    return Table(list(index), matrix, says, np.array(worth), patterns, np.array(statements))


def _statement(pair: Pair) -> object:
    return pair.graph.sentence.id, *(end.name or end for end in (pair.subject, pair.object))


def _read(source: Source, work: Path) -> Path:
    corpus, db = work / f"{source.name}.jsonl", work / f"{source.name}.duckdb"
    records = ({"id": str(n), "title": t, "text": x} for n, (t, x) in enumerate(source.documents))
    corpus.write_text("".join(json.dumps(record) + "\n" for record in records))
    ingest(corpus, db)
    read_documents(db)
    return db


def learn(table: Table) -> tuple[Any, Any]:
    """The weights, and the pairs taught as right. A first fit settles what is unsure."""
    right, wrong, unlisted, likely, some, presumed = (table.says[name] for name in Verdict._fields)
    is_first_way = (table.statements == np.arange(len(right)))[:, None]
    first = _fit(table, right & is_first_way, wrong | presumed, unlisted)
    chances = expit(table.matrix @ first + first[0])
    is_likeliest = chances >= (chances * some).max(axis=1, keepdims=True)
    right = right | (some & is_likeliest) | (likely & (chances >= _PROBABLY_STATED))
    # Of the ways in which a sentence joins two entities, one need state the fact.
    best_way = np.zeros_like(chances)
    np.maximum.at(best_way, table.statements, chances)
    right &= chances >= np.minimum(best_way[table.statements], _PLAINLY_STATED)
    return _fit(table, right, wrong | (presumed & (chances < _PLAINLY_STATED)), unlisted), right


def _fit(table: Table, right: Any, wrong: Any, unlisted: Any) -> Any:
    share = (right.sum(axis=0) / _FACTS_FOR_FULL_WORTH).clip(0.5, 1)
    worth = ((right | wrong) + np.float32(_WORTH_OF_THE_UNLISTED * share) * unlisted).T
    is_path = np.array([bool(_ON_THE_PATH.search(feature)) for feature in table.features])
    scale = np.where(is_path, _FREEDOM_OF_THE_PATH, 1).astype(np.float32)
    matrix = table.matrix @ sparse.diags_array(scale)
    fits = (
        scale * fit_weights(matrix, labels, own * table.worth, _FREEDOM, _FEWEST_USES)
        for labels, own in zip(right.T, worth, strict=True)
    )
    return np.stack(list(fits), axis=1)


def save(table: Table, weights: Any, right: Any) -> None:
    chances = expit(table.matrix @ weights + weights[0])
    weights = weights * (np.abs(weights) >= _SMALLEST_WEIGHT)
    kept = np.flatnonzero(weights.any(axis=1))
    features = [table.features[n] for n in kept]
    Classifier(Pairing(list(signatures().values())), features, weights[kept]).save(WEIGHTS)
    lines = []
    for number, relation in enumerate(BUILTIN):
        rows, totals = np.flatnonzero(right[:, number]), defaultdict[str, float](float)
        support = Counter(table.patterns[row] for row in rows)
        for row in rows:
            totals[table.patterns[row]] += float(chances[row, number])
        common = (
            both for both in support.most_common(_MOST_PATTERNS) if both[1] >= _FEWEST_SUPPORTERS
        )
        own = {pattern: (count, round(totals[pattern] / count, 2)) for pattern, count in common}
        lines.append(f"{json.dumps(relation)}: {json.dumps(own)}")
    PATTERNS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def main(data: Path, work: Path) -> None:
    work.mkdir(parents=True, exist_ok=True)
    public = labelled.docred, labelled.profiles, labelled.ordinary, labelled.seeded
    table = tabulate([*(source(data) for source in public), labelled.examples()], work)
    save(table, *learn(table))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
