"""The user's judgements, and exactly which facts each one settles."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from acquisition.english.names import name_words, qualifier_of
from acquisition.facts.seeds.seed_set import Seed
from acquisition.matching.catalogue import signatures
from acquisition.matching.ends import read_number
from acquisition.rows import BIGINT, BOOLEAN, TEXT, as_table, schema
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_JUDGEMENTS = schema(relation=TEXT, subject=TEXT, object=TEXT, is_right=BOOLEAN)
_MARKS = schema(fact_id=BIGINT, mark=BOOLEAN)
_Key = tuple[object, ...]


class Verdicts:
    """The stored judgements, under the names that their entities have now."""

    def __init__(self, warehouse: Warehouse, more: Iterable[Seed] = ()) -> None:
        self.rows = warehouse.query("FROM ccg_store.judgement ORDER BY ALL")
        self.relations = {row[0] for row in self.rows}
        names = {name for pair in (*(row[1:3] for row in self.rows), *more) for name in pair}
        renamed = warehouse.query(_SQL / "renamed.sql", [sorted(names)]) if names else []
        self._renamed: dict[str, str] = dict(renamed)
        self._is_right = {self.key(*row[:3]): row[3] for row in self.rows}

    def current(self, subject: str, value: str) -> Seed:
        return Seed(self._renamed.get(subject, subject), self._renamed.get(value, value))

    def key(self, relation: str, subject: str, value: str) -> _Key:
        """Of a judgement. It is the same for every spelling of one fact."""
        return _key(relation, *self.current(subject, value))

    def of(self, relation: str, subject: str, value: str) -> bool | None:
        """Whether a found fact is right, or None if it was not judged."""
        is_judged = relation in self.relations
        return self._is_right.get(_key(relation, subject, value)) if is_judged else None


def _key(relation: str, *names: str) -> _Key:
    ends = [(name_words(read_number(n) or n), qualifier_of(n).casefold()) for n in names]
    is_symmetric = relation in signatures() and signatures()[relation].is_symmetric
    return relation, *(sorted(ends) if is_symmetric else ends)


def record_verdict(
    warehouse: Warehouse, relation: str, facts: list[Seed], is_right: bool | None
) -> None:
    """Marks facts right or wrong, inside a transaction. None takes their judgements back."""
    verdicts = Verdicts(warehouse, facts)
    given = {verdicts.key(relation, *fact): fact for fact in facts}
    rows = [row for row in verdicts.rows if verdicts.key(*row[:3]) not in given]
    rows += [(relation, *fact, is_right) for fact in given.values() if is_right is not None]
    warehouse.query("DELETE FROM ccg_store.judgement")
    warehouse.query("INSERT INTO ccg_store.judgement FROM added", added=as_table(rows, _JUDGEMENTS))


def settle(warehouse: Warehouse) -> None:
    """Marks the stored facts as they were judged, and adds the right ones that no sentence gave."""
    verdicts = Verdicts(warehouse)
    warehouse.query(_SQL / "unsettle.sql")
    if not verdicts.rows:
        return
    sql = "SELECT fact_id, relation, subject, object FROM ccg_store.fact WHERE relation IN ?"
    stored = warehouse.query(sql, [sorted(verdicts.relations)])
    judged = [(row, mark) for row in stored if (mark := verdicts.of(*row[1:])) is not None]
    warehouse.query(
        "UPDATE ccg_store.fact f SET is_right = mark FROM marks m WHERE f.fact_id = m.fact_id",
        marks=as_table([(row[0], mark) for row, mark in judged], _MARKS),
    )
    found = {_key(*row[1:]) for row, _ in judged}
    unsaid = {
        verdicts.key(relation, *pair): (relation, *verdicts.current(*pair), True)
        for relation, *pair, is_right in verdicts.rows
        if is_right and verdicts.key(relation, *pair) not in found
    }
    warehouse.query(_SQL / "add_unsaid.sql", unsaid=as_table([*unsaid.values()], _JUDGEMENTS))


def judged_seeds(warehouse: Warehouse) -> defaultdict[tuple[str, bool], list[Seed]]:
    """The judged facts, by their relation and whether they are right."""
    judged, verdicts = defaultdict(list), Verdicts(warehouse)
    for relation, subject, value, is_right in verdicts.rows:
        judged[relation, is_right].append(verdicts.current(subject, value))
    return judged
