"""Builds the thesaurus (the 2009 report, 6.3.2)."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pyarrow
from scipy import sparse

from similarity.lists import Space, is_name, nearest, priors_of, ranked
from similarity.measures import row_sizes, sparse_rows
from similarity.opposites import find_opposites
from similarity.scoring import SHARE_LEFT_TO_AN_ANTONYM
from similarity.senses import add_senses
from similarity.terms import find_terms, stretches
from similarity.vectors import dense_vectors
from warehouse import Warehouse

Weight = Literal["smoothed-pmi", "discounted-pmi"]
Measure = Literal["cosine", "lin"]

_SQL = Path(__file__).with_name("sql")
_WEIGHTS = {
    "discounted-pmi": {"smoothing": 1.0, "discount": True},
    "smoothed-pmi": {"smoothing": 0.75, "discount": False},  # Levy, Goldberg and Dagan (2015)
}
# Past its limit DuckDB spills to a folder beside the warehouse. What is held outside it, for one
# part of speech at a time, is bounded by these.
_MEMORY_FOR_SQL, _MEMORY_BESIDE_ARRAYS = "900MB", "400MB"
_MOST_WORDS, _MOST_CELLS = 200_000, 14_000_000
_TOKENS_PER_RARE_USE, _RARE = 350_000, 35
_PRIOR_OF_A_TERM = 0.8
_WORDS_WITH_SENSES = 1000  # the others get theirs when they are asked for


def build_thesaurus(
    db: str | os.PathLike[str] = "acquire.duckdb",
    *,
    weight: Weight = "smoothed-pmi",
    measure: Measure = "cosine",
    top: int = 30,
    min_count: int | None = None,
    workers: int | None = None,
    mix_names: bool = False,
) -> int:
    """Replace the warehouse's thesaurus, and return how many words have neighbours.

    A word needs `min_count` contexts: by default 2 in a small corpus, rising to 10. Names and
    common nouns are each other's neighbours only with `mix_names`.
    """
    if weight not in _WEIGHTS or measure not in ("cosine", "lin"):
        raise ValueError(f"unknown weight or measure: {weight}, {measure}")
    with Warehouse(db, write=True, threads=workers) as warehouse:
        warehouse.require_documents()
        tokens = warehouse.summary()["tokens"]
        options: dict[str, Any] = {"given_min_count": min_count}
        min_count = min_count or min(10, 2 + tokens // 200_000)
        options |= {"weight": weight, "measure": measure, "top": top, "min_count": min_count}
        options |= {"mix_names": mix_names, "rare": min(_RARE, tokens // _TOKENS_PER_RARE_USE)}
        warehouse.limit_memory(_MEMORY_FOR_SQL)
        _gather_pairs(warehouse, min_count)
        with warehouse.transaction():
            warehouse.record_build("thesaurus", "", options)
            spans = _count_and_weigh(warehouse, min_count, _WEIGHTS[weight])
            partners = warehouse.query(_SQL / "partners.sql")
            warehouse.limit_memory(_MEMORY_BESIDE_ARRAYS)
            for pos, ids in spans.items():
                _store_lists(warehouse, pos, ids, partners, options, workers or os.cpu_count())
            sql = """
                SELECT word_id FROM ccg_store.word WHERE word = lower(word) AND pos <> 'adv'
                ORDER BY frequency DESC, word_id LIMIT ?
            """
            add_senses(warehouse, [n for (n,) in warehouse.query(sql, [_WORDS_WITH_SENSES])])
        return warehouse.summary()["thesaurus_words"]


def _gather_pairs(warehouse: Warehouse, min_count: int) -> None:
    """Fills temporary tables, outside the transaction, which would keep all that is dropped."""
    find_terms(warehouse, max(3, min_count))
    warehouse.query(_SQL / "begin.sql")
    for stretch in stretches(warehouse):
        warehouse.query(_SQL / "stretch.sql", stretch)
        for script in "whole_words", "pairs", "wordings":
            warehouse.query(_SQL / f"{script}.sql")


def _count_and_weigh(
    warehouse: Warehouse, min_count: int, weighting: Mapping[str, Any]
) -> dict[str, range]:
    """Stores the words, contexts and weights, and returns each part of speech's word ids."""
    warehouse.query(_SQL / "clear.sql")
    warehouse.query(_SQL / "vocabulary.sql", {"fewest_uses": min_count, "most_words": _MOST_WORDS})
    warehouse.query(_SQL / "counts.sql")
    spans = warehouse.query(
        "SELECT pos, min(word_id), max(word_id) FROM entry GROUP BY pos ORDER BY 2"
    )
    for _, first, last in spans:
        span = {"first": first, "last": last}
        [(least,)] = warehouse.query(_SQL / "least_count.sql", span | {"most": _MOST_CELLS})
        warehouse.query(_SQL / "weights.sql", {**span, **weighting, "least": least})
    warehouse.query("DROP TABLE counted")
    return {pos: range(first, last + 1) for pos, first, last in spans}


def _cells(warehouse: Warehouse, ids: range, column: str) -> tuple[Any, Any, Any]:
    """Rows, context ids and values, fetched in lots so that Arrow's copy stays small."""
    sql = f"""
        SELECT word_id, context_id, {column} FROM ccg_store.cooccurrence
        WHERE word_id BETWEEN ? AND ? AND {column} > 0 ORDER BY 1, 2
    """
    lots = (warehouse.arrow(sql, [at, min(at + 9999, ids[-1])]) for at in ids[::10_000])
    arrays = [[field.to_numpy().copy() for field in lot.columns] for lot in lots]
    rows, columns, values = (np.concatenate(parts) for parts in zip(*arrays, strict=True))
    return rows - ids[0], columns, values


def _space(
    warehouse: Warehouse,
    ids: range,
    words: list[str],
    frequencies: Any,
    plain: Any,
    options: Mapping[str, Any],
) -> Space:
    """One part of speech as arrays.

    `plain` lists the rows of the words that are no names or terms, the commonest first.
    """
    collocates = warehouse.arrow("SELECT spelling FROM numbered ORDER BY context_id")[0].to_numpy()
    rows, columns, counts = _cells(warehouse, ids, "count")
    offsets = np.searchsorted(rows, np.arange(len(ids) + 1, dtype=np.int32)).astype(np.int32)
    matrix = sparse.csr_array((counts, columns, offsets), (len(ids), len(collocates)))
    is_shared = np.bincount(columns, minlength=len(collocates)) > 1
    del rows
    by_frequency = np.argsort(
        -frequencies * np.where(np.isin(np.arange(len(ids)), plain), 3, 1), kind="stable"
    )
    vectors = dense_vectors(matrix, collocates, by_frequency)
    del matrix, columns, counts
    rows, columns, weights = _cells(warehouse, ids, "weight")
    is_lin = options["measure"] == "lin"
    if not is_lin:  # a context that no other word has says nothing of which words are near
        rows, columns, weights = (array[is_shared[columns]] for array in (rows, columns, weights))
    uses = np.bincount(columns)
    renumbered = np.argsort(np.argsort(-uses, kind="stable")).astype(np.int32)  # for the cache
    sparse_weights = sparse_rows(rows, renumbered[columns], weights, len(ids))
    priors = priors_of(vectors, frequencies, by_frequency, options["rare"])
    if options["rare"]:  # a term has the contexts of its head too, which flatters it
        priors[[" " in word and word.islower() for word in words]] *= _PRIOR_OF_A_TERM
    return Space(words, sparse_weights, row_sizes(sparse_weights, is_lin), vectors, priors, is_lin)


def _store_lists(
    warehouse: Warehouse,
    pos: str,
    ids: range,
    partners: Iterable[tuple[int, int]],
    options: Mapping[str, Any],
    threads: int | None,
) -> None:
    entries = warehouse.arrow(
        "SELECT word, frequency FROM entry WHERE pos = ? ORDER BY word_id", [pos]
    )
    words, frequencies = entries["word"].to_pylist(), entries["frequency"].to_numpy()
    commonest = np.argsort(-frequencies, kind="stable")
    are_names = np.array([is_name(words[row], pos) for row in commonest])
    plain = np.array([row for row in commonest[~are_names] if " " not in words[row]], np.int64)
    space = _space(warehouse, ids, words, frequencies, plain, options)
    top, spare = options["top"], options["top"] + 2
    neighbours = np.full((len(ids), spare), -1, np.int32)
    scores = np.zeros((len(ids), spare), np.float32)
    for rows in (
        [commonest] if options["mix_names"] else (commonest[are_names], commonest[~are_names])
    ):
        if len(rows):
            neighbours[rows], scores[rows] = nearest(space, rows, spare, threads)
    own_partners = {(a - ids[0], b - ids[0]) for a, b in partners if a in ids}
    opposites = sorted(find_opposites(words, pos, neighbours, own_partners))
    for one, other in opposites:
        scores[one, neighbours[one] == other] *= SHARE_LEFT_TO_AN_ANTONYM
    neighbours, scores = ranked(neighbours, scores, top)
    row, rank = np.nonzero(neighbours >= 0)
    vectors = pyarrow.FixedSizeListArray.from_arrays(space.vectors.ravel(), space.vectors.shape[1])
    tables = {
        "neighbour": [row + ids[0], neighbours[row, rank] + ids[0], scores[row, rank], rank + 1],
        "vector": [np.array(ids), space.sizes, space.priors, vectors],
        "opposite": list(np.array(opposites, np.int32).reshape(-1, 2).T.copy() + ids[0]),
    }
    for name, columns in tables.items():
        table = pyarrow.table(columns, list("abcd"[: len(columns)]))
        warehouse.query(f"INSERT INTO ccg_store.{name} FROM found", found=table)
