"""Facts and patterns in the warehouse."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from acquisition.facts.evidence import Claim, Match
from acquisition.facts.seeds.seed_set import Seed
from acquisition.reading.tables import as_table
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MATCHES_AT_ONCE = 100_000
_OF_A_RELATION = "FROM ccg_store.match WHERE pass = $1 AND relation = $2"


@dataclass(frozen=True)
class Evidence:
    """A sentence that states a fact.

    The two texts are the words as they stand, or empty for an end that the sentence omits.
    """

    document: str
    sentence: str
    pattern: str
    subject_text: str = ""
    object_text: str = ""


@dataclass(frozen=True)
class Fact:
    """A relation between a subject and an object, with its evidence.

    `disputed` means that the text also gives the subject another value, where one is allowed.
    """

    relation: str
    subject: str
    object: str
    confidence: float
    evidence: list[Evidence]
    disputed: bool


def stored_matches(warehouse: Warehouse, source: str, relation: str) -> Iterator[list[Match]]:
    """A relation's matches, in bounded lots that each have all those of their subjects."""
    [(count,)] = warehouse.query(f"SELECT count(*) {_OF_A_RELATION}", [source, relation])
    n_lots = -(-count // _MATCHES_AT_ONCE)
    sql = (
        f"SELECT * EXCLUDE (pass, subject_words) {_OF_A_RELATION} AND hash(subject_words) % $3 = $4"
    )
    for lot in range(n_lots):
        rows = warehouse.query(
            f"{sql} ORDER BY sentence_id, subject, object, pattern", [source, relation, n_lots, lot]
        )
        yield [
            Match._make(
                (*row[:7], *(None if s[0] is None else s for s in (row[7:9], row[9:11])), row[11])
            )
            for row in rows
        ]


def store(
    warehouse: Warehouse,
    relation: str,
    patterns: Mapping[str, Sequence[Any]],
    claims: Iterable[Sequence[Claim]],
) -> int:
    """Replace what is stored for the relation, inside a transaction; return the number of facts."""
    warehouse.query(
        "DELETE FROM ccg_store.evidence "
        "WHERE fact_id IN (SELECT fact_id FROM ccg_store.fact WHERE relation = ?)",
        [relation],
    )
    for table in "fact", "pattern":
        warehouse.query(f"DELETE FROM ccg_store.{table} WHERE relation = ?", [relation])
    count = sum(_add_claims(warehouse, relation, lot) for lot in claims if lot)
    known = as_table([(pattern, *record) for pattern, record in patterns.items()], "sidi")
    warehouse.query(_SQL / "store_patterns.sql", [relation], known=known)
    return count


def _add_claims(warehouse: Warehouse, relation: str, claims: Sequence[Claim]) -> int:
    [(first_id,)] = warehouse.query("SELECT coalesce(max(fact_id), 0) + 1 FROM ccg_store.fact")
    numbered, nowhere = list(enumerate(claims, first_id)), (None, None)
    facts = [
        (n, relation, c.subject, c.object, round(c.confidence, 3), c.is_disputed)
        for n, c in numbered
    ]
    evidence = [
        (
            n,
            m.sentence_id,
            m.pattern,
            round(m.confidence, 3),
            *(m.subject_span or nowhere),
            *(m.object_span or nowhere),
        )
        for n, claim in numbered
        for m in claim.matches
    ]
    for name, rows, types in ("fact", facts, "lsssdb"), ("evidence", evidence, "llsdiiii"):
        warehouse.query(f"INSERT INTO ccg_store.{name} FROM added", added=as_table(rows, types))
    return len(facts)


def read_facts(
    warehouse: Warehouse, relations: Sequence[str], min_confidence: float, entity: str | None = None
) -> Iterator[Fact]:
    """The stored facts by relation, the most confident first; with `entity`, only its own."""
    names = None
    if entity is not None:
        names = [
            entity,
            *(name for (name,) in warehouse.query(_SQL / "names_of_entity.sql", [entity])),
        ]
    wanted = {"relations": list(relations), "least": min_confidence, "names": names}
    rows = warehouse.stream(_SQL / "read_facts.sql", wanted).rows
    for (_, relation, subject, value, confidence, disputed), own in groupby(rows, lambda r: r[:6]):
        yield Fact(
            relation, subject, value, confidence, [Evidence(*row[6:]) for row in own], disputed
        )


def record_judgement(
    warehouse: Warehouse, relation: str, subject: str, value: str, is_right: bool | None
) -> None:
    """Marks a fact right or wrong. None takes an earlier judgement back."""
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
