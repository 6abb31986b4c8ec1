import math
import random

import networkx
import numpy as np
import pytest

from acquisition.facts.builtin.catalogue import BUILTIN, builtin_name, signatures
from acquisition.facts.classifier import Classifier, Pairing, Signature, as_matrix
from acquisition.facts.containment import implied_by_containment
from acquisition.facts.countries import countries_of, is_country
from acquisition.facts.ends import End, noun_ends, number_ends
from acquisition.facts.evidence import Match, weigh
from acquisition.facts.fitting import fit_weights
from acquisition.facts.near_words import with_near_words
from acquisition.facts.pairs import MOST_STEPS, find_pairs, routes_from, words_of
from tests.sentences import graph

PERSON_AND_PLACE = {("person", "place")}


def ends_of(names):
    return [End(node, node, node + 1, *names[node]) for node in sorted(names)]


def patterns(built, names):
    return [p.pattern for p in find_pairs(built, ends_of(names), None, PERSON_AND_PLACE)]


@pytest.mark.parametrize("seed", range(20))
def test_routes_are_as_short_as_a_full_search_finds(seed):
    rng, built, plain = random.Random(seed), graph("w " * 12), networkx.empty_graph(12)
    for head, dependent in (rng.sample(range(12), 2) for _ in range(13)):
        built.link(head, rng.choice(["subj", "obj", "of"]), dependent)
        plain.add_edge(head, dependent)
    routes = routes_from(built, 0)
    expected = networkx.single_source_shortest_path_length(plain, 0, MOST_STEPS)
    assert {node: len(route.steps) for node, route in routes.items()} == expected
    assert all(networkx.is_path(plain, route.nodes) for route in routes.values())
    assert all(route.reversed().reversed() == route for route in routes.values())


def test_a_pattern_leads_from_subject_to_object_and_a_denial_gives_none():
    relations = "ncsubj died Ida, ncmod died in, dobj in Linz"
    built = graph("[Ida:person] died/VBD/die in [Linz:place]", relations)
    [pattern] = patterns(built, {0: ("Ida", "person"), 3: ("Linz", "place")})
    assert (pattern, words_of(pattern)) == ("X <-subj- die -in/at-> Y", ["die"])
    text = "[Ida:person] never died/VBD/die in [Linz:place]"
    denied = graph(text, f"{relations}, ncmod died never")
    assert patterns(denied, {0: ("Ida", "person"), 4: ("Linz", "place")}) == []


def test_a_closer_mention_does_not_hide_the_one_that_states_the_fact():
    built = graph(
        "[Ida:person] died/VBD/die at her home in [Linz:place]",
        "ncsubj died Ida, ncmod died at, dobj at home, ncmod home her poss, ncmod home in,"
        "dobj in Linz",
    )
    found = patterns(built, {0: ("Ida", "person"), 3: ("Ida", "person"), 6: ("Linz", "place")})
    assert {word for pattern in found for word in words_of(pattern)} == {"die", "home"}


def test_nouns_and_numbers_can_be_ends():
    built = graph("a running/VBG back with 1,200 yards/NNS/yard")
    assert "running back" in [end.name for end in noun_ends(built, {("running", "back")})]
    assert [end.name for end in number_ends(built)] == ["1200"]


def test_demonyms_give_countries():
    assert list(countries_of("Polish")) == ["Poland"]
    assert is_country("Poland") and not is_country("Leeds") and not countries_of("Buddhist")


def match(relation, subject, value, confidence, document=0, sentence=0):
    return Match(relation, subject, value, confidence, "X Y", document, sentence, None, None, False)


def test_containment_passes_on_only_what_is_credible():
    matches = [
        match("location", "Leeds", "Yorkshire", 0.9),
        match("country", "Yorkshire", "England", 0.8),
        match("location", "Otley", "Leeds", 0.55),
    ]
    [implied] = implied_by_containment(matches)
    assert implied[:4] == ("country", "Leeds", "England", pytest.approx(0.72))


def test_another_document_adds_more_than_a_repeat_and_weak_matches_add_nothing():
    def confidence(*others):
        matches = [match("employer", "Ida Roy", "Acme", *own) for own in [(0.6, 0, 0), *others]]
        [claim] = weigh(matches, signatures()["employer"])
        return claim.confidence

    assert confidence((0.6, 1, 1)) > confidence((0.6, 0, 1)) > confidence() == pytest.approx(0.6)
    assert confidence(*((0.2, n, n) for n in range(1, 30))) == confidence()


def test_a_near_word_gets_a_share_unless_it_has_evidence_of_its_own():
    class Thesaurus:
        table = {"verb cross": {"span": 0.5, "follow": 0.5}}  # noqa: RUF012

        def similarity(self, word, other, pos):
            return self.table[f"{pos} {word}"][other]

    weights = with_near_words({"on it cross ": 2.0}, ["cross"], ["follow"], Thesaurus())
    assert set(weights) == {"on it cross ", "on it span "} and 0 < weights["on it span "] < 2


def test_rows_of_no_worth_teach_nothing():
    matrix = as_matrix([[1], [1], [2], [2], [1], [1], [1]], 3)
    labels, worth = np.array([1, 1, 0, 0, 0, 0, 0], bool), np.array([1, 1, 1, 1, 0, 0, 0.0])
    _, one, other = fit_weights(matrix, labels, worth, 10.0)
    assert one > 0 and math.isclose(one, -other, abs_tol=1e-3)


def test_a_classifier_is_saved_as_plain_arrays(tmp_path):
    shapes = {name: Signature(name, frozenset(["person"]), frozenset(["date"])) for name in "ab"}
    weights = np.array([[-1, -2], [0.5, 0], [0, 3]], np.float32)
    saved = Classifier(Pairing(list(shapes.values())), ["", "é x", "y"], weights)
    saved.save(tmp_path / "saved.npz")
    loaded = Classifier.load(tmp_path / "saved.npz", shapes)
    assert loaded.digest == saved.digest and loaded.only("b").features == ["", "y"]


def test_every_relation_is_known_by_its_wikidata_id():
    assert [builtin_name(f"wdt:{own.wikidata}") for own in BUILTIN.values()] == list(BUILTIN)
    assert builtin_name("P0") is None
