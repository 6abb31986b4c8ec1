"""The files inside zip and tar archives. Nothing is unpacked to disk under its own name."""

import bz2
import copy
import io
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Self

from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.unread import is_passed_over
from parser import InputError, TextFile

ReadMember = Callable[[TextFile], Records]
_ZIP_FAILURES = zipfile.BadZipFile, NotImplementedError, UnicodeError
_DEEPEST_ARCHIVE, _CHUNK = 3, 1 << 16


@contextmanager
def opened_zip(file: TextFile, stream: io.BufferedReader) -> Iterator[zipfile.ZipFile]:
    """Opens a zip whose members fit in the file's allowance.

    Python's reader gives no more of a member than its declared size, so those can be trusted.
    """
    try:
        with file.seekable(stream) as source, zipfile.ZipFile(source) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
            if size <= file.allowance.left:
                size += _undeclared_size(archive, file.allowance.left - size)
            if size > file.allowance.left:
                file.allowance.spend(size)
            yield archive
    except _ZIP_FAILURES as error:
        raise InputError(f"{file.name}: damaged or cut short ({error})") from error


def _undeclared_size(archive: zipfile.ZipFile, most: int) -> int:
    """How far bzip2 and LZMA members exceed their declared sizes, counted up to `most`.

    Python unpacks these in memory before it cuts them to size.
    """
    excess = 0
    for entry in archive.infolist():
        if entry.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA) or entry.flag_bits & 1:
            continue
        packed, size = copy.copy(entry), -entry.file_size
        packed.compress_type, packed.file_size = zipfile.ZIP_STORED, entry.compress_size
        del packed.CRC  # it is that of the unpacked bytes
        # Damage is reported when the member is read.
        with (
            suppress(OSError, EOFError, lzma.LZMAError, *_ZIP_FAILURES),
            archive.open(packed) as raw,
        ):
            unpacker: bz2.BZ2Decompressor | lzma.LZMADecompressor = bz2.BZ2Decompressor()
            if entry.compress_type == zipfile.ZIP_LZMA:
                unpacker = lzma.LZMADecompressor(lzma.FORMAT_ALONE)
                unpacker.decompress(raw.read(9)[4:] + b"\xff" * 8)  # its settings, and no size
            while excess + size <= most and not unpacker.eof:
                data = raw.read(_CHUNK) if unpacker.needs_input else b""
                if unpacker.needs_input and not data:
                    break
                size += len(unpacker.decompress(data, _CHUNK))
        excess += max(0, size)
    return excess


def read_zip(
    file: TextFile,
    stream: io.BufferedReader,
    read_member: ReadMember,
    text_column: str | None,
    depth: int,
) -> Records:
    from acquisition.corpus.office import is_office_file, read_office_file

    with opened_zip(file, stream) as archive:
        if is_office_file(archive):
            yield from read_office_file(file, archive, text_column)
            return
        _refuse_if_too_deep(file, depth)
        for entry in archive.infolist():
            if entry.flag_bits & 1:
                yield InputError(f"{file.name}/{entry.filename}: encrypted; unpack it first")
            elif not entry.is_dir():
                try:
                    with archive.open(entry) as content:
                        yield from read_inside(file, entry.filename, content, read_member)
                except _ZIP_FAILURES as error:
                    yield InputError(f"{file.name}/{entry.filename}: cannot be unpacked ({error})")


class _TarEntry(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        """Python takes a damaged or missing header for the archive's end, and says nothing."""
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if type(error).__name__ == "EOFHeaderError":
                raise
            raise tarfile.ReadError(error) from error


def read_tar(
    file: TextFile, stream: io.BufferedReader, read_member: ReadMember, depth: int
) -> Records:
    _refuse_if_too_deep(file, depth)
    place = ""
    try:
        # A block at a time, so that nothing before any damage is lost in a buffer.
        with tarfile.open(
            fileobj=stream, mode="r|", tarinfo=_TarEntry, bufsize=tarfile.BLOCKSIZE
        ) as archive:
            for entry in archive:
                place = f" in or after {file.member(entry.name, stream).path.name}"
                if entry.issparse() and entry.size > file.allowance.left:
                    file.allowance.spend(entry.size)
                if entry.isfile() and (content := archive.extractfile(entry)):
                    yield from read_inside(file, entry.name, content, read_member)
        while rest := stream.read(_CHUNK):  # the checksum of any compression comes at the end
            if rest.strip(b"\0"):
                raise tarfile.ReadError("more follows its end mark")
    except (tarfile.TarError, ValueError, IndexError) as error:
        raise InputError(
            f"{file.name}: damaged or cut short{place}, and the rest is not read ({error})"
        ) from error


def _refuse_if_too_deep(file: TextFile, depth: int) -> None:
    if depth >= _DEEPEST_ARCHIVE:
        raise InputError(f"{file.name}: archives are nested over {_DEEPEST_ARCHIVE} deep")


def read_inside(file: TextFile, name: str, content: IO[bytes], read_member: ReadMember) -> Records:
    """The records of a file inside this one. Only one that is too large stops the others."""
    path = PurePosixPath(name.lstrip("/"))
    member = file.member(str(path), content)
    if is_passed_over(path):
        yield Note("passed over", member.name)
        return
    inner = member.name.removeprefix(f"{file.name}/")
    try:
        for record in read_member(member):
            if isinstance(record, Document):
                record = replace(record, member="/".join(filter(None, (inner, record.member))))
            yield record
    except InputError as error:
        if file.allowance.left < 0:
            raise
        yield error
