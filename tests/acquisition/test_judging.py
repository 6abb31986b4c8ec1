import numpy as np
import pytest
from scipy.sparse import csr_array

import acquisition
from acquisition.facts.learning.teaching import held_out_gain
from warehouse import Warehouse

IDA, TOM = ("Ida Roy", "York"), ("Tom Lee", "Boston")
IDA_AGAIN = "Ida Roy", "New York"


@pytest.fixture
def db(write_corpus, tmp_path):
    texts = (f"{who} lives in {where}." for who, where in (IDA, IDA_AGAIN, TOM))
    acquisition.ingest(write_corpus(*texts), db := tmp_path / "acquire.duckdb")
    acquisition.find_facts("residence", db, workers=1)
    return db


def stored(db):
    with Warehouse(db) as opened:
        rows = opened.query("SELECT subject, object, confidence FROM facts")
    return {(subject, value): confidence for subject, value, confidence in rows}


def test_a_judgement_settles_its_own_fact_at_once_and_can_be_taken_back(acquire, db):
    before = stored(db)
    assert set(before) == {IDA, IDA_AGAIN, TOM}
    assert "Marked wrong.\n" in acquire("judge", "residence", "ida roy", "York", "wrong").err
    rest = {fact: before[fact] for fact in (IDA_AGAIN, TOM)}
    assert stored(db) == rest
    acquisition.find_facts("residence", db, workers=1)
    assert stored(db) == rest
    assert acquire("judge", "--format", "jsonl").records[0]["is_right"] is False
    assert acquisition.judge("residence", *IDA, "clear", db).num_rows == 0
    assert stored(db) == before


def test_a_right_fact_is_kept_without_a_sentence(acquire, db):
    acquisition.judge("residence", "Tom Lee", "Linz", "right", db)
    acquisition.judge("residence", *TOM, "right", db)
    facts = acquisition.find_facts("residence", db, min_confidence=1, workers=1).facts
    assert {f.object: len(f.evidence) for f in facts} == {"Linz": 0, "Boston": 1}
    for form in "table", "csv", "nt", "graphml", "edges", "jsonl":
        assert "Linz" in acquire("facts", "--relation", "residence", "--format", form).out
    acquisition.judge("residence", "Tom Lee", "Linz", "clear", db)
    assert ("Tom Lee", "Linz") not in stored(db)


def test_a_judgement_follows_a_renamed_entity(db):
    acquisition.judge("residence", *TOM, "wrong", db)
    acquisition.vocabulary([("Thomas Lee", "person", "Tom Lee")], db, workers=1)
    acquisition.find_facts("residence", db, workers=1)
    assert set(stored(db)) == {IDA, IDA_AGAIN}
    acquisition.judge("residence", "Thomas Lee", "Boston", "clear", db)
    assert ("Thomas Lee", "Boston") in stored(db)


def test_negative_seeds_are_remembered(db):
    acquisition.find_facts("residence", db, negative_seeds=[IDA], workers=1)
    acquisition.find_facts("residence", db, workers=1)
    assert set(stored(db)) == {IDA_AGAIN, TOM}


@pytest.mark.parametrize(
    ("judgement", "cause"),
    [
        (("home", *IDA, "wrong"), "neither built in"),
        (("residence", *IDA, "maybe"), "right, wrong or clear"),
        (("residence", "Ida Roy", None, "wrong"), "an object"),
    ],
)
def test_a_bad_judgement_is_refused(db, judgement, cause):
    with pytest.raises(ValueError, match=cause):
        acquisition.judge(*judgement, db)
    assert acquisition.judge(db=db).num_rows == 0


def test_judgements_teach_only_when_held_out_ones_gain():
    def gain(is_right, wordings):
        matrix = csr_array(3.0 * np.eye(len(is_right))[wordings])
        return held_out_gain(matrix, np.full(len(is_right), 0.3), is_right, np.arange(20))

    is_right = np.arange(20) < 10
    assert gain(is_right, is_right * 1) == (10, 0)
    assert gain(is_right, np.arange(20)) is None
    assert gain(np.zeros(20, bool), np.zeros(20, int)) is None
