"""Ingests that overlap, files that move, clusters that fail, and input that workers read."""

import bz2
import os
import random
import signal
import subprocess
import time

import pyarrow
import pyarrow.parquet
import pytest

import acquisition
from acquisition.ingestion import pieces, shards
from acquisition.workers import cluster
from parser import InputError, TextFile
from tests.conftest import ACQUIRE
from warehouse import Warehouse


def contents(db):
    """Without sentence ids, which depend on the order of the commits."""
    with Warehouse(db) as warehouse:
        return [warehouse.query("FROM documents ORDER BY ALL")] + [
            warehouse.query(
                f"SELECT document_id, s.position, t.* EXCLUDE (sentence_id) FROM {view} t "
                "LEFT JOIN sentences s USING (sentence_id) ORDER BY ALL"
            )
            for view in ("tokens", "relations", "names")
        ]


def test_what_another_ingest_stores_meanwhile_is_not_stored_again(sample_db, tmp_path):
    db, half = tmp_path / "shared.duckdb", tmp_path / "half.jsonl"
    half.write_text("".join(acquisition.SAMPLE.read_text().splitlines(keepends=True)[::2]))
    report = acquisition.ingest(
        acquisition.SAMPLE, db, progress=lambda _: acquisition.ingest(half, db)
    )
    assert (report.added, report.unchanged) == (18, 18)
    assert contents(db)[1:] == contents(sample_db)[1:]


def test_ingests_that_overlap_and_are_killed_at_random_lose_and_double_nothing(
    write_corpus, tmp_path
):
    corpus = write_corpus(
        *(f"Dog {n} saw a cat near house {n * 7}. " * (1 + n % 9) for n in range(150))
    )
    acquisition.ingest(corpus, tmp_path / "undisturbed.duckdb", workers=1)
    small = "from acquisition.ingestion import shards; shards.CHARACTERS_PER_SHARD = 250; "
    db, rng = tmp_path / "disturbed.duckdb", random.Random(0)
    command = [*ACQUIRE[:2], small + ACQUIRE[2], "ingest", corpus, "--db", db, "--workers", "1"]
    for _ in range(3):
        running = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        for process in running:
            for _ in range(rng.randrange(1, 4)):
                while process.poll() is None and not db.with_suffix(".duckdb.wal").exists():
                    time.sleep(0.001)
                time.sleep(rng.random() / 10)
            process.kill()
            process.wait()
    acquisition.ingest(corpus, db, workers=1)
    assert contents(db) == contents(tmp_path / "undisturbed.duckdb")


@pytest.mark.parametrize("new_name", ["archive.txt", "monday.txt"])  # before and after the old
@pytest.mark.parametrize("is_seen_first", [False, True])
def test_a_renamed_file_keeps_its_text(tmp_path, new_name, is_seen_first):
    folder, db = tmp_path / "notes", tmp_path / "notes.duckdb"
    folder.mkdir()
    (folder / "latest.txt").write_text("It rained.")
    acquisition.ingest(folder, db)
    (folder / new_name).write_text("It rained.")
    if is_seen_first:
        assert acquisition.ingest(folder, db).unchanged == 2
    (folder / "latest.txt").write_text("It snowed.")
    acquisition.ingest(folder / "latest.txt" if is_seen_first else folder, db)
    with Warehouse(db) as warehouse:
        stored = warehouse.query("SELECT parse_filename(document_id), text FROM sentences")
    assert sorted(stored) == sorted([("latest.txt", "It snowed."), (new_name, "It rained.")])


def test_progress_moves_through_one_long_document(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "CHARACTERS_PER_SHARD", 500)
    (tmp_path / "long.txt").write_text("The dog saw a cat.\n" * 100)
    shares = []
    note = lambda report: shares.append(report.bytes_done / report.bytes_total)  # noqa: E731
    acquisition.ingest(tmp_path / "long.txt", tmp_path / "w.duckdb", workers=1, progress=note)
    assert shares == pytest.approx([0.26, 0.52, 0.78, 1], abs=0.02)


@pytest.mark.parametrize("kind", ["parquet", "multistream"])
def test_the_pieces_that_workers_read_make_up_the_whole_file(tmp_path, monkeypatch, kind):
    texts, path = [f"Dog {n} saw a cat." for n in range(30)], tmp_path / kind
    if kind == "parquet":
        pyarrow.parquet.write_table(pyarrow.table({"text": texts}), path, row_group_size=4)
    else:
        page = "  <page><id>{}</id><revision><text>''{}''</text></revision></page>\n".format
        streams = [
            "<mediawiki>\n",
            *(page(*numbered) for numbered in enumerate(texts)),
            "</mediawiki>\n",
        ]
        path.write_bytes(b"".join(bz2.compress(stream.encode()) for stream in streams))
    monkeypatch.setattr(pieces, "_LARGEST_WHOLE_FILE", 0)
    monkeypatch.setattr(pieces, "BYTES_PER_PIECE", 300)
    cut = list(pieces.cut_into_pieces([TextFile(path)], None, are_reachable=True))
    assert len(cut) > 2 and all(isinstance(p, pieces.Stretch) for piece in cut for p in piece.parts)
    assert [record.text for piece in cut for record in pieces.read_piece(piece).records] == texts


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("worker", "no worker"),
        ("scheduler", "the same command does the rest"),
        ("version", "has distributed"),
    ],
)
def test_a_failing_cluster_ends_with_a_message_and_loses_nothing(
    sample_db, tmp_path, monkeypatch, fault, message
):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(shards, "CHARACTERS_PER_SHARD", 400)
    monkeypatch.setattr(cluster, "SECONDS_TO_WAIT", 3)
    if fault == "version":
        monkeypatch.setattr(cluster, "version", lambda _: "1999.1")
    db = tmp_path / "cluster.duckdb"
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 0}
    with distributed.LocalCluster(**options) as local:
        address = local.scheduler_address
        command = [ACQUIRE[0], "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
        flags = "--no-nanny", "--no-dashboard", "--nthreads", "1"
        with subprocess.Popen([*command, *flags], stderr=subprocess.DEVNULL) as worker:

            def fail(_):
                if fault == "scheduler":
                    local.sync(local.scheduler.close)
                else:
                    os.kill(worker.pid, signal.SIGKILL)

            try:
                local.wait_for_workers(1)
                with pytest.raises(InputError, match=message):
                    acquisition.ingest(acquisition.SAMPLE, db, scheduler=address, progress=fail)
            finally:
                worker.kill()
    acquisition.ingest(acquisition.SAMPLE, db, workers=1)
    assert contents(db) == contents(sample_db)
