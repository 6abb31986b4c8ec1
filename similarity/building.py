"""Builds the thesaurus (the 2009 report, 6.3.2)."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Literal

import numpy as np
import pyarrow

from parser import InputError
from similarity.measures import nearest, row_sizes, sparse_rows, strongest_words
from warehouse import Warehouse

Weight = Literal["smoothed-pmi", "discounted-pmi"]
Measure = Literal["cosine", "lin"]

_SQL = Path(__file__).with_name("sql")
_WEIGHTS = {
    "discounted-pmi": {"smoothing": 1.0, "discount": True},
    "smoothed-pmi": {"smoothing": 0.75, "discount": False},  # Levy, Goldberg and Dagan (2015)
}
_WORDS_PER_TASK = 500
_MEMORY_FOR_SQL = "2GB"  # past it, DuckDB spills to a folder beside the warehouse


def build_thesaurus(
    db: str | os.PathLike[str] = "acquire.duckdb",
    *,
    weight: Weight = "smoothed-pmi",
    measure: Measure = "cosine",
    top: int = 30,
    min_count: int | None = None,
    workers: int | None = None,
) -> int:
    """Replace the warehouse's thesaurus, and return how many words have neighbours.

    A word needs `min_count` contexts: by default 2 in a small corpus, rising to 10.
    """
    if weight not in _WEIGHTS or measure not in ("cosine", "lin"):
        raise ValueError(f"unknown weight or measure: {weight}, {measure}")
    with Warehouse(db, write=True, threads=workers) as warehouse:
        tokens = warehouse.summary()["tokens"]
        if not tokens:
            raise InputError(f"{db}: the warehouse has no documents; run `acquire ingest PATH`")
        min_count = min_count or min(10, 2 + tokens // 200_000)
        options = {"weight": weight, "measure": measure, "top": top, "min_count": min_count}
        warehouse.query(f"SET memory_limit = '{_MEMORY_FOR_SQL}'")
        with warehouse.building("thesaurus", "", options):
            warehouse.query(_SQL / "terms.sql")
            warehouse.query(_SQL / "pairs.sql")
            counting = {"fewest_uses": min_count, "also_bare": weight == "smoothed-pmi"}
            warehouse.query(_SQL / "counts.sql", counting)
            warehouse.query(_SQL / "vocabulary.sql")
            warehouse.query(_SQL / "weights.sql", _WEIGHTS[weight])
            warehouse.query("DROP TABLE counted")
            for first, last in warehouse.query(
                "SELECT min(word_id), max(word_id) FROM ccg_store.word GROUP BY pos ORDER BY 1"
            ):
                _store_neighbours(warehouse, range(first, last + 1), top, measure == "lin", workers)
        return warehouse.summary()["thesaurus_words"]


def _store_neighbours(
    warehouse: Warehouse, ids: range, top: int, is_lin: bool, workers: int | None
) -> None:
    """For the words of one part of speech."""
    cells = warehouse.arrow(
        "SELECT word_id, context_id, weight FROM ccg_store.cooccurrence "
        "WHERE word_id BETWEEN ? AND ? AND weight > 0 ORDER BY word_id, context_id",
        [ids[0], ids[-1]],
    )
    rows, columns, weights = (column.to_numpy() for column in cells.columns)
    distinct, columns = np.unique(columns, return_inverse=True)
    words = sparse_rows(rows - ids[0], columns, weights, len(ids))
    contexts, sizes = strongest_words(words, len(distinct)), row_sizes(words, is_lin)
    tasks = np.array_split(np.arange(len(ids)), len(ids) // _WORDS_PER_TASK + 1)
    with ThreadPoolExecutor(workers or os.cpu_count()) as pool:
        found = list(
            pool.map(lambda task: nearest(words, contexts, sizes, task, top, is_lin), tasks)
        )
    neighbours, scores = (np.concatenate(parts) for parts in zip(*found, strict=True))
    word, rank = np.nonzero(neighbours >= 0)
    table = [word + ids[0], neighbours[word, rank] + ids[0], scores[word, rank], rank + 1]
    warehouse.query(
        "INSERT INTO ccg_store.neighbour FROM found",
        found=pyarrow.table(table, ["word_id", "neighbour_id", "score", "rank"]),
    )
