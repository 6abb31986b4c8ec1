import json
import re
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser import InputError, Model, NameSpan, Parser, format_parses, read_entity_layer, retrain
from parser.learning.treebank.iob import NamedSentence, NameFile, Span, read_iob, write_iob
from parser.names import sources
from parser.names.decoding import best_labels, spans_of
from parser.names.labels import ONLY, OUTSIDE, label_of, n_labels, with_types

_LETTERS = "OabcdABCD"  # for two types: first, inner, last, only
_WELL_FORMED = re.compile("(?:O|ab*c|d|AB*C|D)*")


@pytest.mark.parametrize("seed", range(12))
def test_decoding_finds_the_best_well_formed_labels(seed):
    logits = np.random.default_rng(seed).normal(size=(2, 1 + seed % 4, n_labels(2)))
    for sentence_logits, found in zip(logits, best_labels(logits.astype(np.float32)), strict=True):
        every = product(range(n_labels(2)), repeat=len(sentence_logits))
        allowed = (ls for ls in every if _WELL_FORMED.fullmatch("".join(_LETTERS[n] for n in ls)))
        assert tuple(found) == max(
            allowed, key=lambda ls: sentence_logits[range(len(sentence_logits)), ls].sum()
        )


def test_labels_become_spans_of_their_own_sentence():
    labels = np.array([_LETTERS.index(letter) for letter in "OabcDdO"])
    assert spans_of(labels, np.array([0, 5, 7])).tolist() == [
        [0, 1, 4, 0],
        [0, 4, 5, 1],
        [1, 0, 1, 0],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Ida\tB-person\nRoy\tI-person\nsaw\tO\nLinz\tB-place\nGraz\tB-place\n",
        "-DOCSTART- O\n\nIda NNP I-PER\nRoy NNP I-PER\nsaw VBD O\nLinz NNP I-LOC\nGraz NNP B-LOC",
        "# id = 1\nIda B-PERSON\nRoy E-PERSON\nsaw O\nLinz S-GPE\nGraz S-GPE\n\n\n",
    ],
)
def test_every_scheme_of_labels_gives_the_same_names(tmp_path, text):
    (tmp_path / "names").write_text(text)
    spans = [Span(0, 2, ("person",)), Span(3, 4, ("place",)), Span(4, 5, ("place",))]
    assert list(read_iob(tmp_path / "names")) == [("Ida Roy saw Linz Graz".split(), spans)]


@given(
    st.lists(
        st.tuples(st.integers(1, 3), st.sampled_from([None, ("gene",), ("work", "other")])),
        min_size=1,
    )
)
def test_names_survive_being_written(tmp_path_factory, runs):
    words, spans = [], []
    for length, types in runs:
        spans += [Span(len(words), len(words) + length, types)] if types else []
        words += ["#"] * length
    path = tmp_path_factory.getbasetemp() / "written.iob"
    write_iob(path, [NamedSentence(words, spans)])
    assert list(read_iob(path)) == [(words, spans)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Ida\tB-person\nRoy\tperson\n", "line 2: expected"), ("a\tO\n", "no names")],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, cause):
    (tmp_path / "bad.iob").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.iob.*{cause}"):
        NameFile.read(tmp_path / "bad.iob")


def test_a_file_says_nothing_of_types_that_it_never_uses():
    file = NameFile(
        "", [NamedSentence(["Shh", "binds", "it"], [Span(0, 1, ("gene",)), Span(2, 3, ())])]
    )
    types = with_types(["person"], file.types)
    [(named, outside, unknown)] = file.allowed_labels(types)
    assert np.flatnonzero(named).tolist() == [label_of(1, ONLY)]
    assert np.flatnonzero(outside).tolist() == [
        OUTSIDE,
        *(label_of(0, place) for place in range(4)),
    ]
    assert unknown.all()


def test_names_are_cut_out_of_nested_entities(tmp_path):
    rows = [
        "1 poet NN 2 nmod:desc Entity=(1-person-new",
        "2 Ida NNP 0 root _",
        "3 Roy NNP 2 flat _",
        "4 of IN 5 case _",
        "5 Linz NNP 2 nmod Entity=(2-place-new-a-b-c-d-Linz_%28Austria%29)1)",
    ]
    lines = ("{0}\t{1}\t{1}\tX\t{2}\t_\t{3}\t{4}\t_\t{5}".format(*row.split()) for row in rows)
    (tmp_path / "gum.conllu").write_text("# newdoc id = a\n" + "\n".join(lines) + "\n")
    [sentence] = read_entity_layer(tmp_path / "gum.conllu")
    assert sentence.mentions == [
        (4, 5, 4, 2, "place", "Linz (Austria)"),
        (0, 5, 1, 1, "person", ""),
    ]
    assert next(sources.gum(tmp_path / "gum.conllu")).spans == [(1, 3, ()), (4, 5, ("place",))]


def test_docred_labels_are_refined_by_relations_and_adjectives(tmp_path):
    mentions = [([0, 1], "MISC"), ([4, 5], "LOC"), ([7, 8], "PER")]
    document = {
        "sents": [["Reds", "\xa0", "is", "a", "Polish", "film", "by", "Roy"]],
        "vertexSet": [[{"pos": pos, "type": kind, "sent_id": 0}] for pos, kind in mentions],
        "labels": [{"r": "P57", "h": 0, "t": 2}],
    }
    (tmp_path / "docred.jsonl").write_text(json.dumps(document))
    [(words, spans)] = sources.docred(tmp_path / "docred.jsonl", set())
    found = [(words[start], *types) for start, _, types in spans]
    assert found == [("Reds", "work"), ("Polish", "nationality"), ("Roy", "person")]


@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        (
            "George Orwell wrote Down and Out in Paris and London in 1933.",
            "George Orwell",
            "person",
        ),
        ("She starred in the film Gone with the Wind in 1939.", "Gone with the Wind", "work"),
        ("They live in Stratford-upon-Avon now.", "Stratford-upon-Avon", "place"),
        ("The prize went to Jan van der Berg today.", "Jan van der Berg", "person"),
        ("i flew to chicago last week", "chicago", "place"),
        ("FLOODS HIT NORTHERN TOWNS IN GERMANY", "GERMANY", "place"),
    ],
)
def test_the_shipped_model_finds_hard_names(parser, text, name, kind):
    [parse] = parser.parse(text)
    spans = {
        (parse.tokens[e.start].start, parse.tokens[e.end - 1].end): e.type for e in parse.entities
    }
    assert {text[start:end]: name_type for (start, end), name_type in spans.items()}.get(
        name
    ) == kind


def test_names_are_in_every_parse_and_format(parser):
    tokens = "Ida Roy saw a man with a telescope in Vienna .".split()
    parses = list(parser.parse_tokenized([["Yes"], tokens], nbest=2))[-2:]
    assert {p.entities for p in parses} == {(NameSpan(0, 2, "person"), NameSpan(9, 10, "place"))}
    written = {
        name: "".join(format_parses(parses[:1], name)) for name in ("json", "conllu", "tree", "svg")
    }
    assert json.loads(written["json"])["entities"][0] == {"start": 0, "end": 2, "type": "person"}
    assert re.findall(r"NER=([\w-]+)", written["conllu"]) == ["B-person", "I-person", "B-place"]
    assert re.findall(r"\[ *(person|place) *\]", written["tree"]) == ["person", "place"]
    assert re.findall(r">(person|place)<", written["svg"]) == ["person", "place"]


def test_an_older_model_gets_its_names_from_the_shipped_one(version_1_model):
    assert Model.open(version_1_model).name_types == []
    assert next(Parser(version_1_model).parse("We met Ida Roy.")).entities == (
        NameSpan(2, 4, "person"),
    )


def test_retraining_adds_a_type_and_keeps_the_others(tmp_path, short_rehearsal):
    drugs = "aspirin ibuprofen morphine insulin warfarin codeine penicillin heparin".split()
    frames = "She took _ for the pain .", "The nurse gave him _ twice .", "He is allergic to _ ."
    sentences = [
        NamedSentence(frame.replace("_", drug).split(), [Span(at, at + 1, ("drug",))])
        for frame, drug in product(frames, drugs)
        for at in [frame.split().index("_")]
    ]
    write_iob(tmp_path / "drugs.iob", sentences)
    retrain(tmp_path / "new", names=[tmp_path / "drugs.iob"])
    [parse] = Parser(tmp_path / "new").parse("Ida Roy took paracetamol for the pain.")
    assert parse.entities == (NameSpan(0, 2, "person"), NameSpan(3, 4, "drug"))
