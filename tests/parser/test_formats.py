import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import conllu
import pytest

from parser import format_parses
from parser.treebank.auto import read_auto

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
