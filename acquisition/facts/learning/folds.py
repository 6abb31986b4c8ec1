"""Fits a relation to some of its seeds, and judges the result on the others."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit

from acquisition.facts.learning.calibration import fit_chances, known_shares, separation
from acquisition.facts.learning.evidence import Evidence
from acquisition.matching.pairs import words_of
from acquisition.matching.statements import SIGNS
from acquisition.matching.symbols import GAP

_BEST_PRECISION, _HIGHEST_CONFIDENCE = 1.0, 0.98
_FIRMNESS_OF_A_SIGN = 2.0
_STEPS_OF_A_PATTERN = 3
_MEMBERSHIPS = [1 + SIGNS.index(f"{end}_membership") for end in "xy"]
_RIVALS = [1 + SIGNS.index(f"rival_for_{end}") for end in "xy"]
_WEIGHT_OF_MEMBERSHIP, _WEIGHT_OF_A_RIVAL = 1.0, -0.7
_ODDS_OF_OTHER_WORDINGS, _SURE_BY_EXAMPLE = 1.0, 0.9
_SEEDS_TO_TRUST_OTHER_WORDINGS = 20


@dataclass(frozen=True)
class Fit:
    """`weights` are the mean of the folds'. The `chances` of a statement are from the fold that
    never saw it, and `best` is its best row.
    """

    weights: Any
    by_fold: list[Any]
    judge: Any
    ceiling: float
    chances: Any
    best: Any
    separation: float
    recall: float


def fit_folds(
    evidence: Evidence,
    promoted: list[tuple[Any, Any]],
    settings: Any,
    has_ends: Any,
    *,
    are_random: bool,
) -> Fit:
    """`promoted` has each fold's new seeds and their sources.

    `settings` are the statements' signs had their own seed been left out, and `has_ends` marks
    those whose ends would then be found. Seeds that were picked by their wording are no `random`
    share of the facts, so they cannot calibrate.
    """
    table, by_fold, design = evidence.table, [], evidence.design
    for fold, (is_promoted, is_source) in enumerate(promoted):
        worth = evidence.worth(evidence.folds != fold, is_promoted, is_source)
        by_fold.append(design.fit(*worth, len(evidence.found)))
    signs, best = np.zeros((len(evidence.folds), len(SIGNS) + 1)), np.zeros_like(evidence.folds)
    for fold, weights in enumerate(by_fold):
        is_held_out = evidence.folds == fold
        rows, values = table.signs(table.matrix @ weights + weights[0])
        best[is_held_out], signs[is_held_out] = rows[is_held_out], values[is_held_out]
    signs[:, -settings.shape[1] :] = settings
    known = evidence.is_seed[has_ends], evidence.weights[has_ends]
    prior, firmness = np.zeros(len(SIGNS) + 2), np.full(len(SIGNS) + 2, _FIRMNESS_OF_A_SIGN)
    prior[0], firmness[-1] = 1, 0.2
    # A seed's ends are better known than other facts' are, so the seeds would overrate that.
    prior[_MEMBERSHIPS], firmness[_MEMBERSHIPS] = _WEIGHT_OF_MEMBERSHIP, 1000
    if known[0].sum() < 2:
        return Fit(np.mean(by_fold, 0), by_fold, prior, 0, np.zeros(len(best)), best, 0.5, 0)
    if not are_random:
        known_enough = min(1.0, len(evidence.found) / _SEEDS_TO_TRUST_OTHER_WORDINGS)
        prior[_RIVALS], prior[-1] = _WEIGHT_OF_A_RIVAL, _ODDS_OF_OTHER_WORDINGS * known_enough
        chances = expit(signs @ prior[:-1] + prior[-1])
        area = separation(chances, evidence.is_seed, evidence.weights)
        return Fit(np.mean(by_fold, 0), by_fold, prior, _SURE_BY_EXAMPLE, chances, best, area, 0)
    ranking = fit_chances(signs[has_ends], *known, 1.0, prior, firmness)
    scores = signs[has_ends] @ ranking[:-1]
    area = separation(scores, *known)
    precision = _top_precision(evidence, best, area)
    share = known_shares(scores, *known, evidence.exposures[has_ends], precision)
    judge = fit_chances(signs[has_ends], *known, share, prior, firmness)
    chances = expit(signs @ judge[:-1] + judge[-1]) * has_ends
    recalled = len(np.unique(evidence.seeds[evidence.is_seed & (chances >= 0.5)]))
    ceiling = min(_HIGHEST_CONFIDENCE, (recalled - 0.1) / (recalled + 1), 1.1 * precision)
    recall = recalled / len(evidence.found) * (ceiling >= 0.5)
    return Fit(np.mean(by_fold, 0), by_fold, judge, max(0, ceiling), chances, best, area, recall)


def _top_precision(evidence: Evidence, best: Any, area: float) -> float:
    """How many of the best statements are taken to be right.

    Most, if unseen seeds stand out from other pairs, or are worded like other seeds.
    """
    patterns: dict[str, set[int]] = {}
    for number in np.flatnonzero(evidence.is_seed).tolist():
        pair = evidence.table.pair(best[number])[0]
        is_plain = GAP not in pair.route.steps and len(pair.route.steps) <= _STEPS_OF_A_PATTERN
        if is_plain and (words_of(pair.pattern) or len(pair.route.steps) == 1):
            patterns.setdefault(pair.pattern, set()).add(evidence.seeds[number])
    alike = set[int]().union(*(seeds for seeds in patterns.values() if len(seeds) > 1))
    doubt = 1.2 / len(evidence.found) + 0.15 / np.sqrt(len(evidence.found))
    evident = max(3 * (area - doubt - 0.5), 1.5 * len(alike) / len(evidence.found))
    return float(np.clip(evident, 0.2, _BEST_PRECISION))
