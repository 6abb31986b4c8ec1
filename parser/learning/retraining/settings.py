"""How a model is retrained."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class RetrainSettings:
    """How `retrain` learns.

    Every layer is fine-tuned, unless an `estimator` is named to refit the output layers alone.
    `full` fine-tunes whatever the estimator. `min_share` is the share of a category sequence's
    derivations that a relation must be in to be taken as true. `arcs` is what a constrained parse
    teaches: `all` of it, or only what is constrained or `confident`. `narrow` trades the tagger's
    spare width for speed on the raw text.
    """

    estimator: Literal["maxent", "perceptron", "mira"] | None = None
    full: bool = False
    rounds: int = 1
    min_share: float = 0.99
    arcs: Literal["all", "confident"] = "confident"
    narrow: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        if self.estimator not in (None, "maxent", "perceptron", "mira"):
            raise ValueError(f"unknown estimator {self.estimator!r}")
        if self.arcs not in ("all", "confident"):
            raise ValueError("arcs is all or confident")
        if self.rounds < 1 or not 0.5 < self.min_share <= 1:
            raise ValueError("there is at least one round, and min_share lies above 0.5, up to 1")
