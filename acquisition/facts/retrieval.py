"""Set operations that pick out the few stored sentences worth reading."""

from collections.abc import Iterable
from pathlib import Path

import pyarrow

from acquisition.facts.candidates import Slot
from acquisition.facts.patterns import DATE_RANGE, KNOWN, anchors
from acquisition.facts.seeds import SeedSet
from acquisition.reading.dates import year_of
from acquisition.reading.names import name_words, without_qualifier
from parser import tokenize
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_TRIAL_SENTENCES = 300  # for each pattern, when its precision is estimated
_MOST_SEED_SENTENCES = 30_000


def sentences_with_both_ends(warehouse: Warehouse, seeds: SeedSet) -> list[int]:
    """It also notes, for `sentences_for`, all the sentences about the seeds' subjects."""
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
    warehouse.query(_SQL / "seed_sentences.sql", seed=seed)
    sql = (
        "SELECT sentence_id FROM seed_sentence WHERE has_object ORDER BY hash(sentence_id) LIMIT ?"
    )
    return sorted(number for (number,) in warehouse.query(sql, [_MOST_SEED_SENTENCES]))


def sentences_for(
    warehouse: Warehouse, patterns: Iterable[str], slot: Slot, *, among_seeds: bool = False
) -> list[int]:
    """The sentences that hold all the words of some pattern. `slot` is the object's."""
    lemma_sets: set[frozenset[str]] = set()
    for pattern in patterns:
        lemmas = frozenset(anchors(pattern))
        if not lemmas and pattern.endswith(KNOWN):
            lemma_sets |= {frozenset(words[-1:]) for words in slot.known if words}
        else:
            lemma_sets.add(lemmas)
    rows = [(n, lemma, len(s)) for n, s in enumerate(sorted(lemma_sets, key=sorted)) for lemma in s]
    types = pyarrow.int64(), pyarrow.string(), pyarrow.int64()
    columns = [pyarrow.array([row[n] for row in rows], kind) for n, kind in enumerate(types)]
    if not among_seeds:
        warehouse.query("CREATE TEMP TABLE IF NOT EXISTS seed_sentence (sentence_id BIGINT)")
    parameters = {
        "among_seeds": among_seeds,
        "everywhere": frozenset() in lemma_sets,
        "date_range": DATE_RANGE,
        "needs_number": slot.is_date,
        "sample": _TRIAL_SENTENCES,
    }
    anchor = pyarrow.table(columns, ["pattern", "lemma", "lemmas"])
    return [
        n for (n,) in warehouse.query(_SQL / "anchored_sentences.sql", parameters, anchor=anchor)
    ]
