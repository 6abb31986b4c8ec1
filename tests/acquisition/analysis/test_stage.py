import pytest

import acquisition
from acquisition.analysis import batches
from acquisition.reading.document import read_document
from acquisition.reading.parses import Parsed
from acquisition.reading.stored import stored_graphs
from acquisition.workers import parts, passes
from warehouse import Warehouse

CURIE = "Marie Curie was born in Warsaw on 7 November 1867. She moved to Paris. Curie died there."


def rows(db, sql="FROM mentions ORDER BY ALL"):
    with Warehouse(db) as warehouse:
        return warehouse.query(sql)


def test_mentions_have_their_place_in_the_document_and_their_entity(acquire, write_corpus):
    text = f"🙂 It rained.\n\n{CURIE}"
    found = acquire("entities", write_corpus(text), "--mentions", "--format", "jsonl").records
    assert all(text[m["start"] : m["end"]] == m["text"] for m in found)
    assert list(found[0]) == ["document", "start", "end", "text", "type", "entity"]
    by_text = {mention["text"]: mention for mention in found}
    assert (
        by_text["She"]["entity"] == by_text["Curie"]["entity"] == by_text["Marie Curie"]["entity"]
    )
    assert (by_text["It"]["entity"], by_text["7 November 1867"]["type"]) == (None, "date")
    [person] = acquire("entities", "--type", "person", "--format", "jsonl").records
    assert (person["name"], person["aliases"]) == ("Marie Curie", ["Curie", "Marie Curie"])
    assert (person["entity"], person["mentions"]) == (by_text["She"]["entity"], 3)
    assert "The types are: date, person, place" in acquire("entities", "--type", "planet").err


def test_the_same_name_is_one_entity_unless_titles_or_types_differ(acquire, write_corpus):
    corpus = write_corpus(
        ("Ida Roy (poet)", "Ida Mary Roy (born 1950) is a poet."),
        "The prize went to Ida Roy, who thanked John Hill.",
        "A letter from Ida Mary Roy arrived.",
        ("John Hill (actor)", "John Hill is an actor."),
        ("John Hill (judge)", "John Hill is a judge."),
        "We flew to Washington on Monday.",
        "Mr. Lee thanked George Washington.",
    )
    found = acquire("entities", corpus, "--format", "jsonl").records
    documents = sorted((e["name"], e["documents"]) for e in found if e["type"] != "date")
    assert [row for row in documents if row[0] != "Mr. Lee"] == [
        ("George Washington", 1),
        ("Ida Mary Roy", 3),
        *[("John Hill", 1)] * 3,
        ("Washington", 1),
    ]


def test_only_new_and_changed_documents_are_read(write_corpus, tmp_path):
    db, fresh = tmp_path / "a.duckdb", tmp_path / "b.duckdb"
    acquisition.ingest(write_corpus(CURIE, "Ida Roy lives in Linz."), db)
    assert [acquisition.read_documents(db) for _ in range(2)] == [4, 0]
    corpus = write_corpus(CURIE, "Tom Lee lives in Graz.", "", "He knew Marie Curie.")
    for path in db, fresh:
        acquisition.ingest(corpus, path)
    assert [acquisition.read_documents(path) for path in (db, fresh)] == [2, 5]
    assert rows(db, "FROM entities ORDER BY ALL") == rows(fresh, "FROM entities ORDER BY ALL")


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(passes, "_SENTENCES_PER_BATCH", 20)
    monkeypatch.setattr(passes, "_BATCHES_PER_COMMIT", 2)


def test_an_interrupted_reading_on_two_workers_resumes_to_the_same_rows(
    sample_db, tmp_path, small_batches
):
    (tmp_path / "whole.duckdb").write_bytes(sample_db.read_bytes())
    total = acquisition.read_documents(tmp_path / "whole.duckdb", workers=1)

    def interrupt(done, _):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        acquisition.read_documents(sample_db, workers=1, progress=interrupt)
    assert 0 < acquisition.read_documents(sample_db, workers=2) < total
    assert rows(sample_db) == rows(tmp_path / "whole.duckdb")


def test_two_readings_at_once_store_nothing_twice(sample_db, small_batches, monkeypatch):
    read = batches.analysed

    def overtaken(*batch):
        monkeypatch.setattr(batches, "analysed", read)
        acquisition.read_documents(sample_db, workers=1)
        return read(*batch)

    monkeypatch.setattr(batches, "analysed", overtaken)
    assert acquisition.read_documents(sample_db, workers=1) == 0
    assert len(rows(sample_db)) == len(set(rows(sample_db))) > 100


def test_a_long_document_is_read_in_parts_that_share_its_topic(write_corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "SENTENCES_PER_PART", 2)
    acquisition.ingest(write_corpus(("Marie Curie", CURIE)), tmp_path / "a.duckdb")
    assert acquisition.read_documents(tmp_path / "a.duckdb") == 3
    people = rows(
        tmp_path / "a.duckdb", "SELECT name, mentions FROM entities WHERE type = 'person'"
    )
    assert people == [("Marie Curie", 3)]


def test_a_stored_graph_is_the_graph_that_was_read(sample_db):
    acquisition.read_documents(sample_db, workers=1)

    def contents(graph):
        mentions = [(m.form, m.start, m.end, m.entity) for m in graph.mentions.values()]
        labels = {node: graph.label(node) for edge in graph.edges for node in edge[::2]}
        marks = graph.negated & labels.keys(), {n: graph.modality.get(n) for n in labels}
        return mentions, labels, graph.edges, graph.shortcuts, graph.conjuncts, marks

    with Warehouse(sample_db) as warehouse:
        sql = "SELECT list(sentence_id ORDER BY position), any_value(title) FROM sentences"
        for ids, title in warehouse.query(
            f"{sql} JOIN documents USING (document_id) GROUP BY document_id"
        ):
            read = read_document(list(Parsed.fetch(warehouse, ids).as_sentences()), title).graphs
            stored = [contents(placed.graph) for placed in stored_graphs(warehouse, ids)]
            assert stored == list(map(contents, read))


def test_an_empty_warehouse_gets_advice(acquire):
    Warehouse("acquire.duckdb", create=True).close()
    run = acquire("entities")
    assert run.status == 1 and "no documents" in run.err
