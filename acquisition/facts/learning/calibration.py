"""Turns scores into chances when some positives are known and no negative is.

The known ones are taken to be a random share of all, after Elkan and Noto (2008). That share shows
among the best-scored examples, given how many of those are right.
"""

from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import expit

_TOP_SHARE, _FEWEST_AT_THE_TOP = 0.3, 8  # of the known positives
_AS_GOOD = 0.3  # logits. A top that ended on a known one would overstate their share.
_HIGHEST_SHARE = 0.7  # a user who knew every fact would not ask


def known_shares(
    scores: Any, is_known: Any, weights: Any, exposures: Any, top_precision: float
) -> Any:
    """Each example's chance of being known, if it is a positive.

    That grows with its `exposures`: the documents that it is in. `scores` must not have seen their
    own labels.
    """
    order = np.argsort(-scores, kind="stable")
    found = np.cumsum((weights * is_known)[order])
    wanted = min(found[-1], max(_FEWEST_AT_THE_TOP, _TOP_SHARE * found[-1]))
    top = scores >= scores[order[np.searchsorted(found, wanted - 1e-9)]] - _AS_GOOD
    wanted = weights[top] @ is_known[top]

    def surplus(each: float) -> float:
        return float(top_precision * weights[top] @ (1 - (1 - each) ** exposures[top]) - wanted)

    each = brentq(surplus, 0, _HIGHEST_SHARE) if surplus(_HIGHEST_SHARE) > 0 else _HIGHEST_SHARE
    return 1 - (1 - each) ** exposures


def fit_chances(
    signs: Any, is_known: Any, weights: Any, share: Any, prior: Any, firmness: Any
) -> Any:
    """The weights of a logistic model of being positive, the bias last.

    Each is held to its `prior` as firmly as `firmness` says.
    """
    design = np.column_stack((signs, np.ones(len(signs))))

    def objective(model: Any) -> tuple[float, Any]:
        chances = expit(design @ model).clip(1e-9, 1 - 1e-9)
        known = share * chances
        loss = -weights @ np.log(np.where(is_known, known, 1 - known))
        slopes = np.where(is_known, -1, known / (1 - known)) * (1 - chances)
        change = model - prior
        return loss + firmness @ change**2 / 2, design.T @ (weights * slopes) + firmness * change

    return minimize(objective, prior, jac=True, method="L-BFGS-B").x


def separation(scores: Any, is_known: Any, weights: Any) -> float:
    """The area under the ROC curve, of the known positives against the rest."""
    order = np.argsort(scores[~is_known], kind="stable")
    below = np.append(0, np.cumsum(weights[~is_known][order]))
    if not below[-1] or not is_known.any():
        return 0.5
    places = (
        np.searchsorted(scores[~is_known][order], scores[is_known], s) for s in ("left", "right")
    )
    return float(sum(below[place].mean() for place in places) / 2 / below[-1])
