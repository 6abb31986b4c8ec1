"""Facts and patterns in the warehouse."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from acquisition.facts.verdicts import settle
from acquisition.facts.weighing import Claim
from acquisition.matching.match import Match, Qualifiers
from acquisition.matching.matches import QUALIFIER_COLUMNS
from acquisition.rows import BIGINT, BOOLEAN, DOUBLE, INTEGER, TEXT, Tables, as_table, schema
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MATCHES_AT_ONCE = 50_000
_FACTS = schema(
    fact_id=BIGINT,
    relation=TEXT,
    subject=TEXT,
    object=TEXT,
    confidence=DOUBLE,
    disputed=BOOLEAN,
    subject_entity=BIGINT,
    object_entity=BIGINT,
    **QUALIFIER_COLUMNS,
)
_EVIDENCE = schema(
    fact_id=BIGINT,
    sentence_id=BIGINT,
    pattern=TEXT,
    confidence=DOUBLE,
    subject_start=INTEGER,
    subject_end=INTEGER,
    object_start=INTEGER,
    object_end=INTEGER,
    **QUALIFIER_COLUMNS,
)
_PATTERNS = schema(relation=TEXT, pattern=TEXT, support=INTEGER, precision=DOUBLE, round=INTEGER)
Claims = Mapping[str, Sequence[Claim]]  # by relation


@dataclass(frozen=True)
class Evidence:
    """A sentence that states a fact.

    The two texts are the words as they stand, or empty for an end that the sentence omits.
    `page` is the one that the sentence starts on, where its document has pages. The rest are
    what this sentence says of when the fact held, where a post was held, and what a purchase cost.
    """

    document: str
    sentence: str
    pattern: str
    subject_text: str = ""
    object_text: str = ""
    page: int | None = None
    since: str | None = None
    until: str | None = None
    former: bool | None = None
    role_at: str | None = None
    amount: float | None = None
    currency: str | None = None


@dataclass(frozen=True)
class Fact:
    """A relation between a subject and an object, with its evidence.

    `disputed` means that the text also gives the subject another value, where one is allowed.
    One with no evidence is the user's own: it was judged right, and no sentence gave it.
    An end that is an entity has its id, and its `link` if it has one. The qualifiers from
    `since` on are those that its evidence agrees on.
    """

    relation: str
    subject: str
    object: str
    confidence: float
    evidence: list[Evidence]
    disputed: bool
    subject_entity: int | None = None
    object_entity: int | None = None
    subject_link: str | None = None
    object_link: str | None = None
    since: str | None = None
    until: str | None = None
    former: bool | None = None
    role_at: str | None = None
    amount: float | None = None
    currency: str | None = None


def stored_matches(
    warehouse: Warehouse, stage: str, relations: Sequence[str]
) -> Iterator[dict[str, list[Match]]]:
    """Matches by relation, in bounded lots that each have all those of their subjects."""
    sql = "SELECT count(*) FROM ccg_store.match WHERE pass = ? AND list_contains(?, relation)"
    n_lots = -(-warehouse.query(sql, [stage, list(relations)])[0][0] // _MATCHES_AT_ONCE)
    for lot in range(n_lots):
        rows = warehouse.query(_SQL / "lot_of_matches.sql", [stage, list(relations), n_lots, lot])
        yield {
            relation: [
                Match._make(
                    (
                        *row[:7],
                        _span(row[7:9]),
                        _span(row[9:11]),
                        *row[11:14],
                        Qualifiers(*row[14:20]),
                        None,
                    )
                )
                for row in group
            ]
            for relation, group in groupby(rows, itemgetter(0))
        }


def _span(characters: Any) -> Any:
    return None if characters[0] is None else characters


def store(
    warehouse: Warehouse,
    patterns: Mapping[str, Mapping[str, Sequence[Any]]],
    lots: Iterable[Claims],
) -> int:
    """Replaces what is stored for the relations that `patterns` has, inside a transaction.

    It returns the number of facts.
    """
    relations = [list(patterns)]
    facts = "ccg_store.fact WHERE list_contains(?, relation)"
    for rows in (
        f"ccg_store.evidence WHERE fact_id IN (SELECT fact_id FROM {facts})",
        facts,
        "ccg_store.pattern WHERE list_contains(?, relation)",
    ):
        warehouse.query(f"DELETE FROM {rows}", relations)
    for claims in lots:
        [(first_id,)] = warehouse.query("SELECT coalesce(max(fact_id), 0) + 1 FROM ccg_store.fact")
        for name, table in as_fact_tables(claims, first_id).items():
            warehouse.query(f"INSERT INTO ccg_store.{name} BY NAME FROM added", added=table)
    settle(warehouse)
    known = [
        (relation, pattern, *record)
        for relation, records in patterns.items()
        for pattern, record in records.items()
    ]
    warehouse.query(_SQL / "store_patterns.sql", relations, known=as_table(known, _PATTERNS))
    sql = "SELECT count(*) FROM ccg_store.settled_fact WHERE list_contains(?, relation)"
    return int(warehouse.query(sql, relations)[0][0])


def as_fact_tables(claims: Claims, first_id: int) -> Tables:
    facts, evidence, nowhere = list[Any](), list[Any](), (None, None)
    for relation, group in claims.items():
        for claim in group:
            number, confidence = first_id + len(facts), round(claim.confidence, 3)
            ends, entities = (
                (claim.subject, claim.object),
                (claim.subject_entity, claim.object_entity),
            )
            facts.append(
                (
                    number,
                    relation,
                    *ends,
                    confidence,
                    claim.is_disputed,
                    *entities,
                    *claim.qualifiers,
                )
            )
            for match in claim.matches:
                spans = *(match.subject_span or nowhere), *(match.object_span or nowhere)
                evidence.append(
                    (
                        number,
                        match.sentence_id,
                        match.pattern,
                        round(match.confidence, 3),
                        *spans,
                        *match.qualifiers,
                    )
                )
    return {"fact": as_table(facts, _FACTS), "evidence": as_table(evidence, _EVIDENCE)}


def read_facts(
    warehouse: Warehouse, relations: Sequence[str], min_confidence: float, entity: str | None = None
) -> Iterator[Fact]:
    """The stored facts by relation, the most confident first; with `entity`, only its own."""
    names = None
    if entity is not None:
        others = warehouse.query(_SQL / "names_of_entity.sql", [entity])
        names = [entity, *(name for (name,) in others)]
    wanted = {"relations": list(relations), "least": min_confidence, "names": names}
    rows = warehouse.stream(_SQL / "read_facts.sql", wanted).rows
    for (_, relation, subject, value, confidence, *rest), group in groupby(rows, lambda r: r[:16]):
        evidence = [Evidence(*row[16:]) for row in group if row[16] is not None]
        yield Fact(relation, subject, value, confidence, evidence, *rest)
