"""The user's vocabulary in a warehouse. Workers get only the part that their text may use."""

from collections.abc import Iterable
from typing import NamedTuple

import pyarrow
import pyarrow.compute

from acquisition.english.names import spelled_words
from acquisition.reading.sentence import Entry
from acquisition.reading.vocabulary import Listing, listed_words
from acquisition.rows import TEXT, as_table, schema
from warehouse import Warehouse

LISTINGS = schema(spelling=TEXT, name=TEXT, type=TEXT, id=TEXT, first_word=TEXT, last_word=TEXT)
_LIKELY_USED = """
    SELECT spelling, name, type, id FROM ccg_store.listing
    WHERE first_word IN (FROM used) AND last_word IN (FROM used)
"""


class Row(NamedTuple):
    """A vocabulary's row. `aliases` are between bars."""

    name: str
    type: str
    aliases: str | None = None
    id: str | None = None

    @property
    def spellings(self) -> list[str]:
        if not self.aliases:
            return [self.name]
        return list(
            dict.fromkeys(filter(None, (self.name, *map(str.strip, self.aliases.split("|")))))
        )

    def listings(self) -> list[Listing]:
        return [
            Listing(spelling, Entry(self.name, self.type, self.id)) for spelling in self.spellings
        ]


def as_listing_table(rows: Iterable[Row]) -> pyarrow.Table:
    listings = [
        (spelling, row.name, row.type, row.id, words[0], words[-1])
        for row in rows
        for spelling in row.spellings
        if (words := listed_words(spelling))
    ]
    return as_table(listings, LISTINGS)


def listings_for(warehouse: Warehouse, tokens: pyarrow.Table) -> list[Listing]:
    """Those whose first and last word are among the tokens' words or lemmas."""
    if not warehouse.query("FROM ccg_store.listing LIMIT 1"):
        return []
    distinct = (pyarrow.compute.unique(tokens[column].cast(TEXT)) for column in ("word", "lemma"))
    words = {
        word for texts in distinct for text in texts.to_pylist() for word in spelled_words(text)
    }
    rows = warehouse.query(_LIKELY_USED, used=pyarrow.table({"word": pyarrow.array(words, TEXT)}))
    return [Listing(spelling, Entry(*entry)) for spelling, *entry in rows]
