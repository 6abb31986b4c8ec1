"""Set operations that pick out the stored sentences worth learning from."""

from collections.abc import Collection
from pathlib import Path

import pyarrow

from acquisition.english.dates import year_of
from acquisition.english.names import name_words, without_qualifier
from acquisition.facts.seeds.seed_set import SeedSet
from parser import tokenize
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MOST_SEED_SENTENCES = 30_000


def sentences_of_seeds(
    warehouse: Warehouse,
    seeds: SeedSet,
    *,
    with_object: bool = True,
    most: int = _MOST_SEED_SENTENCES,
) -> list[int]:
    """Sentences that may speak of a seed's subject, with or without a word of its object."""
    rows = []
    for subject, value in seeds.seeds:
        name = without_qualifier(subject)
        if seeds.has_dates:
            clue = str(year if (year := year_of(value)) > 0 else 1 - year)
        else:
            clue = (name_words(value.split(",")[0]) or ("",))[-1]
        rows.append((name, (tokenize(name) or [""])[-1], clue))
    columns = [pyarrow.array([row[n] for row in rows], pyarrow.string()) for n in range(3)]
    seed = pyarrow.table(columns, ["subject", "last_word", "clue"])
    found = warehouse.query(_SQL / "seed_sentences.sql", [with_object, most], seed=seed)
    return sorted(number for (number,) in found)


def sentences_with(warehouse: Warehouse, labels: Collection[str], most: int) -> list[int]:
    """A sample of the sentences whose graph has a node with one of the labels."""
    sql = """
        SELECT DISTINCT sentence_id FROM ccg_store.node WHERE label IN (SELECT unnest(?::VARCHAR[]))
        ORDER BY hash(sentence_id) LIMIT ?
    """
    return sorted(number for (number,) in warehouse.query(sql, [sorted(labels), most]))


def any_sentences(warehouse: Warehouse, most: int) -> list[int]:
    sql = "SELECT sentence_id FROM ccg_store.sentence ORDER BY hash(sentence_id) LIMIT ?"
    return sorted(number for (number,) in warehouse.query(sql, [most]))
