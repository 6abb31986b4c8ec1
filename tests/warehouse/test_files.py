import subprocess
import sys

import duckdb
import pytest

import acquisition
from parser import InputError
from warehouse import Warehouse, files

OLD_VIEWS = (
    "documents sentences tokens relations thesaurus contexts facts evidence patterns".split()
)
VIEWS = [*OLD_VIEWS, "fact_constraints"]


def test_a_new_warehouse_has_the_views_and_a_version(tmp_path):
    with Warehouse(tmp_path / "new.duckdb", create=True) as warehouse:
        assert [warehouse.query(f"FROM {view}") for view in VIEWS] == [[]] * len(VIEWS)
        assert warehouse.summary()["format_version"] == 2


def test_an_older_warehouse_is_migrated_whole(sample_db, tmp_path, monkeypatch):
    with Warehouse(sample_db) as warehouse:
        before = warehouse.summary()
    (tmp_path / "next.sql").write_text("ALTER TABLE ccg_store.document ADD COLUMN extra INTEGER")
    monkeypatch.setattr(files, "MIGRATIONS", [*files.MIGRATIONS, tmp_path / "next.sql"])
    with Warehouse(sample_db) as warehouse:
        assert warehouse.summary() == before | {"format_version": before["format_version"] + 1}


@pytest.mark.parametrize("kind", ["newer", "foreign", "text"])
def test_other_files_are_refused_untouched(sample_db, kind):
    with duckdb.connect(sample_db) as connection:
        newer, foreign = "UPDATE ccg_store.state SET version = 99", "DROP SCHEMA ccg_store CASCADE"
        connection.execute(newer if kind == "newer" else foreign)
    if kind == "text":
        sample_db.write_text("a,b\n1,2\n")
    before = sample_db.read_bytes()
    with pytest.raises(InputError, match="version 99" if kind == "newer" else "not a"):
        Warehouse(sample_db, write=True, create=True)
    assert sample_db.read_bytes() == before


def test_a_locked_warehouse_gets_a_clear_message(sample_db, monkeypatch):
    monkeypatch.setattr(files, "SECONDS_TO_WAIT_FOR_LOCK", 0.2)
    script = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, sample_db], **pipes) as notebook:
        notebook.stdout.readline()
        with pytest.raises(InputError, match="in use by another"):
            Warehouse(sample_db)
        notebook.communicate(b"\n")


@pytest.fixture
def version_1(tmp_path, monkeypatch):
    path = tmp_path / "old.duckdb"
    with monkeypatch.context() as released:
        released.setattr(files, "MIGRATIONS", files.MIGRATIONS[:1])
        acquisition.ingest(acquisition.SAMPLE, path, workers=1)
        acquisition.find_facts("birthdate", path)
    return path


def old_rows(connection):
    return [connection.execute(f"FROM {view} ORDER BY ALL").fetchall() for view in OLD_VIEWS]


def test_version_1_opens_whole_and_keeps_a_table_of_the_users(version_1):
    with duckdb.connect(version_1) as connection:
        connection.execute("CREATE TABLE fact_constraints AS SELECT 7")
        before = old_rows(connection)
    with Warehouse(version_1) as warehouse:
        assert warehouse.summary()["format_version"] == 2
        assert warehouse.query("FROM fact_constraints") == [(7,)]
    with duckdb.connect(version_1) as connection:
        assert old_rows(connection) == before


def test_version_1_is_read_as_it_is_while_another_reader_has_it(version_1):
    with duckdb.connect(version_1, read_only=True), Warehouse(version_1) as warehouse:
        summary = warehouse.summary()
    assert summary["format_version"] == 1 and summary["facts"] > 0
