"""How often a corpus coordinates two words.

`python -m coordination.pair_counts WAREHOUSE [FILE...]` rebuilds the shipped table. It leaves out
the documents of each FILE, from which the classifier can then learn.
"""

from __future__ import annotations

import json
import lzma
import math
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from warehouse import Warehouse

_SHIPPED = Path(__file__).with_name("pair_counts.json.xz")
_FEWEST = 2


class PairCounts:
    """Counts of coordinated words. `pairs` has each pair of lower-case lemmas once."""

    def __init__(self, pairs: dict[str, dict[str, int]]) -> None:
        self.pairs = pairs
        self._partners = {word: dict(partners) for word, partners in pairs.items()}
        for word, partners in pairs.items():
            for other, times in partners.items():
                self._partners.setdefault(other, {})[word] = times
        self._totals = {word: sum(partners.values()) for word, partners in self._partners.items()}
        self._total = sum(self._totals.values())

    @staticmethod
    @cache
    def shipped() -> PairCounts:
        """The counts of Wikipedia."""
        return PairCounts(json.loads(lzma.decompress(_SHIPPED.read_bytes())))

    @classmethod
    def of(cls, warehouse: Warehouse, left_out: Sequence[str] = ()) -> PairCounts:
        pairs: dict[str, dict[str, int]] = {}
        query = Path(__file__).with_name("sql") / "coordinated_pairs.sql"
        values = {"fewest": _FEWEST, "left_out": ["", *(Path(path).name for path in left_out)]}
        for one, other, times in warehouse.query(query, values):
            pairs.setdefault(one, {})[other] = times
        return cls(pairs)

    def measures(self, one: str, other: str) -> tuple[float, float, float]:
        """Their log count, their smoothed PMI, and the cosine of their sets of partners."""
        one, other = one.lower(), other.lower()
        if one not in self._partners or other not in self._partners:
            return 0.0, 0.0, 0.0
        first, second = self._partners[one], self._partners[other]
        times, expected = first.get(other, 0), self._totals[one] * self._totals[other] / self._total
        shared = len(first.keys() & second.keys()) / math.sqrt(len(first) * len(second))
        return math.log1p(times), math.log((times + 0.5) / (expected + 0.5)), shared


if __name__ == "__main__":
    with Warehouse(sys.argv[1]) as opened:
        table = PairCounts.of(opened, sys.argv[2:]).pairs
    _SHIPPED.write_bytes(lzma.compress(json.dumps(table, separators=(",", ":")).encode()))
