import pytest

from acquisition.english.core_names import core_of
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.forms import BARE, INITIALS, PART, SOUND, SURNAME, forms_of
from acquisition.reading.profiles import profile_of
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.usual_names import UsualNames


def forms(name, kind):
    referent = Referent(kind)
    referent.add_name(name)
    found = forms_of(referent, profile_of(referent, "d", is_long=False))
    return {form.core: form.kind for form in found}


@pytest.mark.parametrize(
    ("name", "kind", "other", "how"),
    [
        ("Orbel Tool Works", "organisation", "Orbel", PART),
        ("Orbel Tool Works", "organisation", "OTW", INITIALS),
        ("Orbel party", "organisation", "Orbel", BARE),
        ("Swedish Orbel", "organisation", "Orbel", BARE),
        ("Ida May Vrell", "person", "Vrell", SURNAME),
        ("Ida May Vrell", "person", "Ida Vrell", PART),
        ("Ida May Vrell", "person", "Ida", None),
    ],
)
def test_the_forms_of_a_name(name, kind, other, how):
    assert forms(name, kind).get(core_of(other)) == how


def test_spellings_that_sound_alike_share_a_key():
    one, other, third = (
        {core for core, how in forms(name, "person").items() if how == SOUND}
        for name in ("Mohammed Qasim", "Muhamad Kasem", "Mohammed Salim")
    )
    assert one == other != third


def test_a_name_that_the_tagger_misses_is_known_from_the_rest_of_the_text():
    def sentence(text, tags, names=()):
        words = text.split()
        return ParsedSentence(0, 0, text, words, words, tags.split(), [], names=list(names))

    named = sentence("We joined Orbel Tool Works", "PRP VBD NNP NNP NNP", [(2, 5, "organisation")])
    usual = UsualNames([named])
    short, longer = (
        sentence("Then OTW grew", "RB NN VBD"),
        sentence("A new OTW Award", "DT JJ NN NNP"),
    )
    assert list(usual.missed_in(short, [None] * 3)) == [(1, 2, "organisation")]
    assert list(usual.missed_in(longer, [None] * 4)) == []
