"""Small runs from the shipped model. Most teach it that "Dogs bark" is a noun phrase."""

from dataclasses import replace

import numpy as np
import pytest

from parser import (
    Category,
    Constraints,
    InputError,
    Model,
    Parser,
    Relation,
    RetrainSettings,
    retrain,
)
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.examples import CATEGORY, HEAD, IGNORED
from parser.learning.retraining.lessons import Tutor
from parser.learning.retraining.rehearsal import rehearsal_sentences
from tests.trees import TREES, conllu_of

pytestmark = pytest.mark.usefixtures("short_rehearsal")
TELESCOPE = "He saw a man with a telescope .".split()
TEXT = list(rehearsal_sentences(300, seed=1))


@pytest.fixture
def annotation(tmp_path):
    (tmp_path / "own.txt").write_text("The|DT|NP[nb]/N dogs|NNS|N/N bark|NN|N .|.|.\n" * 40)
    return tmp_path / "own.txt"


def category_of(folder, text, position):
    return next(Parser(folder).parse(text)).tokens[position].category.text


@pytest.mark.parametrize("how", ["maxent", "perceptron", "mira", None])
def test_categories_alone_teach_the_parser(tmp_path, annotation, how):
    settings = RetrainSettings(estimator=how)
    outcome = retrain(
        tmp_path / "new", annotation=[annotation], dev=[annotation], settings=settings
    )
    assert outcome.measures[0].before < outcome.measures[0].after == 100
    assert category_of(tmp_path / "new", "The dogs bark.", 2) == "N"
    assert category_of(tmp_path / "new", "Pandas ate bamboo.", 1) == "(S[dcl]\\NP)/NP"
    assert not (tmp_path / "new/checkpoints").exists()


def test_worse_weights_are_dropped(tmp_path, annotation):
    (tmp_path / "dev.txt").write_text("The|DT|NP[nb]/N dogs|NNS|N bark|VBP|S[dcl]\\NP .|.|.\n")
    outcome = retrain(tmp_path / "new", annotation=[annotation], dev=[tmp_path / "dev.txt"])
    assert outcome.kept_old_weights
    assert Model.open(tmp_path / "new").identifier == Model.open().identifier


def test_a_version_1_model_learns_from_a_treebank_and_is_left_alone(tmp_path, version_1_model):
    (tmp_path / "trees.conllu").write_text(conllu_of(TREES.values()))
    before = {path: path.read_bytes() for path in version_1_model.iterdir()}
    trees = [tmp_path / "trees.conllu"]
    outcome = retrain(tmp_path / "new", model=version_1_model, annotation=trees, dev=trees)
    assert outcome.measures[0].name == "F1" and not outcome.kept_old_weights
    assert Model.open(tmp_path / "new").has("pruning.json.xz")
    with pytest.raises(InputError, match="already a model"):
        retrain(version_1_model, model=version_1_model, annotation=trees)
    assert before == {path: path.read_bytes() for path in version_1_model.iterdir()}


def test_an_interrupted_run_resumes_to_the_same_model(tmp_path, annotation):
    def interrupt(message):
        if "self-training" in message:
            raise KeyboardInterrupt

    sources, resumed = {"annotation": [annotation], "text": TEXT}, []
    with pytest.raises(KeyboardInterrupt):
        retrain(tmp_path / "a", report=interrupt, **sources)
    with pytest.raises(InputError, match="unfinished run"):
        retrain(tmp_path / "a", text=TEXT)
    retrain(tmp_path / "a", report=resumed.append, **sources)
    retrain(tmp_path / "b", **sources)
    assert not any("guided" in message for message in resumed)
    assert Model.open(tmp_path / "a").identifier == Model.open(tmp_path / "b").identifier


def test_its_own_parses_move_a_distilled_model_less_than_another(tmp_path):
    shipped = Draft.of(Model.open())
    plain = replace(shipped, description=shipped.description | {"training": {"teacher": None}})
    plain.write(tmp_path / "plain", plain.largest_hidden(TEXT))

    def distance_moved(model, name):
        retrain(tmp_path / name, model=model, text=TEXT)
        weights = Draft.of(Model.open(tmp_path / name)).weights
        return np.linalg.norm(weights["labels.weight"] - shipped.weights["labels.weight"])

    assert 0 < 2 * distance_moved(None, "a") < distance_moved(tmp_path / "plain", "b")


def test_a_narrow_model_is_smaller_and_still_independent_of_its_batch(tmp_path, monkeypatch):
    monkeypatch.setattr("parser.learning.retraining.retrain._FEWEST_WORDS_TO_NARROW", 1)
    outcome = retrain(tmp_path / "new", text=TEXT, settings=RetrainSettings(narrow=True))
    sizes = [len(Model.open(folder).read("tagger.onnx")) for folder in (tmp_path / "new", None)]
    assert sizes[0] < 0.95 * sizes[1]  # the shipped model has a narrow middle layer already
    assert "tokens a second" in [measure.name for measure in outcome.measures]
    parser = Parser(tmp_path / "new")
    [alone] = parser.parse_tokenized([TELESCOPE])
    assert Relation("dobj", 1, 3) in alone.relations
    assert next(parser.parse_tokenized([TELESCOPE, ["§§"] * 8])).score == alone.score


def test_a_lexicon_brings_in_a_new_category(tmp_path):
    new = "((S[dcl]\\NP)\\PP)/NP"
    assert Category.read(new) not in Model.open().grammar().lexical
    names = "Ann Bob Eve Max Sue Tom Joe Kim".split()
    text = [
        f"{a} to {b} zorbs {c} .".split() for a in names for b in names[:3] for c in ("books", "it")
    ]
    retrain(tmp_path / "new", text=text, lexicon={"zorbs": {new: 1.0}})
    [parse] = Parser(tmp_path / "new").parse("Ann to Tom zorbs it.")
    assert parse.tokens[3].category.text == new
    assert Relation("dobj", 3, 4) in parse.relations


def test_a_constrained_parse_teaches_its_required_arc_and_no_doubtful_one(parser):
    words = "He saw a man with a telescope in the park .".split()
    [free] = parser.parse_tokenized([words])
    required = Relation("ncmod", 3 if Relation("ncmod", 1, 4) in free.relations else 1, 4)
    lesson, tutor = [(words, Constraints(relations=[required]))], Tutor(Model.open().folder)
    [whole], [part] = (tutor.constrained_parses(lesson, arcs) for arcs in ("all", "confident"))
    assert (whole.labels[1:] != IGNORED).all()
    assert np.array_equal(part.labels[4], whole.labels[4]) and part.labels[0, CATEGORY] != IGNORED
    assert part.labels[7, HEAD] == IGNORED


def test_rehearsal_is_varied_and_repeatable():
    assert list(rehearsal_sentences(300, seed=1)) == TEXT != list(rehearsal_sentences(300, seed=2))
    assert sum(map(len, TEXT)) >= 300 and len({word for words in TEXT for word in words}) > 100
