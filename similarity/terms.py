"""Multiword terms, and what is typical of a text against general English.

`python -m similarity.terms WAREHOUSE` rebuilds the shipped frequencies.
"""

import json
import lzma
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from warehouse import Warehouse

_SQL, _GENERAL = Path(__file__).with_name("sql"), Path(__file__).with_name("frequencies.json.xz")
_SENTENCES_AT_ONCE = 100_000
_TIMES_CHANCE = 20
_FEWEST_IN_THE_TABLE = 12
_SMOOTHING = 1.0  # per million; Kilgarriff's (2009) "simple maths"
# These go with any noun, and make no term of it.
_VAGUE = """
    other many such same several various certain own few much different similar particular
    following previous next last first second third further additional numerous entire whole only
    new important large small good great recent main possible able former latter respective overall
    so called known used given corresponding resulting remaining existing
""".split()


class KeyTerm(NamedTuple):
    """A word or term that is typical of the text.

    `per_million` is in the text, and `general` the same in general English.
    """

    term: str
    pos: str
    frequency: int
    per_million: float
    general: float
    keyness: float


def stretches(warehouse: Warehouse) -> Iterator[dict[str, int]]:
    """Runs of sentence ids that are small enough to join in memory."""
    sql = "SELECT min(sentence_id), max(sentence_id) FROM ccg_store.sentence"
    [(first, last)] = warehouse.query(sql)
    for start in range(first or 0, (last or 0) + 1, _SENTENCES_AT_ONCE):
        yield {"first": start, "last": start + _SENTENCES_AT_ONCE - 1}


def _find_phrases(warehouse: Warehouse) -> None:
    warehouse.query(
        "CREATE OR REPLACE TEMP TABLE phrase "
        "(sentence_id BIGINT, position INTEGER, length TINYINT, first VARCHAR, rest VARCHAR)"
    )
    for stretch in stretches(warehouse):
        warehouse.query(_SQL / "phrases.sql", {**stretch, "vague": _VAGUE})


def find_terms(warehouse: Warehouse, fewest_uses: int) -> None:
    """Makes the temporary table `term_use`."""
    _find_phrases(warehouse)
    warehouse.query(_SQL / "terms.sql", {"fewest_uses": fewest_uses, "times_chance": _TIMES_CHANCE})
    warehouse.query("DROP TABLE phrase")


def key_terms(
    warehouse: Warehouse, *, multiword: bool = True, top: int = 20, names: bool = False
) -> list[KeyTerm]:
    """The terms, or else the words, that are commonest here compared with general English."""
    tokens, general = warehouse.summary()["tokens"], _general()
    fewest, found = min(10, 2 + tokens // 200_000), []
    for term, pos, frequency in _counts(warehouse, fewest, multiword=multiword, names=names):
        here = 1e6 * frequency / tokens
        there = 1e6 * general["counts"].get(f"{pos} {term}", 0) / general["tokens"]
        # In a short text, two uses are already many a million, so its size sets the smoothing.
        smoothing = max(_SMOOTHING, 1e6 * 0.1 / tokens)
        keyness = (here + smoothing) / (there + smoothing)
        found.append(KeyTerm(term, pos, frequency, here, there, keyness))
    return sorted(found, key=lambda key_term: (-key_term.keyness, key_term.term))[:top]


def _counts(warehouse: Warehouse, fewest: int, *, multiword: bool, names: bool) -> list[Any]:
    if not multiword:
        return warehouse.query(_SQL / "key_words.sql", {"fewest_uses": fewest, "with_names": names})
    find_terms(warehouse, fewest)
    sql = "SELECT term, 'noun', count(*) AS n FROM term_use GROUP BY term HAVING n >= ?"
    return warehouse.query(sql, [fewest])


@cache
def _general() -> dict[str, Any]:
    return dict(json.loads(lzma.decompress(_GENERAL.read_bytes())))


def _rebuild(db: str) -> None:
    """Writes the shipped frequencies.

    Phrases that fall short of terms are counted too: in a small text they may pass for one.
    """
    with Warehouse(db) as warehouse:
        rows = _counts(warehouse, _FEWEST_IN_THE_TABLE, multiword=False, names=True)
        _find_phrases(warehouse)
        sql = """
            SELECT first || ' ' || rest, 'noun', count(*) AS n FROM phrase
            GROUP BY ALL HAVING n >= ?
        """
        rows += warehouse.query(sql, [_FEWEST_IN_THE_TABLE])
        counts = {f"{pos} {term}": frequency for term, pos, frequency in rows}
        table = {"tokens": warehouse.summary()["tokens"], "counts": counts}
    text = json.dumps(table, separators=(",", ":"), sort_keys=True, ensure_ascii=False)
    _GENERAL.write_bytes(lzma.compress(text.encode()))


if __name__ == "__main__":
    _rebuild(sys.argv[1])
