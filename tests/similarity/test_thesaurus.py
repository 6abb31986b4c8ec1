import math

import numpy as np
import pytest

import acquisition
from parser import InputError
from similarity import Thesaurus, WordNet, build_thesaurus, building
from similarity.lists import Space, nearest, priors_of
from similarity.measures import overlaps, row_sizes, sparse_rows
from similarity.opposites import find_opposites
from similarity.scoring import blended, normalised, unit_rows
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
    shared = overlaps(words, 3, np.array([0]), np.array([[1]]), True)
    assert normalised(shared, *row_sizes(words, True), True) == pytest.approx((2 + 3) / 10)


@pytest.mark.parametrize("is_lin", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_neighbours_equal_those_of_all_pairs(seed, is_lin):
    rng = np.random.default_rng(seed)
    dense = rng.random((60, 40)) * (rng.random((60, 40)) < 0.3)
    vectors, priors = rng.integers(-127, 127, (60, 8)), rng.random(60).astype(np.float32)
    words = sparse_rows(*np.nonzero(dense), dense[dense > 0], 60)
    if is_lin:
        shared = dense @ (dense > 0).T
        exact = (shared + shared.T) / np.add.outer(dense.sum(1), dense.sum(1))
    else:
        exact = dense @ dense.T / np.outer(*[np.linalg.norm(dense, axis=1)] * 2)
    cosines = unit_rows(vectors) @ unit_rows(vectors).T
    exact = blended(exact, cosines, is_lin) * (exact > 0) * priors
    np.fill_diagonal(exact, 0)
    names = [f"w{n}" for n in range(60)]
    space = Space(names, words, row_sizes(words, is_lin), vectors, priors, is_lin)
    _, scores = nearest(space, np.arange(60), 5, 1)
    assert scores == pytest.approx(-np.sort(-exact)[:, :5], abs=1e-5)


def test_a_rare_word_counts_for_less_in_a_list_unless_the_text_is_small():
    vectors, frequencies = np.eye(20), np.arange(20, 0, -1) * 10
    priors = priors_of(vectors, frequencies, np.arange(20), 50)
    assert priors[[0, 15]] == pytest.approx([0.8, 0.5])
    assert set(priors_of(vectors, frequencies, np.arange(20), 0)) == {1}


def test_antonyms_are_told_by_their_form_or_by_a_partner_that_is_near():
    words = ["able", "unable", "form", "hot", "cold", "wet"]
    neighbours = np.array([[1], [0], [0], [4], [3], [0]])
    found = find_opposites(words, "adj", neighbours, {(3, 4), (3, 5)})
    assert found == {(0, 1), (1, 0), (3, 4), (4, 3)}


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
            pytest.approx(first.score, abs=1e-5),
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
