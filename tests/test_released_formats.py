"""Models and warehouses as earlier releases stored them."""

import shutil
import subprocess
from pathlib import Path

import duckdb
import pytest

import acquisition
from parser import NameSpan, Parser, RetrainSettings, retrain
from similarity import Thesaurus
from warehouse import Warehouse, files

RELEASES = {1: "6dd3ea9", 2: "63d73f5", 3: "bbf397f"}
WAREHOUSE_VERSIONS = 1, 2, 3, 7
OLD_VIEWS = "documents sentences tokens relations thesaurus contexts facts evidence patterns"


@pytest.fixture(params=RELEASES)
def old_model(request, tmp_path):
    tree = f"{RELEASES[request.param]}:parser/shipped_model"
    command = ["git", "-C", Path(__file__).parent.parent, "archive", "-o", tmp_path / "m.tar", tree]
    if not shutil.which("git") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("the repository's history is not here")
    shutil.unpack_archive(tmp_path / "m.tar", tmp_path / "old")
    return tmp_path / "old"


def test_a_released_model_parses_finds_names_and_retrains(old_model, tmp_path, short_rehearsal):
    (tmp_path / "own.txt").write_text("Dogs|NNS|N bark|VBP|S[dcl]\\NP\n" * 5)
    settings = RetrainSettings(estimator="perceptron")
    retrain(tmp_path / "new", model=old_model, annotation=[tmp_path / "own.txt"], settings=settings)
    for folder in old_model, tmp_path / "new":
        [parse] = Parser(folder).parse("Ida Roy sells cars.")
        assert ("dobj", 2, 3) in [(r.name, r.head, r.dependent) for r in parse.relations]
        assert parse.entities == (NameSpan(0, 2, "person"),)


@pytest.fixture(params=WAREHOUSE_VERSIONS)
def old_db(request, sample_db, tmp_path, monkeypatch):
    """The released scripts make the file, and it gets the rows of the tables that it has."""
    acquisition.find_facts("birthdate", sample_db)
    with monkeypatch.context() as released:
        released.setattr(files, "MIGRATIONS", files.MIGRATIONS[: request.param])
        Warehouse(tmp_path / "old.duckdb", create=True).close()
    with duckdb.connect(tmp_path / "old.duckdb") as connection:
        sql = "SELECT table_name, list(column_name) FROM duckdb_columns() SEMI JOIN duckdb_tables()"
        tables = dict(connection.execute(f"{sql} USING (table_oid) GROUP BY ALL").fetchall())
        connection.execute(f"ATTACH '{sample_db}' AS new (READ_ONLY)")
        for table in tables.keys() - {"state", "linked", "alias"}:
            kept = f"SELECT COLUMNS({tables[table]}) FROM new.ccg_store.{table}"
            connection.execute(f"INSERT INTO old.ccg_store.{table} BY NAME {kept}")
        if "progress" in tables and "triple" not in tables:
            connection.execute("DELETE FROM old.ccg_store.progress WHERE name = 'triples'")
        if "progress" in tables:
            renaming = "SET name = 'reading' WHERE starts_with(name, 'reading')"
            connection.execute(f"UPDATE old.ccg_store.progress {renaming}")
        connection.execute("UPDATE old.ccg_store.build SET options = replace(options, 'rare', 'x')")
    return tmp_path / "old.duckdb"


def rows(db, views):
    with duckdb.connect(db, read_only=True) as connection:
        return [
            connection.execute(f"FROM {view} ORDER BY ALL").fetchall() for view in views.split()
        ]


def with_columns_of(before, after):
    """Later formats add columns at the end."""
    return [[row[: len(old[0])] for row in new] for old, new in zip(before, after, strict=True)]


def test_a_released_warehouse_opens_whole_and_is_read_like_a_new_one(old_db, sample_db):
    before = rows(old_db, OLD_VIEWS)
    acquisition.read_documents(old_db, workers=1)
    assert with_columns_of(before, rows(old_db, OLD_VIEWS)) == before
    assert rows(old_db, "names mentions entities") == rows(sample_db, "names mentions entities")


def test_a_users_own_tables_are_kept_and_the_commands_still_work(acquire, old_db):
    with duckdb.connect(old_db) as connection:
        for name in "entities", "mentions", "triples":
            connection.execute(f"DROP VIEW IF EXISTS {name}; CREATE TABLE {name} AS SELECT 7")
    assert "Marie Curie" in acquire("entities", "--db", old_db).out
    assert "Marie Curie" in acquire("triples", "--db", old_db).out
    assert rows(old_db, "entities mentions triples") == [[(7,)]] * 3


def test_it_is_read_as_it_is_while_another_reader_has_it(old_db):
    with duckdb.connect(old_db, read_only=True), Warehouse(old_db) as warehouse:
        summary, thesaurus = warehouse.summary(), Thesaurus(warehouse)
        assert thesaurus.scores([("city", "town", None)])[0] > 0 and thesaurus.sketch("city")
    assert summary["format_version"] < len(files.MIGRATIONS) and summary["facts"] > 0


@pytest.mark.parametrize("old_db", [1, 2, 3], indirect=True)
def test_documents_that_were_stored_twice_are_stored_once(old_db):
    views = "documents sentences tokens relations facts"
    before = rows(old_db, views)
    with duckdb.connect(old_db) as connection:
        connection.execute("UPDATE ccg_store.state SET revision = 1")  # as the thesaurus has it
        for table in "document", "sentence", "token", "relation":
            column = "first_sentence" if table == "document" else "sentence_id"
            again = f"SELECT * REPLACE ({column} + 1000 AS {column}) FROM ccg_store.{table}"
            connection.execute(f"INSERT INTO ccg_store.{table} {again}")
    with Warehouse(old_db) as warehouse:
        assert ("thesaurus", "") in warehouse.outdated()
    assert with_columns_of(before, rows(old_db, views)) == before
