"""Countries and their parts, by any of their names."""

from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from acquisition.english.countries import country_names
from acquisition.english.names import name_words

TABLE = Path(__file__).with_name("territories.tsv")
COUNTRY, UNION, PART = "country", "union", "part"


class Territory(NamedTuple):
    """A part's `code` starts with its country's. A territory of the past has none."""

    name: str
    kind: str
    code: str
    wikidata: str


@lru_cache(maxsize=50_000)
def territory_named(name: str) -> Territory | None:
    """None for a name that several have, as Georgia is."""
    return _by_letters().get("".join(name_words(name)))


def are_apart(code: str, other: str) -> bool:
    """Whether no place can lie in both."""
    return bool(code and other) and not (code.startswith(other) or other.startswith(code))


@cache
def _by_letters() -> dict[str, Territory]:
    bearers: defaultdict[str, set[Territory]] = defaultdict(set)
    for line in TABLE.read_text(encoding="utf-8").splitlines():
        name, kind, code, wikidata, others = line.split("\t")
        for spelling in filter(None, (name, *others.split("|"))):
            bearers["".join(name_words(spelling))].add(Territory(name, kind, code, wikidata))
    table = {letters: min(found) for letters, found in bearers.items() if len(found) == 1}
    for usual, spellings in country_names().items():
        keys = ["".join(words) for words in spellings]
        if listed := next(filter(None, map(table.get, keys)), None):
            country = listed._replace(name=usual, kind=COUNTRY)
            table |= {key: country for key in table if table[key] == listed}
            table |= dict.fromkeys(keys, country)
    return table
