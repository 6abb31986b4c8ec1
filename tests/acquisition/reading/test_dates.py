import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition.english.dates import dates_agree, find_dates, read_date

SPELLINGS = (
    "{d.day} {d:%B} {d.year}",
    "{d:%B} {d.day}, {d.year}",
    "{d:%b}. {d.day}th, {d.year}",
    "{d.day}rd of {d:%B}, {d.year}",
    "{d:%A}, {d.day} {d:%b} {d.year}",
    "{d.day}-{d:%b}-{d.year}",
    "{d:%Y-%m-%d}",
    "{d.year} {d:%B} {d.day}",
)


@given(st.dates(datetime.date(1000, 1, 1), datetime.date(2099, 1, 1)), st.sampled_from(SPELLINGS))
def test_every_usual_spelling_gives_the_same_date(date, spelling):
    text = spelling.format(d=date)
    assert [found.value for found in find_dates(f"Born on {text} in Linz.")] == [date.isoformat()]
    assert read_date(text).value == date.isoformat()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("(1756–91)", ["1756", "1791"]),
        ("(384–322 BC)", ["-0383", "-0321"]),
        ("(63 BC – AD 14)", ["-0062", "0014"]),
        ("c. 1760 or June 1761", ["1760", "1761-06"]),
        ("25.06.1961 and 6/25/1961", ["1961-06-25", "1961-06-25"]),
        ("27 January [O.S. 16 January] 1756", ["1756-01-27"]),
        ("28 May 191230 September 1990", ["1912-05-28", "1990-09-30"]),
        ("31 February 1900", ["1900-02"]),
        ("$1500, 3.1415, 12,345, 45% or the 1960s", []),
    ],
)
def test_dates_in_text(text, values):
    assert [date.value for date in find_dates(text)] == values


def test_day_and_month_are_not_guessed():
    date = read_date("03.06.1961")
    assert (date.value, date.is_ambiguous) == ("1961", True)


def test_a_date_agrees_with_its_more_precise_forms():
    assert dates_agree("1756", "1756-01-27")
    assert not dates_agree("1756-02", "1756-01-27")
