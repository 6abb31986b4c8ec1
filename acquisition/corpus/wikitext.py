"""Wikitext as prose. Templates that carry dates, numbers and words are written out."""

import calendar
import html
import re
from collections.abc import Callable, Iterator

import mwparserfromhell
from mwparserfromhell import nodes
from mwparserfromhell.wikicode import Wikicode

_REFERENCES = re.compile(
    r"<ref\b[^<>]*/>|<ref\b[^<>]*>(?:(?!<ref\b).)*?</ref\s*>", re.DOTALL | re.IGNORECASE
)
_BACK_MATTER = re.compile(
    r"^==\s*(?:See also|References|Notes|Footnotes|Further reading|External links)\s*==",
    re.MULTILINE | re.IGNORECASE,
)
_NOT_PROSE_LINK = re.compile(
    r"\s*:?(?:file|image|category|media|[a-z]{2,3}(?:-[a-z]+)?|simple):(?!\s)|\s*(?:file|image|category):",
    re.IGNORECASE,
)
_NOT_PROSE_TAGS = frozenset(
    """
    ref references table gallery math chem timeline imagemap score source syntaxhighlight pre
    graph
    """.split()
)
_LINE_BREAK = re.compile(r"<br\s*/?>|\n\*", re.IGNORECASE)
_EMPHASIS = re.compile(r"'{5}|'{3}|'{2}|__[A-Z]+__")
_HOLES = re.compile(r"\s*\([\s,;:]*\)|(?<=\()[\s,;:]+|[\s,;]+(?=\))|[ \t]+(?=[,.;](?:\s|$))")
_RANGE_WORDS = ("-", "–", "to", "and", "or", "by", "x", "×", "to(-)", "and(-)")
_UNITS = {
    "C": "°C",
    "F": "°F",
    "km2": "km²",
    "m2": "m²",
    "m3": "m³",
    "sqmi": "square miles",
    "mi": "miles",
}


def prose_of(wikitext: str) -> str:
    """A paragraph, heading or list item a line, with an empty line after each."""
    text = _REFERENCES.sub("", _BACK_MATTER.split(wikitext, maxsplit=1)[0])
    rendered = _rendered(mwparserfromhell.parse(_without_tables(text), skip_style_tags=True))
    paragraphs = re.split(r"\n\s*\n", _EMPHASIS.sub("", rendered))
    cleaned = (_HOLES.sub("", " ".join(paragraph.split())) for paragraph in paragraphs)
    return "\n\n".join(paragraph for paragraph in cleaned if any(map(str.isalnum, paragraph)))


def infobox_values(wikitext: str, field: str) -> Iterator[str]:
    """The plain values of a field such as `birth_date`, one for each line or list item."""
    for template in mwparserfromhell.parse(_REFERENCES.sub("", wikitext)).ifilter_templates(
        recursive=False
    ):
        if str(template.name).strip().lower().startswith("infobox") and template.has(field):
            for line in _LINE_BREAK.split(str(template.get(field).value)):
                if value := re.sub(r"\s*\([^()]*\)", "", prose_of(line)).strip(" ,;"):
                    yield value


def _without_tables(text: str) -> str:
    """By lines, since real tables are too often malformed for the parser to find their ends."""
    kept, depth = [], 0
    for line in text.split("\n"):
        bare = line.lstrip(" :")
        depth += bare.startswith("{|")
        if not depth:
            kept.append(f"\n{line}\n" if line.startswith(("*", "#", ";", ":")) else line)
        elif bare.startswith("|}") and not bare.startswith("|}}"):
            depth -= 1
        elif line.startswith("=="):
            kept, depth = [*kept, line], 0
    return "\n".join(kept)


def _rendered(code: Wikicode | None) -> str:
    return "".join(map(_node, code.nodes)) if code is not None else ""


def _node(node: nodes.Node) -> str:
    if isinstance(node, nodes.Text):
        return str(node.value)
    if isinstance(node, nodes.Wikilink):
        return "" if _NOT_PROSE_LINK.match(str(node.title)) else _rendered(node.text or node.title)
    if isinstance(node, nodes.ExternalLink):
        return _rendered(node.title) if node.brackets else str(node.url)
    if isinstance(node, nodes.Heading):
        return f"\n\n{_rendered(node.title)}\n\n"
    if isinstance(node, nodes.HTMLEntity):
        return html.unescape(str(node))
    if isinstance(node, nodes.Tag):
        name = str(node.tag).lower()
        return "" if name in _NOT_PROSE_TAGS else " " if name == "br" else _rendered(node.contents)
    return _template(node) if isinstance(node, nodes.Template) else ""


def _template(template: nodes.Template) -> str:
    name, _, value = _rendered(template.name).strip().partition(":")
    name = name.lower().replace("_", " ").replace("-", " ")
    if name == "formatnum":
        return f"{int(value):,}" if value.strip().isdecimal() else value
    write = _TEMPLATES.get(name) or (_first if name.startswith("lang ") else None)
    if write is None:
        return _MARKS.get(name, "")
    arguments = [
        _rendered(p.value).strip() for p in template.params if str(p.name).strip().isdecimal()
    ]
    return write(arguments) if arguments else _MARKS.get(name, "")


def _first(arguments: list[str]) -> str:
    return arguments[0]


def _date(arguments: list[str]) -> str:
    """From year, month and day, or from a date already written out."""
    year, month, day = (*arguments, "", "")[:3]
    if month.isdecimal() and 1 <= int(month) <= 12:
        month = calendar.month_name[int(month)]
    if not (year.isdecimal() and month in calendar.month_name):
        return year
    return " ".join(
        filter(None, (day.lstrip("0") if month and day.isdecimal() else "", month, year))
    )


def _quantity(arguments: list[str]) -> str:
    end = 1
    while end + 1 < len(arguments) and arguments[end] in _RANGE_WORDS:
        end += 2
    words = [word.removesuffix("(-)") for word in arguments[: end + 1]]
    return " ".join([*words[:end], *(_UNITS.get(unit, unit) for unit in words[end:])])


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


_MARKS = {"ndash": "–", "mdash": "—", "nbsp": " ", "'": "’", "'s": "’s", "circa": "c.", "c.": "c."}
_MARKS |= dict.fromkeys(_names("snd, spnd, spaced ndash, spaced en dash, snds"), " – ")
_TEMPLATES: dict[str, Callable[[list[str]], str]] = {
    **dict.fromkeys(
        _names("birth date, birth date and age, bda, dob, death date, death date and age, dda"),
        _date,
    ),
    **dict.fromkeys(
        _names("start date, start date and age, end date, film date, date, dts"), _date
    ),
    **dict.fromkeys(_names("convert, cvt"), _quantity),
    **dict.fromkeys(
        _names("birth year, birth year and age, death year, death year and age"), _first
    ),
    **dict.fromkeys(
        _names("nowrap, nobr, small, smaller, big, em, sc, smallcaps, abbr, ill, val"), _first
    ),
    **dict.fromkeys(_names("nihongo, quote, blockquote, flag, marriage, sic, math, mvar"), _first),
    **dict.fromkeys(_names("lang, transl, transliteration"), lambda arguments: arguments[-1]),
    **dict.fromkeys(_names("circa, c."), lambda arguments: f"c. {arguments[0]}"),
    **dict.fromkeys(
        _names("frac, fraction"),
        lambda a: "/".join((["1", *a])[-2:]) if len(a) < 3 else f"{a[0]} {a[1]}/{a[2]}",
    ),
    **dict.fromkeys(_names("us$, usd"), lambda arguments: f"US${arguments[0]}"),
    "oldstyledate": lambda arguments: " ".join(arguments[:2]),
    "as of": lambda arguments: f"As of {_date(arguments)}",
}
