"""Damaged archives, deep ones, and those that expand too far."""

import gzip
import io
import struct
import tarfile
import zipfile

import pytest

from acquisition.corpus.formats import read_file
from parser import InputError, TextFile
from parser.text import unpacking
from tests.acquisition.documents import docx_of, tar_of, zip_of

TAR = gzip.decompress(tar_of({f"{n}.txt": f"Text {n}.".encode() for n in range(4)}))


def records(path, content):
    path.write_bytes(content)
    return read_file(TextFile(path))


def zip_that_lies(method):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        archive.writestr("a.txt", "a" * 3_000_000)
    return buffer.getvalue().replace(struct.pack("<I", 3_000_000), struct.pack("<I", 9))


def sparse_tar():
    entry = tarfile.TarInfo("a.txt")
    entry.size = 2
    entry.pax_headers = {"GNU.sparse.map": "0,2", "GNU.sparse.size": "900000000"}
    return entry.tobuf(tarfile.PAX_FORMAT) + b"Hi".ljust(1536, b"\0")


def warc_of(body, coding):
    block = f"HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Encoding: {coding}\r\n\r\n"
    head = "WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: http://a.test/\r\n"
    head += f"WARC-Date: 2020-01-02T00:00:00Z\r\nContent-Length: {len(block) + len(body)}\r\n\r\n"
    return f"{head}{block}".encode() + body + b"\r\n\r\n"


@pytest.mark.parametrize(
    "content",
    [
        TAR[:2048],
        TAR[:2100],
        TAR[:2563],
        TAR[:2048] + b"?" + TAR[2049:],
        TAR[:2048] + bytes(512) + TAR[2560:],
        gzip.compress(TAR, 0)[:2200],
    ],
    ids=range(6),
)
def test_a_damaged_tar_gives_what_comes_first_and_an_error(tmp_path, content):
    found = records(tmp_path / "a.tar", content)
    assert [next(found).text, next(found).text] == ["Text 0.", "Text 1."]
    with pytest.raises(InputError, match=r"a\.tar: damaged or cut short"):
        next(found)


def test_an_office_file_is_no_level_of_archive(tmp_path):
    def in_three(content):
        return zip_of({"b.zip": zip_of({"c.tgz": tar_of({"d": content})})})

    docx = docx_of("<w:p><w:r><w:t>Text.</w:t></w:r></w:p>")
    assert next(records(tmp_path / "a.zip", in_three(docx))).text == "Text."
    assert "nested over 3" in str(next(records(tmp_path / "a.zip", in_three(zip_of({"e": "x"})))))


@pytest.mark.parametrize(
    "make",
    [
        lambda: zip_of({"a.txt": "a" * 3_000_000}),
        lambda: zip_that_lies(zipfile.ZIP_BZIP2),
        lambda: zip_that_lies(zipfile.ZIP_LZMA),
        sparse_tar,
        lambda: warc_of(gzip.compress(b"a" * 500_000), "gzip") * 6,
    ],
)
def test_every_expansion_counts_and_is_not_called_damage(tmp_path, monkeypatch, make):
    monkeypatch.setattr(unpacking, "_UNSUSPICIOUS_SIZE", 1_000_000)
    with pytest.raises(InputError, match="a: too large to read"):
        list(records(tmp_path / "a", make()))


def test_the_crawls_date_is_not_the_pages(tmp_path):
    [page] = records(tmp_path / "a.warc", warc_of(b"Text.", "identity"))
    assert (page.text, page.date) == ("Text.", None)
