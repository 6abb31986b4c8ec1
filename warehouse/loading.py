"""Bulk loading: parsed sentences as Arrow tables, and their commit as whole documents."""

from bisect import bisect_right
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress, groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from parser import Columns
from warehouse.removing import unload
from warehouse.store import Warehouse

_SQL = Path(__file__).with_name("sql")
_DOCUMENT_COLUMNS = (
    "document_id title source digest model first_sentence sentences tokens date".split()
)


class Passage(NamedTuple):
    """A document, or one part of a long one. `digest` stands for the whole document's content."""

    document_id: str
    title: str | None
    source: str
    digest: str
    start: int  # its offset in the document
    is_last: bool
    replaces: bool  # an older version is stored
    date: str | None = None
    pages: tuple[tuple[int, int], ...] = ()  # where each stretch of a page starts, and its number

    def page_at(self, offset: int) -> int | None:
        after = bisect_right(self.pages, offset, key=itemgetter(0))
        return self.pages[after - 1][1] if after else None


@dataclass(frozen=True)
class Shard:
    """Parsed passages. Sentence ids count from 0 here, and get their offset when loaded."""

    passages: list[Passage]
    sizes: list[tuple[int, int]]  # each passage's sentences and tokens
    model: str
    sentences: pyarrow.Table
    tokens: pyarrow.Table
    relations: pyarrow.Table
    names: pyarrow.Table | None = None
    method: str = ""  # `weighted` or `reranked`, if it is not the plain best parse

    @classmethod
    def of(
        cls,
        passages: list[Passage],
        sentences: Sequence[tuple[int, int, str]],
        token_starts: Sequence[int],
        columns: Columns,
        model: str,
    ) -> "Shard":
        """The shard of some parsed passages.

        Each of `sentences` is its passage's number, its offset in the document, and its text.
        """
        owners = np.array([sentence[0] for sentence in sentences], np.int64)
        firsts = np.searchsorted(owners, np.arange(len(passages) + 1))
        counts = np.diff(firsts).tolist(), np.diff(columns.token_offsets[firsts]).tolist()
        shard = cls.of_parses(token_starts, columns, model)
        table = {name: shard.sentences[name] for name in shard.sentences.column_names} | {
            "document_id": _strings([passage.document_id for passage in passages], owners),
            "position": np.arange(len(sentences)) - firsts[owners],
            "char_start": np.array([sentence[1] for sentence in sentences], np.int64),
            "text": pyarrow.array([sentence[2] for sentence in sentences], pyarrow.string()),
            "page": pyarrow.array(
                [passages[number].page_at(start) for number, start, _ in sentences], pyarrow.int32()
            ),
        }
        sizes = list(zip(*counts, strict=True))
        return replace(shard, passages=passages, sizes=sizes, sentences=pyarrow.table(table))

    @classmethod
    def of_parses(cls, token_starts: Sequence[int], columns: Columns, model: str) -> "Shard":
        """A shard for `reload`, which needs no passages and no text."""
        table = {
            "sentence_id": np.arange(len(columns.scores)),
            "spanning": columns.is_spanning,
            "score": columns.scores,
        }
        tables = pyarrow.table(table), _tokens(columns, token_starts), _relations(columns)
        return cls([], [], model, *tables, _names(columns))

    def without(self, document_ids: Container[str]) -> "Shard":
        is_kept = [passage.document_id not in document_ids for passage in self.passages]
        if all(is_kept):
            return self
        kept = np.repeat(is_kept, [size[0] for size in self.sizes])
        new_ids = np.cumsum(kept) - 1

        def narrowed(table: pyarrow.Table) -> pyarrow.Table:
            ids = table["sentence_id"].to_numpy()
            return table.set_column(0, "sentence_id", [new_ids[ids]]).filter(kept[ids])

        passages, sizes = (
            list(compress(self.passages, is_kept)),
            list(compress(self.sizes, is_kept)),
        )
        sentences, tokens, relations = map(narrowed, (self.sentences, self.tokens, self.relations))
        names = None if self.names is None else narrowed(self.names)
        return Shard(passages, sizes, self.model, sentences, tokens, relations, names, self.method)


def join_shards(shards: Iterable[Shard]) -> list[Shard]:
    """Each run of shards of whole documents as one, since DuckDB loads one large table faster."""

    def is_whole(shard: Shard) -> bool:
        return shard.passages[0].start == 0 and shard.passages[-1].is_last

    runs = ((can_join, list(run)) for can_join, run in groupby(shards, is_whole))
    return [
        shard for can_join, run in runs for shard in ([_concatenated(run)] if can_join else run)
    ]


def _concatenated(shards: list[Shard]) -> Shard:
    offsets = np.cumsum([0, *(shard.sentences.num_rows for shard in shards[:-1])])

    def renumbered(tables: Iterable[Any]) -> pyarrow.Table:
        return pyarrow.concat_tables(
            table.set_column(0, "sentence_id", [table["sentence_id"].to_numpy() + offset])
            for table, offset in zip(tables, offsets, strict=True)
        )

    return replace(
        shards[0],
        passages=[passage for shard in shards for passage in shard.passages],
        sizes=[size for shard in shards for size in shard.sizes],
        sentences=renumbered(shard.sentences for shard in shards),
        tokens=renumbered(shard.tokens for shard in shards),
        relations=renumbered(shard.relations for shard in shards),
        names=renumbered(shard.names for shard in shards),
    )


def _strings(values: list[str], codes: Any) -> pyarrow.Array:
    indices = pyarrow.array(codes.astype(np.int32), mask=codes < 0)
    return pyarrow.DictionaryArray.from_arrays(indices, pyarrow.array(values, pyarrow.string()))


def _tokens(columns: Columns, starts: Sequence[int]) -> pyarrow.Table:
    lengths = np.diff(columns.token_offsets)
    sentence = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    strings = {"word": columns.words, "lemma": columns.lemmas, "tag": columns.tags}
    strings["category"] = columns.supertags
    return pyarrow.table(
        {
            "sentence_id": sentence,
            "position": (np.arange(len(sentence)) - columns.token_offsets[sentence]).astype(
                np.int32
            ),
            **{name: _strings(column.values, column.codes) for name, column in strings.items()},
            "char_start": np.array(starts, np.int32),
        }
    )


def _relations(columns: Columns) -> pyarrow.Table:
    names, subtypes, initials = columns.relation_names, columns.subtypes, columns.initials
    table = {
        "sentence_id": columns.relation_sentences,
        "relation": _strings(names.values, names.codes),
        "weight": columns.weights,
        "subtype": _strings(subtypes.values, subtypes.codes),
        "initial": _strings(initials.values, initials.codes),
    }
    for end, positions in ("head", columns.heads), ("dependent", columns.dependents):
        token = columns.token_offsets[columns.relation_sentences] + positions.clip(0)
        table[f"{end}_position"] = pyarrow.array(positions, mask=positions < 0)
        for name, column in (end, columns.lemmas), (f"{end}_tag", columns.tags):
            table[name] = _strings(column.values, np.where(positions < 0, -1, column.codes[token]))
    return pyarrow.table(table)


def _names(columns: Columns) -> pyarrow.Table:
    sentences, starts, ends, types = columns.names.T
    table = {"sentence_id": sentences, "start_position": starts, "end_position": ends}
    return pyarrow.table(table | {"type": _strings(list(columns.name_types), types)})


def stored_digests(warehouse: Warehouse) -> dict[str, str]:
    return dict(warehouse.query("SELECT document_id, digest FROM ccg_store.document"))


def load(
    warehouse: Warehouse, shards: Iterable[Shard], copies: Sequence[Passage] = ()
) -> list[Passage]:
    """Commit shards in one transaction. The last must end a document.

    It returns the documents that were left out, since by now they are stored. `copies` are those
    with another's text: if that other is ever replaced, its rows become the copy's.
    """
    with warehouse.transaction():
        [(next_id,)] = warehouse.query(
            "SELECT coalesce(max(first_sentence + sentences), 1) FROM ccg_store.document"
        )
        if copies:
            warehouse.query(_SQL / "note_copies.sql", arriving=_described(copies))
        begun = (0, 0)  # the sentences and tokens, in earlier shards, of an unfinished document
        stored: dict[str, Passage] = {}
        has_changed = False
        for shard in shards:
            stored |= _make_way(warehouse, [p for p in shard.passages if p.start == 0])
            shard = shard.without(stored)
            if not shard.passages:
                continue
            _append_rows(warehouse, shard, next_id, begun[0])
            documents, has_changed = [], True
            for passage, size in zip(shard.passages, shard.sizes, strict=True):
                next_id, begun = next_id + size[0], (begun[0] + size[0], begun[1] + size[1])
                if passage.is_last:
                    placed = next_id - begun[0], *begun
                    documents.append((*passage[:4], shard.model, *placed, passage.date))
                    begun = (0, 0)
            if documents:
                _append_documents(warehouse, documents, shard.method)
        if has_changed:
            warehouse.query("UPDATE ccg_store.state SET revision = revision + 1")
    return list(stored.values())


def _append_documents(warehouse: Warehouse, rows: list[tuple[Any, ...]], method: str) -> None:
    added = pyarrow.table(list(map(list, zip(*rows, strict=True))), _DOCUMENT_COLUMNS)
    warehouse.query(
        "INSERT INTO ccg_store.document BY NAME "
        "SELECT added.*, revision + 1 AS revision FROM added, ccg_store.state",
        added=added,
    )
    if method:
        sql = "INSERT INTO ccg_store.method SELECT first_sentence, ? FROM added WHERE sentences > 0"
        warehouse.query(sql, [method], added=added)


def _described(passages: Sequence[Passage]) -> pyarrow.Table:
    names = "document_id", "source", "digest"
    return pyarrow.table({name: [getattr(p, name) for p in passages] for name in names})


def _make_way(warehouse: Warehouse, arriving: list[Passage]) -> dict[str, Passage]:
    """Removes documents' older versions, and returns those that are stored as they are."""
    if not arriving:
        return {}
    table = _described(arriving)
    ids = "document_id IN (SELECT document_id FROM arriving)"
    warehouse.query(f"DELETE FROM ccg_store.copy WHERE {ids}", arriving=table)
    sql = f"SELECT document_id, digest FROM ccg_store.document WHERE {ids}"
    digests = dict(warehouse.query(sql, arriving=table))
    if outdated := [p for p in arriving if digests.get(p.document_id, p.digest) != p.digest]:
        unload(warehouse, [passage.document_id for passage in outdated])
        digests = dict(warehouse.query(sql, arriving=table))
    return {p.document_id: p for p in arriving if p.document_id in digests}


def _append_rows(warehouse: Warehouse, shard: Shard, first_id: int, earlier: int) -> None:
    """Inserts a shard's rows.

    `earlier` sentences of the shard's first document are already loaded.
    """
    warehouse.query(
        "INSERT INTO ccg_store.sentence BY NAME SELECT * REPLACE (sentence_id + $1 AS sentence_id, "
        "position + if(sentence_id < $2, $3, 0) AS position) FROM added",
        [first_id, shard.sizes[0][0], earlier],
        added=shard.sentences,
    )
    tables = {"token": shard.tokens, "relation": shard.relations, "name": shard.names}
    for name, table in tables.items():
        if table is not None:
            warehouse.query(
                f"INSERT INTO ccg_store.{name} BY NAME "
                "SELECT * REPLACE (sentence_id::BIGINT + ? AS sentence_id) FROM added",
                [first_id],
                added=table,
            )
