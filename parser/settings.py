"""How a parser searches."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a `Parser` searches.

    `roots` limits the category of a spanning parse, such as `("S[dcl]",)`.
    `weighted` gives each relation of the whole forest with a weight of at least `min_weight`.
    Categories and attachments repeat each other's evidence; `temperature` softens the weights.
    `beta` is how much less likely than a word's best category another may be; it is widened until a
    parse spans. In CKY, the cell beam drops an item that is `cell_beta` times as likely as the best
    of its cell or less, by `cell_score`, in cells of up to `cell_length` words. `most_categories`
    caps a word's categories in the forest and in the first A* search.
    `seen_rules`, `tag_dictionary`, `ngrams` and `cell_pruning` use the model's pruning tables. A
    begin or end tag closes cells if its probability is at least `cell_threshold`.
    """

    decoder: Literal["astar", "cky", "best-avg"] = "astar"
    roots: tuple[str, ...] | None = None
    weighted: bool = False
    min_weight: float = 0.05
    temperature: float = 2.5
    beta: float | None = None
    cell_beta: float = 1e-4
    cell_length: int = 1000
    cell_score: Literal["viterbi", "inside"] = "viterbi"
    most_categories: int | None = None
    seen_rules: bool = False
    free_backward_composition: bool = False
    tag_dictionary: bool = False
    ngrams: bool = False
    cell_pruning: Literal["binary", "level"] | None = None
    cell_threshold: float = 0.95

    def __post_init__(self) -> None:
        if self.decoder not in ("astar", "cky", "best-avg"):
            raise ValueError(f"unknown decoder {self.decoder!r}")
        if not 0 <= self.cell_beta <= 1 or not (self.beta is None or 0 < self.beta <= 1):
            raise ValueError("beta and cell_beta lie between 0 and 1")
        if self.cell_pruning not in (None, "binary", "level") or not 0 < self.cell_threshold <= 1:
            raise ValueError("cell_pruning is binary or level, with a threshold between 0 and 1")
        if self.most_categories is not None and self.most_categories < 1:
            raise ValueError("most_categories is at least 1")
