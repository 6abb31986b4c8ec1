"""Resolves the referents that a warehouse holds."""

from itertools import islice
from pathlib import Path

from acquisition.identity.resolution import resolve
from acquisition.reading.forms import Form
from acquisition.reading.profiles import Profile
from acquisition.rows import BIGINT, TEXT, as_table, schema
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_LINKS = schema(entity_key=BIGINT, entity_id=BIGINT, name=TEXT, label=TEXT, type=TEXT, link=TEXT)
_LINKS_AT_ONCE = 50_000


def store_links(warehouse: Warehouse) -> None:
    """Gives every key its entity, inside a transaction. Only the open cases reach Python."""
    warehouse.query(_SQL / "profiles.sql")
    forms = list(map(Form._make, warehouse.query("FROM short_form")))
    sql = f"SELECT {', '.join(Profile._fields)} FROM open_profile ORDER BY core"
    links = resolve(map(Profile._make, warehouse.stream(sql).rows), forms)
    while lot := list(islice(links, _LINKS_AT_ONCE)):
        warehouse.query("INSERT INTO ccg_store.link FROM added", added=as_table(lot, _LINKS))
    warehouse.query("DROP TABLE short_form; DROP TABLE open_profile")
