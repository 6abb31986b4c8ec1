"""Text with no punctuation, and sentences too long to parse whole."""

import itertools
import random
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from scipy.special import log_softmax

from parser import split_sentences, token_starts, tokenize
from parser.learning.tables import pauses as training
from parser.learning.tables.spoken_text import spoken
from parser.text import pauses
from parser.text.clauses import best_cuts

STATEMENTS = [
    "Nora Quill was born in Leeds",
    "She studied chemistry at the University of Bristol",
    "She later moved to Canada with her family",
    "The company was founded by her brother in Ottawa",
    "It is one of the largest makers of paint in the country",
    "He died in Toronto in 1988",
]
SPEECH = " ".join(STATEMENTS)
NAMES = [
    f"{first} {last}"
    for first in "Ada Ben Cora Dan Eva Finn Gail Hugo Iris Jon Kay Leo".split()
    for last in "Abbot Birch Crane Doyle Evans Frost Grant Hale Innes Joyce".split()
]


def texts(text: str) -> list[str]:
    return [" ".join(sentence.text.split()) for sentence in split_sentences(text)]


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
def test_a_line_of_speech_is_cut_into_its_statements(case):
    assert texts(case(SPEECH)) == list(map(case, STATEMENTS))


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize("width", [24, 32, 42, 70])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_captions_are_joined_and_then_cut(case, width, line_end):
    captions = line_end.join(textwrap.wrap(case(SPEECH), width))
    assert texts(captions) == list(map(case, STATEMENTS))


def test_an_utterance_on_each_line_is_cut_at_the_line_ends():
    lines = [
        "we should ask about the new parking rules",
        "for the staff who come in on weekends",
        "and then there is the broken coffee machine",
        "which nobody has reported to the landlord",
    ]
    assert texts("\n".join(lines)) == lines


def test_stops_in_numbers_and_initials_are_not_punctuation():
    last = "It sold 1,500 tins in the U.S. for 2.5 dollars each"
    assert texts(f"{SPEECH} {last}") == [*STATEMENTS, last]


def test_one_stop_at_the_end_does_not_make_a_sentence():
    assert texts(f"{SPEECH} {SPEECH}.")[:-1] == (STATEMENTS * 2)[:-1]


def test_a_new_speaker_starts_a_clause():
    assert texts(f"{SPEECH} and the >> yes it was")[-1].startswith(">> yes")


@pytest.mark.parametrize(
    "lines",
    [
        ["What We Learned When the River Rose and Why It Matters Now"],
        ["Things to pack", *(f"A spare pair of {n} wool socks" for n in range(2, 12))],
        [f"{n} cups of plain flour" for n in range(2, 14)],
        [f"The Kinds of Vitamin A and Plan {n} A" for n in range(2, 14)],
        [f"{SPEECH}."],
        [", ".join(NAMES[:50])],
    ],
)
def test_headings_lists_and_punctuated_sentences_stay_whole(lines):
    assert texts("\n".join(lines)) == lines


def test_punctuated_text_does_not_load_the_table():
    code = (
        "import parser; from parser.text.pauses import table;"
        "list(parser.split_sentences('A heading\\nIt rained, so we left. We came back.'));"
        "print(table.cache_info().currsize)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "0"


@pytest.mark.parametrize("seed", range(12))
def test_any_text_keeps_its_characters_in_short_sentences(seed):
    rng = random.Random(seed)
    odd = ", ; ( ) “ ” >> - _it_ a,b,c 東京 \u200b \n".split(" ")
    words = SPEECH.split() * seed + rng.sample(odd, 1 + seed)
    text = rng.choice([" ", " ", ""]).join(rng.choices(words, k=1500))
    sentences = list(split_sentences(text))
    assert all(text.startswith(s.text, s.start) and 0 < len(s.tokens) <= 250 for s in sentences)
    assert all(len(token_starts(s.text, s.tokens)) == len(s.tokens) for s in sentences)
    assert "".join(t for s in sentences for t in s.tokens) == "".join(tokenize(text))


def test_a_long_sentence_needs_no_words():
    assert [len(s.tokens) for s in split_sentences("+" * 600)] == [250, 250, 100]


@pytest.mark.parametrize(
    "words", [SPEECH.lower(), "of to which and the in", "otter", "gravel oblong tarnish plinth"]
)
def test_word_salad_is_cut_short(words):
    salad = " ".join(random.Random(0).choices(words.split(), k=3000))
    lengths = [len(sentence.tokens) for sentence in split_sentences(salad)]
    assert np.quantile(lengths, 0.9) <= 12


def test_offsets_are_those_of_the_unrepaired_text():
    text = f"Tom &amp; Jo.\n\n{SPEECH}\n\nIt stars _{'_, _'.join(NAMES)}_[3] too."
    _, *clauses, first, second = split_sentences(text, repair=True)
    assert [clause.text for clause in clauses] == STATEMENTS
    assert all(text.startswith(s.text, s.start) for s in (*clauses, first, second))
    assert first.text.endswith("_,") and second.text.startswith("_")
    assert "_" not in first.tokens + second.tokens


@pytest.mark.parametrize("seed", range(30))
def test_the_cuts_are_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    gains, costs = rng.normal(size=rng.integers(1, 10)), rng.normal(size=rng.integers(1, 7))

    def score(ends):
        lengths = np.diff([0, *ends])
        if lengths.max() > len(costs):
            return -np.inf
        return gains[np.array(ends) - 1].sum() - costs[lengths - 1].sum()

    inner = range(1, len(gains))
    every = ([*c, len(gains)] for n in range(len(gains)) for c in itertools.combinations(inner, n))
    assert best_cuts(gains, costs) == max(every, key=score)


def test_a_long_list_is_cut_at_the_last_comma_that_fits():
    first, second = split_sentences(f"The film stars {', '.join(NAMES)}.")
    assert first.text == f"The film stars {', '.join(NAMES[:82])},"
    assert second.text == f"{', '.join(NAMES[82:])}."


@pytest.mark.parametrize(
    ("joint", "start"),
    [("; the sequel has", "the sequel"), (", but it was not a success and had", "but it")],
)
def test_a_break_between_clauses_comes_before_a_list_comma(joint, start):
    text = f"The film stars {', '.join(NAMES[:50])} and a dog{joint} {', '.join(NAMES[50:])}."
    first, second = texts(text)
    assert first.endswith(f"a dog{joint[0]}") and second.startswith(start)


@pytest.mark.parametrize(
    "item", ["{} (actor; singer, poet)", "{}, Jr.", "{} on May 4, 1950", "{} in “Up, Up; Away”"]
)
@pytest.mark.parametrize("padding", range(4))
def test_no_cut_falls_in_a_bracket_a_name_or_a_date(item, padding):
    items = [item.format(name) for name in NAMES]
    pieces = texts(f"The {'very ' * padding}long film stars {', '.join(items)}")
    assert len(pieces) > 1
    assert all(piece.startswith(tuple(items)) for piece in pieces[1:])


def test_a_long_text_is_scored_as_if_at_once(monkeypatch):
    whole = pauses.stop_odds(SPEECH.split())
    monkeypatch.setattr(pauses, "_WORDS_AT_ONCE", 7)
    assert pauses.stop_odds(SPEECH.split()) == pytest.approx(whole, abs=1e-4)


def test_spoken_text_keeps_what_followed_each_word():
    sentences = ["Well, Ann's paid 1,500.", "“Nobody cared!”"]
    words, marks = spoken(sentences, "names")
    assert words == ["well", "Ann's", "paid", "1,500", "nobody", "cared"]
    assert marks == [pauses.COMMA, 0, 0, pauses.STOP, 0, pauses.STOP]
    assert spoken(sentences, "lower", splits_words=True)[0][:3] == ["well", "ann", "s"]


def test_the_gradients_are_those_of_the_loss():
    rng, small = np.random.default_rng(0), training.untrained(48)
    network = pauses.Network(small.vectors.astype(float), [a.astype(float) for a in small.layers])
    rows, marks = np.arange(48).reshape(12, 4), rng.integers(3, size=12)
    by_word, by_layer = training.gradients(network, rows, marks)

    def loss():
        return -log_softmax(pauses.forward(network, rows)[0], axis=1)[np.arange(12), marks].sum()

    for weights, gradient in zip(
        [network.vectors, *network.layers], [by_word.repeat(4, axis=0), *by_layer], strict=True
    ):
        before, step = loss(), 1e-8 * rng.normal(size=weights.shape)
        weights += step
        assert loss() - before == pytest.approx((gradient * step).sum(), rel=1e-3)
