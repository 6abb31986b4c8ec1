import random

import networkx
import pytest

from acquisition.matching.ends import End, noun_ends, number_ends
from acquisition.matching.pairs import Pairs, words_of
from acquisition.matching.routes import MOST_STEPS
from tests.sentences import graph


def end_at(node, name="", kind="noun"):
    return End(node, node, node + 1, name or f"name {node}", kind)


def people_and_places(built, names):
    pairs = Pairs([built], [(0, end_at(node, *names[node])) for node in sorted(names)])
    pairs.join({("person", "place")})
    return pairs


def patterns(built, names):
    return [pair.pattern for pair in people_and_places(built, names)]


@pytest.mark.parametrize("seed", range(20))
def test_routes_are_as_short_as_a_full_search_finds(seed):
    rng, built, plain = random.Random(seed), graph("w " * 12), networkx.empty_graph(12)
    for head, dependent in (rng.sample(range(12), 2) for _ in range(13)):
        built.link(head, rng.choice(["subj", "obj", "of"]), dependent)
        plain.add_edge(head, dependent)
    pairs = (Pairs.between(built, end_at(0), end_at(node)) for node in range(1, 12))
    routes = {pair.object.node: pair.route for found in pairs for pair in found}
    expected = networkx.single_source_shortest_path_length(plain, 0, MOST_STEPS)
    assert {0: 0} | {node: len(route.steps) for node, route in routes.items()} == expected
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


@pytest.mark.parametrize("adverb", ["respectively", "there/RB"])
def test_respectively_pairs_its_lists(adverb):
    built = graph(
        f"[Al:person] and [Bo:person] ran/VBD in [Graz:place] and [Linz:place] {adverb}",
        "conj and Al, conj and Bo, conj and#2 Graz, conj and#2 Linz, ncsubj ran Al, ncsubj ran Bo,"
        "ncmod ran in, dobj in Graz, dobj in Linz",
    )
    names = {0: ("Al", "person"), 2: ("Bo", "person"), 5: ("Graz", "place"), 7: ("Linz", "place")}
    found = {(pair.subject.name, pair.object.name) for pair in people_and_places(built, names)}
    crossed = set() if adverb == "respectively" else {("Al", "Linz"), ("Bo", "Graz")}
    assert found == {("Al", "Graz"), ("Bo", "Linz")} | crossed


def test_nouns_and_numbers_can_be_ends():
    built = graph("a running/VBG back with 1,200 yards/NNS/yard")
    assert "running back" in [end.name for end in noun_ends(built, {("running", "back")})]
    assert [end.name for end in number_ends(built)] == ["1200"]
