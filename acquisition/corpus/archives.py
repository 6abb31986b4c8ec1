"""The files inside zip and tar archives. Nothing is unpacked to disk under its own name."""

import io
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO

from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.unread import is_passed_over
from parser import InputError, TextFile

ReadMember = Callable[[TextFile], Records]
_ZIP_FAILURES = zipfile.BadZipFile, NotImplementedError, UnicodeError


@contextmanager
def opened_zip(file: TextFile, stream: io.BufferedReader) -> Iterator[zipfile.ZipFile]:
    """Opens a zip whose members fit in the file's allowance.

    Python's reader gives no more of a member than its declared size, so those can be trusted.
    """
    try:
        with file.seekable(stream) as source, zipfile.ZipFile(source) as archive:
            if (size := sum(own.file_size for own in archive.infolist())) > file.allowance.left:
                file.allowance.spend(size)
            yield archive
    except _ZIP_FAILURES as error:
        raise InputError(f"{file.name}: damaged or cut short ({error})") from error


def read_zip(
    file: TextFile, stream: io.BufferedReader, read_member: ReadMember, text_column: str | None
) -> Records:
    from acquisition.corpus.office import is_office_file, read_office_file

    with opened_zip(file, stream) as archive:
        if is_office_file(archive):
            yield from read_office_file(file, archive, text_column)
            return
        for entry in archive.infolist():
            if entry.flag_bits & 1:
                yield InputError(f"{file.name}/{entry.filename}: encrypted; unpack it first")
            elif not entry.is_dir():
                try:
                    with archive.open(entry) as content:
                        yield from _member(file, entry.filename, content, read_member)
                except _ZIP_FAILURES as error:
                    yield InputError(f"{file.name}/{entry.filename}: cannot be unpacked ({error})")


def read_tar(file: TextFile, stream: io.BufferedReader, read_member: ReadMember) -> Records:
    try:
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            for entry in archive:
                if entry.isfile() and (content := archive.extractfile(entry)):
                    yield from _member(file, entry.name, content, read_member)
        while stream.read(1 << 16):  # the checksum of any compression comes at the end
            pass
    except tarfile.TarError as error:
        raise InputError(f"{file.name}: damaged or cut short ({error})") from error


def _member(file: TextFile, name: str, content: IO[bytes], read_member: ReadMember) -> Records:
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
