"""Finds more members of the class that a column of the seeds defines."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any
from zlib import crc32

import numpy as np
from scipy import sparse
from scipy.special import expit

from acquisition.facts.learning.calibration import fit_chances, known_shares
from acquisition.facts.learning.columns import Members
from acquisition.facts.learning.fitting import fit_weights
from acquisition.facts.learning.word_uses import WordUses
from acquisition.matching.terms import LIKELY_MEMBER, TermClass, traits_of_word

OF_A_SEEDS_HEAD = 0.7  # the least chance that it ends another member too
_FOLDS, _FREEDOM = 4, 3.0
_TOP_PRECISION = 0.95
_PART_OF_A_TERM = 0.72
_SMALLEST_WEIGHT = 0.02


def widened(
    listed: TermClass,
    members: Members,
    others: Collection[str],
    found: Collection[str],
    uses: WordUses,
) -> tuple[TermClass, dict[str, float]]:
    """The class with all that is learned of it, and each word's chance had it been no seed's.

    `others` are the heads of the other column, and `found` those of confident facts.
    """
    heads = members.heads
    is_known = np.array([word in heads for word in uses.words])
    is_found = np.array([word in found for word in uses.words]) & ~is_known
    is_other = np.array([word in others for word in uses.words]) & ~is_known
    if is_known.sum() < 2:
        return listed, {}
    learning = _Learning(uses, is_known, is_found, is_other)
    both = sparse.hstack((uses.spelling, uses.contexts, uses.vectors), format="csr")
    chances = learning.chances(both)[0]
    # Fellows in a list are of one class.
    sure, fellows = np.where(is_known, 1.0, chances), uses.company.sum(axis=1)
    company = (uses.company @ sure - chances.mean() * fellows) / (fellows + 1)
    chances = learning.chances(sparse.hstack((both, company[:, None]), format="csr"))[0]
    weights = learning.chances(uses.spelling)[1]
    spelling = {
        name: round(weight, 3)
        for name, weight in zip(uses.traits, weights.tolist(), strict=True)
        if abs(weight) >= _SMALLEST_WEIGHT or not name
    }
    held_out = dict(zip(uses.words, chances.tolist(), strict=True))
    guesses = expit(uses.spelling @ weights + weights[0])
    table = {
        word: round(max(chance, OF_A_SEEDS_HEAD * (word in heads)), 3)
        for (word, chance), guess in zip(held_out.items(), guesses, strict=True)
        if word in heads or max(chance, guess) >= LIKELY_MEMBER / 2
    }
    likely = {word for word, chance in table.items() if chance >= LIKELY_MEMBER}
    bound = _bound_heads(members, likely, uses)
    modifiers = _modifiers(members, likely, bound, table, others, uses)
    return replace(
        listed, heads=table, spelling=spelling, modifiers=modifiers, bound=bound
    ), held_out


class _Learning:
    def __init__(self, uses: WordUses, is_known: Any, is_found: Any, is_other: Any) -> None:
        words, self._exposures = uses.words, uses.documents
        self._is_known, self._is_right = is_known, is_known | is_found
        folds = np.array([crc32(word.encode(errors="replace")) for word in words]) % _FOLDS
        folds[is_known] = np.arange(is_known.sum()) % _FOLDS
        self._folds = folds
        # A common word that is no seed's is the surer not to be a member.
        doubts = np.log1p(self._exposures.clip(max=30))
        each = (3 * is_known.sum() * doubts / doubts.sum()).clip(max=1)
        self._worth = np.select([is_known, is_found, is_other], [1.0, 0.3, 0.5], each)
        self._worth *= max(1.0, 40 / is_known.sum())

    def chances(self, matrix: Any) -> tuple[Any, Any]:
        """Each word's, by a model that never saw it; and weights that give new words theirs."""
        scores, total = np.zeros(len(self._folds)), 0
        for fold in range(_FOLDS):
            worth = self._worth * (self._folds != fold)
            weights = fit_weights(matrix, self._is_right, worth, _FREEDOM, 2)
            scores[self._folds == fold] = matrix[self._folds == fold] @ weights + weights[0]
            total = total + weights / _FOLDS
        ones = np.ones(len(scores))
        share = known_shares(scores, self._is_known, ones, self._exposures, _TOP_PRECISION)
        prior, firmness = np.array([1.0, 0.0]), np.array([1.0, 0.3])
        slope, bias = fit_chances(scores[:, None], self._is_known, ones, share, prior, firmness)
        weights = slope * np.asarray(total)
        weights[0] += bias
        return expit(slope * scores + bias), weights


def _bound_heads(members: Members, likely: Iterable[str], uses: WordUses) -> frozenset[str]:
    """Those that no seed has alone, and that the text nearly always gives a modifier."""
    modified = Counter[str]()
    for (_, word), count in uses.pairs.items():
        modified[word] += count
    heads = members.heads
    return frozenset(
        word
        for word in likely
        if (word,) not in members.terms
        and modified[word] >= (0.5 if word in heads else 0.75) * (uses.counts[word] + 1)
    )


def _modifiers(
    members: Members,
    likely: set[str],
    bound: Collection[str],
    chances: Mapping[str, float],
    others: Collection[str],
    uses: WordUses,
) -> frozenset[str]:
    """The words that are part of a term, as "renal" is and "severe" is not."""
    inside = {pair for words in members.terms for pair in pairwise(words)}
    outside = members.before.keys() - inside
    if len(inside) < 2 or not outside:
        return frozenset(map(" ".join, inside))
    known = sorted(inside | outside)
    verdicts = Counter((word, pair in inside) for pair in known for word in pair[:1])

    def features(pair: tuple[str, str]) -> dict[str, float]:
        (word, after), count = pair, uses.pairs[pair]
        return dict(traits_of_word(word)) | {
            f"tag {uses.tags.get(word, '')[:2]}": 1,
            f"before tag {uses.tags.get(after, '')[:2]}": 1,
            "before a bound head": 2 * (after in bound),
            "before a head": after in likely,
            "member": chances.get(word, 0),
            "of the other class": 2 * (word in others),
            "share of the next": 2 * np.sqrt(count / (uses.counts[after] + 2)),
            "share of its own": 2 * np.sqrt(count / (uses.counts[word] + 2)),
            "inside others": np.log1p(verdicts[word, True] - (pair in inside)),
            "outside others": np.log1p(verdicts[word, False] - (pair in outside)),
        }

    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import LogisticRegression

    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(map(features, known))
    model = LogisticRegression(C=1.0, class_weight="balanced", max_iter=200)
    model.fit(matrix, [pair in inside for pair in known])
    accepted, firsts, by_word = set(inside), set(likely), defaultdict(list)
    for _ in range(2):
        new = [pair for pair in uses.pairs if pair[1] in firsts and pair not in accepted]
        chances_of_new = (
            model.predict_proba(vectorizer.transform(map(features, new)))[:, 1] if new else ()
        )
        for pair, chance in zip(new, chances_of_new, strict=True):
            by_word[pair[0]].append(chance)
            accepted.update([pair] * bool(chance >= _PART_OF_A_TERM))
        firsts = {word for word, _ in accepted} - firsts
    always = (
        word for word, found in by_word.items() if len(found) > 2 and min(found) >= _PART_OF_A_TERM
    )
    return frozenset((*map(" ".join, accepted), *always))
