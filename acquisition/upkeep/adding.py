"""From files or records to a committed warehouse."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from acquisition.corpus.document import Record
from acquisition.corpus.records import documents_of, mappings_of
from acquisition.corpus.sources import survey
from acquisition.ingestion.departures import departed
from acquisition.ingestion.pieces import can_reach, cut_into_pieces, pieces_of_records
from acquisition.ingestion.preparing import RECORDS, source_of
from acquisition.ingestion.report import IngestReport
from acquisition.ingestion.selection import Selection
from acquisition.ingestion.storing import store_pieces
from acquisition.workers.pool import Workers, every_core
from acquisition.workers.recipes import Recipe
from parser import InputError, Parser, Settings
from warehouse import Warehouse, stored_digests

_Path = str | os.PathLike[str]


def ingest(
    paths: Iterable[Any] | _Path,
    db: _Path = "acquire.duckdb",
    *,
    model: _Path | None = None,
    settings: Settings | None = None,
    rerank: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    text_column: str | None = None,
    encoding: str | None = None,
    sync: bool = False,
    progress: Callable[[IngestReport], None] | None = None,
) -> IngestReport:
    """Parse the documents in files, folders or standard input (`-`) into the warehouse `db`.

    In place of paths it takes mappings with `text` and optionally `id`, `title` and `date`, or a
    pandas, Polars or Arrow table of those. Documents already there are skipped and changed ones are
    replaced, so an interrupted call can be repeated. Bad records are left out and listed in the
    report. With `sync`, documents from under the paths that are no longer there are removed.
    """
    roots, records = _paths_or_records(paths, text_column)
    if sync and (records is not None or "-" in map(str, roots)):
        raise InputError("only files and folders can be synced; nothing is changed")
    files, passed_over = survey(roots, encoding, may_be_empty=sync)
    recipe = Recipe.of(model, settings or Settings(), rerank=rerank, db=db)
    regular = [file.path for file in files if file.is_regular]
    sizes = {str(path.absolute()): path.stat().st_size for path in regular}
    report = IngestReport()
    for note in passed_over:
        report.count(note)
    if records is None and len(regular) == len(files):
        report.bytes_total = sum(sizes.values())
    with Warehouse(db, write=True, create=True) as warehouse:
        selection = Selection(stored_digests(warehouse), report, syncing=sync)
        [(revision,)] = warehouse.query("SELECT revision FROM ccg_store.state")
    with Workers(workers, scheduler, partial(Parser.compile_kernels, model, settings)) as pool:
        is_shared = (workers or every_core()) > 1
        are_reachable = pool.cluster.all_agree(can_reach, sizes) if pool.cluster else is_shared
        pieces = cut_into_pieces(files, text_column, are_reachable=are_reachable)
        pieces = chain(pieces, pieces_of_records(records or ()))
        failed = store_pieces(pieces, db, recipe, pool, selection, progress)
    if sync:
        from acquisition.upkeep.removing import remove_chosen

        read_whole = {source_of(file.path) for file in files} - failed
        choose = partial(
            departed,
            paths=roots,
            present=selection.present,
            read_whole=read_whole,
            revision=revision,
        )
        report.removed = remove_chosen(db, choose, workers, has_changed=report.replaced > 0).removed
        report.warnings += (
            f"{source}: it has errors, so none of its documents is removed"
            for source in sorted(failed)
        )
    return report


def _paths_or_records(
    given: Any, text_column: str | None
) -> tuple[list[_Path], Iterator[Record] | None]:
    """A string is a path, so the first item tells which of the two they are."""
    items = mappings_of([given] if isinstance(given, os.PathLike) else given, name=RECORDS.name)
    first = list(islice(items, 1))
    if all(isinstance(item, str | os.PathLike) for item in first):
        return list(map(_as_path, chain(first, items))), None
    return [], documents_of(map(_as_record, chain(first, items)), text_column, name=RECORDS.name)


def _as_path(item: object) -> _Path:
    if not isinstance(item, str | os.PathLike):
        raise InputError("give paths or records, not both")
    return item


def _as_record(item: object) -> object:
    if isinstance(item, str | os.PathLike):
        raise InputError(
            f"{str(item)[:60]!r} is a path among records; a text goes in a `text` field"
        )
    return item
