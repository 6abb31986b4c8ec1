"""A thesaurus's nearest neighbours, small enough to ship or to send to a worker.

`python -m similarity.neighbours WAREHOUSE` rebuilds the shipped table.
"""

from __future__ import annotations

import json
import lzma
import sys
from functools import cache
from pathlib import Path

from warehouse import Warehouse

_SHIPPED = Path(__file__).with_name("neighbours.json.xz")
_MOST_WORDS, _TOKENS_FOR_GOOD_LISTS = 14_000, 2_000_000


class Neighbours:
    """The lists of the commonest words.

    `table` maps `pos word` to its neighbours and their scores in thousandths.
    """

    def __init__(self, table: dict[str, dict[str, int]]) -> None:
        self.table = table

    @staticmethod
    @cache
    def shipped() -> Neighbours:
        """The lists from Wikipedia."""
        return Neighbours(json.loads(lzma.decompress(_SHIPPED.read_bytes())))

    @classmethod
    def of(cls, warehouse: Warehouse) -> Neighbours | None:
        """The lists of the warehouse's thesaurus, if it has one."""
        table: dict[str, dict[str, int]] = {}
        query = Path(__file__).with_name("sql") / "common_neighbours.sql"
        for key, neighbour, score in warehouse.query(query, [_MOST_WORDS]):
            table.setdefault(key, {})[neighbour] = score
        return cls(table) if table else None

    @classmethod
    def best_for(cls, warehouse: Warehouse) -> Neighbours:
        """The shipped table, with the warehouse's own lists first if its text is large enough."""
        [(tokens,)] = warehouse.query("SELECT coalesce(sum(tokens), 0) FROM ccg_store.document")
        tables = [cls.shipped().table, built.table if (built := cls.of(warehouse)) else {}]
        weaker, stronger = tables if tokens >= _TOKENS_FOR_GOOD_LISTS else tables[::-1]
        return cls(weaker | stronger)

    def similarity(self, one: str, other: str, pos: str) -> float:
        """A score from 0 to 1, relative to each word's nearest, whatever the measure."""
        best = float(one == other)
        for word, neighbour in (one, other), (other, one):
            found = self.table.get(f"{pos} {word}", {})
            if neighbour in found:
                best = max(best, found[neighbour] / max(1, next(iter(found.values()))))
        return best


if __name__ == "__main__":
    with Warehouse(sys.argv[1]) as opened:
        neighbours = Neighbours.of(opened)
    if neighbours is None:
        sys.exit(f"{sys.argv[1]}: there is no thesaurus in this warehouse")
    _SHIPPED.write_bytes(
        lzma.compress(json.dumps(neighbours.table, separators=(",", ":")).encode())
    )
