"""Marks a fact right or wrong."""

import pyarrow

from acquisition.english.dates import iso_date
from acquisition.english.names import name_words
from acquisition.facts.seeds.seed_set import Seed
from acquisition.facts.verdicts import record_verdict, settle
from acquisition.matching.catalogue import builtin_name, signatures
from acquisition.reading.sentence import DATE
from acquisition.workers.passes import Db, writing
from warehouse import Warehouse

ALL_JUDGEMENTS = "FROM ccg_store.judgement ORDER BY ALL"
_VERDICTS = {"right": True, "wrong": False, "clear": None}
_MARKED = "SELECT count(*) FROM ccg_store.fact WHERE is_right = false"


def judge(
    relation: str | None = None,
    subject: str | None = None,
    object: str | None = None,
    verdict: str | None = None,
    db: Db = "acquire.duckdb",
) -> pyarrow.Table:
    """Mark a fact "right" or "wrong", or "clear" its mark, and return all the judgements.

    It settles that fact at once and in every later run. With no fact, nothing is changed.
    """
    if relation and subject and object and verdict:
        change_judgement(relation, subject, object, verdict, db)
    elif relation or subject or object or verdict:
        raise ValueError("a judgement has a relation, a subject, an object and a verdict")
    with Warehouse(db) as warehouse:
        return warehouse.arrow(ALL_JUDGEMENTS)


def change_judgement(relation: str, subject: str, value: str, verdict: str, db: Db) -> int:
    """Returns how many more stored facts are now hidden as wrong."""
    if verdict not in _VERDICTS:
        raise ValueError(f"a verdict is right, wrong or clear, not {verdict!r}")
    if not (name_words(subject) and name_words(value)):
        raise ValueError("a judgement needs a subject and an object")
    if built_in := builtin_name(relation):
        relation = built_in
        value = (DATE in signatures()[relation].objects and iso_date(value)) or value
    with writing(db) as warehouse:
        if not (built_in or verdict == "clear" or warehouse.build_options("facts", relation)):
            raise ValueError(f"{relation!r} is neither built in nor a relation of {db}")
        [(before,)] = warehouse.query(_MARKED)
        record_verdict(warehouse, relation, [Seed(subject, value)], _VERDICTS[verdict])
        settle(warehouse)
        return int(warehouse.query(_MARKED)[0][0] - before)
