import numpy as np
import pytest

from coordination import Reranker
from coordination.classifier import Classifier
from coordination.features import FEATURES
from parser import Relation, Sentence
from similarity import Neighbours
from warehouse import Warehouse

SENTENCE = Sentence.of_tokens("They discussed the history of the city and the museum .".split())


def favouring(**weights):
    return Classifier(
        np.array([weights.get(name, 0.0) for name in FEATURES]), np.zeros(len(FEATURES))
    )


@pytest.mark.parametrize(("sign", "conjunct", "governor"), [(-9, 6, 4), (9, 3, 1)])
def test_the_choice_comes_back_as_one_consistent_parse(parser, sign, conjunct, governor):
    [parse] = Reranker(parser, classifier=favouring(left_distance=sign)).parse_sentences([SENTENCE])
    assert [r.dependent for r in parse.relations if r.name == "conj"] == [conjunct, 9]
    assert Relation("dobj", governor, 9) in parse.relations


def test_a_users_thesaurus_decides(parser):
    for word, conjunct in ("history", 3), ("city", 6):
        reranker = Reranker(
            parser, Neighbours({"noun museum": {word: 500}}), favouring(thesaurus=20)
        )
        assert [c.conjuncts for c in reranker.explain([SENTENCE.tokens])[1] if c.is_chosen] == [
            (conjunct, 9)
        ]


def test_neighbours_come_from_a_warehouse(sample_db):
    with Warehouse(sample_db) as warehouse:
        assert Neighbours.of(warehouse).similarity("town", "city", "noun") == 1
    assert Neighbours.shipped().similarity("town", "city", "noun") > 0.8


def test_a_sentence_without_coordination_is_left_alone(parser):
    plain = Sentence.of_tokens("Dogs chase cats .".split())
    assert next(Reranker(parser).parse_sentences([plain, SENTENCE])) == next(
        parser.parse_sentences([plain])
    )


def test_the_commands_rerank_and_explain(acquire, tmp_path):
    (tmp_path / "in.txt").write_text(SENTENCE.text)
    run = acquire("parse", "in.txt", "--explain")
    assert (run.status, "(conj and_7 museum_9)" in run.out) == (0, True)
    assert "city_6 and_7 museum_9" in run.err and "wu_palmer=" in run.err
    assert acquire("ingest", "in.txt", "--rerank").status == 0
    assert "city" in acquire("sql", "SELECT dependent FROM relations WHERE relation = 'conj'").out


def test_both_learners_find_the_feature_that_decides():
    pytest.importorskip("sklearn")
    from coordination import training

    rng, decisive = np.random.default_rng(0), FEATURES.index("wu_palmer")
    tables = rng.random((300, 3, len(FEATURES)))
    data = [training.Instance(table, int(table[:, decisive].argmax())) for table in tables]
    for learn in training.naive_bayes, training.logistic_regression:
        model = learn(data, np.ones(len(FEATURES)))
        assert (
            np.mean([model.probabilities(table).argmax() == right for table, right in data]) > 0.75
        )
