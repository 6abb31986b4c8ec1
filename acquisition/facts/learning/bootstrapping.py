"""Learns a user's own relation from seeds, in rounds in which confident facts join the seeds."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from acquisition.facts.learning.classes import widened
from acquisition.facts.learning.columns import columns_of
from acquisition.facts.learning.evidence import NO_SEED, Evidence, held_out_memberships
from acquisition.facts.learning.examples import kinds_like, seed_of, seeds_like
from acquisition.facts.learning.folds import Fit, fit_folds
from acquisition.facts.learning.near_words import with_near_words
from acquisition.facts.learning.retrieval import sentences_of_seeds, sentences_with
from acquisition.facts.learning.rounds import FEWEST_SEEDS, Round, SeedReport
from acquisition.facts.learning.sample import Sample
from acquisition.facts.learning.word_uses import WordUses
from acquisition.facts.seeds.seed_set import Seed
from acquisition.matching.catalogue import shipped_classifier, signatures
from acquisition.matching.classifier import Classifier, Pairing, Signature
from acquisition.matching.ends import NUMBER, Words
from acquisition.matching.index import FeatureIndex, GrowingIndex
from acquisition.matching.learned import LearnedRelation, Record
from acquisition.matching.pairs import Pair, Pairs, words_of
from acquisition.matching.statements import X_MEMBERSHIP, Y_MEMBERSHIP, Statements, as_sign
from acquisition.matching.terms import LIKELY_MEMBER, Classes, term_words
from acquisition.reading.sentence import DATE
from similarity import Neighbours
from warehouse import Warehouse

_SENTENCES = 12_000  # with a seed, and again at random
_FURTHER_SENTENCES = 4000  # about the subjects, with a cue word, and with a new seed
_CONFIDENCE_OF_A_SEED, _NEW_SEEDS_PER_ROUND = 0.8, 1000
_TOLERANCE = 0.05  # of the separation of held-out seeds, over the root of their number
_TYPES = "SELECT DISTINCT type FROM ccg_store.{} WHERE type IS NOT NULL"


class Learned(NamedTuple):
    """There is no `relation` if too few seeds are in the text."""

    relation: LearnedRelation | None
    report: SeedReport


def bootstrap(
    warehouse: Warehouse,
    relation: str,
    seeds: Sequence[Seed],
    negatives: Sequence[Seed],
    rounds: int,
    report: Callable[[Round], None],
    examples: Sequence[Pairs] = (),
) -> Learned:
    shown = [pair for pairs in examples for pair in pairs]
    seeds = [*seeds, *map(seed_of, shown), *(seeds_like(warehouse, shown) if shown else ())]
    learner = _Learner(warehouse, relation, list(dict.fromkeys(seeds)), negatives, shown)
    for number in range(1, rounds + 1):
        finished = learner.learn(number)
        if finished is None:
            break
        report(finished)
        if number == rounds or not learner.promote():
            break
    return learner.learned()


class _State(NamedTuple):
    pairing: Pairing
    features: GrowingIndex
    evidence: Evidence
    settings: Any
    has_ends: Any


class _Learner:
    def __init__(
        self,
        warehouse: Warehouse,
        name: str,
        seeds: list[Seed],
        negatives: Sequence[Seed],
        examples: Sequence[Pair],
    ) -> None:
        self._warehouse, self._seeds, self._negatives = warehouse, seeds, negatives
        self._has_examples = bool(examples)
        self._sample = Sample(warehouse, [pair.graph for pair in examples])
        self._sample.add(sentences_of_seeds(warehouse, [*seeds, *negatives]), _SENTENCES)
        self._sample.add(
            sentences_of_seeds(warehouse, seeds, with_object=False), _FURTHER_SENTENCES
        )
        self._sample.add(None, _SENTENCES)
        types, own = (
            [t for (t,) in warehouse.query(_TYPES.format(n))] for n in ("mention", "vocabulary")
        )
        self._columns = columns_of(seeds, list(self._sample.graphs()), types, own)
        counts = Counter(term_words(seed.subject) for seed in seeds)
        is_single_valued = sum(count > 1 for count in counts.values()) <= len(counts) / 20
        kinds = [column.kinds for column in self._columns]
        if examples:  # a few cannot show that a subject has one value
            sides = [pair.subject for pair in examples], [pair.object for pair in examples]
            kinds = list(map(kinds_like, sides, kinds))
            is_single_valued = False
        base = signatures().get(name) or Signature(name, kinds[0], kinds[1], is_single_valued)
        self._signature = replace(base, subjects=kinds[0], objects=kinds[1], noun_cues=frozenset())
        self._state = self._tabulated((set(), set()))
        self._kept: tuple[_State, Fit] | None = None
        # For each fold, its new seeds, each with the sentence that it came from.
        self._promoted: list[dict[tuple[Words, Words], int]] = [{} for _ in range(4)]
        self._patterns: dict[str, Record] = {}

    @cached_property
    def _thesaurus(self) -> Neighbours:
        return Neighbours.best_for(self._warehouse)

    @cached_property
    def _uses(self) -> WordUses:
        documents = ([placed.graph for placed in part] for part, _ in self._sample.documents())
        return WordUses(documents, self._thesaurus)

    def _tabulated(self, found: Sequence[set[str]]) -> _State:
        """The sample's statements, with the classes learned. `found` are further heads."""
        sides, held_out = [], []
        for column, other, heads in zip(self._columns, self._columns[::-1], found, strict=True):
            learned, chances = column.listed, dict[str, float]()
            if column.has_terms:
                others = other.members.heads
                learned, chances = widened(column.listed, column.members, others, heads, self._uses)
            sides.append(learned)
            held_out.append(chances)
        known = defaultdict(set)
        # Seeds that were found by their likeness to examples have only the values of those.
        is_telling = not (self._has_examples or self._signature.objects & {DATE, NUMBER})
        for seed in self._seeds if is_telling else ():
            known[term_words(seed.object)].add(term_words(seed.subject))
        subjects_of = {value: frozenset(subjects) for value, subjects in known.items()}
        pairing = Pairing([self._signature], subjects_of, Classes((sides[0], sides[1])))
        index = GrowingIndex(shipped_classifier().index)
        table = Statements.of(pairing, self._sample.documents(), index)
        evidence = Evidence(
            table, index.names, self._sample, self._signature, self._seeds, self._negatives
        )
        settings, has_ends = table.settings.copy(), np.ones(len(table.statements), bool)
        for side, column_number in enumerate((X_MEMBERSHIP, Y_MEMBERSHIP)):
            memberships = held_out_memberships(
                evidence, self._seeds, side, held_out[side], sides[side]
            )
            settings[:, column_number] = list(map(as_sign, memberships))
            has_ends &= memberships >= LIKELY_MEMBER
        return _State(pairing, index, evidence, settings, has_ends)

    def learn(self, number: int) -> Round | None:
        """Runs a round. One that does worse on held-out seeds is dropped, and gives None."""
        state, evidence = self._state, self._state.evidence
        n_seeds = len(self._seeds) + len(set().union(*self._promoted))
        if len(evidence.found) < FEWEST_SEEDS:
            return Round(number, n_seeds, len(evidence.found), 0, 0)
        promoted = [self._marks(new) for new in self._promoted[: evidence.n_folds]]
        fit = fit_folds(
            evidence, promoted, state.settings, state.has_ends, are_random=not self._has_examples
        )
        if (
            self._kept
            and fit.separation < self._kept[1].separation - _TOLERANCE / len(evidence.found) ** 0.5
        ):
            return None
        self._kept = state, fit
        is_taught = np.any([evidence.is_seed, *(is_new for is_new, _ in promoted)], axis=0)
        chances, best = self._chances(fit.weights)
        self._note_patterns(np.flatnonzero(is_taught & (chances >= 0.5)), chances, best, number)
        n_facts = len(set(evidence.facts[np.minimum(chances, fit.ceiling) >= 0.5]))
        return Round(
            number, n_seeds, len(set(evidence.facts[is_taught])), len(self._patterns), n_facts
        )

    def _marks(self, new: dict[tuple[Words, Words], int]) -> tuple[Any, Any]:
        """Which statements are new seeds, and which rows are their sources."""
        evidence = self._state.evidence
        sources = np.array([new.get(key, -1) for key in evidence.keys], np.int64)[evidence.facts]
        return sources >= 0, sources[evidence.table.owners] == evidence.sentence_ids

    def _chances(self, weights: Any) -> tuple[Any, Any]:
        assert self._kept
        table, judge = self._kept[0].evidence.table, self._kept[1].judge
        best, signs = table.signs(table.matrix @ weights + weights[0])
        return expit(signs @ judge[:-1] + judge[-1]) * table.ceilings[best], best

    def _note_patterns(self, numbers: Any, chances: Any, best: Any, round_number: int) -> None:
        evidence, found = self._state.evidence, defaultdict[str, dict[int, float]](dict)
        for n in numbers.tolist():
            found[evidence.table.pair(best[n])[0].pattern][evidence.facts[n]] = float(chances[n])
        for pattern, of_facts in found.items():
            first = self._patterns[pattern].round if pattern in self._patterns else round_number
            self._patterns[pattern] = Record(
                len(of_facts), float(np.mean([*of_facts.values()])), first
            )

    def _cues(self) -> set[str]:
        """The words of the patterns that several seeds share."""
        shared = (p for p, record in self._patterns.items() if record.support >= FEWEST_SEEDS)
        return {word for pattern in shared for word in words_of(pattern)}

    def promote(self) -> bool:
        """Makes seeds of confident facts, if there are any. Each fold has its own."""
        if not self._kept or self._kept[1].ceiling < 0.5:
            return False
        evidence, new = self._state.evidence, dict[int, None]()
        is_open = ~evidence.is_seed & ~evidence.is_denied
        is_open &= (evidence.seeds == NO_SEED) | (not self._signature.is_single_valued)
        for weights, promoted in zip(self._kept[1].by_fold, self._promoted, strict=False):
            chances, best = self._chances(weights)
            order = np.argsort(-chances * is_open, kind="stable")[:_NEW_SEEDS_PER_ROUND]
            for n in order[chances[order] * is_open[order] >= _CONFIDENCE_OF_A_SEED].tolist():
                if (key := evidence.keys[evidence.facts[n]]) not in promoted:
                    promoted[key], new[n] = evidence.sentence_ids[best[n]], None
        statements = [evidence.table.statements[n] for n in new]
        facts = [Seed(subject.name, target.name) for _, subject, target in statements]
        has_grown = self._sample.add(
            sentences_with(self._warehouse, self._cues()), _FURTHER_SENTENCES
        )
        has_grown |= self._sample.add(
            sentences_of_seeds(self._warehouse, facts), _FURTHER_SENTENCES
        )
        found = [
            {key[side][-1] for promoted in self._promoted for key in promoted if key[side]}
            for side in (0, 1)
        ]
        if has_grown or (new and any(column.has_terms for column in self._columns)):
            self._state = self._tabulated(found)
        return bool(new) or has_grown

    def learned(self) -> Learned:
        state, fit = self._kept or (self._state, None)
        found = set(state.evidence.found.tolist())
        missing = [(*seed,) for number, seed in enumerate(self._seeds) if number not in found]
        if fit is None:
            return Learned(None, SeedReport(len(self._seeds), len(found), missing, 0.0))
        named = zip(state.features.names, fit.weights.tolist(), strict=False)
        weights = {name: weight for name, weight in named if abs(weight) > 1e-3 or not name}
        taught = {word for pattern in self._patterns for word in words_of(pattern)}
        weights = with_near_words(weights, self._cues(), taught, self._thesaurus)
        column = np.array(list(weights.values()), np.float32)[:, None]
        classifier = Classifier(state.pairing, FeatureIndex.of(list(weights)), column)
        report = SeedReport(len(self._seeds), len(found), missing, fit.recall)
        return Learned(LearnedRelation(classifier, fit.judge, fit.ceiling, self._patterns), report)
