import subprocess
import sys

import duckdb
import pytest

from parser import InputError
from warehouse import Warehouse, files

VIEWS = """
    documents sentences tokens relations names mentions entities thesaurus contexts facts evidence
    patterns fact_constraints
""".split()


def test_a_new_warehouse_has_the_views_and_a_version(tmp_path):
    with Warehouse(tmp_path / "new.duckdb", create=True) as warehouse:
        assert [warehouse.query(f"FROM {view}") for view in VIEWS] == [[]] * len(VIEWS)
        assert warehouse.summary()["format_version"] == 3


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


def test_a_users_table_keeps_a_name_that_a_later_version_wants(tmp_path, monkeypatch):
    with monkeypatch.context() as released:
        released.setattr(files, "MIGRATIONS", files.MIGRATIONS[:1])
        with Warehouse(tmp_path / "old.duckdb", write=True, create=True) as warehouse:
            warehouse.query("CREATE TABLE fact_constraints AS SELECT 7")
    with Warehouse(tmp_path / "old.duckdb") as warehouse:
        assert warehouse.summary()["format_version"] == 3
        assert warehouse.query("FROM fact_constraints") == [(7,)]
