"""The shipped model, on sentences that any good parser gets right."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import acquisition
from parser import Constraints, InputError, Parser, Relation, Settings, evaluate, format_parses
from parser.model import SHIPPED_MODEL
from tests.trees import TREES, conllu_of

TELESCOPE = "He saw a man with a telescope .".split()


def test_the_gr_format_of_the_contract(parser):
    assert "".join(format_parses(parser.parse("Mozart was born in 1756."))) == (
        "(ncsubj born_2 Mozart_0 obj)\n(aux born_2 was_1)\n(passive born_2)\n"
        "(ncmod _ born_2 in_3)\n(dobj in_3 1756_4)\n"
        r"<c> Mozart|NNP|N was|VBD|(S[dcl]\NP)/(S[pss]\NP) born|VBN|S[pss]\NP "
        r"in|IN|((S\NP)\(S\NP))/NP 1756|CD|N .|.|." + "\n\n"
    )


@pytest.mark.parametrize(
    ("text", "name", "head", "dependent"),
    [
        ("The firm which IBM bought makes cars.", "dobj", "bought", "firm"),
        ("They persuaded her to sell the house.", "ncsubj", "sell", "her"),
        ("She bought a car and a house.", "dobj", "bought", "house"),
        ("THE COURT REJECTED THE APPEAL", "dobj", "REJECTED", "APPEAL"),
        ("“Dogs  eat meat,” he said.", "dobj", "eat", "meat"),
        ("Carl Menger (; ; 1840 – 1921) founded a school.", "ncsubj", "founded", "Menger"),
        ("Zxqvb Дмитрий wrote a book.", "dobj", "wrote", "book"),
    ],
)
def test_real_arguments(parser, text, name, head, dependent):
    [parse] = parser.parse(text)
    assert Relation(name, parse.words.index(head), parse.words.index(dependent)) in parse.relations


def test_a_parse_does_not_depend_on_its_batch(parser):
    others = [f"{word} quickly ate the ZZZ 99 ! ?".split() for word in ("We", "Nobody", "§§")]
    [alone] = parser.parse_tokenized([TELESCOPE])
    assert list(parser.parse_tokenized([*others, TELESCOPE]))[-1] == alone


def test_a_very_long_line_gives_fragments_with_every_token(parser):
    tokens = "the dog saw a cat and".split() * 200
    [parse] = parser.parse_tokenized([tokens])
    assert (parse.words, parse.is_spanning) == (tokens, False)
    assert [leaf.start for d in parse.derivations for leaf in d.leaves()] == list(range(1200))


def test_the_n_best_differ_and_fall_in_probability(parser):
    parses = list(parser.parse_tokenized([TELESCOPE], nbest=10))
    probabilities = [parse.probability for parse in parses]
    assert [parse.rank for parse in parses] == list(range(1, 11))
    assert len({parse.relations for parse in parses}) == 10
    assert probabilities == sorted(probabilities, reverse=True)
    assert 0.5 < sum(probabilities) <= 1.0001


def test_weights_share_out_an_ambiguous_attachment():
    [parse] = Parser(settings=Settings(weighted=True, min_weight=0)).parse_tokenized([TELESCOPE])
    heads = {r.head: r.weight for r in parse.relations if r.dependent == 4}
    assert {1, 3} <= heads.keys()
    assert sum(heads.values()) == pytest.approx(1, abs=0.01)


def test_the_forest_copes_with_a_long_list():
    tokens = ("They sell " + "cats and dogs , " * 49 + "birds .").split()
    [parse] = Parser(settings=Settings(weighted=True, decoder="best-avg")).parse_tokenized([tokens])
    assert Relation("ncsubj", 1, 0) in parse.relations


@pytest.mark.parametrize("head", [1, 3])
def test_a_required_relation_is_in_the_parse(parser, head):
    wanted = Relation("ncmod", head, 4)
    assert wanted in parser.parse_constrained(TELESCOPE, Constraints(relations=[wanted])).relations


@pytest.mark.parametrize(
    "constraints",
    [
        Constraints(spans=[(0, 3), (2, 5)]),
        Constraints(categories={0: ["N/N/N/N/N/PP"]}),
        Constraints(relations=[Relation("aux", 7, 0)]),
    ],
)
def test_impossible_constraints_give_no_parse(parser, constraints):
    assert parser.parse_constrained(TELESCOPE, constraints) is None


def test_roots_limit_the_root():
    parses = [
        next(Parser(settings=Settings(roots=(r,))).parse("The market rises")) for r in ("NP", "S")
    ]
    assert [parse.derivations[0].category.base for parse in parses] == ["NP", "S"]


def test_evaluation_counts_a_wrong_edge(tmp_path, parser):
    wrong = TREES["subject control"].replace("They/PRP/2/nsubj", "They/PRP/2/obj")
    (tmp_path / "gold.conllu").write_text(conllu_of([TREES["passive"], wrong]))
    result = evaluate(tmp_path / "gold.conllu", parser)
    assert (result.relations["all"].right, result.relations["all"].gold) == (3, 4)
    assert (result.relations["obj"].recall, result.coverage) == (0, 100)


def test_a_newer_or_damaged_model_is_refused(tmp_path):
    folder = shutil.copytree(SHIPPED_MODEL, tmp_path / "model")
    (folder / "grammar.json").write_text("{}")
    with pytest.raises(InputError, match=r"grammar\.json: damaged"):
        Parser(folder)
    manifest = json.loads((folder / "model.json").read_text())
    (folder / "model.json").write_text(json.dumps(manifest | {"version": 99}))
    with pytest.raises(InputError, match="format version 99"):
        Parser(folder)


def test_kernels_compile_with_a_notice_where_no_cache_can_be_written():
    script = """
import numba.core.caching as caching, numpy
def refuse(self): raise PermissionError
caching.InTreeCacheLocator.ensure_cache_path = refuse
caching.UserWideCacheLocator.ensure_cache_path = refuse
from parser.search.agenda import push
push(heap := numpy.zeros(3, numpy.int64), 0.0, 5)
print(*heap)
"""
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=environment
    )
    assert done.stdout == "1 5 0\n"
    assert "set NUMBA_CACHE_DIR" in done.stderr and "Compiling kernels" in done.stderr


def test_uncompiled_kernels_give_the_same_parses_without_importing_numba(parser, tmp_path):
    lines = acquisition.SAMPLE.read_text(encoding="utf-8").splitlines()[:14]
    text = "\n".join([*(json.loads(line)["text"] for line in lines), ") of of and the ( , ,"])
    script = """
import sys, parser
print(list(parser.Parser().parse(sys.stdin.read())), "numba" in sys.modules)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script], input=text.encode(), capture_output=True, env=environment
    )
    Parser.compile_kernels()
    assert done.stdout.decode() == f"{list(parser.parse(text))} False\n"
