"""Amounts of money in running text."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from acquisition.english.word_lists import word_table

_SIGNS, _NAMES = word_table("money.signs"), word_table("money.names")
_POWERS = {word: int(power) for word, power in word_table("money.powers").items()}


def _any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_CODES = sorted({*_SIGNS.values(), *_NAMES.values()})
_AMOUNT = re.compile(
    rf"""(?<![\w.,$])(?:(?P<sign>{_any_of([*_SIGNS, *_CODES])})\s?)?
    (?P<number>\d{{1,3}}(?:,\d{{2,3}})+(?:\.\d+)?|\d+(?:\.\d+)?)
    (?:[\s-]?(?P<power>(?i:{_any_of(_POWERS)}))\b)?
    (?(sign)|\s(?P<name>(?i:{_any_of(_NAMES)})s?|{"|".join(_CODES)}))(?![\w%]|[.,]\d)""",
    re.VERBOSE,
)
_MARK = re.compile(
    rf"[$£€¥₹₩₦]|\b(?:{_any_of([*filter(str.isalpha, _SIGNS), *_CODES])}|{_any_of(_NAMES)})"
)
_WEIGHED = re.compile(r"\s+of\b")  # "40 pounds of flour"


class Money(NamedTuple):
    """`currency` is a code of ISO 4217. A bare dollar is taken to be that of the United States."""

    amount: Decimal
    currency: str
    start: int
    end: int

    @property
    def value(self) -> str:
        return f"{self.amount.normalize():f} {self.currency}"


def find_money(text: str) -> Iterator[Money]:
    for found in _AMOUNT.finditer(text) if _MARK.search(text) else ():
        sign, name = found["sign"], found["name"] or ""
        currency = (
            _SIGNS.get(sign, sign) if sign else _NAMES.get(name.lower().removesuffix("s"), name)
        )
        is_weight = name.startswith("pound") and (
            not found["power"] or _WEIGHED.match(text, found.end())
        )
        if not is_weight:
            power = _POWERS.get((found["power"] or "").lower(), 0)
            yield Money(
                Decimal(found["number"].replace(",", "")).scaleb(power), currency, *found.span()
            )
