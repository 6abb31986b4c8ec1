import json

import pyarrow
import pytest

import acquisition
from acquisition.ingestion import shards
from parser import InputError
from warehouse import Warehouse

SAMPLE = [json.loads(line) for line in acquisition.SAMPLE.read_text().splitlines()]
VIEWS = "facts evidence entities mentions triples relations".split()


def facts(texts):
    rows = acquisition.analyse(texts).facts.to_pylist()
    return {(row["relation"], row["subject"], row["object"]) for row in rows}


@pytest.mark.parametrize("characters", [shards.CHARACTERS_PER_SHARD, 300])
def test_the_rows_are_those_of_a_warehouse(sample_db, monkeypatch, characters):
    monkeypatch.setattr(shards, "CHARACTERS_PER_SHARD", characters)
    analysis = acquisition.analyse(SAMPLE)
    acquisition.find_facts(None, sample_db, workers=1)
    with Warehouse(sample_db) as warehouse:
        for view in VIEWS:
            table = getattr(analysis, view)
            assert table.column_names == warehouse.arrow(f"FROM {view}").column_names
            stored = warehouse.query(f"FROM {view} ORDER BY ALL")
            assert stored and warehouse.query("FROM given ORDER BY ALL", given=table) == stored


def test_texts_come_as_a_string_an_iterable_records_or_a_table():
    text = "Ida Roy was born in 1950."
    for given in text, iter([text]), [{"text": text}], pyarrow.table({"text": [text]}):
        assert facts(given) == {("birthdate", "Ida Roy", "1950")}
    with pytest.raises(InputError, match="text"):
        acquisition.analyse([{"id": 3}])


def test_no_text_gives_tables_with_columns_and_skipped_texts_are_named():
    assert all(getattr(acquisition.analyse([]), view).column_names for view in VIEWS)
    german = "Das ist ein Haus, und der Mann ist nicht mit dem Hund zu Hause."
    [note] = acquisition.analyse(["It rained.", german]).notes
    assert "text 1 is left out" in note


def test_it_draws_its_texts_as_text_with_their_entities_and_facts():
    drawn = acquisition.analyse("Ida Roy was born in 1950. <script>x</script>")._repr_html_()
    assert "<script>" not in drawn and "&lt;script" in drawn
    assert ">Ida Roy<" in drawn and "birthdate" in drawn


def test_a_long_list_and_a_long_sentence_keep_their_facts():
    first = "Ida Tom Ann Eva Sam Lena Hugh Rosa Paul Nora".split()
    cast = [f"{a} {b}" for a in first for b in "Roy Lee Moss Hale Park Dunn".split()]
    text = f"Grey Dawn is a film. The film stars {', '.join(cast[:-1])} and {cast[-1]}."
    found = facts([{"title": "Grey Dawn", "text": text}])
    assert {value for relation, _, value in found if relation == "cast"} == set(cast)
    clauses = "; ".join(f"{name} was born in {1900 + n}" for n, name in enumerate(cast))
    born = {("birthdate", name, str(1900 + n)) for n, name in enumerate(cast)}
    assert facts(f"{clauses}.") == born
    assert facts(", ".join(clauses.split("; ")[:4]) + ".") <= born


def test_records_seeds_and_a_warehouse_need_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    people = ["Ida Roy", "Tom Lee", "Ann Moss", "Bo Hale", "Eva Park"]
    towns = ["Leeds", "Paris", "Boston", "Madrid", "Oslo"]
    texts = [f"{person} painted {town}." for person, town in zip(people, towns, strict=True)]
    acquisition.ingest(pyarrow.table({"text": texts, "date": ["2001-02-03"] * 5}), ":memory:")
    seeds = pyarrow.table({"subject": people[:4], "object": towns[:4]})
    found = acquisition.find_facts("painted", ":memory:", seeds=seeds).facts
    assert ("Eva Park", "Oslo") in [(fact.subject, fact.object) for fact in found]
    with Warehouse(":memory:") as warehouse:
        assert warehouse.query("SELECT DISTINCT date FROM documents") == [("2001-02-03",)]
    assert not list(tmp_path.iterdir())
