"""A pass over the documents that it has not yet seen: in workers, resumably and in flat memory."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from acquisition.rows import BIGINT, TEXT, Tables, as_table, schema
from acquisition.workers import parts as units
from acquisition.workers.parts import Part
from acquisition.workers.pool import every_core, map_in_order
from warehouse import Warehouse

MOST_SWEEPS = 4  # a run that other processes keep overtaking stops, and is left as unfinished
MEMORY, _MEMORY_FOR_LISTING = "300MB", "200MB"
_SQL = Path(__file__).with_name("sql")
_SENTENCES_PER_BATCH, _BATCHES_PER_COMMIT = 2500, 6
_END = "SELECT max(first_sentence + sentences) FROM ccg_store.document"
_STAGES = schema(stage=TEXT, first=BIGINT, size=BIGINT, document=BIGINT, revision=BIGINT)

Db = str | os.PathLike[str]
Progress = Callable[[int, int], None]  # given the sentences done, and those to do
Work = Callable[[list[Part], Any], dict[str, Tables]]  # it gives each stage's rows


@dataclass(frozen=True)
class Pass:
    """Work that is done once for each stored sentence.

    `fetch` gets the rows of some sentence ids, and `work` makes new rows of them on any worker.
    It takes the parts that lack a `needed` stage and have had the stage `after`, and does all the
    `stages` that those lack. The warehouse records progress under each stage's name.
    """

    stages: Sequence[str]
    needed: Sequence[str]
    fetch: Callable[[Warehouse, Any], Any]
    work: Work
    after: str | None = None

    def run(
        self, db: Db, workers: int | None, scheduler: str | None, progress: Progress | None
    ) -> int:
        """Does the sentences that remain, and returns how many it did.

        A document that another process changes meanwhile is done again in the next sweep.
        """
        done = 0
        for _ in range(MOST_SWEEPS):
            with Warehouse(db, threads=1) as warehouse:
                left = max(remaining_sentences(warehouse, stage) for stage in self.needed)
            if not left:
                break
            total, work = done + left, partial(_work, self.work)
            results = map_in_order(work, self._batches(db), workers or every_core(), scheduler)
            with closing(results):
                while ready := list(islice(results, _BATCHES_PER_COMMIT)):
                    with writing(db) as warehouse:
                        done += _store(warehouse, ready)
                    if progress:
                        progress(done, max(done, total))
        return done

    def _batches(self, db: Db) -> Iterator[tuple[list[Part], Any]]:
        """The parts that remain now, with their rows. The warehouse is open only to fetch a few."""
        wanted = {
            "stages": list(self.stages),
            "needed": list(self.needed),
            "after": self.after,
            "part": units.SENTENCES_PER_PART,
            "batch": _SENTENCES_PER_BATCH,
            "most": _SENTENCES_PER_BATCH * _BATCHES_PER_COMMIT,
        }
        last, end = 0, None
        while True:
            with Warehouse(db, threads=1) as warehouse:
                end = end or warehouse.query(_END)[0][0]
                rows = warehouse.query(_SQL / "remaining_parts.sql", wanted | {"last": last})
                if not (rows := [row for row in rows if row[1] < end]):
                    return
                groups = groupby(rows, lambda row: row[0])
                batches = [[Part(*row[1:]) for row in group] for _, group in groups]
                fetched = [self.fetch(warehouse, _sentence_ids(parts)) for parts in batches]
            last = batches[-1][-1].first
            yield from zip(batches, fetched, strict=True)


def _store(warehouse: Warehouse, results: list[tuple[list[Part], dict[str, Tables]]]) -> int:
    """Stores the rows, but for parts that another process has meanwhile done or replaced."""
    finished = [
        (stage, part.first, part.size, part.document, part.revision)
        for parts, _ in results
        for part in parts
        for stage in part.stages
    ]
    accepted = warehouse.query(_SQL / "still_to_do.sql", part=as_table(finished, _STAGES))
    n_parts = sum(len(parts) for parts, _ in results)
    for stage in sorted({stage for stage, _, _ in accepted}):
        spans = [(first, size) for name, first, size in accepted if name == stage]
        of_stage = [by_stage[stage] for _, by_stage in results]
        for name in {name for tables in of_stage for name in tables}:
            added = pyarrow.concat_tables(tables[name] for tables in of_stage if name in tables)
            if len(spans) < n_parts:
                added = added.filter(np.isin(added["sentence_id"], _sentence_ids(spans)))
            warehouse.query(f"INSERT INTO ccg_store.{name} BY NAME FROM added", added=added)
    progress = as_table(accepted, schema(name=TEXT, first_sentence=BIGINT, sentences=BIGINT))
    warehouse.query("INSERT INTO ccg_store.progress FROM added", added=progress)
    return sum(size for _, size in {row[1:] for row in accepted})


def remaining_sentences(warehouse: Warehouse, stage: str) -> int:
    return int(warehouse.query(_SQL / "count_remaining.sql", [stage])[0][0])


@contextmanager
def writing(db: Db) -> Iterator[Warehouse]:
    """A transaction. Each further thread would need memory of its own, beyond the limit."""
    with Warehouse(db, write=True, threads=1) as warehouse:
        warehouse.limit_memory(MEMORY)
        with warehouse.transaction():
            yield warehouse


@contextmanager
def listing(db: Db) -> Iterator[Warehouse]:
    """For printing a long sorted result, which one thread gives as fast as it is taken."""
    with Warehouse(db, threads=1) as warehouse:
        warehouse.limit_memory(_MEMORY_FOR_LISTING)
        yield warehouse


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """For work that makes millions of objects, and no cycles."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _sentence_ids(parts: Sequence[Sequence[Any]]) -> Any:
    return np.concatenate([np.arange(first, first + size) for first, size, *_ in parts])


def _work(work: Work, batch: tuple[list[Part], Any]) -> tuple[list[Part], dict[str, Tables]]:
    with without_garbage_collection():
        return batch[0], work(*batch)
