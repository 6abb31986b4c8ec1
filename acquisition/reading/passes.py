"""A pass over the documents that it has not yet seen: in workers, resumably and in flat memory."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from acquisition.workers.pool import every_core, map_in_order
from warehouse import Warehouse

SQL = Path(__file__).with_name("sql")
SENTENCES_PER_PART = 2000  # a longer document is taken in parts
_SENTENCES_PER_BATCH, _BATCHES_PER_COMMIT = 5000, 4
_MEMORY = "400MB"

Db = str | os.PathLike[str]
Tables = dict[str, pyarrow.Table]  # rows for tables of `ccg_store`, by name
Progress = Callable[[int, int], None]  # given the sentences done, and those to do


class Part(NamedTuple):
    """A document, or a stretch of a long one. Those of older warehouses have no names yet."""

    first: int
    size: int
    title: str | None
    is_start: bool
    has_names: bool


@dataclass(frozen=True)
class Pass:
    """Work that is done once for each stored sentence.

    `fetch` gets the rows of some sentence ids, and `work` makes new rows of them on any worker.
    The warehouse records progress under `name`. It takes only what the pass `after` has done.
    """

    name: str
    fetch: Callable[[Warehouse, Any], Any]
    work: Callable[[list[Part], Any], Tables]
    after: str | None = None

    def run(
        self, db: Db, workers: int | None, scheduler: str | None, progress: Progress | None
    ) -> int:
        """Does the sentences that remain, and returns how many it did."""
        with Warehouse(db, threads=1) as warehouse:
            total, done = remaining_sentences(warehouse, self.name), 0
        if not total:
            return 0
        work, jobs = partial(_work, self.work), self._batches(db)
        with closing(map_in_order(work, jobs, workers or every_core(), scheduler)) as results:
            while ready := list(islice(results, _BATCHES_PER_COMMIT)):
                with writing(db) as warehouse:
                    done += sum(self._store(warehouse, *result) for result in ready)
                if progress:
                    progress(done, total)
        return done

    def _batches(self, db: Db) -> Iterator[tuple[list[Part], Any]]:
        """The remaining parts with their rows. The warehouse is open only to fetch a few."""
        sizes = {"part": SENTENCES_PER_PART, "batch": _SENTENCES_PER_BATCH}
        sizes["most"] = _SENTENCES_PER_BATCH * _BATCHES_PER_COMMIT
        last = 0
        while True:
            with Warehouse(db, threads=1) as warehouse:
                wanted = {"name": self.name, "after": self.after, "last": last}
                rows = warehouse.query(SQL / "remaining_parts.sql", wanted | sizes)
                groups = [
                    [Part(*row[1:]) for row in own] for _, own in groupby(rows, lambda r: r[0])
                ]
                batches = [(parts, self.fetch(warehouse, _sentence_ids(parts))) for parts in groups]
            if not batches:
                return
            last = groups[-1][-1].first
            yield from batches

    def _store(self, warehouse: Warehouse, parts: list[Part], tables: Tables) -> int:
        """Stores the rows, unless another process has meanwhile done or replaced some."""
        done = pyarrow.table(
            {
                "first_sentence": [part.first for part in parts],
                "size": [part.size for part in parts],
            }
        )
        if warehouse.query(SQL / "is_still_to_do.sql", [self.name], part=done) != [(True,)]:
            return 0
        for name, table in tables.items():
            warehouse.query(f"INSERT INTO ccg_store.{name} FROM added", added=table)
        warehouse.query(
            "INSERT INTO ccg_store.progress SELECT ?, * FROM part", [self.name], part=done
        )
        return sum(part.size for part in parts)


def remaining_sentences(warehouse: Warehouse, name: str) -> int:
    return int(warehouse.query(SQL / "count_remaining.sql", [name])[0][0])


@contextmanager
def writing(db: Db) -> Iterator[Warehouse]:
    with Warehouse(db, write=True, threads=1) as warehouse:
        warehouse.query("SET memory_limit = ?", [_MEMORY])
        with warehouse.transaction():
            yield warehouse


def _sentence_ids(parts: Sequence[Part]) -> Any:
    return np.concatenate([np.arange(part.first, part.first + part.size) for part in parts])


def _work(
    work: Callable[[list[Part], Any], Tables], batch: tuple[list[Part], Any]
) -> tuple[list[Part], Tables]:
    """Does a batch with no garbage collection: it makes millions of objects, and no cycles."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return batch[0], work(*batch)
    finally:
        if was_collecting:
            gc.enable()
