"""The input in pieces, which workers read for themselves where they can reach the files."""

import io
import mmap
import os
import re
from bz2 import BZ2Decompressor
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import NamedTuple

from acquisition.corpus.document import Document, Note, Record, Records
from acquisition.corpus.formats import read_records
from acquisition.ingestion.preparing import RECORDS, Origin, Prepared, prepared
from parser import InputError, TextFile

BYTES_PER_PIECE = 500_000
_LARGEST_WHOLE_FILE, _LARGEST_ROW_GROUP = 4_000_000, 64_000_000  # bytes that a worker holds
_LONGEST_TO_SEND = 5_000_000  # characters; a longer text costs more to copy than to prepare
_BZIP2_STREAM = re.compile(rb"BZh[1-9]1AY&SY")


class Stretch(NamedTuple):
    """A whole file, some `row_groups` of Parquet, or the `streams` in some bytes of a dump."""

    origin: Origin
    encoding: str | None
    path: str
    row_groups: range | None = None
    streams: range | None = None


class Piece(NamedTuple):
    """What is to be read, or what has been. `size` is its share of the input's bytes."""

    parts: list[Stretch | tuple[Origin, Record]]
    size: int
    text_column: str | None

    @property
    def is_too_long_to_send(self) -> bool:
        return any(
            isinstance(record := part[1], Document) and len(record.text) > _LONGEST_TO_SEND
            for part in self.parts
        )


class Ready(NamedTuple):
    records: list[Prepared | Note | InputError]
    size: int
    failed: set[str]  # the sources that gave an error


def can_reach(sizes: dict[str, int]) -> bool:
    """Whether this machine has files of these sizes at these paths."""
    return all(os.path.isfile(path) and os.path.getsize(path) == sizes[path] for path in sizes)


def cut_into_pieces(
    files: Sequence[TextFile], text_column: str | None, *, are_reachable: bool
) -> Iterator[Piece]:
    parts = (part for file in files for part in _parts(file, text_column, are_reachable))
    return _pieces(parts, text_column)


def pieces_of_records(records: Iterable[Record]) -> Iterator[Piece]:
    return _pieces((((RECORDS, record), 0) for record in records), None)


def _pieces(
    sized_parts: Iterable[tuple[Stretch | tuple[Origin, Record], int]], text_column: str | None
) -> Iterator[Piece]:
    parts: list[Stretch | tuple[Origin, Record]] = []
    size = weight = 0
    for part, n_bytes in sized_parts:
        parts.append(part)
        size += n_bytes
        weight += len(part[1].text) if isinstance(part[1], Document) else n_bytes + 100
        if weight >= BYTES_PER_PIECE:
            yield Piece(parts, size, text_column)
            parts, size, weight = [], 0, 0
    if parts:
        yield Piece(parts, size, text_column)


def _parts(
    file: TextFile, text_column: str | None, is_reachable: bool
) -> Iterator[tuple[Stretch | tuple[Origin, Record], int]]:
    origin = Origin.of(file)
    if is_reachable and origin.is_file:
        whole = Stretch(origin, file.encoding, str(file.path.absolute()))
        size = file.path.stat().st_size
        if size <= _LARGEST_WHOLE_FILE:
            yield whole, size
            return
        if stretches := _row_groups(whole, size) or _dump_streams(whole, size):
            yield from stretches
            return
    before = 0
    for record in _guarded(read_records(file, text_column)):
        yield (origin, record), file.bytes_read - before
        before = file.bytes_read


def _row_groups(whole: Stretch, size: int) -> list[tuple[Stretch, int]]:
    import pyarrow.parquet

    try:
        about = pyarrow.parquet.read_metadata(whole.path)
    except (pyarrow.ArrowException, OSError):
        return []
    sizes = [about.row_group(n).total_byte_size for n in range(about.num_row_groups)]
    if not sum(sizes) or max(sizes) > _LARGEST_ROW_GROUP:
        return []
    return [
        (whole._replace(row_groups=range(n, n + 1)), size * group_size // sum(sizes))
        for n, group_size in enumerate(sizes)
    ]


def _dump_streams(whole: Stretch, size: int) -> list[tuple[Stretch, int]]:
    """The parts of a multistream dump, with their sizes.

    A multistream dump has a stream for its header, and then one for each hundred pages.
    """
    with suppress(OSError), _mapped(whole.path) as data:
        starts = [0]
        while len(starts) < 3 and (found := _BZIP2_STREAM.search(data, starts[-1] + 1, 1 << 24)):
            starts.append(found.start())
        tops = [BZ2Decompressor().decompress(data[at : at + 1_000_000], 200) for at in starts]
        if [top.lstrip()[:6] for top in tops] == [b"<media", b"<page>", b"<page>"]:
            cuts = [*range(0, size, BYTES_PER_PIECE), size]
            return [(whole._replace(streams=range(a, b)), b - a) for a, b in pairwise(cuts)]
    return []


def _mapped(path: str) -> mmap.mmap:
    with open(path, "rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def read_piece(piece: Piece) -> Ready:
    records, failed = [], set()
    for part in piece.parts:
        found = _guarded(_read(part, piece.text_column)) if isinstance(part, Stretch) else [part[1]]
        records += (ready := [prepared(record, part[0]) for record in found])
        if any(isinstance(record, InputError) for record in ready):
            failed.add(part[0].source)
    return Ready(records, piece.size, failed)


def _read(stretch: Stretch, text_column: str | None) -> Records:
    file = TextFile(stretch.path, stretch.encoding)
    file.name = stretch.origin.name
    if stretch.row_groups:
        from acquisition.corpus.tabular.reader import read_parquet

        with file.binary() as stream:
            yield from read_parquet(file, stream, text_column, stretch.row_groups)
    elif stretch.streams:
        yield from _read_streams(file, stretch.streams)
    else:
        yield from read_records(file, text_column)


def _read_streams(file: TextFile, span: range) -> Records:
    """The pages of the streams that start in the span, read as a dump of their own."""
    from acquisition.corpus.wikipedia.reader import read_dump

    with _mapped(str(file.path)) as data:
        found = (_BZIP2_STREAM.search(data, at) for at in (span.start, span.stop))
        start, end = (match.start() if match else len(data) for match in found)
        packed, is_last = data[start:end], end == len(data)
    if packed:
        part = file.member(f"from byte {start}", io.BytesIO(packed))
        opening, closing = ["<mediawiki>"] * (start > 0), ["</mediawiki>"] * (not is_last)
        yield from read_dump(part, chain(opening, part.lines(), closing))


def _guarded(records: Records) -> Records:
    try:
        yield from records
    except InputError as error:
        yield error
