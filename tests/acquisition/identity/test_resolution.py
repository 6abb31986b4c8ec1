import random

import numpy as np
import pytest

from acquisition.english.core_names import core_of
from acquisition.english.names import entity_key
from acquisition.identity import resolution
from acquisition.identity.candidates import usable
from acquisition.identity.resolution import merged, resolve
from acquisition.reading.forms import PART, STATED, SURNAME, Form
from acquisition.reading.profiles import Profile


def profile(name, kind, **known):
    key = entity_key(name, kind, repr(known))
    return Profile(key, entity_key(name, kind), core_of(name), name, kind, **known)


def entities(profiles, forms=()):
    whole = merged(profiles)
    links = {link.entity_key: link for link in resolve(whole, usable(whole, forms))}
    return [links[p.entity_key] for p in profiles]


@pytest.mark.parametrize(
    ("one", "other", "are_alike"),
    [
        ("U.S.A.", "United States", True),
        ("Orbel Tools GmbH", "Orbel Tools", True),
        ("Ft. Garrow", "Fort Garrow", True),
        ("Orbel UK", "Orbel", False),
        ("Virginia Company", "Virginia", False),
        ("C#", "C++", False),
    ],
)
def test_spellings_of_one_name_have_one_core(one, other, are_alike):
    assert (core_of(one) == core_of(other)) == are_alike


@pytest.mark.parametrize(
    ("kind", "one", "other", "count"),
    [
        ("person", {"born": 1700}, {"born": 1701}, 1),
        ("person", {"born": 1700}, {"born": 1950}, 2),
        ("person", {"died": 1760}, {"active": 1990}, 2),
        ("person", {"title": "Elm Hay (poet)"}, {"title": "Elm Hay (judge)"}, 2),
        ("person", {"sex": "f"}, {"sex": "m"}, 2),
        ("place", {"within": "us"}, {"within": "us-oh"}, 1),
        ("place", {"within": "us-tx"}, {"within": "us-oh"}, 2),
    ],
)
def test_only_a_contradiction_keeps_namesakes_apart(kind, one, other, count):
    found = entities([profile("Elm Hay", kind, **known) for known in (one, other)])
    assert len({link.entity_id for link in found}) == count


def test_the_corpus_votes_on_a_type_but_leaves_a_described_one():
    firm = [profile("Orbel", "organisation")] * 5
    speaker = profile("Orbel", "person", scope="d1", is_full=False)
    river = profile("Orbel", "place", is_typed=True)
    types = [link.type for link in entities([speaker, river, *firm])]
    assert types[:3] == ["organisation", "place", "organisation"]


def test_a_short_form_goes_to_its_bearer_only_if_there_is_no_rival(monkeypatch):
    monkeypatch.setattr(resolution, "chances_of", lambda found: np.full(len(found), 0.9))
    board, bank = (profile(f"Hill Road {word}", "organisation") for word in ("Board", "Bank"))
    short = profile("HRB", "organisation")
    forms = [Form(bearer.entity_key, "hrb", STATED) for bearer in (board, bank)]
    assert entities([short, board, bank], forms[:1])[0].name == "Hill Road Board"
    assert entities([short, board, bank], forms)[0].name == "HRB"


def test_a_part_that_many_names_share_leads_to_none():
    short = profile("Orbel", "organisation")
    longer = [profile(f"Orbel {word}", "organisation") for word in "Air Oil Rail Bank Film".split()]
    forms = [Form(bearer.entity_key, "orbel", PART) for bearer in longer]
    assert usable([short, *longer], forms[:2]) == forms[:2]
    assert usable([short, *longer], forms) == []


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_documents_is_no_matter(seed):
    rng = random.Random(seed)
    people = [
        profile(
            f"{rng.choice(['Elm', 'Oda'])} Vrell", "person", born=rng.choice([None, 1700, 1950])
        )
        for _ in range(9)
    ]
    forms = [Form(person.entity_key, "vrell", SURNAME) for person in people]
    people += [
        profile("Vrell", kind, scope=str(n), is_full=False) for n, kind in enumerate(["person"] * 3)
    ]
    shuffled = rng.sample(people, len(people))
    assert set(entities(people, forms)) == set(entities(shuffled, forms[::-1]))
