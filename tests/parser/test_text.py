import bz2
import gzip
import lzma
import textwrap
from collections import defaultdict
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.tokenize.punkt import PunktParameters, PunktSentenceTokenizer

from parser import InputError, TextFile, split_sentences, token_starts, tokenize
from parser.text import punkt
from parser.text.lemmas import lemma_of
from parser.text.tokens import with_usual_negations


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("I can't, won't and cannot.", "I ca n't , wo n't and can not ."),
        ("O'Brien’s well-known anti-war song", "O'Brien ’s well - known anti-war song"),
        (
            "Dr. J. R. Smith of the U.S. paid $1,200.50",
            "Dr. J. R. Smith of the U.S. paid $ 1,200.50",
        ),
        ('"Menger (; ; 1840–1921)"...', '" Menger ( ; ; 1840 – 1921 ) " ...'),
        ("See https://example.org/a?b=1, No. 5.", "See https://example.org/a?b=1 , No. 5 ."),
        ("On\u00a003.06.1961  at 10:30", "On 03.06.1961 at 10:30"),
    ],
)
def test_tokens_follow_the_treebanks(text, tokens):
    assert tokenize(text) == tokens.split()


@given(
    st.text(st.characters(categories=["L", "N", "P", "S", "M", "Zs"]) | st.sampled_from(" .\n'-"))
)
def test_sentences_and_tokens_keep_their_offsets_and_lose_nothing(text):
    pieces = []
    for sentence, start, tokens in split_sentences(text):
        for token, at in zip(tokens, token_starts(sentence, tokens), strict=True):
            assert text[start + at : start + at + len(token)] == token
        pieces += tokens
    assert "".join(pieces) == "".join(text.split())


@pytest.mark.parametrize(
    "sentences",
    [
        ["He was born on Feb. 3, 1961.", "J. R. R. Tolkien met Dr. Smith."],
        ['She said "Stop."', "Nobody did."],
        ["It grew (c. 1760).", "Why?", "Nobody knows. [3]", "They left the U.S.", "The end came."],
    ],
)
def test_sentence_boundaries(sentences):
    assert [sentence.text for sentence in split_sentences(" ".join(sentences))] == sentences


def test_a_negation_split_at_its_apostrophe_reads_as_the_usual_one():
    tokens = tokenize("Van 't Hoff won ’t go")
    assert with_usual_negations(tokens) == ["Van", "'t", "Hoff", "wo", "n't", "go"]


def test_a_heading_is_a_sentence_but_a_wrapped_line_is_not():
    paragraph = (
        "The river rises in the hills of Bavaria and flows through Austria and Hungary. " * 4
    )
    found = [s.tokens for s in split_sentences(f"Early course\n{textwrap.fill(paragraph, 60)}")]
    assert found == [["Early", "course"], *(s.tokens for s in split_sentences(paragraph))]


@pytest.mark.parametrize(
    ("word", "tag", "lemma"),
    [
        ("Cities", "NNS", "city"),
        ("born", "VBN", "bear"),
        ("hoped", "VBD", "hope"),
        ("stopped", "VBD", "stop"),
        ("saw", "NN", "saw"),
        ("’s", "VBZ", "be"),
        ("co-wrote", "VBD", "co-write"),
        ("retweeted", "VBD", "retweet"),
        ("Alps", "NNPS", "Alps"),
    ],
)
def test_lemmas(word, tag, lemma):
    assert lemma_of(word, tag) == lemma


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_every_encoding_and_compression_gives_the_same_lines(tmp_path, compress, encoding):
    (tmp_path / "file").write_bytes(compress("Café “one”\r\ntwo\r\n".encode(encoding)))
    assert list(TextFile(tmp_path / "file").lines()) == ["Café “one”", "two"]


def test_a_compression_bomb_is_refused(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress((b"a" * 999 + b"\n") * 70_000, 6))
    with pytest.raises(InputError, match=r"bomb\.gz.*expands"):
        list(TextFile(tmp_path / "bomb.gz").lines())


def test_full_stops_agree_with_nltks_punkt():
    learned, theirs = punkt.parameters(), PunktParameters()
    theirs.abbrev_types, theirs.collocations = learned.abbreviations, learned.collocations
    theirs.sent_starters = learned.starters
    theirs.ortho_context = defaultdict(int, learned.orthography)
    splitter = PunktSentenceTokenizer(theirs)
    stems = ["etc", "Inc", "house", "Paris", "1984", "3.5", "approx", "Jr"]
    pairs = [*product(stems, "However Smith Many London, 12 and was Zzyzx".split())]
    pairs += [(a.replace("##number##", "7"), b.title()) for a, b in sorted(learned.collocations)]
    for stem, following in (pair for pair in pairs if len(pair[0]) > 1 and "#" not in pair[1]):
        expected = splitter.text_contains_sentbreak(f"{stem}. {following}")
        assert punkt.is_full_stop(stem, following) == expected, (stem, following)
