import subprocess
import sys

import duckdb
import pytest

from parser import InputError
from warehouse import Warehouse, convert, files

VIEWS = """
    documents sentences tokens relations names mentions entities thesaurus contexts facts evidence
    patterns fact_constraints triples senses
""".split()


def test_a_new_warehouse_has_the_views_and_a_version(tmp_path):
    with Warehouse(tmp_path / "new.duckdb", create=True) as warehouse:
        assert [warehouse.query(f"FROM {view}") for view in VIEWS] == [[]] * len(VIEWS)
        assert warehouse.summary()["format_version"] == len(files.MIGRATIONS)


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
        assert warehouse.summary()["format_version"] == len(files.MIGRATIONS)
        assert warehouse.query("FROM fact_constraints") == [(7,)]


def storage_version(db):
    with duckdb.connect(db, read_only=True) as connection:
        sql = "SELECT tags['storage_version'] FROM duckdb_databases() WHERE path IS NOT NULL"
        return connection.execute(sql).fetchone()[0]


def test_new_files_suit_older_clients_and_old_files_are_converted_whole(sample_db, tmp_path):
    assert storage_version(sample_db) == "v1.4.0+"
    old = tmp_path / "it's old.duckdb"
    with duckdb.connect(old) as connection:
        connection.execute(f"ATTACH '{sample_db}' AS new (READ_ONLY)")
        connection.execute(
            """COPY FROM DATABASE new TO "it's old"; CREATE TABLE mine AS SELECT 7"""
        )
    assert storage_version(old) > "v1.5"
    convert(old)
    assert storage_version(old) == "v1.4.0+"
    with Warehouse(old) as converted, Warehouse(sample_db) as original:
        assert converted.query("FROM mine") == [(7,)]
        for sql in (f"FROM {view} ORDER BY ALL" for view in VIEWS):
            assert converted.query(sql) == original.query(sql)


def test_a_users_own_parser_module_is_named_as_the_cause(tmp_path):
    (tmp_path / "parser.py").write_text("")
    (tmp_path / "script.py").write_text("import acquisition")
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert f"{tmp_path / 'parser.py'} hides ccg-acquire's package" in done.stderr
