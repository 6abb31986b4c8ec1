import pytest

import acquisition
import warehouse
from acquisition.identity.vocabulary_files import read_vocabulary
from acquisition.upkeep.listing import change_vocabulary
from parser import InputError
from tests.acquisition.contents import contents

TEXTS = "Bob Hale was born in Leeds.", "Doctors treat migraines.", "New York has an apple tree."
ROWS = [
    ("Robert Hale", "person", "Bob Hale|R. Hale", "Q42"),
    ("Migraine", "disease"),
    ("York", "place"),
    ("Apple", "organisation"),
]


@pytest.fixture
def db(write_corpus, tmp_path):
    acquisition.ingest(write_corpus(*TEXTS), tmp_path / "acquire.duckdb")
    acquisition.find_facts(None, tmp_path / "acquire.duckdb", workers=1)
    return tmp_path / "acquire.duckdb"


def test_listed_names_are_found_only_where_that_is_safe():
    found = acquisition.analyse(TEXTS, vocabulary=ROWS).entities.to_pylist()
    assert {(row["name"], row["type"], row["link"]) for row in found} == {
        ("Robert Hale", "person", "Q42"),
        ("Migraine", "disease", None),
        ("Leeds", "place", None),
        ("New York", "place", None),
    }


def test_a_change_rereads_only_its_documents_and_clearing_undoes_it(acquire, db, tmp_path):
    before = contents(db)
    (tmp_path / "staff.csv").write_text("Name,Type,Aliases,ID\nRobert Hale,person,Bob Hale,Q42\n")
    assert "touches 1 document." in acquire("vocabulary", "staff.csv").err
    assert acquire("vocabulary", "--format", "jsonl").records[0]["aliases"] == "Bob Hale"
    assert [row[1] for row in contents(db, ["facts"])["facts"]] == ["Robert Hale"]
    assert "<http://www.wikidata.org/entity/Q42> " in acquire("facts", "--format", "nt").out
    assert change_vocabulary(tmp_path / "staff.csv", db, clear=False, workers=1) == (1, 0)
    assert not len(acquisition.vocabulary(db=db, clear=True, workers=1))
    assert contents(db) == before


def test_it_outlives_a_merge(db, tmp_path):
    acquisition.vocabulary(ROWS, db, workers=1)
    warehouse.merge([db], merged := tmp_path / "merged.duckdb")
    acquisition.read_documents(merged, workers=1)
    assert contents(merged, ["entities"]) == contents(db, ["entities"])


def test_it_outlives_a_reparse(db):
    acquisition.vocabulary(ROWS, db, workers=1)
    before = contents(db, ["entities"])
    acquisition.reparse(db, rerank=True, workers=1)
    acquisition.read_documents(db, workers=1)
    assert contents(db, ["entities"]) == before and "Robert Hale" in str(before)


@pytest.mark.parametrize("table", ["word,kind\nYork,place\n", "name,type\nYork,place\nHull,\n"])
def test_a_bad_table_is_named_and_adds_nothing(db, tmp_path, table):
    (tmp_path / "bad.csv").write_text(table)
    with pytest.raises(InputError, match=r"bad\.csv"):
        acquisition.vocabulary(tmp_path / "bad.csv", db)
    assert not len(acquisition.vocabulary(db=db))


def test_the_header_may_stand_under_a_title_and_be_in_either_number(tmp_path):
    (tmp_path / "staff.csv").write_text("Staff,,\n,,\nNames,Type,Alias\nRobert Hale,person,Bob\n")
    assert read_vocabulary(tmp_path / "staff.csv") == [("Robert Hale", "person", "Bob", None)]
