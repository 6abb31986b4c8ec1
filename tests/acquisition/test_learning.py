import json
import random

import numpy as np
import pytest
from scipy.special import expit

import acquisition
from acquisition.facts.learning.calibration import fit_chances, known_shares, separation
from acquisition.matching.terms import Classes, TermClass, term_words, units_of
from acquisition.reading.document import read_document
from acquisition.reading.parses import sentences_of
from parser import InputError, Parser, split_sentences

BLIGHTS = "mildew rust scab wilt canker blight smut rot".split()
PESTS = "aphid weevil beetle moth mite locust earwig thrip".split()
SEEDS = list(zip(PESTS, BLIGHTS, strict=True))
FILLER = [
    "The farmer sold the tractor at the market.",
    "A teacher read the letter in the kitchen.",
    "The council repaired the bridge after the storm.",
    "Our neighbour painted the fence and the gate.",
]


def graph_of(text):
    [sentence] = split_sentences(text)
    parsed = sentences_of([sentence], Parser().parse_to_columns([sentence.tokens]))
    return read_document(parsed).graphs[0]


@pytest.fixture
def orchard(tmp_path):
    texts = [f"The {pest} spreads {blight} in orchards." for pest, blight in SEEDS]
    texts += [
        f"The {pest} was counted by the farmer who feared {b}."
        for pest, b in zip(PESTS, BLIGHTS[::-1], strict=True)
    ]
    texts += [*FILLER, "The cricket spreads mildew in gardens."]
    acquisition.ingest([{"text": text} for text in texts], db := tmp_path / "orchard.duckdb")
    return db


def pairs_of(facts):
    return {(fact.subject, fact.object) for fact in facts}


def test_common_nouns_are_ends_and_the_run_reports_on_its_seeds(orchard):
    found = acquisition.find_facts("spreads", orchard, seeds=[*SEEDS[:6], ("vole", "ergot")])
    assert set(SEEDS[:6]) <= pairs_of(found.facts) <= {*SEEDS, ("cricket", "mildew")}
    assert found.seed_report[:3] == (7, 6, [("vole", "ergot")])
    assert found.seed_report.recall > 0


def test_seeds_that_share_nothing_give_nothing_confident(orchard):
    seeds = [("farmer", "market"), ("teacher", "letter"), ("bridge", "storm"), ("fence", "gate")]
    found = acquisition.find_facts("muddle", orchard, seeds=seeds)
    assert not found.facts and "too little to learn from" in found.notes[0]


def test_a_saved_relation_works_on_other_text_without_its_seeds(orchard, tmp_path):
    path, text = tmp_path / "spreads.json", "The weevil spreads scab in hedges."
    first = acquisition.find_facts("spreads", orchard, seeds=SEEDS, save=path).facts
    assert acquisition.find_facts(db=orchard, learned=path).facts == first
    acquisition.ingest([{"text": text}], other := tmp_path / "other.duckdb")
    [stored] = acquisition.find_facts(db=other, learned=path).facts
    [row] = acquisition.analyse(text, learned=path).facts.to_pylist()
    assert (row["relation"], row["subject"], row["object"]) == ("spreads", "weevil", "scab")
    assert row["confidence"] == stored.confidence


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("subject,object", "not a relation"),
        (json.dumps({"format": "ccg-acquire relation", "version": 99}), "later release"),
        (json.dumps({"format": "ccg-acquire relation", "version": 1}), "damaged"),
    ],
)
def test_a_bad_file_of_a_relation_is_named(tmp_path, content, cause):
    (tmp_path / "saved.json").write_text(content)
    with pytest.raises(InputError, match=rf"saved\.json: .*{cause}"):
        acquisition.analyse("Text.", learned=tmp_path / "saved.json")


def test_hyphens_join_a_word_but_not_its_participle():
    graph = graph_of("The patients had 5-fluorouracil-induced rashes.")
    assert {"5-fluorouracil", "induced", "rash"} <= {unit.word for unit in units_of(graph.sentence)}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Severe root rot followed the Rear Admiral home.", ["root rot", "Rear Admiral"]),
        ("They met two rear admirals.", ["rear admiral"]),
        ("She moved to New York.", []),
    ],
)
def test_a_seeds_words_are_one_node_wherever_they_stand_alone(text, names):
    listed = frozenset(map(term_words, ["root rot", "Rear Admiral", "York"]))
    graph, ends = Classes((TermClass(listed), TermClass())).ends(graph_of(text))
    assert [end.name for end in ends] == names
    assert all(graph.above[end.node] or graph.below[end.node] for end in ends)


@pytest.mark.parametrize("seed", range(3))
def test_chances_are_recovered_from_a_known_share_of_the_positives(seed):
    rng = np.random.default_rng(seed)
    scores = rng.normal(-2, 5, 20_000)
    is_known = rng.random(len(scores)) < 0.2 * expit(scores)
    ones = np.ones(len(scores))
    shares = known_shares(scores, is_known, ones, ones, 1.0)
    slope, bias = fit_chances(
        scores[:, None], is_known, ones, shares, np.zeros(2), np.full(2, 0.01)
    )
    assert shares[0] == pytest.approx(0.2, abs=0.03)
    assert np.abs(expit(slope * scores + bias) - expit(scores)).mean() < 0.04


@pytest.mark.parametrize("seed", range(5))
def test_separation_is_the_share_of_rightly_ordered_pairs(seed):
    rng = random.Random(seed)
    scores = np.array([rng.randrange(5) for _ in range(30)], float)
    is_known = np.arange(30) % 4 == 0
    orders = [np.sign(a - b) / 2 + 0.5 for a in scores[is_known] for b in scores[~is_known]]
    assert separation(scores, is_known, np.ones(30)) == pytest.approx(np.mean(orders))


@pytest.fixture
def market(tmp_path):
    texts = ["Ida Roy bought Lisbon.", "Tom Lee said that the price of wheat would fall in May."]
    texts += ["Ann Cole takes zorbamide."]
    acquisition.ingest([{"text": text} for text in texts], tmp_path / "acquire.duckdb")
    return tmp_path / "acquire.duckdb"


def test_a_capture_can_be_told_its_type(market, acquire):
    def values(example):
        return acquisition.search(example, market)["what"].to_pylist()

    assert values("{who:Bill Gates} bought {what:Microsoft}") == []
    assert values("{who:Bill Gates} bought {what/place:Microsoft}") == ["Lisbon"]
    assert values("{who:Bill Gates} bought {what/any:Microsoft}") == ["Lisbon"]
    said = acquire("search", "{who:Bill Gates} bought {what:Microsoft}", "--db", market).err
    assert "{what/any:" in said


def test_a_captured_clause_is_the_whole_clause(market):
    found = acquisition.search("{who:Bill Gates} said that {what:prices will rise}", market)
    assert found["what"].to_pylist() == ["the price of wheat would fall in May"]


def test_an_example_is_read_with_the_vocabulary(market):
    acquisition.vocabulary([{"name": n, "type": "drug"} for n in ("zorbamide", "aspirin")], market)
    assert "{what:drug}" in acquisition.explain_search(
        "{who:Bill Gates} takes {what:aspirin}", market
    )
    assert len(acquisition.search("{who:Bill Gates} takes zorbamide", market)) == 1
