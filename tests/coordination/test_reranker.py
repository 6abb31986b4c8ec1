import numpy as np
import pytest
from sklearn.tree import DecisionTreeRegressor

from coordination import Reranker, learners, training
from coordination.candidates import Choices
from coordination.classifier import Classifier, HeapTrees
from coordination.features import FEATURES, feature_table
from coordination.pair_counts import PairCounts
from parser import Conjuncts, Relation, Sentence
from similarity import Neighbours
from tests.trees import conllu_of
from warehouse import Warehouse

SENTENCE = Sentence.of_tokens("They visited the centre of the city and the museum .".split())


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
    for word, conjunct in ("centre", 3), ("city", 6):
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


def test_the_choices_include_none_only_where_the_forest_leaves_room_for_it():
    places = np.array([0, 0, 0, 1]), np.array([3, 3, 7, 7])
    choices = Choices(Conjuncts(*places, *[None] * 5, np.array([0.5, 0.3, 1.0, 0.6]), None))
    assert choices.pairs.tolist() == [0, 1, 0, 2, 3, 3] and choices.starts.tolist() == [0, 3, 4]
    assert choices.shares[~choices.is_pair] == pytest.approx([0.2, 0.4])


def test_features_see_types_shapes_and_meanings(parser):
    words = "He met a doctor from Paris and a nurse from Rome .".split()
    sides = [[3, 8], [5, 10]], [[3, 8], [5, 10]], [[2, 7], [5, 10]], [[6, 11], [6, 11]]
    rest = np.zeros(2, int), np.full(2, 0.5), np.zeros(2)
    conjuncts = Conjuncts(np.zeros(2, int), np.full(2, 6), *map(np.array, sides), *rest)
    columns = parser.parse_to_columns([words])
    table = feature_table(columns, conjuncts, Choices(conjuncts), Neighbours.shipped())
    people, places = (dict(zip(FEATURES, row, strict=True)) for row in table)
    assert (people["tag_ngrams"], people["same_tags_at_start"], people["shared_words"]) == (
        1,
        3,
        0.5,
    )
    assert (people["both_names"], places["same_name_type"], places["splits_name"]) == (0, 1, 0)
    assert people["same_wordnet_class"] and people["times_coordinated"] and places["thesaurus"]


def test_pair_counts_take_neighbouring_conjuncts_and_can_leave_a_file_out(acquire, write_corpus):
    acquire("ingest", write_corpus("We ate apples, pears and plums.", "He sells pears and apples."))
    with Warehouse() as warehouse:
        assert PairCounts.of(warehouse).pairs == {"apple": {"pear": 2}}
        assert PairCounts.of(warehouse, ["any/corpus.jsonl"]).pairs == {}


def test_training_marks_the_treebanks_pair(parser, tmp_path):
    tree = (
        "They/PRP/2/nsubj visited/VBD/0/root the/DT/4/det centre/NN/2/obj of/IN/7/case "
        "the/DT/7/det city/NN/4/nmod and/CC/10/cc the/DT/10/det museum/NN/{}/conj ././2/punct"
    )
    (tmp_path / "gold.conllu").write_text(conllu_of([tree.format(4), tree.format(7)]))
    found = training.instances([tmp_path / "gold.conllu"], parser)
    distances = [table[right, FEATURES.index("left_distance")] for table, right in found]
    assert np.exp(distances) == pytest.approx([4, 1])


@pytest.mark.parametrize("name", learners.LEARNERS)
def test_a_learner_finds_the_feature_that_decides_and_its_weights_survive_saving(name, tmp_path):
    tables = np.random.default_rng(0).random((300, 3, 4))
    data = [learners.Instance(table, int(table[:, 2].argmax())) for table in tables]
    learners.LEARNERS[name](data, np.ones(4)).save(tmp_path / "saved.json", "abcd", {})
    assert learners.Stacked.of(data).accuracy(Classifier.load(tmp_path / "saved.json")) > 0.75


def test_stored_trees_predict_as_scikit_learn_does():
    table, values = np.random.default_rng(0).random((9, 3), np.float32), np.arange(9.0) ** 3
    tree = DecisionTreeRegressor(max_depth=4).fit(table, values)
    stored = HeapTrees(*(np.array([part]) for part in learners.completed(tree)))
    assert stored.odds(table) == pytest.approx(tree.predict(table))
