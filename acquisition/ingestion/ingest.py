"""From files to a committed warehouse."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice

from acquisition.corpus.sources import find_files
from acquisition.ingestion.report import IngestReport
from acquisition.ingestion.selection import Selection
from acquisition.ingestion.shards import Texts, cut_into_shards, parse_shard
from acquisition.ingestion.workers import every_core, map_in_order
from acquisition.parsers import Recipe
from parser import Settings, TextFile
from warehouse import Passage, Shard, Warehouse, load, stored_digests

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
    progress: Callable[[IngestReport], None] | None = None,
) -> IngestReport:
    """Parse the documents in files, folders or standard input (`-`) into the warehouse `db`.

    Documents already there are skipped and changed ones are replaced, so an interrupted call can
    be repeated. Bad records are left out and listed in the report.
    """
    files = find_files([paths] if isinstance(paths, str | os.PathLike) else paths)
    recipe = Recipe.of(model, settings or Settings(), rerank=rerank, db=db)
    report = IngestReport()
    if all(file.path.is_file() and not file.is_stdin for file in files):
        report.bytes_total = sum(file.path.stat().st_size for file in files)
    with Warehouse(db, write=True, create=True) as warehouse:
        selection = Selection(stored_digests(warehouse), report, text_column)
    reader = _Reader(files, selection)
    parse = partial(parse_shard, recipe=recipe)

    def counted(shards: Iterable[Shard]) -> Iterator[Shard]:
        for shard in shards:
            _count(shard, report)
            report.bytes_done = reader.positions.popleft()
            if progress:
                progress(report)
            yield shard

    with closing(
        map_in_order(parse, reader.shards(), workers or every_core(), scheduler)
    ) as parsed:
        shards = counted(parsed)
        while ready := list(islice(shards, _SHARDS_PER_COMMIT)):
            with Warehouse(db, write=True, threads=1) as warehouse:
                warehouse.query("SET memory_limit = ?", [_MEMORY_FOR_LOADING])
                load(warehouse, _to_document_end(ready, shards))
    return report


class _Reader:
    """Notes how far into the input each shard reaches."""

    def __init__(self, files: list[TextFile], selection: Selection) -> None:
        self._files, self._selection = files, selection
        self._position = 0
        self.positions: deque[int] = deque()

    def shards(self) -> Iterator[Texts]:
        for shard in cut_into_shards(self._documents()):
            self.positions.append(self._position)
            yield shard

    def _documents(self) -> Iterator[tuple[Passage, str]]:
        before = 0
        for file in self._files:
            for document in self._selection.new_documents(file):
                self._position = before + file.bytes_read
                yield document
            before += file.bytes_read


def _to_document_end(ready: list[Shard], later: Iterator[Shard]) -> Iterator[Shard]:
    yield from ready
    shard = ready[-1]
    while not shard.passages[-1].is_last:
        shard = next(later)
        yield shard


def _count(shard: Shard, report: IngestReport) -> None:
    finished = [passage for passage in shard.passages if passage.is_last]
    report.added += len(finished)
    report.replaced += sum(passage.replaces for passage in finished)
    report.sentences += shard.sentences.num_rows
    report.in_fragments += shard.sentences["spanning"].to_pylist().count(False)
    report.tokens += shard.tokens.num_rows
