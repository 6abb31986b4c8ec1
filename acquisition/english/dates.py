"""Dates in running text, as ISO 8601 at the precision that the text gives."""

import calendar
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:3]: number for number, name in enumerate(_MONTHS.split(), 1)}
MONTH = "(?i:{}|(?:{}|sept)\\.?)".format("|".join(_MONTHS.split()), "|".join(_MONTH_NUMBERS))
_ROMAN = "I II III IV V VI VII VIII IX X XI XII".split()
_FIRST_NINE = "first second third fourth fifth sixth seventh eighth ninth".split()
_TEENS = "tenth eleventh twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth"
_DAY_WORDS = [*_FIRST_NINE, *_TEENS.split(), "nineteenth", "twentieth"]
_DAY_WORDS += [*(f"twenty-{word}" for word in _FIRST_NINE), "thirtieth", "thirty-first"]
DAY = r"(?:[0-3]?\d(?!\d)|(?i:{})\b)".format("|".join(_DAY_WORDS).replace("-", r"[-\s]"))
_ORDINAL = r"(?:\s?(?:st|nd|rd|th)\b|\.(?=\s))?"
_OTHER_STYLE = r"(?:\s*[\[(][^\[\]()]{0,30}[\])])?"  # "27 January [O.S. 16 January] 1756"
_OTHER_DAY = r"(?:(?:\s*/\s*|\s+or\s+)[0-3]?\d(?!\d))?"
_BEFORE_CHRIST = r"B\.?\s?C\.?(?:E\.?)?(?!\w)"
_OUR_ERA = r"(?:A\.?\s?D\.?|C\.?E\.?)(?!\w)"
_WEEKDAY = "(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day"
# Where a template for the dash was stripped, two dates run together: "28 May 191230 June 1990".
_GLUED = rf"(?=(?:\d\d?\ )?{MONTH}\ \d)"
_DATE = re.compile(
    rf"""(?=[\dA-Zcjfmasondet])(?:(?<![\w$£€#])(?<!\d[.,:/])|(?<=\s\d{{4}}){_GLUED})(?:
        (?P<iso>\d{{4}})[-/.](?P<iso_month>\d\d?)[-/.](?P<iso_day>\d\d?)
      | (?P<first>\d\d?)(?P<mark>[./-])\ ?(?P<second>\d\d?)(?P=mark)\ ?(?P<last>\d{{4}})
      | (?P<roman_day>\d\d?)[./-]\ ?(?P<roman>[IVX]{{1,4}})[./-]\ ?(?P<roman_year>\d{{4}})
      | (?P<year_first>\d{{4}})[\ -](?P<month_second>{MONTH})[\ -]
        (?P<day_last>[0-3]?\d(?!\d))(?!,?\s*\d)
      | (?:{_WEEKDAY},?\s+)?
        (?:(?P<day>{DAY}){_ORDINAL}(?P<doubt>{_OTHER_DAY})(?:\s+day)?(?:\s+of)?[\s/-]*(?P<month>{MONTH})
            {_OTHER_STYLE}(?:\s*,\s*|[\s/-]+|(?=\d{{4}}))(?:in\s+|of\s+)?
          | (?P<month_first>{MONTH}),?\s*(?:the\s+)?(?P<day_second>{DAY}){_ORDINAL}
            (?P<doubt_second>{_OTHER_DAY}){_OTHER_STYLE}(?:\s*,\s*|\s+)(?:in\s+|of\s+)?
          | (?P<month_only>{MONTH})(?:\s*,\s*|\s+)(?:of\s+)?
        )?
        (?P<about>(?:c|ca)\.\s*|circa\s+)?(?P<ad>{_OUR_ERA}\s*)?
        (?P<year>\d{{1,4}})(?:/\d{{1,2}}(?!\d))?
        (?:\s*(?:(?P<bc>{_BEFORE_CHRIST})|(?P<ce>{_OUR_ERA})))?
    )(?:(?![\w%]|[.,:]\d)|(?<=\s\d{{4}}){_GLUED})""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"\d+")
_STEMS = {
    *_MONTH_NUMBERS,
    *(word[:3] for word in _DAY_WORDS),
    *"mon tue wed thu fri sat sun".split(),
}
_OPENING = re.compile(rf"\b(?:\d|c\.|ca\.|cir|A\.?\s?D|C\.?E|(?i:{'|'.join(sorted(_STEMS))}))")
_LONGEST_OPENING = 48  # characters of a date before its first digit
_REST_OF_RANGE = re.compile(
    rf"\s*[-–—]+\s*(?:(?:c|ca)\.\s*)?(?:\w+\.?\s+){{0,2}}\d{{1,4}}\s*{_BEFORE_CHRIST}"
)
_RANGE_MARK = re.compile(r"\s*[-–—]+\s*")
_ISO = re.compile(r"(-?\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:[T ]\d\d:\d\d.*|Z|[-+]\d\d:\d\d)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:T?\d{6}Z?)?")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[-+]\d{4})?(?: [A-Z]{3,4}\b)?")
_LATEST_YEAR = 2100


class Date(NamedTuple):
    """A date's ISO 8601 value, and its place in the text.

    `is_ambiguous` marks the likes of 03.06.1961, whose value is then the year alone.
    """

    value: str
    start: int
    end: int
    is_ambiguous: bool = False


def find_dates(text: str) -> Iterator[Date]:
    previous: Date | None = None
    for match in _matches(text):
        if date := _worded(match, previous) if match["year"] else _fixed_order(match):
            yield (previous := date)


def _matches(text: str) -> Iterator[re.Match[str]]:
    """The matches of `_DATE`. It is slow, so it is tried only where a date could start."""
    end = 0
    for number in _NUMBER.finditer(text):
        if number.start() < end:
            continue
        earliest = max(end, number.start() - _LONGEST_OPENING)
        for opening in _OPENING.finditer(text, earliest, number.end()):
            if opening.start() >= end and (match := _DATE.match(text, opening.start())):
                end = match.end()
                yield match
        if end > number.start() and (glued := _DATE.match(text, end)):
            end = glued.end()
            yield glued


def read_date(text: str) -> Date | None:
    """A table cell that is a date and nothing else. Knowledge bases write 1756-00-00 for 1756."""
    if match := _ISO.fullmatch(text.removeprefix("+")):
        value = _iso(*(int(part or 0) for part in match.groups()))
        return Date(value, 0, len(text)) if value else None
    return next((d for d in find_dates(text) if d.end - d.start == len(text)), None)


def iso_date(field: str) -> str | None:
    """The date in a field of metadata, without any time. A number counts as Unix time."""
    field = field.strip()
    if match := re.fullmatch(r"(\d{9,10})(?:\d{3})?(?:\.\d+)?", field):
        return datetime.fromtimestamp(int(match[1]), UTC).date().isoformat()
    if match := _COMPACT.fullmatch(field):
        field = "-".join(match.groups())
    date = read_date(field) or next(find_dates(_TIME_OF_DAY.sub(" ", field)), None)
    return date.value if date else None


def dates_agree(one: str, other: str) -> bool:
    """Whether one is the other, or the other made more precise."""
    return f"{one}-".startswith(f"{other}-") or f"{other}-".startswith(f"{one}-")


def year_of(value: str) -> int:
    return int(value[:5] if value.startswith("-") else value[:4])


def _fixed_order(match: re.Match[str]) -> Date | None:
    if roman := match["roman"]:
        month = _ROMAN.index(roman) + 1 if roman in _ROMAN else 13
        value = _iso(int(match["roman_year"]), month, int(match["roman_day"]))
        return Date(value, *match.span()) if value else None
    if not match["last"]:
        month = int(match["iso_month"] or month_number(match["month_second"]))
        value = _iso(
            int(match["iso"] or match["year_first"]),
            month,
            int(match["iso_day"] or match["day_last"]),
        )
        return Date(value, *match.span()) if value else None
    year, first, second = (int(match[name]) for name in ("last", "first", "second"))
    readings = {_iso(year, first, second), _iso(year, second, first)} - {""}
    if len(readings) > 1:
        return Date(_iso(year), *match.span(), is_ambiguous=True)
    return Date(readings.pop(), *match.span()) if readings else None


def _worded(match: re.Match[str], previous: Date | None) -> Date | None:
    text, digits, year = match.string, match["year"], int(match["year"])
    month = match["month"] or match["month_first"] or match["month_only"]
    is_doubtful = match["doubt"] or match["doubt_second"]
    day = 0 if is_doubtful else day_number(match["day"] or match["day_second"] or "0")
    is_bc = bool(match["bc"] or (not match["ad"] and _REST_OF_RANGE.match(text, match.end())))
    if len(digits) < 3 and not (is_bc or match["ad"] or match["ce"]):
        if not previous or month or not _RANGE_MARK.fullmatch(text, previous.end, match.start()):
            return None
        year += year_of(previous.value) // 100 * 100  # "1756–91"
        if year <= year_of(previous.value) or len(digits) < 2:
            return None
    if not year or (year > _LATEST_YEAR and not is_bc):
        return None
    # ISO 8601 has a year 0, which is 1 BC.
    year, number = 1 - year if is_bc else year, month_number(month) if month else 0
    return Date(_iso(year, number, day) or _iso(year, number), *match.span())


def month_number(month: str) -> int:
    return _MONTH_NUMBERS[month[:3].lower()]


def day_number(day: str) -> int:
    return int(day) if day.isdigit() else _DAY_WORDS.index("-".join(day.lower().split())) + 1


def _iso(year: int, month: int = 0, day: int = 0) -> str:
    """The ISO 8601 form, or empty if there is no such day. Any February may have 29."""
    if month > 12 or (month and day > calendar.monthrange(2000, month)[1]):
        return ""
    parts = [f"{'-' * (year < 0)}{abs(year):04}", f"{month:02}", f"{day:02}"]
    return "-".join(parts[: 1 + bool(month) + bool(month and day)])
