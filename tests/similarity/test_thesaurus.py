import math

import numpy as np
import pytest

import acquisition
from parser import InputError
from similarity import Thesaurus, WordNet, build_thesaurus, building
from similarity.measures import nearest, row_sizes, sparse_rows, strongest_words
from warehouse import Warehouse


def test_the_reports_weights_and_measure_on_a_worked_example(write_corpus, tmp_path):
    """Among nouns: tea is drunk twice and sold once, wine drunk and poured once, and a car sold."""
    text = "We drank tea. They drank tea. We sold tea. We drank wine. We poured wine. We sold cars."
    db = tmp_path / "small.duckdb"
    acquisition.ingest(write_corpus(text), db)
    build_thesaurus(db, weight="discounted-pmi", measure="lin", min_count=1)
    tea_drunk = math.log((2 / 6) / (3 / 6 * 3 / 6)) * math.log(3)
    tea_sold = math.log((1 / 6) / (3 / 6 * 2 / 6)) * math.log(2)
    car_sold = math.log((1 / 6) / (1 / 6 * 2 / 6)) * math.log(2)
    drink_tea, sell_tea = tea_drunk, tea_sold
    with Warehouse(db) as warehouse:
        weights = dict(warehouse.query("SELECT word || ' ' || collocate, weight FROM contexts"))
        assert [
            weights[key] for key in ("tea drink", "tea sell", "car sell", "drink tea", "sell tea")
        ] == pytest.approx([tea_drunk, tea_sold, car_sold, drink_tea, sell_tea], abs=1e-6)
        assert Thesaurus(warehouse).scores([("tea", "tea", "noun"), ("tea", "car", "noun")]) == [
            1,
            0,
        ]


def test_lins_measure_by_hand():
    words = sparse_rows(np.array([0, 0, 1, 1]), np.array([0, 1, 1, 2]), np.array([1.0, 2, 3, 4]), 2)
    _, scores = nearest(
        words, strongest_words(words, 3), row_sizes(words, True), np.arange(2), 1, True
    )
    assert scores.ravel() == pytest.approx([(2 + 3) / (1 + 2 + 3 + 4)] * 2)


@pytest.mark.parametrize("is_lin", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_neighbours_equal_those_of_all_pairs(seed, is_lin):
    rng = np.random.default_rng(seed)
    dense = rng.random((60, 40)) * (rng.random((60, 40)) < 0.2)
    words = sparse_rows(*np.nonzero(dense), dense[dense > 0], 60)
    if is_lin:
        shared = dense @ (dense > 0).T
        exact = (shared + shared.T) / np.add.outer(dense.sum(1), dense.sum(1))
    else:
        exact = dense @ dense.T / np.outer(*[np.linalg.norm(dense, axis=1)] * 2)
    np.fill_diagonal(exact, 0)
    _, scores = nearest(
        words, strongest_words(words, 40), row_sizes(words, is_lin), np.arange(60), 5, is_lin
    )
    assert scores == pytest.approx(-np.sort(-exact)[:, :5], abs=1e-5)


def test_contexts_fold_passives_and_keep_names_and_phrasal_verbs_whole(write_corpus, tmp_path):
    text = (
        "The cake was eaten by a child. He gave up the job in New York. She likes tea and coffee."
    )
    acquisition.ingest(write_corpus(text), tmp_path / "small.duckdb")
    build_thesaurus(tmp_path / "small.duckdb", min_count=1)
    with Warehouse(tmp_path / "small.duckdb") as warehouse:
        found = set(warehouse.query("SELECT word, relation, collocate FROM contexts"))
    expected = {
        ("eat", "object", "cake"),
        ("eat", "subject", "child"),
        ("give up", "object", "job"),
    }
    assert expected | {("coffee", "and", "tea")} <= found
    assert ("in", "New York") in {row[1:] for row in found}


def test_lookups_agree_with_each_other(sample_db):
    with Warehouse(sample_db) as warehouse:
        thesaurus = Thesaurus(warehouse)
        first = thesaurus.neighbours("Cities".lower())[0]
        assert (first.word, first.neighbour) == ("city", "town")
        assert thesaurus.scores([("city", "town", "noun"), ("city", "zzz", None)]) == [
            pytest.approx(first.score),
            None,
        ]
        assert ("subject of", "lie") in [c[:2] for c in thesaurus.shared_contexts("city", "town")]
        assert ("object", "bamboo") in [c[:2] for c in thesaurus.sketch("eat", top=10)]
        assert "market" in [c.collocate for c in thesaurus.contrast("city", "town") if not c.count1]
        with pytest.raises(InputError, match=r"did you mean village \(noun\)"):
            thesaurus.neighbours("vilage")


def test_a_failed_build_leaves_the_old_thesaurus(sample_db, monkeypatch):
    with Warehouse(sample_db) as warehouse:
        before = warehouse.query("FROM thesaurus ORDER BY ALL")
    monkeypatch.setattr(building, "nearest", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        build_thesaurus(sample_db, measure="lin")
    with Warehouse(sample_db) as warehouse:
        assert before and warehouse.query("FROM thesaurus ORDER BY ALL") == before


def test_wordnet_puts_cats_nearer_to_dogs_than_to_ideas():
    wordnet = WordNet.shipped()
    cat, dog, idea = (wordnet.senses(word, "noun") for word in ("cat", "dog", "idea"))
    assert wordnet.wu_palmer(cat, dog) > wordnet.wu_palmer(cat, idea)
    assert wordnet.hypernym_cosine(cat, dog) > wordnet.hypernym_cosine(cat, idea)
    assert wordnet.classes("Paris", "name")[0] == "location"
