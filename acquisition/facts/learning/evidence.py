"""Which of a sample's statements are seeds, and what each row of them is worth to learn from."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any
from zlib import crc32

import numpy as np

from acquisition.facts.learning.classes import OF_A_SEEDS_HEAD
from acquisition.facts.learning.design import Design
from acquisition.facts.learning.sample import Sample
from acquisition.facts.seeds.seed_set import Seed, seed_set
from acquisition.matching.classifier import Signature
from acquisition.matching.ends import TERM_KINDS, End
from acquisition.matching.statements import Statement, Statements
from acquisition.matching.terms import TermClass, term_words

NO_SEED, OTHER_OBJECT = -1, -2
_WORTH_OF_A_NEW_SEED = 0.5
# Where a subject may have several objects, one that is not among the seeds may yet be right.
_WORTH_OF_ANOTHER_VALUE = 0.15


def seed_numbers(signature: Signature, seeds: Sequence[Seed], found: Sequence[Statement]) -> Any:
    """For each statement, the seed that it is; or else whether its subject has seeds."""
    pooled, by_subject = seed_set(signature, seeds), defaultdict(list)
    for number, seed in enumerate(seeds):
        for way in seed_set(signature, [seed]).seeds:
            by_subject[term_words(way.subject)].append((number, way, seed_set(signature, [seed])))

    def number_of(subject: End, target: End) -> int:
        words = term_words(subject.name)
        if words not in by_subject and pooled.objects_of(subject.name):
            words = words[0], words[-1]
        for number, seed, alone in by_subject.get(words, ()):
            if target.kind in TERM_KINDS:
                wanted = term_words(seed.object)
                if term_words(target.name)[-len(wanted) :] == wanted:
                    return number
            elif alone.holds(seed.subject, target.name):
                return number
        return OTHER_OBJECT if words in by_subject else NO_SEED

    return np.array([number_of(subject, target) for _, subject, target in found], np.int64)


class Evidence:
    """Statements with what the seeds say of them. Arrays are by statement unless they say rows."""

    def __init__(
        self,
        table: Statements,
        names_of_features: list[str],
        sample: Sample,
        signature: Signature,
        seeds: Sequence[Seed],
        negatives: Sequence[Seed],
    ) -> None:
        self.table, self._is_single_valued = table, signature.is_single_valued
        self._names = names_of_features
        self.seeds = seed_numbers(signature, seeds, table.statements)
        self.is_denied = seed_numbers(signature, negatives, table.statements) >= 0
        self.is_seed = (self.seeds >= 0) & ~self.is_denied
        self.facts, self.keys = table.facts, table.keys
        self.exposures = np.bincount(self.facts)[self.facts]
        self.found = np.unique(self.seeds[self.is_seed])
        self.n_folds = min(4, len(self.found))
        hashes = np.array([crc32(ascii(sorted(key)).encode()) for key in self.keys], np.int64)
        ranks = np.searchsorted(self.found, self.seeds)
        self.folds = np.where(self.is_seed, ranks, hashes[self.facts]) % max(1, self.n_folds)
        graphs = [lot[n].graph for lot, pairs in table.lots for n in pairs.sentences.tolist()]
        self._sentences = np.unique([id(graph) for graph in graphs], return_inverse=True)[1]
        self.sentence_ids = np.array([graph.sentence.id for graph in graphs], np.int64)
        self.weights = np.full(len(table.statements), np.inf)
        np.minimum.at(self.weights, table.owners, [sample.weight(graph) for graph in graphs])

    @cached_property
    def design(self) -> Design:
        return Design(self.table, self._names)

    def worth(self, is_used: Any, is_promoted: Any, is_source: Any) -> tuple[Any, Any, Any]:
        """What each row is worth as right and as wrong, and whether nothing is known of it.

        `is_source` marks the rows for which a fact was promoted: they teach nothing.
        """
        owners, is_seed = self.table.owners, self.is_seed & is_used
        is_new = is_promoted & is_used & ~self.is_seed & ~self.is_denied
        right = is_seed[owners] + _WORTH_OF_A_NEW_SEED * (is_new[owners] & ~is_source)
        # A seed that many sentences mention is not stated by them all.
        uses = np.bincount(self.facts[owners], right > 0)
        right /= np.sqrt(uses.clip(1))[self.facts[owners]]
        is_beside = np.isin(self._sentences, self._sentences[is_seed[owners]])
        doubt = 1.0 if self._is_single_valued else _WORTH_OF_ANOTHER_VALUE
        wrong = np.maximum(doubt * (self.seeds == OTHER_OBJECT), self.is_denied)[owners]
        wrong = np.maximum(wrong, _WORTH_OF_ANOTHER_VALUE * is_beside)
        is_open = is_used[owners] & (right == 0) & ~is_source
        return right, wrong * is_open, is_open & (wrong == 0)


def held_out_memberships(
    evidence: Evidence,
    seeds: Sequence[Seed],
    side: int,
    chances: dict[str, float],
    learned: TermClass,
) -> Any:
    """For one end of each statement, its chance of being a member were its own seed left out."""
    ends = [(x, y)[side] for _, x, y in evidence.table.statements]
    terms = Counter(term_words(seed[side]) for seed in seeds)
    heads = Counter(words[-1] for words in terms.elements() if words)
    found = np.array([end.membership for end in ends])
    for number in np.flatnonzero(evidence.is_seed).tolist():
        words = term_words(ends[number].name)
        is_listed = (entity := ends[number].entity) is not None and entity.type in learned.types
        if ends[number].kind in TERM_KINDS and terms[words] < 2 and not is_listed:
            last = ends[number].name.lower().rpartition(" ")[2]
            found[number] = max(
                chances.get(last, chances.get(words[-1], 0)),
                OF_A_SEEDS_HEAD * (heads[words[-1]] > 1),
            )
    return found
