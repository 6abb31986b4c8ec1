import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import conllu
import pytest

import acquisition
from parser import evaluate_conversion, format_parses
from parser.learning.treebank.auto import read_auto

AWKWARD = ["He", "wrote", "(", "a|b", "_", "<", "&", ")", '"', "it's", "\\", "'", "."]


@pytest.fixture(scope="module", params=["spanning", "fragments"])
def parse(request, parser):
    [found] = parser.parse_tokenized([AWKWARD])
    assert found.is_spanning
    if request.param == "spanning":
        return found
    first, *rest = found.derivations[0].children
    return replace(found, derivations=(*first.leaves(), *rest), is_spanning=False)


def text_of(parse, name):
    return "".join(format_parses([parse], name))


@pytest.mark.parametrize("name", ["gr", "weighted-gr", "deps", "supertags"])
def test_line_formats_keep_the_tokens_and_flag_fragments(parse, name):
    text = text_of(parse, name)
    tagged = text.strip().splitlines()[-1].removeprefix("<c> ").split()
    assert [token.rsplit("|", 2)[0] for token in tagged] == AWKWARD
    assert ("# fragments" in text) == (not parse.is_spanning and name != "supertags")


def test_auto_reads_back(parse, tmp_path):
    (tmp_path / "out.auto").write_text(text_of(parse, "auto"))
    [sentence] = read_auto(tmp_path / "out.auto")
    assert sentence.words == AWKWARD
    assert sentence.derivation == (parse.derivations[0] if parse.is_spanning else None)


def test_json(parse):
    record = json.loads(text_of(parse, "json"))
    assert [record["text"][t["start"] : t["end"]] for t in record["tokens"]] == AWKWARD
    assert record["spanning"] == parse.is_spanning


@pytest.mark.parametrize(
    ("name", "tag", "attribute"), [("xml", "lf", "word"), ("jigg", "token", "surf")]
)
def test_xml_is_well_formed(parse, name, tag, attribute):
    root = ElementTree.fromstring(text_of(parse, name).encode())
    assert [leaf.get(attribute) for leaf in root.iter(tag)] == AWKWARD


def test_jigg_spans_refer_to_each_other(parse):
    root = ElementTree.fromstring(text_of(parse, "jigg").encode())
    ids = [element.get("id") for element in root.iter() if element.get("id")]
    references = [
        r for e in root.iter("span") for r in (e.get("child") or e.get("terminal")).split()
    ]
    assert len(set(ids)) == len(ids)
    assert {*references, *(tree.get("root") for tree in root.iter("ccg"))} <= set(ids)


def test_prolog_quotes_its_atoms(parse):
    text, atom = text_of(parse, "prolog"), r"'((?:[^'\\]|\\.)*)'"
    words = re.findall(rf"t\([^']*, {atom}", text)
    assert [re.sub(r"\\(.)", r"\1", word) for word in words] == AWKWARD
    bare = re.sub(atom, "", text)
    assert bare.count("(") == bare.count(")")


def test_drawings_show_every_token(parse):
    assert AWKWARD in [line.split() for line in text_of(parse, "tree").splitlines()]
    for svg in text_of(parse, "svg"), parse._repr_svg_():
        bold = ElementTree.fromstring(svg).iterfind(".//*[@font-weight='bold']")
        assert [element.text for element in bold] == AWKWARD
    assert parse.to_nltk().leaves() == AWKWARD


def test_conllu_is_one_tree(parse):
    [sentence] = conllu.parse(text_of(parse, "conllu"))
    assert [token["form"] for token in sentence] == AWKWARD
    assert [token["deprel"] for token in sentence if token["head"] == 0] == ["root"]
    assert sentence.to_tree().serialize().count("\n") >= len(AWKWARD)


def test_conllu_has_content_heads_and_long_range_arguments(parser):
    [parse] = parser.parse("John Smith wants to sell the house in Paris.")
    [sentence] = conllu.parse(text_of(parse, "conllu"))
    arcs = [(token["head"], token["deprel"]) for token in sentence]
    assert arcs[:7] == [
        (3, "nsubj"),
        (1, "flat"),
        (0, "root"),
        (5, "mark"),
        (3, "xcomp"),
        (7, "det"),
        (5, "obj"),
    ]
    assert sentence[0]["deps"] == [("nsubj", 3), ("nsubj", 5)]


@pytest.mark.parametrize(
    "name", "gr deps auto supertags json conllu prolog xml jigg tree svg".split()
)
def test_every_format_gives_the_probabilities_of_the_n_best(parser, name):
    parses = list(parser.parse("He saw a man with a telescope.", nbest=2))
    assert f"{parses[1].probability:.6g}"[:-1] in "".join(format_parses(parses, name))


def test_conllu_passes_the_ud_validator_and_has_features(parser, tmp_path):
    pytest.importorskip("udtools")
    lines = acquisition.SAMPLE.read_text(encoding="utf-8").splitlines()
    hard = (
        'Due to rain, he (a poet) left, as well as "his dog", in order to see towns such as this.'
    )
    text = "\n".join([hard, *(json.loads(line)["text"] for line in lines)])
    (tmp_path / "a.conllu").write_text("".join(format_parses(parser.parse(text), "conllu")))
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", "en", "--level", "3"]
    done = subprocess.run([*command, tmp_path / "a.conllu"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    words = {token["form"]: token for token in conllu.parse((tmp_path / "a.conllu").read_text())[0]}
    assert (words["towns"]["feats"], words["he"]["feats"]["Case"]) == ({"Number": "Plur"}, "Nom")


def test_prolog_gives_each_modifier_its_own_feature_variable(parser):
    text = text_of(next(parser.parse("She sang loudly in town.")), "prolog")
    variables = re.findall(r"t\(\(*s:(_X\d+)\\np\)\\\(s:\1\\np\)", text)
    assert len(set(variables)) == 2 and not re.search(r"[( ]s[\\/,)]", text)


@pytest.mark.parametrize("text", ["Ida, a poet, sang.", "Ida left last week.", "It (a dog) ran."])
def test_jigg_turns_no_noun_phrase_into_a_modifier(parser, text):
    root = ElementTree.fromstring(text_of(next(parser.parse(text)), "jigg").encode())
    spans = {span.get("id"): span for span in root.iter("span")}
    changed = [spans[span.get("child")] for span in spans.values() if span.get("rule") == "lex"]
    assert changed == [] or {span.get("category") for span in changed} == {"N"}
    assert sum("terminal" in span.attrib for span in spans.values()) == len(
        list(root.iter("token"))
    )


def test_auto_has_only_ccgbanks_punctuation(parser, tmp_path):
    [parse] = parser.parse('She said "no" twice.')
    (tmp_path / "a.auto").write_text(text := text_of(parse, "auto"))
    assert (
        "QU" not in text and next(read_auto(tmp_path / "a.auto")).derivation == parse.derivations[0]
    )


def test_ccgbanks_typo_and_escapes_are_read_and_its_odd_rules_are_counted(tmp_path):
    (tmp_path / "a.auto").write_text(
        r"(<T S[b]\NP 0 2> (<L ((S[b]\NP)/NP)/ VB VB Add x>) (<L NP CD CD 1\/2 NP>) )"
        "\n(<T N 1 2> (<L conj CC CC and conj>) (<L N NN NN gas N>) )"
    )
    assert next(read_auto(tmp_path / "a.auto")).words == ["Add", "1/2"]
    result = evaluate_conversion(tmp_path / "a.auto")
    assert (result.coverage, result.left_out) == (50, 1)
