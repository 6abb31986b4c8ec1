import pytest

from acquisition.english.given_names import given_name
from acquisition.english.names import entity_key
from acquisition.reading.counting_given_names import count_given_names
from acquisition.reading.mentions import find_mentions
from tests.sentences import sentence


def found(text, form, title=()):
    return [m.text for m in find_mentions(sentence(text), title) if m.form == form]


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("died/VBD in 1961 .", ["1961"]),
        ("died/VBD in 814 .", ["0814"]),
        ("died/VBD at 102 .", []),
        ("died/VBD at [97:date] .", []),
        ("born/VBN at 733 [Mill Lane:place] in 1931", ["1931"]),
        ("lives/VBZ in [1733 Mill Lane:place]", []),
        ("killed/VBN on [Flight 1771:product]", []),
        ("held/VBN in room 1408 .", []),
        ("landed/VBD by 1845 hours/NNS", []),
        ("employs/VBZ 2000 people/NNS", []),
        ("climbs/VBZ to 1850 m", []),
        ("the 1998 elections/NNS", ["1998"]),
        ("in the winter of 1812", ["1812"]),
        ("on the ninth/JJ of March/NNP , 1901", ["1901-03-09"]),
        ("[Ida Roy 3 May:person] 1950", ["1950-05-03"]),
        ("in [the 1930s:date]", [""]),
    ],
)
def test_a_number_is_a_year_only_where_it_is_one(text, dates):
    assert found(text, "date") == dates


def test_a_date_covers_its_season():
    [date] = find_mentions(sentence("in the summer of 1940"))
    assert (date.start, date.end, date.text) == (2, 5, "1940")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("[Sir Hugh Vane OBE:person]", "Hugh Vane"),
        ("[President Okoro 's:person] speech", "Okoro"),
        ("[General Dynamics:organisation]", "General Dynamics"),
        ("[the Isle of Man:place]", "Isle of Man"),
        ('[" Blue Train ":work]', "Blue Train"),
        ("[Sainsbury 's:organisation]", "Sainsbury 's"),
        ("[Liver\xadpool:place]", "Liverpool"),
    ],
)
def test_a_name_loses_what_is_not_its_own(text, name):
    assert found(text, "name") == [name]


def test_a_courtesy_is_noted_and_is_no_noun():
    [mention] = find_mentions(sentence("Mrs./NNP [Vane:person] left/VBD"))
    assert (mention.text, mention.courtesy) == ("Vane", "Mrs.")


def test_a_title_is_one_name_unless_it_is_a_common_noun():
    text = "[Sense:work] and [Nonsense:work] is/VBZ a novel"
    assert found(text, "name", ["Sense", "and", "Nonsense"]) == ["Sense and Nonsense"]
    assert found("Rain is/VBZ water", "name", ["Rain"]) == []


def test_first_names_are_counted_once_for_each_bearer():
    documents = [
        ("Zofka Brel", "Zofka Brel (1901–1980) was a poet. She wrote odes. Her odes sold."),
        (None, "It rained. Zofka Dunn lost her hat. He met his wife, Zofka Dunn, there."),
        (None, "It rained. Ulmo Brel lost his hat."),
    ]
    assert count_given_names(documents) == {"Ulmo": [0, 1, 0], "Zofka": [2, 0, 0]}


def test_the_shipped_first_names_are_sure_only_where_they_can_be():
    sexes = [given_name(name, is_alone=False).sex for name in ("Ingrid", "Giovanni", "Xqzt")]
    assert sexes == ["f", "m", ""]
    assert given_name("James", is_alone=True).sex == ""  # it is a surname too


def test_an_entity_key_depends_on_the_name_its_type_and_its_qualifier():
    assert entity_key("The Café Royal", "place") == entity_key("cafe royal", "place")
    keys = [("Mercury", "place"), ("Mercury", "person"), ("Mercury", "place", "planet")]
    keys += [("0043", "date"), ("-0043", "date")]
    assert len({entity_key(*key) for key in keys}) == len(keys)
