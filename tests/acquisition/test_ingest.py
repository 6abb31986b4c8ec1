import gzip
import os
import resource
import signal
import subprocess
import threading
import time

import pytest

import acquisition
from acquisition.ingestion import shards
from parser import InputError
from tests.conftest import ACQUIRE
from warehouse import Warehouse

VIEWS = ("documents", "sentences", "tokens", "relations")


def rows_of(db):
    with Warehouse(db) as warehouse:
        return [warehouse.query(f"FROM {view} ORDER BY ALL") for view in VIEWS]


def assert_only_whole_documents(db):
    with Warehouse(db) as warehouse:
        [(declared, stored)] = warehouse.query(
            "SELECT coalesce(sum(tokens), 0), (SELECT count(*) FROM tokens) FROM documents"
        )
    assert declared == stored


@pytest.fixture
def small_shards(monkeypatch):
    monkeypatch.setattr(shards, "CHARACTERS_PER_SHARD", 900)


def test_ingesting_again_changes_nothing(sample_db):
    before = rows_of(sample_db)
    report = acquisition.ingest(acquisition.SAMPLE, sample_db)
    assert (report.added, report.unchanged) == (0, len(before[0]))
    assert rows_of(sample_db) == before


def test_a_changed_document_replaces_its_rows_and_outdates_the_thesaurus(acquire, write_corpus):
    acquire("thesaurus", write_corpus("Dogs chase cats.", "Birds sing."), "--min-count", 1)
    assert "1 replaced" in acquire("ingest", write_corpus("Foxes eat mice.", "Birds sing.")).err
    verbs = acquire("sql", "SELECT DISTINCT head FROM relations ORDER BY 1", "--format", "tsv")
    assert verbs.out.split() == ["head", "eat", "sing"]
    assert "older than the documents" in acquire("similar", "dog").err


def test_two_documents_with_one_id_are_both_kept(write_corpus, tmp_path):
    files = [write_corpus("Dogs bark.", name="a.jsonl"), write_corpus("Cats purr.", name="b.jsonl")]
    first, again = (acquisition.ingest(files, tmp_path / "w.duckdb") for _ in range(2))
    assert (first.added, again.added) == (2, 0)
    assert "b.jsonl, line 1: another document has the id d1" in first.problems[0]


def test_rows_are_the_same_for_any_workers_and_shards(sample_db, tmp_path, small_shards):
    acquisition.ingest(acquisition.SAMPLE, tmp_path / "two.duckdb", workers=2)
    assert rows_of(tmp_path / "two.duckdb") == rows_of(sample_db)


def test_a_long_document_is_cut_and_joined_without_a_trace(write_corpus, tmp_path, monkeypatch):
    corpus = write_corpus("Short.", "The dog saw a cat. It ran away.\n" * 120, "The end came.")
    acquisition.ingest(corpus, tmp_path / "whole.duckdb", workers=1)
    monkeypatch.setattr(shards, "CHARACTERS_PER_SHARD", 500)
    acquisition.ingest(corpus, tmp_path / "cut.duckdb", workers=1)
    assert rows_of(tmp_path / "cut.duckdb") == rows_of(tmp_path / "whole.duckdb")


def test_an_interrupted_ingest_is_finished_by_the_same_call(sample_db, tmp_path, small_shards):
    def interrupt(report):
        if report.added > 20:
            raise KeyboardInterrupt

    db = tmp_path / "resumed.duckdb"
    with pytest.raises(KeyboardInterrupt):
        acquisition.ingest(acquisition.SAMPLE, db, workers=1, progress=interrupt)
    assert_only_whole_documents(db)
    assert acquisition.ingest(acquisition.SAMPLE, db, workers=1).unchanged > 10
    assert rows_of(db) == rows_of(sample_db)


def test_a_dead_worker_is_reported_and_loses_nothing(sample_db, tmp_path, small_shards):
    import multiprocessing

    def kill_a_worker(_):
        for worker in multiprocessing.active_children()[:1]:
            os.kill(worker.pid, signal.SIGKILL)

    db = tmp_path / "resumed.duckdb"
    with pytest.raises(InputError, match="a worker process died"):
        acquisition.ingest(acquisition.SAMPLE, db, workers=2, progress=kill_a_worker)
    acquisition.ingest(acquisition.SAMPLE, db, workers=1)
    assert rows_of(db) == rows_of(sample_db)


@pytest.mark.parametrize("fault", ["killed", "full disk"])
def test_the_warehouse_survives_a_fault_while_writing(sample_db, write_corpus, fault):
    corpus = write_corpus(
        *(f"Dog {n} saw a cat in the park near house {n * 7}. " * 20 for n in range(300))
    )
    command = [*ACQUIRE, "ingest", corpus, "--db", sample_db, "--workers", "1"]
    if fault == "killed":
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            log, size = sample_db.with_suffix(".duckdb.wal"), sample_db.stat().st_size
            while process.poll() is None and not log.exists() and sample_db.stat().st_size == size:
                time.sleep(0.002)
            process.kill()
    else:
        limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))  # noqa: E731
        done = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert_only_whole_documents(sample_db)
    report = acquisition.ingest(corpus, sample_db, workers=1)
    assert report.added + report.unchanged == 300


def test_a_cluster_gives_the_same_rows_though_a_worker_is_killed(sample_db, tmp_path, small_shards):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "processes": True}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        victim, killed = next(iter(cluster.workers.values())).pid, threading.Event()

        def kill_once(_):
            if not killed.is_set():
                os.kill(victim, signal.SIGKILL)
                killed.set()

        db = tmp_path / "cluster.duckdb"
        acquisition.ingest(
            acquisition.SAMPLE, db, scheduler=cluster.scheduler_address, progress=kill_once
        )
    assert killed.is_set()
    assert rows_of(db) == rows_of(sample_db)


def test_bad_input_is_named_and_the_rest_is_kept(acquire, tmp_path):
    (tmp_path / "in/sub").mkdir(parents=True)
    (tmp_path / "in/a.jsonl").write_text(
        '\n{"text": "One ran."}\n{oops\n{"id": 3}\n{"Text": "Two ran."}\n'
    )
    (tmp_path / "in/sub/b.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0")
    records = "".join(f'{{"text": "Dog {n} barked {n**5} times."}}\n' for n in range(400))
    (tmp_path / "in/c.jsonl.gz").write_bytes(gzip.compress(records.encode())[:-900])
    run = acquire("ingest", "in")
    assert run.status == 1
    for expected in (
        "a.jsonl, line 3: not valid JSON",
        "a.jsonl, line 4",
        "b.png: this is a binary",
        "c.jsonl.gz: damaged",
    ):
        assert expected in run.err
    texts = acquire("sql", "SELECT text FROM sentences", "--format", "tsv").out.splitlines()
    assert {"One ran.", "Two ran.", "Dog 5 barked 3125 times."} <= set(texts)


def test_standard_input(acquire):
    assert acquire("ingest", "-", stdin=gzip.compress(b"Pandas eat bamboo.")).status == 0
    query = "SELECT head, dependent, weight FROM relations WHERE relation = 'dobj'"
    assert acquire("sql", query, "--format", "jsonl").records == [
        {"head": "eat", "dependent": "bamboo", "weight": 1}
    ]


def test_weights_reach_the_warehouse_and_the_thesaurus(acquire, write_corpus):
    acquire("ingest", write_corpus("He saw a man with a telescope."), "--weighted")
    acquire("thesaurus", "--min-count", 1)
    query = "SELECT sum(weight) AS w, min(weight) AS least FROM relations WHERE dependent = 'with'"
    [row] = acquire("sql", query, "--format", "jsonl").records
    assert row["least"] < 1 and row["w"] == pytest.approx(1, abs=0.1)
    [counts] = acquire(
        "sql", "SELECT min(count) AS least FROM contexts", "--format", "jsonl"
    ).records
    assert counts["least"] < 1
