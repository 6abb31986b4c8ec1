"""Dates told from the document's own, or from the one before: "on Tuesday", "later that year"."""

import calendar
import datetime
import re
from bisect import bisect_left, bisect_right

from acquisition.english.dates import DAY, MONTH, day_number, month_number, year_of
from acquisition.reading.sentence import DATE, Mention, ParsedSentence

_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
_COUNTS = "a one two three four five six seven eight nine ten".split()
_DAYS_AWAY = {"yesterday": -1, "today": 0, "tonight": 0, "tomorrow": 1}
_STEPS = {"last": -1, "this": 0, "next": 1, "previous": -1, "that": 0, "same": 0, "following": 1}
_OF_THAT_YEAR = r"(?:\s+(?:of|in)\s+(?P<which>that|the same|the following|the next)\s+year)?"
_RELATIVE = re.compile(
    rf"""\b(?:
        (?:(?:{"|".join(_WEEKDAYS)}),?\s+)?(?=[\dA-Z])
        (?:(?P<day>{DAY})(?:st|nd|rd|th)?\s+(?:of\s+)?(?P<month>{MONTH})
          |(?P<month_first>{MONTH})\s+(?P<day_second>{DAY})(?:st|nd|rd|th)?
          |(?<=[Ii]n\s)(?P<month_only>{MONTH})){_OF_THAT_YEAR}
      | (?P<last>(?i:last)\s+)?(?P<weekday>{"|".join(_WEEKDAYS)})
      | (?i:(?P<near>yesterday|today|tonight|tomorrow)
          |(?:(?:later|earlier)\s+)?(?P<step>last|this|next|that|the\s(?:same|following|next|previous))
           \s+(?P<unit>year|month)
          |(?P<count>{"|".join(_COUNTS)}|\d)\s+years?\s+(?P<way>later|ago))
    )(?![\w'’])""",
    re.VERBOSE,
)
_CUES = frozenset(
    (*_WEEKDAYS, *_DAYS_AWAY, *map(str.title, _DAYS_AWAY), "year", "years", "month")
) | {
    f"{name}{stop}" for name in (*calendar.month_name, *calendar.month_abbr) for stop in ("", ".")
} - {"", "."}
_AHEAD = frozenset(("will", "'ll", "shall", "due", "scheduled", "expected", "next"))
_VAGUE_AFTER = frozenset(("the", "his", "her", "their", "its", "every", "each", "a"))


class Calendar:
    """`written` is the document's date, in ISO 8601. Only a whole one tells other dates."""

    def __init__(self, written: str | None = None) -> None:
        try:
            self._today: datetime.date | None = datetime.date.fromisoformat(written or "")
        except ValueError:
            self._today = None
        self._last = ""  # the latest date of this sentence so far, or of the one before

    def add_dates(self, sentence: ParsedSentence, covering: list[Mention | None]) -> None:
        """Covers the sentence's relative dates, where nothing else covers their words."""
        before, self._last = self._last, ""
        if not _CUES.isdisjoint(sentence.words):
            for found in _RELATIVE.finditer(sentence.text):
                start = bisect_right(sentence.starts, found.start()) - 1
                end = bisect_left(sentence.starts, found.end())
                if any(covering[start:end]) or _is_vague(sentence, start, end, found):
                    continue
                is_ahead = not _AHEAD.isdisjoint(sentence.words[:end])
                if value := self._value(found, _last_date(covering[:start]) or before, is_ahead):
                    covering[start:end] = [Mention(DATE, start, end, value, DATE)] * (end - start)
        if len(sentence.words) > 1 and any(covering):
            self._last = _last_date(covering)

    def _value(self, found: re.Match[str], last: str, is_ahead: bool) -> str | None:
        today = self._today
        if month := found["month"] or found["month_first"] or found["month_only"]:
            day = day_number(found["day"] or found["day_second"] or "0")
            return self._in_its_year(month_number(month), day, found["which"], last, is_ahead)
        if found["count"]:
            count = found["count"].lower()
            years = int(count) if count.isdigit() else max(1, _COUNTS.index(count))
            if found["way"].lower() == "later":
                return _shifted(last, "year", years)
            return _shifted(today.isoformat() if today else "", "year", -years)
        if step := (found["step"] or "").lower():
            is_told = step == "that" or step.startswith("the")
            anchor = last if is_told else today.isoformat() if today else ""
            return _shifted(anchor, found["unit"].lower(), _STEPS[step.split()[-1]])
        if today is None:
            return None
        if found["near"]:
            return (today + datetime.timedelta(_DAYS_AWAY[found["near"].lower()])).isoformat()
        ahead = (_WEEKDAYS.index(found["weekday"]) - today.weekday()) % 7
        is_past = found["last"] or (ahead and not is_ahead)
        return (today + datetime.timedelta(ahead - 7 * bool(is_past))).isoformat()

    def _in_its_year(
        self, month: int, day: int, which: str | None, last: str, is_ahead: bool
    ) -> str | None:
        """A story goes on from its last date. News lies within a year of its own."""
        rest, today = f"-{month:02}" + f"-{day:02}" * bool(day), self._today
        if day > calendar.monthrange(2000, month)[1]:
            return None
        if which:
            year = _shifted(last, "year", _STEPS[which.split()[-1]])
            return year and year + rest
        if today and not (last and abs(year_of(last) - today.year) > 1):
            is_later = rest > today.isoformat()[4 : 4 + len(rest)]
            years = (not is_later and month != today.month) if is_ahead else -is_later
            return f"{today.year + years:04}{rest}"
        has_month = last[1:].count("-") > 0
        return f"{last[:4]}{rest}" if has_month and last[0] != "-" and rest >= last[4:7] else None


def _is_vague(sentence: ParsedSentence, start: int, end: int, found: re.Match[str]) -> bool:
    """As in "the last year of the war", "every Monday" and "a May wedding"."""
    before = sentence.words[start - 1].lower() if start else ""
    is_modified = bool(found["unit"]) and sentence.words[end : end + 1] == ["of"]
    return is_modified or before in _VAGUE_AFTER


def _last_date(covering: list[Mention | None]) -> str:
    return next((m.text for m in reversed(covering) if m and m.form == DATE and m.text), "")


def _shifted(date: str, unit: str, steps: int) -> str | None:
    if not date or date[0] == "-" or (unit == "month" and len(date) < 7):
        return None
    if unit == "year":
        return f"{year_of(date) + steps:04}"
    year, month = divmod(12 * year_of(date) + int(date[5:7]) - 1 + steps, 12)
    return f"{year:04}-{month + 1:02}"
