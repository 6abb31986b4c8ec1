import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from parser import InputError, evaluate_conversion, gold_relations
from parser.formats.auto import auto_text
from parser.grammar.combinators import Rule, combine
from parser.learning.treebank.reader import convert, read_treebank
from tests.trees import TREES, conllu_of, words_of


def triples(path):
    [(words, relations)] = gold_relations(path)
    return {
        f"{r.name} {words[r.head]} {words[r.dependent]}"
        for r in relations
        if r.dependent is not None
    }


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("passive", "ncsubj born Mozart, aux born was, ncmod born in, dobj in 1756"),
        (
            "objects",
            "ncsubj directed Soderbergh, dobj directed Traffic, dobj directed Solaris, "
            "conj and Traffic, conj and Solaris",
        ),
        (
            "list",
            "ncsubj sells She, det car a, det van a, det bus a, dobj sells car, dobj sells van, "
            "dobj sells bus, conj and car, conj and van, conj and bus",
        ),
        ("object relative", "det firm the, cmod firm bought, ncsubj bought IBM, dobj bought firm"),
        (
            "bare relative",
            "det book the, cmod book read, ncsubj read I, aux read have, dobj read book",
        ),
        (
            "pied piping",
            "det house the, cmod house lived, ncsubj lived he, ncmod lived in, dobj in house",
        ),
        ("whose", "det man a, cmod man barked, ncsubj barked dog, ncmod dog man"),
        (
            "object control",
            "ncsubj persuaded We, dobj persuaded him, xcomp persuaded go, ncsubj go him",
        ),
        ("subject control", "ncsubj want They, xcomp want win, ncsubj win They"),
        ("shared subject", "ncsubj sang She, ncsubj danced She, conj and sang, conj and danced"),
        (
            "shared object",
            "ncsubj wrote He, ncsubj directed He, dobj wrote it, dobj directed it, "
            "conj and wrote, conj and directed",
        ),
        ("question", "dobj see What, aux see did, ncsubj see you"),
        ("existential", "ncmod is There, ncsubj is cat, det cat a"),
        ("copula", "ncsubj is Paris, xcomp is city, det city a"),
        ("bracket", "ncsubj sings Smith, ta Smith born, ncsubj born Smith, ncmod born 1961"),
        (
            "participle",
            "xmod left Born, ncsubj Born he, ncsubj left he, ncmod Born in, dobj in Linz",
        ),
        ("possessive", "ncmod cat Ann, ncsubj gave cat, ncmod gave up"),
        ("complement", "ncsubj know I, ccomp know works, ncsubj works it"),
    ],
)
def test_each_construction_gives_its_real_arguments(tmp_path, name, expected):
    (tmp_path / "one.conllu").write_text(conllu_of([TREES[name]]))
    assert triples(tmp_path / "one.conllu") == set(expected.split(", "))


def test_categories_are_ccgbanks():
    leaves = convert(words_of(TREES["object relative"])).derivation.leaves()
    expected = ["NP[nb]/N", "N", r"(NP\NP)/(S[dcl]/NP)", "N", r"(S[dcl]\NP)/NP"]
    assert [leaf.category.text for leaf in leaves] == expected


@pytest.mark.parametrize("name", TREES)
def test_a_derivation_survives_the_auto_format(tmp_path, name):
    sentence = convert(words_of(TREES[name]))
    text = auto_text(sentence.derivation, sentence.words, sentence.tags)
    (tmp_path / "one.auto").write_text(f"ID=1 PARSER=GOLD\n{text}\n")
    [read] = read_treebank(tmp_path / "one.auto")
    assert (read.words, read.tags, read.derivation) == (
        sentence.words,
        sentence.tags,
        sentence.derivation,
    )


def test_a_penn_tree_with_traces_gives_the_same_derivation_as_ud(tmp_path):
    (tmp_path / "one.mrg").write_text(
        "( (NP (NP (DT the) (NN firm))\n (SBAR (WHNP-1 (WDT which)) (S (NP-SBJ (NNP IBM))\n"
        " (VP (VBD bought) (NP (-NONE- *T*-1)))))))\n"
        "( (S (NP-SBJ-1 (PRP They)) (VP (VBP want) (S (NP-SBJ (-NONE- *PRO*-1))"
        " (VP (TO to) (VP (VB win)))))))\n"
        "( (S (NP-SBJ (NNP Soderbergh)) (VP (VBD directed)"
        " (NP (NNP Traffic) (CC and) (NNP Solaris)))))"
    )
    expected = [
        convert(words_of(TREES[name])) for name in ("object relative", "subject control", "objects")
    ]
    assert [s.derivation for s in read_treebank(tmp_path / "one.mrg")] == [
        s.derivation for s in expected
    ]


def test_the_round_trip_is_scored(tmp_path):
    (tmp_path / "gold.conllu").write_text(conllu_of([TREES["passive"], TREES["list"]]))
    result = evaluate_conversion(tmp_path / "gold.conllu")
    assert (result.coverage, result.relations["all"].f1, result.relations["all"].gold) == (
        100,
        100,
        6,
    )


_TAGS = "NN NNP VBD VBN VB JJ RB IN DT WDT WRB CC TO , PRP POS MD"
_RELATIONS = (
    "nsubj obj obl case det amod conj cc aux cop mark acl:relcl punct xcomp ccomp flat expl"
)


@settings(max_examples=400)
@given(st.data())
def test_any_tree_converts_to_a_valid_derivation_or_to_none(data):
    order = data.draw(st.permutations(range(data.draw(st.integers(1, 8)))))
    tokens = {}
    for at, position in enumerate(order):
        head = data.draw(st.sampled_from(order[:at])) + 1 if at else 0
        relation = data.draw(st.sampled_from(_RELATIONS.split())) if at else "root"
        tokens[position] = f"w/{data.draw(st.sampled_from(_TAGS.split()))}/{head}/{relation}"
    derivation = convert(words_of(" ".join(tokens[n] for n in sorted(tokens)))).derivation
    if derivation:
        assert [leaf.start for leaf in derivation.leaves()] == sorted(order)
        for node in (n for n in derivation.nodes() if n.rule > Rule.UNARY):
            assert combine(node.rule, *(child.category for child in node.children)) == node.category


_PIECES = (
    "( ) ) (NP (S (VP (SBAR (PP (WHNP-1 (NN_a) (CC_and) (VBD_b) (IN_of) (,_,) (CD_1) (-NONE-_*T*-1)"
)
_AUTO = "(<T_S_0_2> (<T_NP_0_1> ) (<L_N_NN_NN_a_N>) (<L_S\\N_V_V_b_S>) (<L_(_x (<T"


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.sampled_from(_PIECES.split()), max_size=16)
    | st.lists(st.sampled_from(_AUTO.split()))
)
def test_any_bracketing_is_read_or_refused_cleanly(tmp_path, pieces):
    text = " ".join(pieces).replace("_", " ")
    (tmp_path / "fuzz").write_text(text + " )" * (text.count("(") - text.count(")")))
    with contextlib.suppress(InputError):
        assert all(len(s.words) == len(s.tags) for s in read_treebank(tmp_path / "fuzz"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\tword\n", "line 1: CoNLL-U has 10 columns"),
        ("1\ta\ta\tX\tNN\t_\t1\troot\t_\t_\n", "cycle"),
        ("(S (NN a)", "not closed"),
        ("ID=1\n(<T S 0 2> )", "line 2"),
        ("", "no sentences"),
    ],
)
def test_a_bad_treebank_is_named_with_the_cause(tmp_path, text, message):
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.txt.*{message}"):
        list(read_treebank(tmp_path / "bad.txt"))
