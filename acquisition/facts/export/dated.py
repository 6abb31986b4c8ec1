"""Which facts have a date for their object."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from acquisition.english.dates import read_date
from acquisition.facts.storage import Fact
from acquisition.matching.catalogue import BUILTIN


def with_is_date(facts: Iterable[Fact]) -> Iterator[tuple[Fact, bool]]:
    """A user's relation leads to dates if most of its objects are so: 1200 may be a number."""
    for relation, group in groupby(facts, lambda fact: fact.relation):
        if relation in BUILTIN:
            has_dates = BUILTIN[relation].object == "date"
            yield from ((fact, has_dates and _is_iso(fact.object)) for fact in group)
        else:
            judged = [(fact, _is_iso(fact.object)) for fact in group]
            has_dates = sum(is_iso for _, is_iso in judged) > len(judged) / 2
            for fact, is_iso in judged:
                yield fact, is_iso and (has_dates or "-" in fact.object[1:])


def _is_iso(text: str) -> bool:
    date = read_date(text)
    return date is not None and date.value == text
