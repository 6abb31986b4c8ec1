"""From files to a committed warehouse."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

from acquisition.corpus.sources import survey
from acquisition.ingestion.pieces import Ready, can_reach, cut_into_pieces, read_piece
from acquisition.ingestion.preparing import Prepared
from acquisition.ingestion.report import IngestReport
from acquisition.ingestion.selection import Selection
from acquisition.ingestion.shards import Texts, cut_into_shards, parse_shard
from acquisition.workers.pool import Workers, every_core
from acquisition.workers.recipes import Recipe
from parser import Parser, Settings
from warehouse import Passage, Shard, Warehouse, join_shards, load, stored_digests

_SHARDS_PER_COMMIT = 5  # each commit rewrites the file's last, unfilled block of rows
_MEMORY_FOR_LOADING = "400MB"  # or DuckDB caches all of a long document


def ingest(
    paths: Iterable[str | os.PathLike[str]] | str | os.PathLike[str],
    db: str | os.PathLike[str] = "acquire.duckdb",
    *,
    model: str | os.PathLike[str] | None = None,
    settings: Settings | None = None,
    rerank: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    text_column: str | None = None,
    encoding: str | None = None,
    progress: Callable[[IngestReport], None] | None = None,
) -> IngestReport:
    """Parse the documents in files, folders or standard input (`-`) into the warehouse `db`.

    Documents already there are skipped and changed ones are replaced, so an interrupted call can
    be repeated. Bad records are left out and listed in the report.
    """
    files, passed_over = survey(
        [paths] if isinstance(paths, str | os.PathLike) else paths, encoding
    )
    recipe = Recipe.of(model, settings or Settings(), rerank=rerank, db=db)
    regular = [file.path for file in files if file.is_regular]
    sizes = {str(path.absolute()): path.stat().st_size for path in regular}
    report = IngestReport()
    for note in passed_over:
        report.count(note)
    report.bytes_total = sum(sizes.values()) if len(regular) == len(files) else None
    with Warehouse(db, write=True, create=True) as warehouse:
        selection = Selection(stored_digests(warehouse), report)
    reader = _Reader(selection)

    def counted(shards: Iterable[Shard]) -> Iterator[Shard]:
        for shard in shards:
            _count(shard, report)
            report.bytes_done = reader.positions.popleft()
            if progress:
                progress(report)
            yield shard

    with Workers(workers, scheduler, partial(Parser.compile_kernels, model, settings)) as pool:
        is_shared = (workers or every_core()) > 1
        are_reachable = pool.cluster.all_agree(can_reach, sizes) if pool.cluster else is_shared
        pieces = cut_into_pieces(files, text_column, are_reachable=are_reachable)
        read = pool.map(read_piece, pieces, lambda piece: piece.is_too_long_to_send)
        shards = counted(pool.map(partial(parse_shard, recipe=recipe), reader.shards(read)))
        while (ready := join_shards(islice(shards, _SHARDS_PER_COMMIT))) or selection.copies:
            copies, selection.copies = selection.copies, []
            with Warehouse(db, write=True, threads=1) as warehouse:
                warehouse.limit_memory(_MEMORY_FOR_LOADING)
                meanwhile = load(warehouse, to_document_end(ready, shards), copies)
            report.added -= len(meanwhile)
            report.replaced -= sum(passage.replaces for passage in meanwhile)
            report.unchanged += len(meanwhile)
    return report


class _Reader:
    """Cuts the new documents into shards, and notes how far into the input each reaches."""

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._scales: dict[str, tuple[float, float]] = {}  # a first byte, and bytes a character
        self.positions: deque[int] = deque()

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
        for records, size in pieces:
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
