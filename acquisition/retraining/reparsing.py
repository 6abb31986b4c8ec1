"""Parses a warehouse's stored sentences again, in place."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow

from acquisition.reading.parses import rows_of
from acquisition.workers.parts import SENTENCES_PER_PART
from acquisition.workers.passes import MOST_SWEEPS, Db, Progress, writing
from acquisition.workers.pool import every_core, map_in_order
from acquisition.workers.recipes import Recipe, parse_by_recipe
from parser import Settings
from warehouse import Shard, Warehouse, reload

_SQL = Path(__file__).with_name("sql")
_SENTENCES_PER_JOB, _JOBS_PER_COMMIT = 3000, 5
_BY_ANOTHER = """
    SELECT count(*), coalesce(sum(sentences), 0)
    FROM ccg_store.document LEFT JOIN ccg_store.method USING (first_sentence)
    WHERE sentences > 0 AND (model IS DISTINCT FROM ? OR coalesce(method, '') <> ?)
"""


def reparse(
    db: Db = "acquire.duckdb",
    *,
    model: str | os.PathLike[str] | None = None,
    settings: Settings | None = None,
    rerank: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> int:
    """Parse again the documents that another model or method parsed, and return their number.

    An interrupted call can be repeated. Facts and the thesaurus stay until they are built again.
    """
    recipe = Recipe.of(model, settings or Settings(), rerank=rerank, db=db)
    parse, done, n_documents = partial(_parsed, recipe=recipe), 0, 0
    for _ in range(MOST_SWEEPS):
        with Warehouse(db, write=True) as warehouse:
            [(count, left)] = warehouse.query(_BY_ANOTHER, [recipe.identifier, recipe.method])
        if not left:
            break
        n_documents, total = n_documents or count, done + left
        results = map_in_order(parse, _jobs(db, recipe), workers or every_core(), scheduler)
        with closing(results):
            while ready := list(islice(results, _JOBS_PER_COMMIT)):
                with writing(db) as warehouse:
                    for ids, tokens, shard in ready:
                        # If another process has changed a document, the next sweep does the job.
                        if _tokens(warehouse, ids).equals(tokens):
                            reload(warehouse, ids, shard)
                            done += len(ids)
                if progress:
                    progress(done, max(done, total))
    return n_documents


def _tokens(warehouse: Warehouse, ids: list[int]) -> pyarrow.Table:
    return rows_of(warehouse, "tokens", ids).select(["sentence_id", "word", "char_start"])


def _jobs(db: Db, recipe: Recipe) -> Iterator[pyarrow.Table]:
    wanted = {"model": recipe.identifier, "method": recipe.method, "part": SENTENCES_PER_PART}
    last = 0
    while True:
        ids: list[int] = []
        with Warehouse(db, threads=1) as warehouse:
            for first, size in warehouse.query(
                _SQL / "parts_to_reparse.sql", {**wanted, "last": last}
            ):
                if len(ids) < _SENTENCES_PER_JOB:
                    ids += range(first, first + size)
                    last = first
            if not ids:
                return
            tokens = _tokens(warehouse, ids)
        yield tokens


def _parsed(tokens: pyarrow.Table, recipe: Recipe) -> tuple[list[int], pyarrow.Table, Shard]:
    ids, firsts = np.unique(tokens["sentence_id"].to_numpy(), return_index=True)
    words = tokens["word"].to_pylist()
    sentences = [words[a:b] for a, b in zip(firsts, [*firsts[1:], len(words)], strict=True)]
    columns, starts = parse_by_recipe(sentences, recipe), tokens["char_start"].to_pylist()
    shard = Shard.of_parses(starts, columns, recipe.identifier)
    return ids.tolist(), tokens, replace(shard, method=recipe.method)
