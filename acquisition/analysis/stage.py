"""Brings a warehouse's mentions, graphs, matches and triples up to date with its documents."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow

from acquisition.matching.catalogue import shipped_digest
from acquisition.workers.passes import MOST_SWEEPS, Db, Pass, Progress, remaining_sentences, writing
from warehouse import Warehouse, forget_reading

if TYPE_CHECKING:
    from acquisition.matching.classifier import Classifier
    from acquisition.matching.learned import LearnedRelation

# Names of stages. That of matches is its classifier's owner and, after a tab, its digest.
# Reading's has a number, which rises when a release reads otherwise.
READING, TRIPLES, _BUILT_IN = "reading 2", "triples", "built in"
_READ_BEFORE = """
    SELECT first_sentence FROM ccg_store.progress WHERE starts_with(name, 'reading') AND name <> ?
"""
_SQL = Path(__file__).with_name("sql")
_HAS_PROGRESS = "FROM duckdb_tables() WHERE schema_name = 'ccg_store' AND table_name = 'progress'"


def read_documents(
    db: Db = "acquire.duckdb",
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> int:
    """Fill the views `mentions` and `entities`, and return how many sentences were read.

    Only new documents are read, so an interrupted call can be repeated. The same pass finds their
    triples and matches the built-in relations. `progress` is given the sentences done and to do.
    """
    return catch_up(db, [READING], workers, scheduler, progress)


def find_triples(
    db: Db = "acquire.duckdb",
    *,
    min_confidence: float = 0.0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> pyarrow.Table:
    """Fill the view `triples` for any new documents, and return its rows in the text's order."""
    catch_up(db, [TRIPLES], workers, scheduler, progress)
    with Warehouse(db, threads=workers) as warehouse:
        return warehouse.arrow(_SQL / "all_triples.sql", [min_confidence])


def built_in_stage() -> str:
    return f"{_BUILT_IN}\t{shipped_digest()}"


def catch_up(
    db: Db,
    needed: Sequence[str],
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> int:
    """Does every stage for the documents that lack a `needed` one, and counts their sentences."""
    done = 0
    for _ in range(MOST_SWEEPS):
        with Warehouse(db, threads=1) as warehouse:
            if warehouse.query(_HAS_PROGRESS) and _is_done(warehouse, needed):
                break
        from acquisition.analysis.batches import analysed, fetch  # which a search need not load

        with writing(db) as warehouse:
            if len(earlier := warehouse.arrow(_READ_BEFORE, [READING])):
                forget_reading(warehouse, earlier)
        _forget_other_digests(db, built_in_stage())
        stages = READING, built_in_stage(), TRIPLES
        one_pass = Pass(stages, [READING, *needed], fetch, partial(analysed, stages))
        done += one_pass.run(db, workers, scheduler, progress)
        with writing(db) as warehouse:
            link_entities(warehouse)
    return done


def _is_done(warehouse: Warehouse, stages: Sequence[str]) -> bool:
    is_linked = warehouse.query(_SQL / "is_linked.sql") == [(True,)]
    return is_linked and not any(remaining_sentences(warehouse, s) for s in {READING, *stages})


def link_entities(warehouse: Warehouse) -> None:
    """Links the entities of the documents that have been read, inside a transaction."""
    from acquisition.identity.stored import store_links

    if warehouse.query(f"{_READ_BEFORE} LIMIT 1", [READING]):
        return  # an earlier release's links stay until its reading goes
    store_links(warehouse)
    if not remaining_sentences(warehouse, READING):
        warehouse.query(
            "UPDATE ccg_store.linked SET revision = (SELECT revision FROM ccg_store.state)"
        )


def match_documents(
    db: Db,
    classifier: "Classifier | LearnedRelation",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> str:
    """Stores one relation's matches in the documents that have been read, and names their stage.

    They replace those of the relation's last classifier.
    """
    from acquisition.analysis.batches import matched
    from acquisition.reading.stored import Stored

    stage = f"own {classifier.signature.name}\t{classifier.digest}"
    _forget_other_digests(db, stage)
    work = partial(matched, stage, classifier)
    Pass([stage], [stage], Stored.fetch, work, after=READING).run(db, workers, scheduler, progress)
    return stage


def _forget_other_digests(db: Db, stage: str) -> None:
    """Deletes an earlier classifier's matches. A read-only file fails here, at once."""
    parameters = {"owner": stage.rpartition("\t")[0] + "\t", "stage": stage}
    with writing(db) as warehouse:
        sql = "DELETE FROM ccg_store.{0} WHERE starts_with({1}, $owner) AND {1} <> $stage"
        if warehouse.query(sql.format("progress", "name"), parameters) != [(0,)]:
            warehouse.query(sql.format("match", "pass"), parameters)
