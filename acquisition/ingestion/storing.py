"""From pieces of input to a committed warehouse."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from acquisition.ingestion.pieces import Piece, Ready, read_piece
from acquisition.ingestion.preparing import Prepared
from acquisition.ingestion.report import IngestReport
from acquisition.ingestion.selection import Selection
from acquisition.ingestion.shards import Texts, cut_into_shards, parse_shard
from acquisition.rows import TEXT, as_table, schema
from acquisition.workers.pool import Workers
from acquisition.workers.recipes import Recipe
from warehouse import Passage, Shard, Warehouse, forget_reading, join_shards, load

_SQL = Path(__file__).with_name("sql")
_SHARDS_PER_COMMIT = 5  # each commit rewrites the file's last, unfilled block of rows
_MEMORY_FOR_LOADING = "400MB"  # or DuckDB caches all of a long document


def store_pieces(
    pieces: Iterable[Piece],
    db: str | os.PathLike[str],
    recipe: Recipe,
    pool: Workers,
    selection: Selection,
    progress: Callable[[IngestReport], None] | None,
) -> set[str]:
    """Reads, parses and commits the new documents, and returns the sources that gave an error."""
    reader, report = _Reader(selection), selection.report

    def counted(shards: Iterable[Shard]) -> Iterator[Shard]:
        for shard in shards:
            _count(shard, report)
            report.bytes_done = reader.positions.popleft()
            if progress:
                progress(report)
            yield shard

    read = pool.map(read_piece, pieces, lambda piece: piece.is_too_long_to_send)
    shards = counted(pool.map(partial(parse_shard, recipe=recipe), reader.shards(read)))
    while (
        (ready := join_shards(islice(shards, _SHARDS_PER_COMMIT)))
        or selection.copies
        or selection.dates
    ):
        copies, dates = selection.copies, selection.dates
        selection.copies, selection.dates = [], []
        with Warehouse(db, write=True, threads=1) as warehouse:
            warehouse.limit_memory(_MEMORY_FOR_LOADING)
            meanwhile = load(warehouse, to_document_end(ready, shards), copies)
            if dates:
                _note_dates(warehouse, dates)
        report.added -= len(meanwhile)
        report.replaced -= sum(passage.replaces for passage in meanwhile)
        report.unchanged += len(meanwhile)
    return reader.failed


class _Reader:
    """Cuts the new documents into shards, and notes how far into the input each reaches."""

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._scales: dict[str, tuple[float, float]] = {}  # a first byte, and bytes a character
        self.positions: deque[int] = deque()
        self.failed: set[str] = set()  # the sources that gave an error

    def shards(self, pieces: Iterable[Ready]) -> Iterator[Texts]:
        for shard in cut_into_shards(self._documents(pieces)):
            last, text = shard[-1]
            first_byte, scale = self._scales[last.document_id]
            self.positions.append(round(first_byte + scale * (last.start + len(text))))
            for passage, _ in shard:
                if passage.is_last:
                    del self._scales[passage.document_id]
            yield shard

    def _documents(self, pieces: Iterable[Ready]) -> Iterator[tuple[Passage, str]]:
        before = 0
        for records, size, failed in pieces:
            self.failed |= failed
            texts = [record.text if isinstance(record, Prepared) else "" for record in records]
            scale, at = size / max(1, sum(map(len, texts))), 0
            for record, text in zip(records, texts, strict=True):
                if passage := self._selection.select(record):
                    self._scales[passage.document_id] = before + scale * at, scale
                    yield passage, text
                at += len(text)
            before += size


def to_document_end(ready: list[Shard], later: Iterator[Shard]) -> Iterator[Shard]:
    yield from ready
    is_whole = not ready or ready[-1].passages[-1].is_last
    while not is_whole:
        yield (shard := next(later))
        is_whole = shard.passages[-1].is_last


def _count(shard: Shard, report: IngestReport) -> None:
    finished = [passage for passage in shard.passages if passage.is_last]
    report.added += len(finished)
    report.replaced += sum(passage.replaces for passage in finished)
    report.sentences += shard.sentences.num_rows
    report.in_fragments += shard.sentences["spanning"].to_pylist().count(False)
    report.tokens += shard.tokens.num_rows


def _note_dates(warehouse: Warehouse, dates: list[tuple[str, str]]) -> None:
    """A document with a new date is read again, since "on Tuesday" is told from that."""
    dated = as_table(dates, schema(document_id=TEXT, date=TEXT))
    with warehouse.transaction():
        if len(changed := warehouse.arrow(_SQL / "note_dates.sql", dated=dated)):
            forget_reading(warehouse, changed)
