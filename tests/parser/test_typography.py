"""Text as it comes out of typesetting and the web."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser import split_sentences, token_starts, tokenize
from parser.text.lemmas import lemma_of
from parser.text.spelling import plain_spelling


@pytest.mark.parametrize(
    "sentences",
    [
        ["Did it work?", "nobody knows."],
        ["The tank holds 40 gal.", "The pump is old."],
        ["Gen. Roy met Prof. Lee."],
        ["See Roy v. Lee, 12 F. Supp. 345."],
        ["It rained.[3]", "We left."],
    ],
)
def test_sentence_ends(sentences):
    assert [sentence.text for sentence in split_sentences(" ".join(sentences))] == sentences


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The floor was wet.The dog slipped.", ["The floor was wet .", "The dog slipped ."]),
        ("The govern-\nment fell.", ["The government fell ."]),
        ("Salt &amp; pepper<br>It was _very_ hot.[2]", ["Salt & pepper", "It was very hot ."]),
        ("Ida Roy (born 3\nJune 1961) sang.", ["Ida Roy ( born 3 June 1961 ) sang ."]),
    ],
)
def test_repairs(text, expected):
    assert [
        " ".join(sentence.tokens) for sentence in split_sentences(text, repair=True)
    ] == expected


def test_tokens_of_the_web():
    tokens = "Ask @ida about #rivers in Vue.js at .25 😀".split()
    assert tokenize(" ".join(tokens)) == tokens


@pytest.mark.parametrize(
    "forms", ["series series", "brownies brownie", "lenses lens", "noroviruses norovirus"]
)
def test_plurals(forms):
    assert lemma_of(forms.split()[0], "NNS") == forms.split()[1]


def test_lemmas_see_through_typography_and_contractions(parser):
    assert plain_spelling("ofﬁ\xadce") == "office"
    [parse] = parser.parse("She's written a ﬁne book.")
    assert [token.lemma for token in parse.tokens][1:5] == ["have", "write", "a", "fine"]


@given(st.lists(st.sampled_from([*" \n.-_[]1", "ex", "am", "The ", "&amp;", "<br>", "\xad", "ﬁ"])))
def test_offsets_stay_true_to_the_sentence(pieces):
    for text, _, words in split_sentences("".join(pieces), repair=True):
        starts = token_starts(text, words)
        assert [text[at : at + len(word)] for at, word in zip(starts, words, strict=True)] == words
