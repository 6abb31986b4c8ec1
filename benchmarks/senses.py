"""Senses, by pseudo-words: 100 pairs of unrelated nouns are each merged into one word.

A half is recovered if a sense has, among its first ten neighbours, at least three of that half's
own 30 neighbours and more of them than of the other half's. Both need a sense of their own.
"""

import argparse
import random
import shutil
from pathlib import Path

import pyarrow

from benchmarks.common import print_table
from similarity import Thesaurus, build_thesaurus
from warehouse import Warehouse

_PAIRS, _RANKS = 100, slice(100, 2500)
_NOUNS = """
    SELECT word, list(neighbour) FROM thesaurus JOIN ccg_store.word USING (word, pos)
    WHERE pos = 'noun' AND regexp_full_match(word, '[a-z]{3,}')
    GROUP BY word, frequency ORDER BY frequency DESC, word
"""


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("db", type=Path, help="a warehouse of wiki-general-* with its thesaurus")
    cli.add_argument("--seed", type=int, default=0)
    options = cli.parse_args()
    with Warehouse(options.db) as warehouse:
        lists = {word: {word, *neighbours} for word, neighbours in warehouse.query(_NOUNS)[_RANKS]}
    words = random.Random(options.seed).sample(sorted(lists), len(lists))
    drawn = zip(words[::2], words[1::2], strict=True)
    pairs = [(a, b) for a, b in drawn if lists[a].isdisjoint(lists[b])][:_PAIRS]
    merged = pyarrow.table(
        {"old": [w for p in pairs for w in p], "new": ["".join(p) for p in pairs for _ in p]}
    )
    copy = Path(shutil.copy(options.db, options.db.with_name("pseudo-words.duckdb")))
    with Warehouse(copy, write=True) as warehouse:
        for end in "head", "dependent":
            warehouse.query(
                f"UPDATE ccg_store.relation SET {end} = merged.new FROM merged "
                f"WHERE {end} = merged.old AND {end}_tag IN ('NN', 'NNS')",
                merged=merged,
            )
    build_thesaurus(copy)
    recovered, n_senses = [], 0
    with Warehouse(copy) as warehouse:
        thesaurus = Thesaurus(warehouse)
        for a, b in pairs:
            senses = [set(sense.neighbours[:10]) for sense in thesaurus.senses(a + b, "noun")]
            shared = [(len(members & lists[a]), len(members & lists[b])) for members in senses]
            recovered.append(len({x > y for x, y in shared if x != y and max(x, y) >= 3}))
            n_senses += len(senses)
    copy.unlink()
    row = *(recovered.count(n) for n in (2, 1, 0)), n_senses / len(pairs)
    print_table(("Both halves", "One", "Neither", "Senses a word"), [row])


if __name__ == "__main__":
    main()
