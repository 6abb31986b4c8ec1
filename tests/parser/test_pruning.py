import re

import numpy as np
import pytest

from parser import Constraints, InputError, Model, Parser, Settings
from parser.grammar.combinators import Rule
from parser.learning.treebank.reader import convert
from parser.model import PRUNING, write_model
from parser.pruning.levels import HIGHEST_LEVEL, maxspan_tags, open_cells
from parser.pruning.rules import with_free_backward_composition, with_seen_rules_only
from parser.pruning.tables import NgramParse, PruningTables
from tests.trees import TREES, words_of

GOLD = [convert(words_of(tree)) for tree in TREES.values()]
TELESCOPE = "He saw a man with a telescope .".split()
SWITCHES = [
    ["--tag-dictionary"],
    ["--max-categories", 1],
    ["--seen-rules"],
    ["--free-backward-composition"],
    ["--cell-pruning", "binary"],
    ["--cell-pruning", "level", "--cell-threshold", 0.8],
    ["--ngrams"],
]


def spans_of(parse):
    return {(node.start, node.end) for node in parse.derivations[0].nodes()}


def with_tables(folder, **tables):
    model = Model.open()
    files = {name: model.read(name) for name in model.manifest["checksums"]}
    empty = {"seen_rules": [], "dictionary": {}, "ngrams": {}}
    write_model(
        folder, files | {PRUNING: PruningTables(**empty | tables).to_bytes()}, model.description
    )
    return folder


@pytest.mark.parametrize("decoder", ["astar", "cky"])
@pytest.mark.parametrize("switch", SWITCHES, ids=lambda switch: " ".join(map(str, switch)))
def test_a_switch_leaves_an_easy_parse_alone(acquire, tmp_path, switch, decoder):
    (tmp_path / "in.txt").write_text("The firm was founded in the United States. Yes")
    pruned = acquire("parse", "in.txt", "--decoder", decoder, *switch)
    assert "(ncsubj founded_3 firm_1 obj)" in pruned.out
    # A smaller forest gives the same parse a slightly higher probability.
    plain = acquire("parse", "in.txt", "--decoder", decoder)
    assert re.sub(r"probability \S+", "", pruned.out) == re.sub(r"probability \S+", "", plain.out)
    assert (pruned.status, pruned.err) == (0, "")


@pytest.mark.parametrize("highest", [1, HIGHEST_LEVEL])
@pytest.mark.parametrize("sentence", GOLD, ids=list(TREES))
def test_certain_tags_close_exactly_the_cells_above_their_levels(sentence, highest):
    n, spans = len(sentence.words), {(n.start, n.end) for n in sentence.derivation.nodes()}
    logits = 50.0 * np.eye(HIGHEST_LEVEL + 1)[maxspan_tags(sentence.derivation)].reshape(1, n, -1)
    [is_open] = open_cells(logits, highest, 0.9)
    for start in range(n):
        for end in range(start + 1, n + 1):
            begins = max(e - s for s, e in spans if s == start)
            ends = max(e - s for s, e in spans if e == end)
            expected = all(size > highest or end - start <= size for size in (begins, ends))
            assert is_open[start, end] == expected


def test_tables_keep_what_is_common_and_unambiguous():
    passive = GOLD[0]
    tables = PruningTables.learn([passive] * 200 + GOLD[1:])
    assert tables.dictionary["born"] == ["S[pss]\\NP"] and "Traffic" not in tables.dictionary
    assert tables.ngrams["in 1756"] == NgramParse(("((S\\NP)\\(S\\NP))/NP", "N"), True)
    assert not tables.ngrams["Mozart was"].is_constituent
    assert ("NP", "S[dcl]\\NP") in tables.seen_rules
    assert PruningTables.from_bytes(tables.to_bytes()) == tables


def test_rule_switches_change_the_rules():
    grammar = Model.open().grammar()
    [[left, right, *_]] = with_seen_rules_only(grammar, [("NP[nb]/N", "N"), ("X", "Y")]).binary
    assert (grammar.categories[left].text, grammar.categories[right].text) == ("NP[nb]/N", "N")
    free = with_free_backward_composition(grammar).binary
    lefts = free[free[:, 3] == Rule.BACKWARD_COMPOSITION, 0]
    assert "S[dcl]\\NP" in {grammar.categories[number].text for number in lefts}


@pytest.mark.parametrize("decoder", ["astar", "cky"])
def test_the_dictionary_and_ngrams_bind_the_search(tmp_path, parser, decoder):
    kinds = ["(NP\\NP)/NP", "((S\\NP)\\(S\\NP))/NP"]
    [free] = parser.parse_tokenized([TELESCOPE])
    [other] = (kind for kind in kinds if kind != free.tokens[4].category.text)
    ngrams = {"with a telescope": NgramParse((other, "NP[nb]/N", "N"), True)}
    folder = with_tables(tmp_path, dictionary={"with": [other]}, ngrams=ngrams)
    for switch in "tag_dictionary", "ngrams":
        pruned = Parser(folder, Settings(decoder=decoder, beta=1e-4, **{switch: True}))
        assert next(pruned.parse_tokenized([TELESCOPE])).tokens[4].category.text == other
        asked = Constraints(categories={4: [free.tokens[4].category.text]})
        assert pruned.parse_constrained(TELESCOPE, asked).relations == free.relations


def test_pruning_that_leaves_no_parse_is_lifted(tmp_path):
    ngrams = {"He saw a": NgramParse(("NP", "(S[dcl]\\NP)/NP", "NP[nb]/N"), True)}
    [parse] = Parser(with_tables(tmp_path, ngrams=ngrams), Settings(ngrams=True)).parse_tokenized(
        [TELESCOPE]
    )
    assert parse.is_spanning and (0, 3) not in spans_of(parse)


def test_a_version_1_model_parses_and_says_what_it_lacks(version_1_model, parser):
    [old], [new] = (p.parse_tokenized([TELESCOPE]) for p in (Parser(version_1_model), parser))
    assert old.relations == new.relations
    with pytest.raises(InputError, match="no pruning tables"):
        Parser(version_1_model, Settings(cell_pruning="level"))
