"""`remove` and `ingest --sync` leave a warehouse as if it had never had the documents."""

import json

import pytest

import acquisition
import similarity
from parser import InputError
from tests.acquisition.contents import contents
from warehouse import Warehouse

SECRET = "Zelda Quorn was born in Leeds on 3 May 1950. She married Marie Curie."


def build(paths, db, **options):
    acquisition.ingest(paths, db, workers=1, **options)
    acquisition.find_facts(None, db, workers=1)
    similarity.build_thesaurus(db, workers=1)


def stored_text(db):
    with Warehouse(db) as warehouse:
        tables = warehouse.query("SELECT schema_name || '.' || table_name FROM duckdb_tables()")
        return str([warehouse.query(f"FROM {table}") for (table,) in tables]).lower()


def test_a_warehouse_is_as_if_it_had_never_had_a_removed_document(acquire, sample_db):
    acquisition.find_facts(None, sample_db, workers=1)
    never = contents(sample_db)
    build([{"id": "secret", "title": "Zelda Quorn", "text": SECRET}], sample_db)
    assert "quorn" in stored_text(sample_db)
    assert acquire("remove", "secret").status == 0
    assert "quorn" not in stored_text(sample_db)
    assert contents(sample_db) == never
    with Warehouse(sample_db) as warehouse:
        assert not warehouse.outdated()
    assert acquire("convert").status == 0
    assert b"Quorn" not in sample_db.read_bytes()


def test_a_learned_relation_loses_the_documents_facts(write_corpus, tmp_path):
    people = "Ida Roy", "Tom Lee", "Ann Moss", "Eva Dunn"
    corpus = write_corpus(*(f"{name} admires Lena Holt." for name in people))
    acquisition.ingest(corpus, db := tmp_path / "w.duckdb")
    example = "{subject:Ida} admires {object:Tom}."
    assert len(acquisition.find_facts("admires", db, examples=[example]).facts) == 4
    assert acquisition.remove(["d2"], db).removed == 1
    assert {row[1] for row in contents(db, ["facts"])["facts"]} == set(people) - {"Tom Lee"}


def test_an_unknown_id_or_source_removes_nothing(acquire, sample_db):
    before = contents(sample_db)
    known = json.loads(acquisition.SAMPLE.read_text().splitlines()[0])["id"]
    for arguments in (known, "nothing"), (known, "--source", "nowhere.txt"):
        run = acquire("remove", *arguments)
        assert run.status == 1 and "nothing is removed" in run.err
    assert contents(sample_db) == before


def test_removing_everything_leaves_an_empty_warehouse(sample_db):
    acquisition.find_facts(None, sample_db, workers=1)
    assert acquisition.remove(db=sample_db, source=acquisition.SAMPLE).removed == 36
    assert not any(contents(sample_db).values())


def test_a_text_that_another_file_has_too_stays_and_that_is_said(tmp_path):
    one, other = paths = [tmp_path / name for name in ("a.txt", "b.txt")]
    for path in paths:
        path.write_text(SECRET)
    acquisition.ingest(paths, db := tmp_path / "w.duckdb")
    assert acquisition.remove(one, db).kept_as == {str(one): str(other)}
    assert acquisition.remove(other, db) == (1, {}) and "quorn" not in stored_text(db)


@pytest.fixture
def folder(tmp_path):
    (notes := tmp_path / "notes").mkdir()
    for name, person in ("a", "Ida Roy"), ("b", "Tom Lee"), ("c", "Ann Moss"):
        (notes / f"{name}.txt").write_text(f"{person} was born in Leeds in 1950.")
    records = ({"id": n, "text": f"{n} died in Paris in 1990."} for n in ("Bo Hale", "Eva Park"))
    (notes / "more.jsonl").write_text("\n".join(map(json.dumps, records)))
    return notes


def test_sync_follows_deleted_emptied_moved_and_shortened_files(folder, write_corpus, tmp_path):
    db, fresh, elsewhere = tmp_path / "w.duckdb", tmp_path / "fresh.duckdb", write_corpus(SECRET)
    acquisition.ingest([folder, elsewhere], db)
    acquisition.find_facts(None, db)
    (folder / "a.txt").unlink()
    (folder / "b.txt").write_text("")
    (folder / "c.txt").rename(folder / "d.txt")
    (folder / "more.jsonl").write_text((folder / "more.jsonl").read_text().splitlines()[0])
    acquisition.ingest(folder, db, sync=True)
    acquisition.ingest([folder, elsewhere], fresh)
    for path in db, fresh:
        subjects = {fact.subject for fact in acquisition.find_facts(None, path).facts}
        assert subjects == {"Ann Moss", "Bo Hale", "Zelda Quorn", "Marie Curie"}
    assert contents(db) == contents(fresh)


def test_sync_removes_nothing_that_it_could_not_read(folder, tmp_path):
    acquisition.ingest(folder, db := tmp_path / "w.duckdb")
    before = contents(db)
    (folder / "more.jsonl").write_text('{"id": "Bo Hale", "text": \n{"id"')
    report = acquisition.ingest(folder, db, sync=True)
    assert report.removed == 0 and "none of its documents is removed" in report.warnings[-1]
    folder.rename(tmp_path / "unmounted")
    with pytest.raises(InputError, match="notes"):
        acquisition.ingest(folder, db, sync=True)
    assert contents(db) == before
