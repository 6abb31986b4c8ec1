"""Lets a judge choose the conjuncts, wherever a sentence's forest leaves them in doubt."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from parser.columns import Columns
from parser.forest import conjuncts
from parser.forest.cky import VITERBI, Forest, Pruning, build_forest, edges_within
from parser.forest.conjuncts import Candidates, find_candidates, has_doubtful_coordinator, reward
from parser.forest.kbest import k_best_derivations
from parser.forest.marginals import EXCESS, SHARE
from parser.grammar.category import CONJ
from parser.grammar.tables import RuleTable
from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints, offsets_of
from parser.search.lattice import Lattice

COORDINATORS = frozenset("and or but & And Or AND OR".split())
BEAM = 5.0
_MARGIN, _EDGES_PER_WORD, _TEMPERATURE = 6.0, 150, 1.5
_N_COLUMNS = conjuncts.CATEGORY + 1
_SURE = 0.96  # a share of the forest that leaves nothing to judge
_REWARD = 40.0  # the cost that a derivation may add, to have a pair that is certainly right


class Conjuncts(NamedTuple):
    """Candidate pairs of conjuncts: a row of each array for each, grouped by coordinator.

    The arrays from `words` to `ends` are [candidate, side], and hold positions in the sentence.
    A conjunct's word is its head, or what its preposition, auxiliary or copula introduces.
    """

    sentences: Ints
    coordinators: Ints
    words: Ints
    heads: Ints
    starts: Ints
    ends: Ints
    categories: Ints  # of the whole coordination, as numbers in `Columns.categories`
    shares: Floats  # of the forest; what a coordinator's lack is that of its joining nothing
    costs: Floats  # how far the best derivation with it is below the best of all


# Given the first parses and the candidates, the probability that each candidate is right.
Judge = Callable[[Columns, Conjuncts], Floats]


class _Sentence(NamedTuple):
    """What the kernels need of one sentence.

    `cost` is that of its first parse. `passing` is by word, and `is_verb_phrase` by category.
    """

    lattice: Lattice
    cost: float
    passing: Ints
    is_verb_phrase: Ints


@kernel
def _offer(rules: RuleTable, sentence: _Sentence) -> tuple[Forest, Ints, Ints, Candidates]:
    lattice, cost, passing, is_verb_phrase = sentence
    budget = _EDGES_PER_WORD * (len(passing) + 10)
    pruning = Pruning(BEAM, BEAM, BEAM + 1.0, len(passing), VITERBI, cost + _MARGIN)
    forest, roots, _ = build_forest(rules, lattice, pruning, budget)
    edges = np.empty((0, 2), np.int32)
    if len(roots):
        edges = edges_within(forest, roots, _MARGIN, budget)
    found = find_candidates(forest, roots, rules, edges, passing, is_verb_phrase, _TEMPERATURE)
    return forest, roots, edges, found


@kernel
def _candidates(rules: RuleTable, sentence: _Sentence, conj: int) -> tuple[Ints, Floats]:
    """The rows and scores of a sentence's candidates.

    The forest is not kept: building a few again is quicker than handing them all to Python.
    """
    if not has_doubtful_coordinator(sentence.lattice, conj):
        return np.empty((0, _N_COLUMNS), np.int32), np.empty((0, 2))
    found = _offer(rules, sentence)[3]
    return found.rows, found.scores


@kernel
def _rewarded(rules: RuleTable, sentence: _Sentence, rewards: Floats) -> tuple[Ints, float]:
    """The best derivation and its own cost. `rewards` has one for each candidate, and a zero."""
    forest, roots, edges, found = _offer(rules, sentence)
    earned = reward(forest, roots, edges, rewards[found.of_edge])
    nodes, _, costs = k_best_derivations(forest, roots, rules, 1, 0.0)
    return nodes, costs[0] + earned


class ConjunctChooser:
    def __init__(self, rules: RuleTable, columns: Columns, lattices: dict[int, Lattice]) -> None:
        self._rules, self._columns, self._lattices = rules, columns, lattices
        self._passing = _passing(columns)
        self._is_verb_phrase = np.array(
            [category.is_verb_phrase for category in columns.categories]
        )

    def revised(self, judge: Judge) -> dict[int, tuple[Ints, float]]:
        """The nodes and the score of each sentence on which the judge overrules the parser."""
        categories = self._columns.categories
        conj = categories.index(CONJ) if CONJ in categories else -1
        found = [
            _candidates(self._rules, self._sentence(number), conj) for number in self._lattices
        ]
        if not found:
            return {}
        rows, scores = map(np.concatenate, zip(*found, strict=True))
        sizes = [len(candidates) for candidates, _ in found]
        sentences, shares = np.repeat(list(self._lattices), sizes), scores[:, SHARE]
        places = self._columns.token_offsets[sentences] + rows[:, conjuncts.COORDINATOR]
        groups = np.unique(places, return_inverse=True)[1]
        doubtful = np.flatnonzero(_largest(groups, shares) < _SURE)
        if not len(doubtful):
            return {}
        doubtful = doubtful[np.lexsort((-shares[doubtful], groups[doubtful]))]
        judged = shares.copy()
        offered = _conjuncts(sentences[doubtful], rows[doubtful], scores[doubtful])
        judged[doubtful] = judge(self._columns, offered)

        rewards = _REWARD * (judged - (1 - np.bincount(groups, judged))[groups])
        is_first = scores[:, EXCESS] < 1e-6
        of_first = np.bincount(groups, rewards * is_first) / np.bincount(groups, is_first).clip(1)
        gains = rewards - scores[:, EXCESS] - of_first[groups]
        changed = set(sentences[(gains > 1e-3) | (is_first & (rewards < 0))].tolist())
        own_rewards = np.split(rewards, offsets_of(sizes)[1:-1])
        return {
            number: self._best(number, sentence_rewards)
            for number, sentence_rewards in zip(self._lattices, own_rewards, strict=True)
            if number in changed
        }

    def _sentence(self, number: int) -> _Sentence:
        columns, lattice = self._columns, self._lattices[number]
        passing = self._passing[columns.token_offsets[number] : columns.token_offsets[number + 1]]
        cost = max(0.0, lattice.best_score - float(columns.scores[number]))
        return _Sentence(lattice, cost, passing, self._is_verb_phrase)

    def _best(self, number: int, rewards: Floats) -> tuple[Ints, float]:
        nodes, cost = _rewarded(self._rules, self._sentence(number), np.append(rewards, 0.0))
        return nodes, self._lattices[number].best_score - cost


def _passing(columns: Columns) -> Ints:
    tags, lemmas = columns.tags, columns.lemmas
    by_tag = {"IN": conjuncts.ALWAYS, "TO": conjuncts.ALWAYS, "MD": conjuncts.TO_A_VERB_PHRASE}
    by_lemma = dict.fromkeys(("have", "do", "get"), conjuncts.TO_A_VERB_PHRASE)
    by_lemma["be"] = conjuncts.ALWAYS
    return np.maximum(
        np.array([by_tag.get(tag, conjuncts.NEVER) for tag in tags.values])[tags.codes],
        np.array([by_lemma.get(lemma, conjuncts.NEVER) for lemma in lemmas.values])[lemmas.codes],
    )


def _largest(groups: Ints, shares: Floats) -> Floats:
    """For each candidate, the largest share of its coordinator's, counting that of no pair."""
    largest = 1 - np.bincount(groups, shares)
    np.maximum.at(largest, groups, shares)
    return np.asarray(largest[groups])


def _conjuncts(sentences: Ints, rows: Ints, scores: Floats) -> Conjuncts:
    return Conjuncts(
        sentences,
        rows[:, conjuncts.COORDINATOR],
        rows[:, [conjuncts.LEFT_WORD, conjuncts.RIGHT_WORD]],
        rows[:, [conjuncts.LEFT_HEAD, conjuncts.RIGHT_HEAD]],
        rows[:, [conjuncts.LEFT_START, conjuncts.RIGHT_START]],
        rows[:, [conjuncts.LEFT_END, conjuncts.RIGHT_END]],
        rows[:, conjuncts.CATEGORY],
        scores[:, SHARE],
        scores[:, EXCESS],
    )
