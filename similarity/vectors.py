"""Dense vectors: a truncated SVD of the words' contexts, with and without their relations."""

from typing import Any

import numpy as np
from scipy import linalg, sparse

from similarity.scoring import unit_rows

_DIMENSIONS, _SPARE, _ITERATIONS = 200, 20, 2
# The axes come from the commonest words and contexts, and every word is then placed on them.
_MOST_ROWS, _MOST_COLUMNS = 14_000, 60_000
_WORTH_WITHOUT_RELATION = 0.7
_ROWS_AT_ONCE = 10_000


def dense_vectors(counts: Any, collocates: Any, sampled: Any) -> Any:
    """A row of bytes for each row of `counts`. `collocates` numbers each column's collocate.

    `sampled` lists the rows that may shape the axes, the commonest first.
    """
    totals, n_columns = counts.sum(axis=1), counts.shape[1]
    ones = np.ones(n_columns, np.float32), (np.arange(n_columns, dtype=np.int32), collocates)
    without_relation = sparse.csr_array(ones, (n_columns, int(collocates.max(initial=0)) + 1))
    context_totals = counts.sum(axis=0)
    shares = np.concatenate((context_totals, context_totals @ without_relation))
    shares /= max(context_totals.sum(), 1e-9)
    worth = np.where(np.arange(len(shares)) < n_columns, 1, _WORTH_WITHOUT_RELATION).astype(
        np.float32
    )

    def weighted(rows: Any) -> Any:
        matrix = sparse.hstack((counts[rows], counts[rows] @ without_relation), format="csr")
        expected = np.repeat(totals[rows], np.diff(matrix.indptr)) * shares[matrix.indices]
        matrix.data *= (
            np.maximum(0, np.log(matrix.data / expected))
            * worth[matrix.indices]
            / (matrix.data + 1)
        )
        matrix.eliminate_zeros()
        return matrix

    sampled = sampled[:_MOST_ROWS]
    basis = sparse.vstack([weighted(rows) for rows in _lots(sampled, 2000)], format="csr")
    lengths = np.sqrt(
        [
            np.square(basis.data[a:b]).sum()
            for a, b in zip(basis.indptr, basis.indptr[1:], strict=False)
        ]
    )
    columns = np.sort(np.argsort(-np.bincount(basis.indices), kind="stable")[:_MOST_COLUMNS])
    basis = basis[:, columns]
    scales = totals[sampled] ** 0.25 / np.maximum(lengths, 1e-9)
    basis.data *= np.repeat(scales.astype(np.float32), np.diff(basis.indptr))
    axes = _axes(basis)
    del basis
    lots = _lots(np.arange(counts.shape[0]), _ROWS_AT_ONCE)
    return np.concatenate([_as_bytes(weighted(rows)[:, columns] @ axes) for rows in lots])


def _lots(rows: Any, size: int) -> list[Any]:
    return np.array_split(rows, len(rows) // size + 1)


def _axes(matrix: Any) -> Any:
    """The truncated SVD's axes.

    By Halko, Martinsson and Tropp's method. Singular values enter by their square roots.
    """
    if not matrix.nnz:
        return np.zeros((matrix.shape[1], 1), np.float32)
    width = min(_DIMENSIONS + _SPARE, matrix.shape[0])
    span = np.random.default_rng(0).standard_normal((matrix.shape[0], width), np.float32)
    for _ in range(_ITERATIONS):
        span = np.ascontiguousarray(linalg.qr(matrix @ (matrix.T @ span), mode="economic")[0])
    projected = matrix.T @ span
    squares, rotation = np.linalg.eigh(projected.T @ projected)
    kept = np.flatnonzero(squares > 1e-5 * squares[-1])[::-1][:_DIMENSIONS]
    return projected @ (rotation[:, kept] / squares[kept] ** 0.75)


def _as_bytes(vectors: Any) -> Any:
    vectors = unit_rows(vectors)
    peaks = np.maximum(np.abs(vectors).max(axis=1, keepdims=True), 1e-9)
    return np.round(127 * vectors / peaks).astype(np.int8)
