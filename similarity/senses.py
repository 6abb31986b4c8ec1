"""Words' senses, each with its neighbours, its contexts, an example and a label."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow
from scipy import sparse

from similarity.clustering import Cluster, clusters_of
from similarity.lists import is_name
from similarity.scoring import unit_rows
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MOST_CONTEXTS, _MOST_ELIGIBLE, _WORDS_AT_ONCE = 600, 12_000, 2000
_NEIGHBOURS_SHOWN, _CONTEXTS_SHOWN = 15, 5
_SHORT_ENOUGH = 160  # characters
_NO_LABEL = frozenset(
    """
    thing type kind form part example one term word name way result source feature factor item area
    number member use variety object element aspect case other lot subject topic matter issue
    home place site point center centre basis key problem component
    """.split()
)


class Found(NamedTuple):
    """A row of the table `sense`, and then its example's text."""

    word_id: int
    sense: int
    label: str | None
    neighbours: list[str]
    contexts: list[str]
    example: int | None
    share: float
    text: str


def find_senses(warehouse: Warehouse, word_ids: Sequence[int]) -> Iterator[Found]:
    sql = "SELECT pos, word, word_id FROM ccg_store.word SEMI JOIN wanted USING (word_id)"
    rows = warehouse.query(sql, wanted=_ids(word_ids))
    classed = sorted(((pos, is_name(word, pos)), number) for pos, word, number in rows)
    for (pos, of_names), group in groupby(classed, lambda entry: entry[0]):
        ids = [number for _, number in group]
        for at in range(0, len(ids), _WORDS_AT_ONCE):
            yield from _senses(warehouse, pos, of_names, ids[at : at + _WORDS_AT_ONCE])


def add_senses(warehouse: Warehouse, word_ids: Sequence[int]) -> None:
    """Finds and stores the senses of those words that have none yet."""
    done = {number for (number,) in warehouse.query("SELECT DISTINCT word_id FROM ccg_store.sense")}
    if rows := list(
        find_senses(warehouse, [word_id for word_id in word_ids if word_id not in done])
    ):
        table = pyarrow.Table.from_pylist([row._asdict() for row in rows]).drop_columns("text")
        warehouse.query("INSERT INTO ccg_store.sense FROM found", found=table)


def _ids(word_ids: Any) -> pyarrow.Table:
    return pyarrow.table({"word_id": np.array(word_ids, np.int32)})


def _senses(warehouse: Warehouse, pos: str, of_names: bool, ids: list[int]) -> Iterator[Found]:
    sql = "SELECT word_id, word FROM ccg_store.word WHERE pos = ? ORDER BY frequency DESC, word_id"
    words = dict(warehouse.query(sql, [pos]))
    alike = (n for n, word in words.items() if is_name(word, pos) == of_names)
    listed = [n for n in alike if of_names or " " not in words[n]][:_MOST_ELIGIBLE]
    eligible = np.union1d(listed, ids).astype(np.int32)
    span = {"first": int(eligible[0]), "last": int(eligible[-1])}
    tables = {"wanted": _ids(ids), "eligible": _ids(eligible)}
    cells = warehouse.arrow(_SQL / "sense_cells.sql", span | {"most": _MOST_CONTEXTS}, **tables)
    word_ids, context_ids, weights, counts = (column.to_numpy() for column in cells.columns)
    sql = "FROM ccg_store.vector SEMI JOIN eligible USING (word_id) ORDER BY word_id"
    stored = warehouse.arrow(sql, eligible=tables["eligible"])
    vectors = stored["vector"].combine_chunks().flatten().to_numpy().reshape(len(eligible), -1)
    scales = stored["prior"].to_numpy() * np.isin(eligible, listed)
    rows = np.searchsorted(eligible, word_ids)
    lengths = np.maximum(stored["size"].to_numpy(), 1e-9)
    options = warehouse.build_options("thesaurus") or {}
    lengths = np.sqrt(lengths) if options.get("measure") == "lin" else lengths
    shape = len(eligible), int(context_ids.max(initial=0)) + 1
    everyone = sparse.csc_array((weights * (scales / lengths)[rows], (rows, context_ids)), shape)
    is_wanted = np.isin(word_ids, ids)
    places = rows[is_wanted], context_ids[is_wanted]
    own_weights, own_counts = (
        sparse.csr_array((v[is_wanted], places), shape) for v in (weights, counts)
    )
    found: dict[int, list[Cluster]] = {}
    for word_id, row in zip(ids, np.searchsorted(eligible, ids), strict=True):
        row_cells = slice(*own_weights.indptr[row : row + 2])
        weight, count = own_weights.data[row_cells], own_counts.data[row_cells]
        best = np.argsort(-weight * np.log1p(count), kind="stable")[:_MOST_CONTEXTS]
        contexts = own_weights.indices[row_cells][best]
        others = everyone[:, contexts].tocsr()
        others.data[others.indptr[row] : others.indptr[row + 1]] = 0
        clusters = clusters_of(weight[best], count[best], others, lambda r: unit_rows(vectors[r]))
        found[word_id] = [
            Cluster(
                eligible[c.members].tolist(),
                contexts[c.contexts[:_CONTEXTS_SHOWN]].tolist(),
                c.share,
            )
            for c in clusters
        ]
    yield from _described(warehouse, found, words, span)


def _described(
    warehouse: Warehouse,
    found: dict[int, list[Cluster]],
    words: dict[int, str],
    span: dict[str, int],
) -> Iterator[Found]:
    chosen = np.array(
        [
            (word, context)
            for word, word_clusters in found.items()
            for c in word_clusters
            for context in c.contexts
        ],
        np.int32,
    ).reshape(-1, 2)
    table = pyarrow.table({"word_id": chosen[:, 0].copy(), "context_id": chosen[:, 1].copy()})
    contexts = {
        row[:2]: row[2:] for row in warehouse.query(_SQL / "sense_contexts.sql", span, chosen=table)
    }
    kinds: defaultdict[int, dict[str, int]] = defaultdict(dict)
    sql = "FROM ccg_store.kind WHERE word_id BETWEEN $first AND $last"
    for word_id, kind, count in warehouse.query(sql, span):
        kinds[word_id][kind] = count
    spread = Counter(kind for word_kinds in kinds.values() for kind in word_kinds)
    for word_id, clusters in found.items():
        taken = {words[word_id], *_NO_LABEL}
        for number, (members, sense_contexts, share) in enumerate(clusters, 1):
            members = members[:_NEIGHBOURS_SHOWN]
            label = _label([kinds[n] for n in members], kinds[word_id], spread, taken)
            taken.add(label or "")
            described = [contexts[word_id, context] for context in sense_contexts]
            _, example, text = min(described, key=lambda row: max(len(row[2]), _SHORT_ENOUGH))
            names = [words[member] for member in members]
            yield Found(
                word_id, number, label, names, [row[0] for row in described], example, share, text
            )


def _label(
    members: list[dict[str, int]], word_kinds: dict[str, int], spread: Counter[str], taken: set[str]
) -> str | None:
    """What several neighbours are said to be; best if the word is too, and few others are."""
    scores, holders = defaultdict[str, float](float), Counter[str]()
    for rank, kinds in enumerate(members):
        for kind in kinds.keys() - taken:
            scores[kind] += math.log1p(kinds[kind]) / math.sqrt(rank + 3)
            holders[kind] += 1
    merits = {
        kind: score * (1.5 if kind in word_kinds else 1) / spread[kind] ** 0.2
        for kind, score in scores.items()
        if holders[kind] + (kind in word_kinds) >= min(3, max(2, len(members) // 3))
    }
    return max(sorted(merits), key=merits.__getitem__, default=None)
