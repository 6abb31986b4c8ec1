"""Learns a user's own relation from seeds, in rounds in which confident facts join the seeds."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import expit

from acquisition.english.dates import read_date
from acquisition.english.names import name_words
from acquisition.facts.learning.examples import kinds_like, seed_of, seeds_like
from acquisition.facts.learning.fitting import fit_weights
from acquisition.facts.learning.near_words import with_near_words
from acquisition.facts.learning.pool import Pool
from acquisition.facts.learning.retrieval import any_sentences, sentences_of_seeds, sentences_with
from acquisition.facts.learning.rounds import FEWEST_SEEDS, Round
from acquisition.facts.seeds.seed_set import Seed, seed_set
from acquisition.matching.catalogue import shipped_classifier, signatures
from acquisition.matching.classifier import Classifier, Pairing, Signature
from acquisition.matching.ends import COUNTRY, DEMONYM, NUMBER, read_number
from acquisition.matching.index import FeatureIndex
from acquisition.matching.pairs import Pairs, words_of
from acquisition.reading.sentence import DATE, NOUN
from similarity import Neighbours
from warehouse import Warehouse

_SENTENCES_SAMPLED = 6000  # of each kind: at random, about the subjects, and with a cue word
_CONFIDENCE_OF_A_SEED, _NEW_SEEDS_PER_ROUND = 0.8, 1000
_WORTH_OF_A_NEW_SEED = 0.5
# Where a subject may have several objects, one that is not among the seeds may yet be right.
_WORTH_OF_ANOTHER_VALUE = 0.15
# A pair that nothing is known of is seldom a fact. Those that may be are then left out.
_UNKNOWN_PER_SEED, _WORTH_OF_THE_UNLIKELY, _MAY_BE_A_FACT = 1.0, 0.015, 0.15
_FREEDOM, _SEEDS_FOR_FULL_PENALTY = 2.0, 30
_MOST_KINDRED, _AKIN = 3, 0.25


class Record(NamedTuple):
    """A pattern's distinct seeds, its mean confidence on them, and the round that found it."""

    support: int
    precision: float
    round: int = 1


class Learned(NamedTuple):
    classifier: Classifier
    patterns: dict[str, Record]


def signature_of(name: str, seeds: Sequence[Seed], types: Sequence[str]) -> Signature:
    """The relation's signature, from its seeds. `types` are those that a name may have."""
    kinds = []
    for values in zip(*seeds, strict=True):
        lower_case = sum(value.removeprefix("the ")[:1].islower() for value in values)
        if all(map(read_date, values)):
            kinds.append(frozenset([DATE]))
        elif all(map(read_number, values)):
            kinds.append(frozenset([NUMBER]))
        else:
            nouns = [NOUN] * (lower_case > len(values) / 5)
            kinds.append(frozenset([*types, COUNTRY, DEMONYM, *nouns]) - {DATE})
    counts = Counter(name_words(seed.subject) for seed in set(seeds))
    is_single_valued = sum(count > 1 for count in counts.values()) <= len(counts) / 20
    base = signatures().get(name) or Signature(name, kinds[0], kinds[1], is_single_valued)
    return replace(base, subjects=kinds[0], objects=kinds[1], noun_cues=frozenset())


def bootstrap(
    warehouse: Warehouse,
    relation: str,
    seeds: Sequence[Seed],
    negatives: Sequence[Seed],
    rounds: int,
    report: Callable[[Round], None],
    examples: Sequence[Pairs] = (),
) -> Learned | None:
    """The relation's classifier and patterns, or None if too few seeds are in the text."""
    types = warehouse.query("SELECT DISTINCT type FROM ccg_store.mention WHERE type IS NOT NULL")
    shown = [pair for pairs in examples for pair in pairs]
    seeds = [*seeds, *map(seed_of, shown)]
    signature = signature_of(relation, seeds, [name for (name,) in types])
    if examples:
        signature = replace(
            signature,
            subjects=kinds_like([pair.subject for pair in shown], signature.subjects),
            objects=kinds_like([pair.object for pair in shown], signature.objects),
            is_single_valued=False,  # a few examples cannot show that
        )
        seeds += seeds_like(warehouse, shown, signature)
    learner = _Learner(warehouse, signature, seeds, negatives, examples)
    for number in range(1, rounds + 1):
        finished = learner.learn(number)
        if finished is None:
            break
        report(finished)
        if number == rounds or not learner.promote():
            break
    return learner.learned(Neighbours.best_for(warehouse))


class _Learner:
    def __init__(
        self,
        warehouse: Warehouse,
        signature: Signature,
        seeds: Sequence[Seed],
        negatives: Sequence[Seed],
        examples: Sequence[Pairs],
    ) -> None:
        self._warehouse, self._signature = warehouse, signature
        self._seeds, self._negatives = seed_set(signature, seeds), seed_set(signature, negatives)
        known = {} if signature.objects & {DATE, NUMBER} else self._seeds.subjects_of
        self._pairing = Pairing(
            [signature], {value: frozenset(subjects) for value, subjects in known.items()}
        )
        self._pool = Pool(warehouse, self._pairing, shipped_classifier().index)
        self._pool.add(sentences_of_seeds(warehouse, seed_set(signature, [*seeds, *negatives])))
        self._pool.add(
            sentences_of_seeds(warehouse, self._seeds, with_object=False, most=_SENTENCES_SAMPLED)
        )
        self._pool.add(any_sentences(warehouse, _SENTENCES_SAMPLED))
        for pairs in examples:
            self._pool.add_pairs(pairs)
        self._promoted: dict[Seed, set[int]] = {}  # with the sentences that they came from
        self._weights: Any = None
        self._patterns: dict[str, Record] = {}
        self._taught: set[str] = set()  # the words of the patterns that have a label

    def learn(self, number: int) -> Round | None:
        """Runs a round. One that does worse on the user's own seeds is dropped, and gives None."""
        rows, matrix = self._pool.rows, self._pool.matrix()
        right, wrong, is_seed, is_source = self._labels()
        expressed = {name_words(rows[n].fact.subject) for n in np.flatnonzero(right)}
        n_seeds = len(self._seeds.seeds) + len(self._promoted)
        if len(expressed) < FEWEST_SEEDS:
            return Round(number, n_seeds, len(expressed), 0, 0)
        weights = _fit(matrix, right, wrong, is_source, len(expressed))
        chances = expit(matrix @ weights + weights[0])
        if self._weights is not None:
            errors = (
                np.where(is_seed, estimates < 0.5, wrong * (estimates >= 0.5)).sum()
                for estimates in (self._chances(), chances)
            )
            if next(errors) + len(expressed) / 100 < next(errors):
                return None
        self._weights = weights
        self._taught = {
            word for n in np.flatnonzero(right + wrong) for word in words_of(rows[n].pattern)
        }
        self._note_patterns(np.flatnonzero((right > 0) & (chances >= 0.5)), chances, number)
        facts = {rows[n].fact for n in np.flatnonzero(chances >= 0.5)}
        return Round(number, n_seeds, len(expressed), len(self._patterns), len(facts))

    def _labels(self) -> tuple[Any, Any, Any, Any]:
        """What each row is worth as right and as wrong; and if it is a seed, or gave a new one."""
        rows = self._pool.rows
        is_seed, is_other = self._pool.verdicts(self._seeds)
        is_denied = self._pool.verdicts(self._negatives)[0]
        is_new = np.array([row.fact in self._promoted for row in rows], bool) & ~is_seed
        is_source = np.array(
            [row.sentence_id in self._promoted.get(row.fact, ()) for row in rows], bool
        )
        right = (is_seed + _WORTH_OF_A_NEW_SEED * (is_new & ~is_source)) * ~is_denied
        # A seed that many sentences mention is not stated by them all.
        uses = Counter(rows[n].fact for n in np.flatnonzero(right))
        right /= np.sqrt([uses.get(row.fact, 1) for row in rows])
        stated = {rows[n].sentence_id for n in np.flatnonzero(is_seed)}
        is_beside = np.array([row.sentence_id in stated for row in rows], bool) & ~is_seed
        doubt = 1.0 if self._signature.is_single_valued else _WORTH_OF_ANOTHER_VALUE
        wrong = np.maximum.reduce(
            [doubt * is_other, _WORTH_OF_ANOTHER_VALUE * is_beside, is_denied]
        )
        return right, wrong * (right == 0) * ~is_source, is_seed & ~is_denied, is_source

    def _chances(self) -> Any:
        matrix = self._pool.matrix()[:, : len(self._weights)]
        return expit(matrix @ self._weights + self._weights[0])

    def _note_patterns(self, numbers: Any, chances: Any, round_number: int) -> None:
        found: defaultdict[str, dict[Seed, float]] = defaultdict(dict)
        for n in numbers:
            found[self._pool.rows[n].pattern][self._pool.rows[n].fact] = float(chances[n])
        for pattern, fact_chances in found.items():
            first = self._patterns[pattern].round if pattern in self._patterns else round_number
            self._patterns[pattern] = Record(
                len(fact_chances), sum(fact_chances.values()) / len(fact_chances), first
            )

    def _cues(self) -> set[str]:
        """The words of the patterns that several seeds share."""
        shared = (p for p, record in self._patterns.items() if record.support >= FEWEST_SEEDS)
        return {word for pattern in shared for word in words_of(pattern)}

    def promote(self) -> bool:
        """Makes seeds of confident facts, if there are any. Their own sentences teach nothing."""
        if self._weights is None:
            return False
        self._pool.add(sentences_with(self._warehouse, self._cues(), _SENTENCES_SAMPLED))
        chances, new = self._chances(), dict[Seed, set[int]]()
        for n in np.argsort(-chances, kind="stable")[: (chances >= _CONFIDENCE_OF_A_SEED).sum()]:
            fact, sentence_id, _ = self._pool.rows[n]
            is_known = (
                fact in self._promoted
                or self._seeds.objects_of(fact.subject)
                or self._negatives.holds(*fact)
            )
            if not is_known and (fact in new or len(new) < _NEW_SEEDS_PER_ROUND):
                new.setdefault(fact, set()).add(sentence_id)
        self._promoted |= new
        if new:
            self._pool.add(
                sentences_of_seeds(
                    self._warehouse, seed_set(self._signature, list(new)), most=_SENTENCES_SAMPLED
                )
            )
        return bool(new)

    def learned(self, thesaurus: Neighbours) -> Learned | None:
        if self._weights is None:
            return None
        weights = {
            f: w
            for f, w in zip(self._pool.index.names, self._weights.tolist(), strict=False)
            if w or not f
        }
        weights = with_near_words(weights, self._cues(), self._taught, thesaurus)
        column = np.array(list(weights.values()), np.float32)[:, None]
        return Learned(
            Classifier(self._pairing, FeatureIndex.of(list(weights)), column), self._patterns
        )


def _fit(matrix: Any, right: Any, wrong: Any, is_left_out: Any, n_seeds: int) -> Any:
    """Fits the weights twice, since the first fit shows which unknown pairs may be facts."""
    kindred = _kindred(matrix, right)
    widened = sparse.hstack((matrix, matrix @ kindred + kindred[0]), format="csr")
    freedom = _FREEDOM * max(1.0, _SEEDS_FOR_FULL_PENALTY / n_seeds)

    def fitted(worth: Any) -> Any:
        direct, shares = np.split(
            fit_weights(widened, right > 0, worth, freedom, 3), [len(kindred)]
        )
        return direct + kindred @ shares

    is_unknown = (right + wrong == 0) & ~is_left_out
    each = min(_WORTH_OF_THE_UNLIKELY, _UNKNOWN_PER_SEED * right.sum() / max(1, is_unknown.sum()))
    first = fitted(right + wrong + each * is_unknown)
    is_unlikely = is_unknown & (expit(matrix @ first + first[0]) < _MAY_BE_A_FACT)
    return fitted(
        right + wrong + np.where(is_unlikely, _WORTH_OF_THE_UNLIKELY, each * is_unknown / 2)
    )


def _kindred(matrix: Any, right: Any) -> Any:
    """The weights of built-in relations that hold of many seeds, as `parent` does of mothers."""
    shipped = shipped_classifier().weights
    chances = expit(matrix[right > 0][:, : len(shipped)] @ shipped + shipped[0]).mean(axis=0)
    chosen = [n for n in np.argsort(-chances)[:_MOST_KINDRED] if chances[n] >= _AKIN]
    return np.pad(shipped[:, chosen], ((0, matrix.shape[1] - len(shipped)), (0, 0)))
