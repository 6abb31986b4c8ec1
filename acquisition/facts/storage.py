"""Facts and patterns in the warehouse."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow

from acquisition.facts.evidence import Claim
from acquisition.facts.extractor import Extractor
from acquisition.facts.seeds import Seed
from warehouse import Warehouse


@dataclass(frozen=True)
class Evidence:
    document: str
    sentence: str
    pattern: str


@dataclass(frozen=True)
class Fact:
    """`disputed` means that the text also gives the subject another value, where one is allowed."""

    relation: str
    subject: str
    object: str
    confidence: float
    evidence: list[Evidence]
    disputed: bool


def store(
    warehouse: Warehouse, relation: str, extractor: Extractor, claims: Sequence[Claim]
) -> None:
    """Replace what is stored for the relation; call it inside a transaction."""
    warehouse.query(
        "DELETE FROM ccg_store.evidence "
        "WHERE fact_id IN (SELECT fact_id FROM ccg_store.fact WHERE relation = ?)",
        [relation],
    )
    for table in "fact", "pattern":
        warehouse.query(f"DELETE FROM ccg_store.{table} WHERE relation = ?", [relation])
    [(first_id,)] = warehouse.query("SELECT coalesce(max(fact_id), 0) + 1 FROM ccg_store.fact")
    numbered = list(enumerate(claims, first_id))
    facts = [
        (n, relation, c.subject, c.object, round(c.confidence, 3), c.is_disputed)
        for n, c in numbered
    ]
    evidence = [
        (n, m.sentence_id, m.pattern, round(m.confidence, 3), *m.subject_span, *m.object_span)
        for n, claim in numbered
        for m in claim.matches
    ]
    uses = Counter(row[2] for row in evidence)
    patterns = [
        (relation, pattern, record.support, round(record.precision, 3), uses[pattern], record.round)
        for pattern, record in extractor.accepted.items()
    ]
    _insert(warehouse, "fact", facts)
    _insert(warehouse, "evidence", evidence)
    _insert(warehouse, "pattern", patterns)


def _insert(warehouse: Warehouse, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
    if rows:
        added = pyarrow.table(
            {f"c{n}": list(column) for n, column in enumerate(zip(*rows, strict=True))}
        )
        warehouse.query(f"INSERT INTO ccg_store.{table} FROM added", added=added)


def read_facts(warehouse: Warehouse, relation: str, min_confidence: float) -> list[Fact]:
    query = Path(__file__).with_name("sql") / "read_facts.sql"
    rows = warehouse.query(query, {"relation": relation, "least": min_confidence})
    return [
        Fact(relation, subject, value, confidence, [Evidence(*row[5:]) for row in group], disputed)
        for (_, subject, value, confidence, disputed), group in groupby(rows, lambda row: row[:5])
    ]


def record_judgement(
    warehouse: Warehouse, relation: str, subject: str, value: str, is_right: bool | None
) -> None:
    """None takes an earlier judgement back."""
    fact = [relation, subject, value]
    with warehouse.transaction():
        warehouse.query(
            "DELETE FROM ccg_store.judgement WHERE relation = ? AND subject = ? AND object = ?",
            fact,
        )
        if is_right is not None:
            warehouse.query(
                "INSERT INTO ccg_store.judgement VALUES (?, ?, ?, ?)", [*fact, is_right]
            )


def judged_seeds(warehouse: Warehouse, relation: str, *, is_right: bool) -> list[Seed]:
    sql = "SELECT subject, object FROM ccg_store.judgement WHERE relation = ? AND is_right = ?"
    return sorted(Seed(*row) for row in warehouse.query(sql, [relation, is_right]))
