"""Reparsing in place, merging, and what a retraining tells the user."""

import numpy as np
import pytest

import acquisition
import warehouse
from acquisition.retraining import reparsing
from acquisition.workers.cluster import connected
from parser import InputError, Settings
from parser.learning.fitting.estimators import ESTIMATORS
from parser.learning.fitting.layers import Labels
from tests.acquisition.test_ingest_faults import contents
from warehouse import Warehouse, files

WEIGHTED = Settings(weighted=True)


def judged(db):
    with Warehouse(db) as opened:
        return opened.query("FROM ccg_store.judgement")


def judge(db):
    acquisition.judge("birthdate", "Marie Curie", "1867-11-07", "wrong", db)


def test_an_interrupted_reparse_ends_as_a_new_ingest_would(sample_db, tmp_path, monkeypatch):
    monkeypatch.setattr(reparsing, "_SENTENCES_PER_JOB", 8)
    acquisition.find_triples(sample_db)
    judge(sample_db)

    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        acquisition.reparse(sample_db, settings=WEIGHTED, workers=1, progress=interrupt)
    assert 0 < acquisition.reparse(sample_db, settings=WEIGHTED, workers=1) < 36
    assert acquisition.reparse(sample_db, settings=WEIGHTED) == 0
    fresh = tmp_path / "fresh.duckdb"
    acquisition.ingest(acquisition.SAMPLE, fresh, settings=WEIGHTED)
    assert acquisition.reparse(fresh, settings=WEIGHTED) == 0
    assert contents(sample_db) == contents(fresh) and judged(sample_db)
    assert acquisition.find_triples(sample_db).equals(acquisition.find_triples(fresh))


def test_info_names_what_is_out_of_date_and_its_command(acquire, sample_db, version_1_model):
    assert "reparse" not in acquire("info").err
    assert "Parsed 36 documents again" in acquire("reparse", "--model", version_1_model).err
    said = acquire("info").err
    assert all(
        f"`acquire {command}`" in said
        for command in ("reparse", "thesaurus", "entities", "triples")
    )


def test_merged_halves_are_the_whole_and_the_sources_are_untouched(acquire, sample_db, tmp_path):
    lines = acquisition.SAMPLE.read_text().splitlines(keepends=True)
    for name, half in ("a", lines[:20]), ("b", lines[15:]):
        (tmp_path / f"{name}.jsonl").write_text("".join(half))
        acquisition.ingest(tmp_path / f"{name}.jsonl", tmp_path / f"{name}.duckdb")
    judge(tmp_path / "b.duckdb")
    before = (tmp_path / "b.duckdb").read_bytes()
    run = acquire("merge", "a.duckdb", "b.duckdb", "--db", "all.duckdb")
    assert "Added 36 documents to all.duckdb; 5 were already there" in run.err
    assert contents(tmp_path / "all.duckdb")[1:] == contents(sample_db)[1:]
    assert judged(tmp_path / "all.duckdb") and (tmp_path / "b.duckdb").read_bytes() == before
    assert warehouse.merge([tmp_path / "a.duckdb"], tmp_path / "all.duckdb") == (0, 20, 0)
    with pytest.raises(InputError, match="merged into"):
        warehouse.merge([sample_db], sample_db)


def test_two_texts_with_one_id_both_survive_a_merge(write_corpus, tmp_path):
    sources = tmp_path / "a.duckdb", tmp_path / "b.duckdb"
    for db, text in zip(sources, ("Dogs bark.", "Cats purr."), strict=True):
        acquisition.ingest(write_corpus(text), db)
    merged = [warehouse.merge(sources, tmp_path / "all.duckdb") for _ in range(2)]
    assert merged == [(2, 0, 1), (0, 2, 0)]


def test_an_old_source_is_not_migrated(tmp_path, monkeypatch):
    with monkeypatch.context() as released:
        released.setattr(files, "MIGRATIONS", files.MIGRATIONS[:1])
        Warehouse(tmp_path / "old.duckdb", create=True).close()
    warehouse.merge([tmp_path / "old.duckdb"], tmp_path / "new.duckdb")
    assert files.stored_version(tmp_path / "old.duckdb") == 1


def test_the_suggested_sentence_is_the_doubtful_one(acquire, write_corpus):
    plain = ["The dog ate the small bone.", "She has written a good book."]
    acquire(
        "ingest", write_corpus(*plain, "Police police results report changes show drops in May")
    )
    [line] = acquire("retrain", "--suggest", 1).out.splitlines()
    assert line.startswith("Police|")


def test_the_same_model_gains_and_loses_no_fact(sample_db):
    kept, gained, lost = acquisition.compare_facts(sample_db, None, None)
    assert kept > 100 and gained == lost == []


def test_the_estimators_learn_on_a_cluster_as_on_one_core():
    distributed = pytest.importorskip("distributed")
    rng = np.random.default_rng(0)
    hidden, truth = rng.normal(size=(8, 1, 30, 5)).astype(np.float32), rng.normal(size=(5, 3))
    data, start = (
        [Labels(states, (states @ truth).argmax(-1)) for states in hidden],
        rng.normal(0, 0.01, 15).astype(np.float32),
    )
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "processes": False,
        "protocol": "tcp",
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as local,
        connected(local.scheduler_address) as cluster,
    ):
        spread = {
            name: fit(start, data, [], rng, spread=cluster) for name, fit in ESTIMATORS.items()
        }
    assert spread["maxent"] == pytest.approx(ESTIMATORS["maxent"](start, data), abs=0.02)
    for weights in spread.values():
        assert np.mean([labels.logits(weights).argmax(1) == labels.gold for labels in data]) > 0.85
