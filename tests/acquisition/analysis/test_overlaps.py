"""Documents that are edited or removed while a stage runs, and stages that are killed."""

import random
import subprocess
import time

import pytest

import acquisition
import similarity
from acquisition.analysis import batches, stage
from acquisition.facts import finding
from acquisition.workers import passes
from tests.acquisition.contents import contents
from tests.conftest import ACQUIRE
from warehouse import Warehouse

FIRST_NAMES, SURNAMES = "Ida Tom Ann Eva Sam Lena".split(), "Roy Lee Moss Hale Park".split()
PEOPLE = [f"{first} {last}" for first in FIRST_NAMES for last in SURNAMES]


def record(number, year):
    text = f"{PEOPLE[number]} was born in Leeds in {year}. The family moved to York."
    return {"id": f"d{number}", "text": text}


def finish(db):
    acquisition.find_facts(None, db, workers=1)
    similarity.build_thesaurus(db, workers=1)
    return contents(db)


def undisturbed(records, tmp_path):
    acquisition.ingest(records.values(), tmp_path / "undisturbed.duckdb", workers=1)
    return finish(tmp_path / "undisturbed.duckdb")


@pytest.fixture
def records(tmp_path):
    stored = {number: record(number, 1900 + number) for number in range(len(PEOPLE))}
    acquisition.ingest(stored.values(), tmp_path / "w.duckdb", workers=1)
    return stored


def disturb(db, records, rng):
    number = rng.choice(sorted(records))
    if rng.random() < 0.4:
        acquisition.remove(records.pop(number)["id"], db, workers=1)
    else:
        records[number] = record(number, rng.randrange(1700, 1900))
        acquisition.ingest([records[number]], db, workers=1)


@pytest.mark.parametrize("seed", range(3))
def test_changes_during_a_run_cost_only_their_own_documents(records, tmp_path, monkeypatch, seed):
    db, rng, work, sizes = tmp_path / "w.duckdb", random.Random(seed), batches.analysed, []

    def overtaken(stages, parts, batch):
        for _ in range(3 * (not sizes)):
            disturb(db, records, rng)
        sizes.append(len(parts))
        return work(stages, parts, batch)

    monkeypatch.setattr(batches, "analysed", overtaken)
    found = acquisition.find_facts("birthdate", db, workers=1)
    assert len(found.facts) == len(records) and not found.notes and sum(sizes[1:]) <= 3
    assert finish(db) == undisturbed(records, tmp_path)


def test_a_run_that_never_catches_up_is_not_recorded_as_current(records, tmp_path, monkeypatch):
    db, work, years = tmp_path / "w.duckdb", batches.analysed, iter(range(1700, 1900))

    def overtaken(*batch):
        acquisition.ingest([record(0, next(years))], db, workers=1)
        return work(*batch)

    monkeypatch.setattr(batches, "analysed", overtaken)
    for module in passes, stage, finding:
        monkeypatch.setattr(module, "MOST_SWEEPS", 1)
    found = acquisition.find_facts("birthdate", db, workers=1)
    assert len(found.facts) == len(records) - 1 and "run it again" in found.notes[0]
    with Warehouse(db) as warehouse:
        assert ("facts", "birthdate") in warehouse.outdated()


def test_stages_that_overlap_and_are_killed_at_random_lose_and_double_nothing(records, tmp_path):
    db, rng = tmp_path / "w.duckdb", random.Random(0)
    small = "import acquisition.workers.passes as p; p._SENTENCES_PER_BATCH = 4; "
    command = [*ACQUIRE[:2], small + "p._BATCHES_PER_COMMIT = 1; " + ACQUIRE[2]]
    for stages in ("facts", "entities"), ("triples", "thesaurus"), ("thesaurus", "facts"):
        running = [
            subprocess.Popen(
                [*command, stage, "--db", db, "--workers", "1"],
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            for stage in stages
        ]
        for process in running:
            for _ in range(rng.randrange(1, 5)):
                while process.poll() is None and not db.with_suffix(".duckdb.wal").exists():
                    time.sleep(0.001)
                time.sleep(rng.random() / 20)
            disturb(db, records, rng)
            process.kill()
            process.wait()
    assert finish(db) == undisturbed(records, tmp_path)
