import numpy as np
import pytest

from acquisition.reading.coreference import gold, training
from acquisition.reading.coreference.ranker import PRONOUNS, Ranker, odds_of
from acquisition.reading.coreference.roles import MAIN_SUBJECT, OBLIQUE, POSSESSOR, SUBJECT, Roles
from acquisition.reading.document import read_document
from tests.sentences import graph, sentence


def clause(subject, rest="left/VBD/leave", relations=""):
    head = subject.split()[-1].strip("[]").partition(":")[0].partition("/")[0]
    return f"{subject} {rest} .", f"ncsubj {rest.partition('/')[0]} {head}, {relations}"


def entities(*clauses, title=None, ranker=None):
    """The name of each mention's entity, for all but nouns that have none."""
    sentences = [sentence(*parts, number=n) for n, parts in enumerate(clauses)]
    graphs = read_document(sentences, title, ranker=ranker).graphs
    mentions = (mention for built in graphs for mention in built.mentions.values())
    return [m.entity and m.entity.name for m in mentions if m.entity or m.form != "noun"]


MAN, WOMAN = "[George Vane:person]", "[Ingrid Vane:person]"


def test_roles_of_a_small_parse():
    text = "[Al:person] said/VBD his dog ran/VBD to [Linz:place]"
    relations = "ncsubj said Al, ccomp said ran, ncsubj ran dog, ncmod dog his poss"
    roles = Roles(graph(text, f"{relations}, ncmod ran to, dobj to Linz"))
    expected = [(MAIN_SUBJECT, 1), (POSSESSOR, 3), (SUBJECT, 4), (OBLIQUE, 4)]
    assert [roles.of(node) for node in (0, 2, 3, 6)] == expected
    assert roles.ancestors(2) == [3, 4, 1]


def test_a_pronoun_keeps_to_its_sex_and_number():
    married = clause(MAN, "married/VBD/marry [Mary Holt:person]", "dobj married Holt")
    assert entities(married, clause("She"))[-1] == "Mary Holt"
    assert entities(married, clause("He"))[-1] == "George Vane"
    for pronoun in "She", "It", "They":
        assert entities(clause(MAN), clause(pronoun))[-1] is None


def test_a_courtesy_picks_among_those_who_share_a_surname():
    wife, husband = clause("Mrs./NNP [Vane:person]"), clause("Mr./NNP [Vane:person]")
    assert entities(clause(MAN), clause("[Vane:person]"))[-1] == "George Vane"
    assert entities(clause(MAN), wife, husband)[1:] == ["Mrs. Vane", "George Vane"]
    assert entities(clause(WOMAN), clause(MAN), wife)[-1] == "Ingrid Vane"
    assert entities(clause(MAN), wife, title="George Vane")[-1] == "Mrs. Vane"


def test_an_acronym_and_a_description_find_their_name():
    name = "National Grain Company"
    found = entities(
        clause(f"[{name}:organisation]"),
        clause("The company", relations="det company The"),
        clause("[NGC:organisation]"),
    )
    assert found == [name] * 3


def test_an_entity_has_its_fullest_name_even_if_that_comes_later():
    assert (
        entities(clause(MAN), clause("[George Arthur Vane:person]")) == ["George Arthur Vane"] * 2
    )


def test_a_pronoun_may_stand_for_a_title_that_the_text_never_names():
    assert entities(clause("She"), title="Ingrid Vane (poet)") == ["Ingrid Vane"]
    assert entities(clause("She"), title="Council approves new budget") == [None]


class Unsure(Ranker):
    def choose(self, kind, sentence, mention, candidates, rows):
        return candidates[0], 0.3


def test_a_doubtful_pronoun_stays_unresolved():
    men = clause(MAN), clause("[John Holt:person]")
    assert entities(*men, clause("He"), ranker=Unsure({}))[-1] is None


def test_the_arrays_give_the_answers_of_the_trees_that_they_came_from():
    ensemble = pytest.importorskip("sklearn.ensemble")
    rng = np.random.default_rng(0)
    rows = rng.integers(-3, 9, (400, 5)).astype(np.float32)
    labels = rows[:, 0] * rows[:, 1] + rng.normal(size=400) > rows[:, 2]
    classifier = ensemble.HistGradientBoostingClassifier(max_iter=15).fit(rows, labels)
    logits = np.log(odds_of(training.as_arrays(classifier), rows))
    assert logits == pytest.approx(classifier.decision_function(rows), abs=1e-4)


def test_training_labels_candidates_by_the_gold_spans(tmp_path):
    columns = "Text Pronoun Pronoun-offset A A-offset A-coref B B-offset B-coref".split()
    row = "Vane met Holt and he left .|he|18|Vane|0|FALSE|Holt|9|TRUE".split("|")
    (tmp_path / "gap.tsv").write_text("\t".join(columns) + "\n" + "\t".join(row) + "\n")
    parsed = sentence("[Vane:person] met/VBD [Holt:person] and he left/VBD .")
    data = training.collect({}, list(gold.gap(tmp_path / "gap.tsv")), [[parsed]])
    assert data[PRONOUNS][1] == [True, False]  # the latest first


def test_she_is_no_firm_while_a_woman_is_at_hand():
    hired = clause(
        "[Vera Labs:organisation]", "hired/VBD/hire [Mary Holt:person]", "dobj hired Holt"
    )
    assert "Vera Labs" not in entities(hired, clause("She"))[1:]


def test_the_two_sides_of_a_verb_or_a_kinship_are_two_people():
    met = clause("[Vane:person]", "hired/VBD/hire [Jordan Vane:person]", "dobj hired Vane#2")
    assert len(set(entities(met))) == 2
    son = (
        "[Vane:person] 's/POS son , [Jordan Vane:person] , left/VBD/leave",
        "ncmod son Vane poss, ncmod son Vane#2, ncsubj left son",
    )
    assert len(set(entities(son))) == 2


def test_what_was_founded_is_not_she_though_its_name_was_taken_for_a_persons():
    founded = (
        "[Nova Labs:person] was/VBD/be founded/VBN/found by [Ida Roy:person]",
        "ncsubj founded Labs obj, passive founded, ncmod founded by, dobj by Roy",
    )
    assert entities(founded, clause("She"))[-1] == "Ida Roy"
