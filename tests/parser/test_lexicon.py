import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lexicon import toy
from benchmarks.lexicon.baselines import brute_force
from parser import Category, Lexicographer
from parser.grammar.category import NP, N, S
from parser.learning.lexicon.chart import ChartInference, SentenceCosts
from parser.learning.lexicon.inverse import missing_children, results_of

KNOWN = [Category.read(text) for text in (*toy.WORDS, "(NP\\NP)/NP", "(S\\NP)\\(S\\NP)", "conj")]
UNPRUNED = ChartInference([(N, NP)], lambda _: 0.0, 10**6, 10**6, math.inf)


@given(st.sampled_from(KNOWN), st.sampled_from(KNOWN), st.booleans())
def test_inverse_combinators_give_only_what_combines(result, sister, is_left):
    for child, cost in missing_children(result, sister, is_left=is_left):
        assert (result, cost) in results_of(*((child, sister) if is_left else (sister, child)))


@pytest.mark.parametrize(
    "sentence",
    [
        "NP (S\\NP)/NP NP/N N",
        "NP/N N/N N S\\NP (S\\NP)\\(S\\NP)",
        "N conj NP S\\NP",
        "NP ((S\\NP)/NP)/NP NP N",
        "NP (NP\\NP)/NP N S\\NP",
    ],
)
def test_chart_inference_agrees_with_parsing_once_for_each_category(sentence):
    categories, rng = list(map(Category.read, sentence.split())), np.random.default_rng(0)
    n = len(categories)
    words = [
        {KNOWN[rng.integers(4)]: rng.random(), category: rng.random()} for category in categories
    ]
    evidence = SentenceCosts(words, rng.random((n, n)).tolist(), [{NP: 0.5}] * n, {S: 0.0})
    for gap, true in enumerate(categories):
        found = UNPRUNED.categories_for(evidence, gap)
        exact = brute_force(UNPRUNED, evidence, gap, [true, *list(found)[:30]])
        assert found[true] == pytest.approx(exact[true])
        assert all(cost <= found[category] + 1e-9 for category, cost in exact.items())
        assert exact.keys() >= set(list(found)[:30])


def test_only_chart_inference_learns_a_type_that_the_seed_lacks():
    rng = toy.random.Random(0)
    sentences = [s for s in (toy.generate("S", rng) for _ in range(300)) if len(s) <= 7]
    seed, entry = (
        {e for e in toy.TARGET if e[0] not in toy.WORDS["((S\\NP)/NP)/NP"].split()},
        ("gave", KNOWN[6]),
    )
    learned = {
        learner: list(toy.learn(learner, seed, sentences))[-1]
        for learner in ("Chart inference", "Brute force")
    }
    assert entry in learned["Chart inference"] and entry not in learned["Brute force"]


def test_the_shipped_model_places_invented_words():
    lexicographer = Lexicographer()
    assert lexicographer.unknown(["cat", "Zorbled"]) == ["Zorbled"]
    sentences = ["The dog zorbled the cat .".split(), "She zorbled it .".split(), ["Other"]]
    proposals = lexicographer.propose("zorbled", sentences)
    assert (proposals[0].category.text, proposals[0].is_new) == ("(S[dcl]\\NP)/NP", False)
    assert sum(proposal.probability for proposal in proposals) == pytest.approx(1)
    assert any(proposal.is_new for proposal in proposals)
