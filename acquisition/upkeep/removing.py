"""Removes documents, and all trace of them from what was built."""

import os
from collections.abc import Callable, Iterable
from typing import NamedTuple

import similarity
from acquisition.analysis.stage import link_entities
from acquisition.facts.summing import weigh_again
from acquisition.ingestion.departures import documents_from, named_documents
from acquisition.workers.passes import Db, writing
from warehouse import Warehouse, unload

_THESAURUS_TABLES = "word context cooccurrence neighbour vector opposite kind sense".split()


class Removal(NamedTuple):
    """How many documents went. `kept_as` has each whose text stays, with the id that has it."""

    removed: int
    kept_as: dict[str, str]


def remove(
    document_ids: Iterable[str] | str = (),
    db: Db = "acquire.duckdb",
    *,
    source: str | os.PathLike[str] | None = None,
    workers: int | None = None,
) -> Removal:
    """Remove the documents with these ids, and those that came from the file or folder `source`.

    Entities, facts and any thesaurus are made again without them. If an id or the source is
    unknown, nothing is removed, and InputError says so.
    """
    names = [document_ids] if isinstance(document_ids, str | os.PathLike) else document_ids
    if not (names := list(map(str, names))) and not source:
        raise ValueError("name some documents, or their source")

    def choose(warehouse: Warehouse) -> list[str]:
        from_source = documents_from(warehouse, source) if source else []
        return named_documents(warehouse, names) + from_source

    return remove_chosen(db, choose, workers)


def remove_chosen(
    db: Db,
    choose: Callable[[Warehouse], list[str]],
    workers: int | None,
    *,
    has_changed: bool = False,
) -> Removal:
    """`choose` gives the ids, inside the transaction. `has_changed` says that text has gone."""
    with writing(db) as warehouse:
        chosen = set(choose(warehouse))
        if not (chosen or has_changed):
            return Removal(0, {})
        kept_as = unload(warehouse, sorted(chosen))
        link_entities(warehouse)
        weigh_again(warehouse)
        options = warehouse.build_options("thesaurus")
        for table in _THESAURUS_TABLES:  # at once, in case building it again is interrupted
            warehouse.query(f"DELETE FROM ccg_store.{table}")
        has_text = bool(warehouse.query("FROM ccg_store.document WHERE tokens > 0 LIMIT 1"))
        if not has_text:
            warehouse.query("DELETE FROM ccg_store.build; DELETE FROM ccg_store.pattern")
    if options and has_text:
        settings = {
            key: options[key] for key in ("weight", "measure", "top", "mix_names") if key in options
        }
        similarity.build_thesaurus(
            db, min_count=options.get("given_min_count"), workers=workers, **settings
        )
    return Removal(len(chosen), kept_as)
