import pytest

import acquisition

CASES = {
    "The firm which IBM bought makes cars.": [("IBM", "bought", "The firm")],
    "Ida Roy wrote novels and plays.": [
        ("Ida Roy", "wrote", "novels"),
        ("Ida Roy", "wrote", "plays"),
    ],
    "Ann Lee and Bo Chu met.": [("Ann Lee and Bo Chu", "met", None)],
    "Ida Roy, a poet, died.": [("Ida Roy", "was", "a poet")],
    "Microsoft founder Bill Gates spoke.": [("Bill Gates", "was founder of", "Microsoft")],
    "The judge persuaded the firm to sell the land.": [("the firm", "sell", "the land")],
}
CLAIMS = [
    "Acme did not buy Zenith.",
    "Acme may sell the mill.",
    "Tom Weller said that Acme owns the bank.",
    "Zenith was acquired by Plexa Corp.",
    "Mary Holt is a banker. She acquired a castle.",
]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("triples")
    (folder / "in").mkdir()
    for number, text in enumerate([*CASES, *CLAIMS]):
        (folder / f"in/{number}.txt").write_text(text)
    acquisition.ingest(folder / "in", folder / "triples.duckdb")
    return folder / "triples.duckdb"


@pytest.fixture(scope="module")
def triples(db):
    return acquisition.find_triples(db).to_pylist()


@pytest.mark.parametrize("sentence", CASES)
def test_each_construction_gives_its_triples(triples, sentence):
    found = [
        (t["subject"], t["predicate"], t["object"]) for t in triples if t["sentence"] == sentence
    ]
    assert set(CASES[sentence]) <= set(found)


def test_denials_doubts_and_claims_are_marked(triples):
    stances = {t["object"]: (t["negated"], bool(t["modality"]), t["speaker"]) for t in triples}
    assert stances["Zenith"] == (True, False, None)
    assert stances["the mill"] == (False, True, None)
    assert stances["the bank"][::2] == (False, "Tom Weller")
    assert stances["cars"] == (False, False, None)


def test_who_acquired_what_is_one_select(acquire, db):
    query = "SELECT agent, patient FROM triples WHERE predicate_lemma LIKE 'acquire%'"
    rows = acquire("sql", query, "--db", db, "--format", "jsonl").records
    found = {(row["agent"].rstrip("."), row["patient"]) for row in rows}
    assert found == {("Plexa Corp", "Zenith"), ("Mary Holt", "a castle")}


def test_only_new_documents_are_done_and_a_replaced_one_loses_its_triples(acquire, write_corpus):
    acquire("triples", write_corpus("Dogs chase cats.", "Birds eat seeds."))
    run = acquire(
        "triples", write_corpus("Foxes eat mice.", "Birds eat seeds."), "--format", "jsonl"
    )
    assert [row["subject"] for row in run.records] == ["Birds", "Foxes"]
    keys = (
        "document sentence subject predicate object qualifiers negated modality speaker confidence"
    )
    assert list(run.records[0]) == keys.split()
