"""One entity for one thing, from text to tables."""

import pytest

import acquisition
from acquisition.workers import parts


def names(texts):
    analysis = acquisition.analyse(texts)
    named = {row["entity_id"]: row["name"] for row in analysis.entities.to_pylist()}
    return {row["text"]: named.get(row["entity_id"]) for row in analysis.mentions.to_pylist()}


def facts(texts):
    return {tuple(row.values())[1:4] for row in acquisition.analyse(texts).facts.to_pylist()}


@pytest.mark.parametrize(
    "title", ["Floods close Leeds schools", "Floods Close Leeds Schools", "Mill"]
)
def test_a_headline_or_a_subject_line_is_no_entity(title):
    text = "Harlow Mills was founded by Peter Innes in 1902. It is based in Leeds."
    assert ("founder", "Harlow Mills", "Peter Innes") in facts([{"title": title, "text": text}])


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("Edith Moss, also known as Rita Lake, was a dancer.", "Edith Moss", "Rita Lake"),
        ("Orbel Tools, formerly Hale Brothers, makes saws.", "Orbel Tools", "Hale Brothers"),
        ("Mild kidney injury (MKI) is common. MKI heals.", "Mild kidney injury", "MKI"),
        ('Orbel Ltd (the "Lender") agreed. The Lender will pay.', "Orbel Ltd", "Lender"),
        ("My name is Edith Moss. I teach music.", "Edith Moss", "I"),
    ],
)
def test_what_a_text_calls_one_thing_is_one(text, one, other):
    found = names(text)
    assert found[one] == found[other] is not None


def test_a_defined_term_stays_in_its_document():
    found = names(['Orbel Ltd (the "Lender") agreed.', "The Lender was founded in 1990."])
    assert found.get("Lender") != "Orbel Ltd"


def test_titles_and_subsidiaries_are_kept_apart():
    analysis = acquisition.analyse("Colonel Brand sat down. Mrs Brand poured the tea.")
    assert len(analysis.entities) == 2
    found = names("Orbel Tools Asia is owned by Orbel Tools.")
    assert found["Orbel Tools Asia"] != found["Orbel Tools"]


def test_they_reach_two_people_and_a_label_is_no_subject():
    text = "Edith Moss met Tom Hale in 1950. They married in 1952."
    assert ("spouse", "Edith Moss", "Tom Hale") in facts(text)
    assert not facts("Edith Moss: My uncle was born in Leeds in 1900.")


def test_a_country_has_one_name_and_a_link_and_its_facts_are_one():
    texts = [f"Edith Moss was born in {name}." for name in ("Britain", "the UK")]
    analysis = acquisition.analyse(texts)
    [fact] = (row for row in analysis.facts.to_pylist() if row["relation"] == "birthplace")
    [country] = (row for row in analysis.entities.to_pylist() if row["type"] == "place")
    assert (country["name"], country["link"]) == (fact["object"], "Q145")
    assert fact["object_entity"] == country["entity_id"] and country["documents"] == 2


def test_a_long_document_has_one_cast(monkeypatch):
    monkeypatch.setattr(parts, "SENTENCES_PER_PART", 2)
    text = "Mary Holt came in. Mary sat down. Later Mary smiled. It rained."
    assert [row["mentions"] for row in acquisition.analyse(text).entities.to_pylist()] == [3]


def test_a_papers_title_is_no_entity_though_the_text_repeats_it():
    title = "Fever after surgery in young children."
    found = names([{"title": title, "text": f"{title}\n\nWe saw forty children in Leeds."}])
    assert title not in found.values() and "Leeds" in found


def test_a_party_and_its_member_are_one_but_a_town_and_its_airport_two():
    found = names(["The Tories won the seat.", "A Tory minister resigned."])
    assert found["Tories"] == found["Tory"]
    found = names(["Kestrel Airport was closed.", "She lives in Kestrel."])
    assert found["Kestrel Airport"] != found["Kestrel"]


def test_a_woman_who_goes_by_her_first_name_is_not_her_mother():
    text = "Clara Wynn poured the tea. Clara smiled. Mrs. Wynn came in. Clara stood up."
    found = names(text)
    assert found["Clara"] == "Clara Wynn" != found["Wynn"]
