"""Set operations that pick out the stored sentences worth learning from."""

from collections.abc import Collection, Iterable
from pathlib import Path

import pyarrow

from acquisition.english.dates import read_date, year_of
from acquisition.english.names import name_words, singular, without_qualifier
from acquisition.facts.seeds.seed_set import Seed
from parser import tokenize
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_MOST_SENTENCES = 200_000


def sentences_of_seeds(
    warehouse: Warehouse,
    seeds: Iterable[Seed],
    *,
    with_object: bool = True,
    most: int = _MOST_SENTENCES,
) -> list[int]:
    """Sentences that may speak of a seed's subject, with or without a word of its object."""
    rows = []
    for subject, value in seeds:
        name = without_qualifier(subject).lower()
        if (date := read_date(value)) and date.value == value:
            clue = str(year if (year := year_of(value)) > 0 else 1 - year)
        else:
            clue = _stem((name_words(value.split(",")[0]) or ("",))[-1])
        last = (tokenize(name) or [""])[-1]
        rows.append((name, name.removesuffix(last) + _stem(last), last, singular(last), clue))
    columns = [pyarrow.array([row[n] for row in rows], pyarrow.string()) for n in range(5)]
    seed = pyarrow.table(columns, ["subject", "stem", "last_word", "last_lemma", "clue"])
    found = warehouse.query(_SQL / "seed_sentences.sql", [with_object, most], seed=seed)
    return sorted(number for (number,) in found)


def _stem(word: str) -> str:
    """What its singular and its plural both start with."""
    return singular(word).removesuffix("y") or word


def sentences_with(
    warehouse: Warehouse, labels: Collection[str], most: int = _MOST_SENTENCES
) -> list[int]:
    """A sample of the sentences whose graph has a node with one of the labels."""
    sql = """
        SELECT DISTINCT sentence_id FROM ccg_store.node WHERE label IN (SELECT unnest(?::VARCHAR[]))
        ORDER BY hash(sentence_id) LIMIT ?
    """
    return sorted(number for (number,) in warehouse.query(sql, [sorted(labels), most]))
