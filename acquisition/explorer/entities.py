"""All that the warehouse knows of one entity."""

from pathlib import Path
from typing import Any

import pyarrow

from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MOST_ROWS, _MOST_LINKS = 50, 14


def entities_named(warehouse: Warehouse, part: str) -> list[Any]:
    """The name, type and mentions of the commonest whose names hold `part`."""
    sql = """
        SELECT name, mode(type), count(*) AS n FROM ccg_store.linked_mention
        WHERE type <> 'date' AND contains(lower(name), lower(?))
        GROUP BY name ORDER BY n DESC, name LIMIT ?
    """
    return warehouse.query(sql, [part.strip(), _MOST_ROWS])


def facts_page(warehouse: Warehouse, page: int = 0, **filters: Any) -> list[Any]:
    everything = {"relation": "", "search": "", "least": 0.0, "names": None}
    window = {"limit": _MOST_ROWS, "offset": _MOST_ROWS * page}
    return warehouse.query(_SQL / "facts.sql", everything | filters | window)


def entity_page(warehouse: Warehouse, name: str) -> dict[str, Any] | None:
    """An entity's names, facts, triples and mentions, or None if it is unknown.

    `links` has another entity's name, what joins them, and whether this is the subject.
    A name that only facts have, as a country may that the text gives by its adjective, has a page.
    """
    keys = [key for (key,) in warehouse.query(_SQL / "entity_keys.sql", [name])]
    wanted_keys = pyarrow.table({"entity_key": pyarrow.array(keys, pyarrow.int64())})
    [(fullest, kind, count, aliases, in_facts)] = warehouse.query(
        _SQL / "entity_names.sql", wanted_keys=wanted_keys
    )
    names = [name, *(in_facts or ())]
    facts = facts_page(warehouse, names=names)
    if not (keys or facts):
        return None
    triples = warehouse.query(_SQL / "entity_triples.sql", [_MOST_ROWS], wanted_keys=wanted_keys)
    links = [(b, r, True) if a in names else (a, r, False) for _, r, a, b, *_ in facts]
    links += [row[5:] for row in triples if row[5] and not row[4]]
    distinct: dict[str, Any] = {}
    for link in links:
        distinct.setdefault(link[0], link)
    return {
        "name": fullest or name,
        "type": kind or "value",
        "count": count,
        "names": aliases or [name],
        "links": list(distinct.values())[:_MOST_LINKS],
        "facts": facts,
        "triples": [row[:5] for row in triples],
        "mentions": warehouse.query(
            _SQL / "entity_mentions.sql", [_MOST_ROWS], wanted_keys=wanted_keys
        ),
    }
