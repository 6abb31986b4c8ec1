"""Precision, recall and F1 from counts."""

from dataclasses import dataclass


@dataclass
class Tally:
    """Counts of right, found and gold items, and their scores as percentages."""

    right: int = 0
    found: int = 0
    gold: int = 0

    def add(self, right: int, found: int, gold: int) -> None:
        self.right += right
        self.found += found
        self.gold += gold

    @property
    def precision(self) -> float:
        return percent(self.right, self.found)

    @property
    def recall(self) -> float:
        return percent(self.right, self.gold)

    @property
    def f1(self) -> float:
        return percent(2 * self.right, self.found + self.gold)


def percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 2) if whole else 0.0
