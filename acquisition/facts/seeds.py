"""Seed facts: reading them from tables, and judging a found pair against them."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple
from urllib.parse import unquote

from acquisition.corpus.delimited import column_name, find_header, read_rows
from acquisition.facts.triples import looks_like_triples, read_triples
from acquisition.reading.dates import dates_agree, read_date
from acquisition.reading.names import name_words, names_agree
from parser import InputError, TextFile

_RDF_LITERAL = re.compile(r'"?(.*?)"?(?:@[a-z]{2,3}(?:-\w+)?|\^\^<?\S+>?)')
_RESOURCE = re.compile(r"<?https?://[^/]*(?:dbpedia|wikipedia)\.org/(?:resource|wiki)/(\S+?)>?")
_OPAQUE = re.compile(r"<?https?://\S+|Q\d+|/?m[./]\w+")
_HEADINGS = frozenset(
    """
    subject object name person people entity item value date place city country title work film
    author director founder spouse capital organisation organization company born died x y arg1 arg2
    head tail source target key year inventor invention book
    """.split()
)


class Seed(NamedTuple):
    subject: str
    object: str


class SeedSet:
    """Seeds by subject. A subject is also found by its first and last name alone."""

    def __init__(self, seeds: Iterable[Seed], *, has_dates: bool) -> None:
        self.seeds, self.has_dates = list(dict.fromkeys(seeds)), has_dates
        self._objects: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        self.subjects_of: defaultdict[tuple[str, ...], set[tuple[str, ...]]] = defaultdict(set)
        for subject, value in self.seeds:
            words = name_words(subject)
            self._objects[words].append(value)
            self.subjects_of[name_words(value)].add(words)

    def objects_of(self, subject: str) -> list[str]:
        words = name_words(subject)
        is_long_name = (
            len(words) > 2 and all(word.isalpha() for word in words) and " of " not in subject
        )
        shortened = (words[0], words[-1]) if is_long_name else ()
        return self._objects.get(words) or self._objects.get(shortened, [])

    def has_exactly(self, subject: str, value: str) -> bool:
        """Unlike `holds`, it does not take Princeton University for Princeton."""
        known = (name_words(other.split(",")[0]) for other in self.objects_of(subject))
        return self.has_dates or name_words(value) in known

    def holds(self, subject: str, value: str) -> bool | None:
        """None if nothing is known of the subject."""
        known, agree = self.objects_of(subject), dates_agree if self.has_dates else names_agree
        return any(agree(value, other) for other in known) if known else None


def read_seeds(
    path: str | os.PathLike[str], property_name: str | None = None
) -> tuple[list[Seed], list[str]]:
    """The seeds of a table, N-Triples or a dump's infoboxes, and warnings about them."""
    file = TextFile(path)
    lines = file.lines()
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    if looks_like_triples(first):
        pairs = [(0, *pair) for pair in read_triples(file, property_name)]
    elif first.lstrip().startswith(("<mediawiki", "<?xml")):
        pairs = list(_infobox_pairs(file, chain([first], lines), property_name))
    else:
        blank = [""] * (file.line_number - 1)  # keeps the line numbers right
        pairs = list(_table_pairs(file, chain(blank, [first], lines)))
    if not pairs:
        raise InputError(f"{file.name}: there are no seeds; it needs rows of subject and object")
    dates = [read_date(value) for _, _, value in pairs]
    if sum(map(bool, dates)) <= len(pairs) / 2:
        return [Seed(subject, value) for _, subject, value in pairs], []
    seeds, warnings = [], []
    for (line, subject, value), date in zip(pairs, dates, strict=True):
        place = f"{file.name}, line {line}" if line else file.name
        if date is None:
            warnings.append(f"{place}: {value!r} is not a date, so this seed is left out")
            continue
        if date.is_ambiguous:
            warnings.append(
                f"{place}: {value} could be day first or month first, so only its year is used; "
                "write it as YYYY-MM-DD"
            )
        seeds.append(Seed(subject, date.value))
    return seeds, warnings


def _infobox_pairs(
    file: TextFile, lines: Iterable[str], field: str | None
) -> Iterator[tuple[int, str, str]]:
    from acquisition.corpus.wikipedia import dump_pages
    from acquisition.corpus.wikitext import infobox_values

    if not field:
        raise InputError(f"{file.name}: name an infobox field with --property, such as birth_date")
    for page in dump_pages(file, lines):
        for value in infobox_values(page.wikitext, field) if field in page.wikitext else ():
            yield page.line, page.title, value


def _table_pairs(file: TextFile, lines: Iterable[str]) -> Iterator[tuple[int, str, str]]:
    numbered = ([*row, str(file.line_number)] for row in read_rows(file, lines))
    header, rows = find_header(numbered, lambda names: _is_header(names[:-1]))
    table = list(rows)
    if not table:
        return
    first, second = _argument_columns(header, [row[:-1] for row in table], file)
    for *row, line in table:
        if len(row) <= max(first, second) and not row[0].startswith("#"):
            raise InputError(f"{file.name}, line {line}: expected a subject and an object")
        if not row[0].startswith("#") and row[first] and row[second]:
            yield int(line), _label(row[first]), _label(row[second])


def _is_header(names: list[str]) -> bool:
    is_export = any(name.endswith("label") for name in names)
    return is_export or sum(n in _HEADINGS or n.endswith(("date", "place")) for n in names) >= 2


def _argument_columns(
    header: list[str] | None, rows: list[list[str]], file: TextFile
) -> tuple[int, int]:
    """Those headed subject and object, or else the first two that hold names and not ids."""
    names = [column_name(cell) for cell in header or ()]
    if "subject" in names and "object" in names:
        return names.index("subject"), names.index("object")
    usable = []
    for column in range(max(map(len, rows))):
        cells = [_label(row[column]) for row in rows if column < len(row) and row[column]]
        if cells and sum(bool(_OPAQUE.fullmatch(cell)) for cell in cells) < len(cells) / 2:
            usable.append(column)
    if len(usable) < 2:
        raise InputError(
            f"{file.name}: seeds need two columns of names or dates, subject then object"
        )
    return usable[0], usable[1]


def _label(cell: str) -> str:
    if resource := _RESOURCE.fullmatch(cell):
        return unquote(resource[1]).replace("_", " ")
    literal = _RDF_LITERAL.fullmatch(cell)
    return " ".join((literal[1] if literal else cell).split())
