"""The qualifiers of a fact, from those of its evidence."""

from collections.abc import Iterable, Set

from acquisition.english.dates import dates_agree
from acquisition.matching.match import Qualifiers

_NOTHING = Qualifiers()


def agreed(evidence: Iterable[Qualifiers]) -> Qualifiers:
    """Each value that some evidence gives and none contradicts. Of dates, the most precise."""
    given = [qualifiers for qualifiers in evidence if qualifiers != _NOTHING]
    if len(given) < 2:
        return given[0] if given else _NOTHING
    since, until = (_one_date({found[slot] for found in given} - {None}) for slot in (0, 1))
    bodies = {found.role_at for found in given} - {None}
    prices = {(found.amount, found.currency) for found in given if found.currency}
    return Qualifiers(
        since,
        None if since and until and since[:4] > until[:4] else until,
        any(found.former for found in given) or None,
        bodies.pop() if len(bodies) == 1 else None,
        *(prices.pop() if len(prices) == 1 else (None, None)),
    )


def _one_date(dates: Set[object]) -> str | None:
    fullest = max(map(str, dates), key=lambda date: (len(date), date), default=None)
    return fullest if fullest and all(dates_agree(fullest, str(date)) for date in dates) else None


def filled(qualifiers: Qualifiers, other: Qualifiers) -> Qualifiers:
    pairs = zip(qualifiers, other, strict=True)
    return Qualifiers._make(theirs if mine is None else mine for mine, theirs in pairs)


def overlap(one: Qualifiers, other: Qualifiers) -> bool:
    """Whether two terms surely share some time. One may end in the year that the next begins."""

    def is_inside(date: str | None, term: Qualifiers) -> bool:
        return _is_before(term.since, date) and _is_before(date, term.until)

    is_same = None not in one[:2] and one[:2] == other[:2] and _is_before(one.since, one.until)
    return is_same or any(is_inside(d, b) for a, b in ((one, other), (other, one)) for d in a[:2])


def _is_before(one: str | None, other: str | None) -> bool:
    return one is not None and other is not None and one < other and not dates_agree(one, other)
