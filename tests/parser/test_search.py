"""Every dynamic program, against the enumeration of all derivations."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from parser.constraints import Constraints
from parser.forest import cky, conjuncts, kbest, marginals
from parser.forest.decoding import Decoder
from parser.forest.relation_forest import RelationForest
from parser.forest.sampling import sample_derivations
from parser.grammar.combinators import Rule
from parser.grammar.derivation import from_rows
from parser.grammar.induction import induce_grammar
from parser.learning.fitting.examples import (
    CATEGORY,
    GOVERNOR,
    HEAD,
    UNARY,
    Example,
    Labeller,
    Partial,
)
from parser.learning.fitting.partial import PartialLabeller, relation_keys
from parser.learning.treebank.reader import convert
from parser.relations.extractor import Extractor
from parser.relations.scheme import relation_from_codes
from parser.relations.word_classes import word_class
from parser.search.astar import Attempt, best_derivations
from parser.search.lattice import Limits, build_lattice, forgoing
from parser.settings import Settings
from tests.trees import TREES, words_of

AMBIGUOUS = (
    "I/PRP/2/nsubj saw/VBD/0/root men/NNS/2/obj with/IN/5/case dogs/NNS/3/nmod and/CC/7/cc "
    "cats/NNS/5/conj",
    "I/PRP/2/nsubj saw/VBD/0/root men/NNS/2/obj with/IN/5/case dogs/NNS/2/obl",
)
SENTENCES = [convert(words_of(tree)) for tree in (*TREES.values(), *AMBIGUOUS)]
GRAMMAR = induce_grammar(sentence.derivation for sentence in SENTENCES)
RULES, EXTRACTOR = GRAMMAR.rule_table(), Extractor(GRAMMAR.categories)
PARTIAL = PartialLabeller(GRAMMAR, [])
UNPRUNED = cky.Pruning(100.0, 100.0, math.inf, 0, cky.VITERBI)
EXACT = (Attempt(1e-30, 3, 100.0, 20_000, 0.0),)


class Case:
    """Random scores over a sentence's gold categories and two others for each word."""

    def __init__(self, number, seed):
        sentence, rng = SENTENCES[number], np.random.default_rng(seed)
        n = len(sentence.words)
        category = np.full((n, GRAMMAR.n_lexical), -1e4, np.float32)
        for leaf in sentence.derivation.leaves():
            rivals = [
                GRAMMAR.lexical.index(other.category)
                for s in SENTENCES
                for other in s.derivation.leaves()
                if s.tags[other.start][:2] == sentence.tags[leaf.start][:2]
            ]
            chosen = [GRAMMAR.lexical.index(leaf.category), *rng.choice(rivals, 2)]
            category[leaf.start, chosen] = rng.normal(size=3)
        shapes = (n, n), (n, len(GRAMMAR.unary_targets))
        drawn = (rng.normal(size=shape).astype(np.float32) for shape in shapes)
        self.logits = category, *drawn, np.zeros((n, n), np.float32)
        self.lattice = build_lattice(*self.logits, 1e-30, 3)
        self.classes = [word_class(word.lemma, word.tag) for word in sentence.dependencies]
        self.all = sorted(
            (cost, rows) for state, cost, rows in self._span(0, n) if RULES.is_root[state]
        )
        self.forest, self.roots, _ = cky.build_forest(RULES, self.lattice, UNPRUNED, 100_000)

    @cache  # noqa: B019
    def _span(self, start, end):
        lattice, found = self.lattice, []
        for n in range(lattice.counts[start] if end == start + 1 else 0):
            state = lattice.categories[start, n]
            found.append((state, lattice.category_costs[start, n], ((0, state, start, end),)))
        for middle in range(start + 1, end):
            for left, right in product(self._span(start, middle), self._span(middle, end)):
                cost = left[1] + right[1] + lattice.attachment_costs[middle, start]
                for state, rule, forgone in _binary_rules().get((left[0], right[0]), ()):
                    row = rule, RULES.category[state], start, end
                    total = cost + forgoing(lattice.unary_costs, start, forgone)
                    found.append((state, total, (*left[2], *right[2], row)))
        for state, cost, rows in found:
            for _, target, score in RULES.unary[RULES.unary[:, 0] == state]:
                row = Rule.UNARY, RULES.category[target], start, end
                found.append((target, cost + lattice.unary_costs[start, score], (*rows, row)))
        return found

    def relations(self, rows):
        nodes, classes = np.array(rows, np.int32), np.array(self.classes)
        found = EXTRACTOR.relations(
            nodes, np.array([0, len(nodes)]), classes, np.array([0, len(classes)])
        )
        return [tuple(row[1:]) for row in found.tolist()]

    def split_forest(self):
        edges = cky.edges_within(self.forest, self.roots, math.inf, 10**6)
        return RelationForest(
            self.forest, self.roots, edges, RULES, EXTRACTOR, self.classes, most_signs=10**6
        )


@cache
def _binary_rules():
    rules = defaultdict(list)
    for left, right, result, rule, _, forgone in RULES.binary[:-1].tolist():
        rules[left, right].append((result, rule, forgone))
    return rules


@pytest.fixture(scope="module", params=list(product(range(len(SENTENCES)), range(2))), ids=str)
def case(request):
    return Case(*request.param)


def test_astar_and_cky_find_the_best_derivation(case):
    nodes, _, is_spanning, scores = best_derivations(RULES, *(a[None] for a in case.logits), EXACT)
    best = case.all[0][0]
    assert is_spanning[0]
    assert scores[0] == pytest.approx(case.lattice.best_score - best, abs=1e-3)
    assert tuple(map(tuple, nodes)) in [rows for cost, rows in case.all if cost < best + 1e-4]
    assert case.forest.costs[case.roots, cky.VITERBI].min() == pytest.approx(best, abs=1e-4)


def test_scores_between_head_words_are_added_and_can_choose_the_derivation(case):
    rng, n = np.random.default_rng(0), len(case.classes)
    governors = {rows: _governors(rows) for _, rows in case.all}
    wanted = governors[case.all[rng.integers(len(case.all))][1]]
    logits = rng.normal(size=(n, n)).astype(np.float32)
    logits[range(n), wanted] += 50
    lattice = build_lattice(*case.logits[:3], logits, 1e-30, 3)
    totals = {
        rows: cost + lattice.governor_costs[range(n), governors[rows]].sum()
        for cost, rows in case.all
    }
    arrays = (array[None] for array in (*case.logits[:3], logits))
    nodes, _, _, scores = best_derivations(RULES, *arrays, EXACT)
    best = min(totals.values())
    assert totals[tuple(map(tuple, nodes.tolist()))] == pytest.approx(best, abs=1e-3)
    assert scores[0] == pytest.approx(lattice.best_score - best, abs=1e-3)
    forest, roots, _ = cky.build_forest(RULES, lattice, UNPRUNED, 100_000)
    assert forest.costs[roots, cky.VITERBI].min() == pytest.approx(best, abs=1e-3)


def _governors(rows):
    [derivation] = from_rows(rows, GRAMMAR.categories)
    bare = Example.unlabelled([""] * derivation.end)
    return Labeller(GRAMMAR, []).with_derivation(bare, derivation).labels[:, GOVERNOR]


def test_inside_scores_sum_all_derivations(case):
    total = np.exp(-case.forest.costs[case.roots, cky.INSIDE]).sum()
    assert total == pytest.approx(sum(math.exp(-cost) for cost, _ in case.all), rel=1e-4)


def test_k_best_lists_every_derivation_once_in_order(case):
    nodes, offsets, costs = kbest.k_best_derivations(
        case.forest, case.roots, RULES, 10**6, math.inf
    )
    assert costs == pytest.approx([cost for cost, _ in case.all], abs=1e-3)
    found = [tuple(map(tuple, table.tolist())) for table in np.split(nodes, offsets[1:-1])]
    assert sorted(found) == sorted(rows for _, rows in case.all)


def test_weights_equal_those_of_the_unpacked_derivations(case):
    expected, total = defaultdict(float), sum(math.exp(-cost) for cost, _ in case.all)
    for cost, rows in case.all:
        for relation in case.relations(rows):
            expected[relation] += math.exp(-cost) / total
    assert case.split_forest().weights() == pytest.approx(expected, abs=1e-4)


def _shares(case, temperature):
    masses = np.exp(-np.array([cost for cost, _ in case.all]) / temperature)
    return masses / masses.sum()


def test_each_decision_has_the_share_of_the_derivations_that_make_it(case):
    n_words, edges = len(case.classes), cky.edges_within(case.forest, case.roots, math.inf, 10**6)
    widths = GRAMMAR.n_lexical, n_words, len(GRAMMAR.unary_targets), n_words
    found, expected = ([np.zeros((n_words, width)) for width in widths] for _ in range(2))
    shares = marginals.edge_scores(case.forest, case.roots, edges, 1.5)[:, marginals.SHARE]
    marginals.add_decisions(case.forest, RULES, edges, shares, *found)
    for share, (_, rows) in zip(_shares(case, 1.5), case.all, strict=True):
        [derivation] = from_rows(rows, GRAMMAR.categories)
        labels = (
            Labeller(GRAMMAR, [])
            .with_derivation(Example.unlabelled([""] * n_words), derivation)
            .labels
        )
        expected[0][np.arange(n_words), labels[:, CATEGORY]] += share
        expected[1][np.arange(1, n_words), labels[1:, HEAD]] += share
        expected[2] += share * (labels[:, UNARY, None] >> np.arange(widths[2]) & 1)
    assert all(np.allclose(found[n], expected[n], atol=1e-4) for n in range(2))
    # A rule may make the same category twice at one word, which labels count once.
    assert ((found[2] > 1e-9) == (expected[2] > 1e-9)).all() and (
        found[2] > expected[2] - 1e-4
    ).all()
    assert np.allclose(found[3].sum(axis=1), 1)


def _coordinations(rows):
    return [(start, end) for rule, _, start, end in rows if rule == Rule.COORDINATION]


@pytest.mark.parametrize("seed", range(4))
def test_conjuncts_and_their_rewards_agree_with_the_unpacked_derivations(seed):
    case = Case(len(TREES), seed)  # I saw men with dogs and cats
    edges = cky.edges_within(case.forest, case.roots, math.inf, 10**6)
    nothing = np.zeros(7, np.int64), np.zeros(len(GRAMMAR.categories), bool)
    found = conjuncts.find_candidates(case.forest, case.roots, RULES, edges, *nothing, 1.0)
    is_nominal = np.isin(found.rows[:, conjuncts.LEFT_WORD], (2, 4))
    assert {2, 4} == set(found.rows[is_nominal, conjuncts.LEFT_WORD])
    counts = np.array([len(_coordinations(rows)) for _, rows in case.all])
    assert found.scores[:, marginals.SHARE].sum() == pytest.approx(_shares(case, 1) @ counts, 1e-4)
    for row, (_, excess) in zip(found.rows, found.scores, strict=True):
        span = row[conjuncts.LEFT_START], row[conjuncts.RIGHT_END]
        costs = [cost - case.all[0][0] for cost, rows in case.all if span in _coordinations(rows)]
        assert excess == pytest.approx(min(costs, key=lambda c: abs(c - excess)), abs=1e-4)

    by_start = np.random.default_rng(seed).uniform(0, 9, 7)
    starts = case.forest.items[edges[:, 0], conjuncts.START]
    earned = conjuncts.reward(
        case.forest, case.roots, edges, by_start[starts] * (found.of_edge >= 0)
    )
    [cost] = kbest.k_best_derivations(case.forest, case.roots, RULES, 1, 0.0)[2]
    rewards = [sum(by_start[start] for start, _ in _coordinations(rows)) for _, rows in case.all]
    best = min(
        (plain_cost - reward, reward)
        for (plain_cost, _), reward in zip(case.all, rewards, strict=True)
    )
    assert (cost, earned) == pytest.approx(best, abs=1e-4)


def test_best_avg_has_the_highest_mean_weight(case):
    forest = case.split_forest()
    weights = forest.weights()

    def mean(rows):
        return np.mean([weights[relation] for relation in case.relations(rows)])

    best = max(mean(rows) for _, rows in case.all)
    assert mean(forest.best_on_average(weights)[0]) == pytest.approx(best, abs=1e-4)


def test_a_required_relation_gives_the_best_derivation_that_has_it(case):
    cost, rows = case.all[len(case.all) // 3]
    wanted = case.relations(rows)[-1]
    best = min(c for c, other in case.all if wanted[:3] in [r[:3] for r in case.relations(other)])
    decoder = Decoder(RULES, EXTRACTOR, Settings(beta=1e-7))
    constraints = Constraints(relations=[relation_from_codes(*wanted)])
    _, score = decoder.constrained(case.lattice, case.classes, constraints)
    assert score == pytest.approx(case.lattice.best_score - best, abs=1e-3)
    assert best <= cost


def test_span_constraints_keep_exactly_the_derivations_that_obey_them(case):
    lattice = case.lattice._replace(is_open=case.lattice.is_open.copy())
    n = len(case.classes)
    Constraints(spans=[(n - 2, n)], forbidden_spans=[(0, 2)]).close_cells(lattice.is_open)
    spans = [(cost, {row[2:] for row in rows}) for cost, rows in case.all]
    expected = sum(
        math.exp(-cost)
        for cost, constituents in spans
        if (n - 2, n) in constituents and (0, 2) not in constituents
    )
    forest, roots, _ = cky.build_forest(RULES, lattice, UNPRUNED, 100_000)
    assert np.exp(-forest.costs[roots, cky.INSIDE]).sum() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("items_per_word", [0, 20_000], ids=["no budget", "no parse"])
def test_fragments_cover_the_sentence(items_per_word):
    category, attachment, unary = (a[None].copy() for a in Case(0, 0).logits[:3])
    if items_per_word:
        category[:] = -1e4
        category[..., [c.text for c in GRAMMAR.lexical].index("NP[nb]/N")] = 0
    attempts = (EXACT[0]._replace(items_per_word=items_per_word),)
    nodes, _, is_spanning, _ = best_derivations(
        RULES, category, attachment, unary, 0 * attachment, attempts
    )
    fragments = from_rows(nodes.tolist(), GRAMMAR.categories)
    assert not is_spanning[0]
    assert [leaf.start for fragment in fragments for leaf in fragment.leaves()] == list(range(6))


def test_pruned_astar_finds_the_best_derivation_in_the_open_cells(case):
    n = len(case.classes)
    is_open = np.random.default_rng(n).random((1, n + 1, n + 1)) > 0.25
    for _, _, start, end in case.all[-1][1]:
        is_open[0, start, end] = True
    limits = Limits(np.ones((1, GRAMMAR.n_lexical), bool), np.zeros((1, n), np.int64), is_open)
    scores = best_derivations(RULES, *(a[None] for a in case.logits), EXACT, limits)[3]
    best = min(
        cost for cost, rows in case.all if all(e - s == 1 or is_open[0, s, e] for *_, s, e in rows)
    )
    assert scores[0] == pytest.approx(case.lattice.best_score - best, abs=1e-3)


def test_derivations_are_drawn_with_their_probabilities(case):
    draws = 4000
    nodes, offsets = sample_derivations(case.forest, case.roots, RULES, draws, 0)
    drawn = Counter(tuple(map(tuple, table.tolist())) for table in np.split(nodes, offsets[1:-1]))
    total = sum(math.exp(-cost) for cost, _ in case.all)
    assert drawn.keys() <= {rows for _, rows in case.all}
    for cost, rows in case.all:
        assert drawn[rows] / draws == pytest.approx(math.exp(-cost) / total, abs=0.035)


def _with_categories_of(case, rows):
    leaves = [row for row in rows if row[0] == Rule.LEXICAL]
    alike = [(c, r) for c, r in case.all if [row for row in r if row[0] == Rule.LEXICAL] == leaves]
    return np.array([leaf[1] for leaf in leaves]), alike


def _keys(case, rows):
    return set(relation_keys(np.array([(0, *r) for r in case.relations(rows)])).tolist())


def test_shares_of_a_category_sequence_count_its_derivations(case):
    categories, alike = _with_categories_of(case, case.all[0][1])
    expected = Counter(key for _, rows in alike for key in _keys(case, rows))
    rng = np.random.default_rng(0)
    keys, shares = PARTIAL.shares(categories, np.array(case.classes, np.int32), 3000, rng)
    found = dict(zip(keys.tolist(), shares, strict=True))
    assert found == pytest.approx({key: n / len(alike) for key, n in expected.items()}, abs=0.04)


def test_partial_labels_come_from_the_consistent_derivations_by_probability(case):
    categories, alike = _with_categories_of(case, case.all[0][1])
    required = _keys(case, alike[0][1])
    example = Example.unlabelled(["x"] * len(categories))
    example.labels[:, CATEGORY] = categories
    example = replace(example, partial=Partial(np.array(case.classes), np.array(list(required))))
    expected = Counter()
    for cost, rows in alike:
        if required <= _keys(case, rows):
            [derivation] = from_rows(rows, GRAMMAR.categories)
            labels = Labeller(GRAMMAR, []).with_derivation(example, derivation).labels
            expected[labels.tobytes()] += math.exp(alike[0][0] - cost)
    draws = 150
    logits = (np.repeat(array[None], draws, axis=0) for array in case.logits[1:3])
    found = PARTIAL.labels([example] * draws, *logits, np.random.default_rng(0))
    drawn = Counter(labels.tobytes() for labels in found)
    assert drawn.keys() <= expected.keys()
    for labels, mass in expected.items():
        assert drawn[labels] / draws == pytest.approx(mass / expected.total(), abs=0.15)
