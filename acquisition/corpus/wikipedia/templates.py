"""Wikipedia's templates that carry dates, numbers and words, written out as the page shows them."""

import calendar
import re
from collections.abc import Callable
from typing import NamedTuple

from acquisition.corpus.formatting.superscripts import as_exponent

_RANGE_WORDS = ("-", "–", "to", "and", "or", "by", "x", "×", "to(-)", "and(-)", "+/-", "±")
_UNITS = {"C": "°C", "F": "°F", "sqmi": "square miles", "mi": "miles", "sqft": "square feet"}
_UNITS |= {"km2": "km²", "m2": "m²", "m3": "m³", "km3": "km³", "acre": "acres", "m3/s": "m³/s"}
_NUMBER = re.compile(r"[-−+]?[\d.,/+]+")


class Arguments(NamedTuple):
    listed: list[str]
    named: dict[str, str]

    def at(self, index: int) -> str:
        return self.listed[index] if -len(self.listed) <= index < len(self.listed) else ""


Writer = Callable[[Arguments], str]


def written_out(name: str, arguments: Callable[[], Arguments]) -> str:
    """The text that a template shows, or nothing for one that is dropped."""
    name, _, value = name.strip().partition(":")
    name = " ".join(name.lower().replace("_", " ").replace("-", " ").split())
    if name == "formatnum":
        return f"{int(value):,}" if value.strip().isdecimal() else value
    if name in _MARKS:
        return _MARKS[name]
    write = _WRITERS.get(name.replace(" ", "")) or (_nth(0) if name.startswith("lang ") else None)
    return write(arguments()) if write else ""


def _nth(index: int) -> Writer:
    return lambda given: given.at(index) or given.named.get("text", "")


def _date(given: Arguments) -> str:
    """A date in words, from year, month and day, or from one already written out."""
    year, month, day = (
        given.at(n) or given.named.get(name, "") for n, name in enumerate(("year", "month", "day"))
    )
    if month.isdecimal() and 1 <= int(month) <= 12:
        month = calendar.month_name[int(month)]
    if not (year.isdecimal() and month in calendar.month_name):
        return year
    return " ".join(
        filter(None, (day.lstrip("0") if month and day.isdecimal() else "", month, year))
    )


def _quantity(given: Arguments) -> str:
    """A quantity without its conversion. It may be a range, or in feet and inches."""
    listed, end = given.listed, 1
    while end + 1 < len(listed) and listed[end] in _RANGE_WORDS:
        end += 2
    end += 1
    while _NUMBER.fullmatch(given.at(end)) and given.at(end + 1).isalpha():
        end += 2
    return " ".join(_UNITS.get(word, word.removesuffix("(-)")) for word in listed[:end])


def _value(given: Arguments) -> str:
    named, doubt = given.named, given.at(1)
    text = given.at(0) + (
        doubt if doubt.startswith("(") else f" ± {doubt}" * (len(given.listed) == 2)
    )
    if power := named.get("e"):
        text = f"{text}×" * bool(text) + f"10{as_exponent(power)}"
    unit, per = (named.get(name) or named.get(f"{name}l", "") for name in ("u", "up"))
    return f"{text} {_UNITS.get(unit, unit)}{f'/{per}' * bool(per)}".strip()


def _fraction(given: Arguments) -> str:
    parts = given.listed
    return "/".join(["1", *parts][-2:]) if len(parts) < 3 else f"{parts[0]} {parts[1]}/{parts[2]}"


def _japanese(given: Arguments) -> str:
    """A Japanese name with its gloss, which is where a person's dates go."""
    extra, after = (
        given.at(n) or given.named.get(name, "") for n, name in ((3, "extra"), (4, "extra2"))
    )
    return f"{given.at(0) or given.at(2) or given.at(1)} ({extra}) {after}".strip()


def _ship(prefix: str | None) -> Writer:
    """Writes a ship's name.

    The last argument chooses the parts that show: 2 and 3 leave out the prefix.
    """

    def write(given: Arguments) -> str:
        ship_prefix, name, _, style = ([prefix] * bool(prefix) + given.listed + [""] * 4)[:4]
        return f"{name}" if style in ("2", "3") else f"{ship_prefix} {name}"

    return write


def _money(sign: str) -> Writer:
    return lambda given: sign + (f"{int(n):,}" if (n := given.at(0)).isdecimal() else n)


def _prefixed(prefix: str) -> Writer:
    return lambda given: f"{prefix} {'–'.join(given.listed[:2])}".strip()


def _items(given: Arguments) -> str:
    return "".join(f"\n\n{item}\n\n" for item in given.listed)


def _height(given: Arguments) -> str:
    return " ".join(f"{given.named[u]} {u}" for u in ("m", "cm", "ft", "in") if given.named.get(u))


def _each(names: str, value: Writer) -> dict[str, Writer]:
    return dict.fromkeys(names.split(), value)


_MARKS = {"ndash": "–", "en dash": "–", "endash": "–", "mdash": "—", "em dash": "—", "mdashb": "—"}
_MARKS |= {"emdash": "—", "'": "’", "'s": "’s", "`": "’", "' \"": "’”", "\" '": "“‘", '"': "”"}
_MARKS |= {"=": "=", "!": "|", "times": "×", "minus": "−", "eqm": "⇌", "bce": "BCE", "ce": "CE"}
_MARKS |= dict.fromkeys(("nbsp", "thinsp", "spaces", "space", "sp", "hairsp", "break", "br"), " ")
_MARKS |= dict.fromkeys(
    ("snd", "spnd", "snds", "sndash", "spaced ndash", "spaced en dash", "dash"), " – "
)
_CURRENCIES = {"us$": "US$", "usd": "US$", "gbp": "£", "eur": "€", "euro": "€", "jpy": "¥"}
_CURRENCIES |= {"aud": "A$", "a$": "A$", "cad": "CA$", "nzd": "NZ$", "inr": "₹", "cny": "CN¥"}
_SHIPS = "hms uss ss rms mv sms hmas hmcs hmnzs uscgc usns ins".split()
# By their names in lower case, without spaces and hyphens.
_WRITERS: dict[str, Writer] = {
    **_each("birthdate birthdateandage bda dob deathdate deathdateandage dda dts date", _date),
    **_each("startdate startdateandage enddate enddateandage filmdate releasedate", _date),
    **_each("birthyear birthyearandage deathyear deathyearandage marriage married", _nth(0)),
    **_each("nowrap nobr nobreak small smaller midsize big large em strong sc smallcaps", _nth(0)),
    **_each("abbr tooltip nobold noitalic var code mono math mvar sub vanchor vr chem2", _nth(0)),
    **_each("quote blockquote cquote flag flagcountry flagu sic keypress railgauge", _nth(0)),
    **_each("trackgauge nts formatprice linktext nihongo2 nihongofoot", _nth(0)),
    **_each("lang langx rtllang script wiktlang color colour", _nth(1)),
    **_each("transl transliteration tlit", _nth(-1)),
    **_each("convert cvt", _quantity),
    **_each("frac fraction sfrac", _fraction),
    **_each("circa c. c ca", _prefixed("c.")),
    **_each("floruit fl. fl", _prefixed("fl.")),
    **_each("reign r.", _prefixed("r.")),
    **_each(
        "plainlist flatlist ubl ubil unbulletedlist hlist bulletedlist collapsiblelist", _items
    ),
    **_each("oldstyledate oldstyledatedy", lambda given: f"{given.at(0)} {given.at(1)}"),
    **_each("ill interlanguagelink illm", lambda given: given.named.get("lt") or given.at(0)),
    **{name: _money(sign) for name, sign in _CURRENCIES.items()},
    **{name: _ship(name.upper()) for name in _SHIPS},
    "ship": _ship(None),
    "oldstyledateny": _nth(0),
    "val": _value,
    "e": lambda given: f"×10{as_exponent(given.at(0))}",
    "10^": lambda given: f"10{as_exponent(given.at(0))}",
    "sup": lambda given: as_exponent(given.at(0)),
    "chem": lambda given: "".join(given.listed),
    "angbr": lambda given: f"⟨{given.at(0)}⟩",
    "music": lambda given: {"flat": "♭", "sharp": "♯", "natural": "♮"}.get(given.at(0), ""),
    "nihongo": _japanese,
    "nihongo3": lambda given: given.at(2) or given.at(0),
    "height": _height,
    "sortname": lambda given: f"{given.at(0)} {given.at(1)}",
    "nee": _prefixed("née"),
    "née": _prefixed("née"),
    "asof": lambda given: f"{'a' if given.named.get('lc') else 'A'}s of {_date(given)}",
}
