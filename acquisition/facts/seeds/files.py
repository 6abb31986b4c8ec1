"""Seeds from the files that people have them in: tables, query results, N-Triples and infoboxes."""

import io
import json
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from urllib.parse import unquote

from acquisition.corpus.delimited import column_name, find_header, read_rows
from acquisition.corpus.unread import refuse_if_unread
from acquisition.english.dates import read_date
from acquisition.facts.seeds.ntriples import looks_like_triples, read_triples
from acquisition.facts.seeds.seed_set import Seed
from parser import InputError, TextFile

_RDF_LITERAL = re.compile(r'"?(.*?)"?(?:@[a-z]{2,3}(?:-\w+)?|\^\^<?\S+>?)')
_RESOURCE = re.compile(r"<?https?://[^/]*(?:dbpedia|wikipedia)\.org/(?:resource|wiki)/(\S+?)>?")
_OPAQUE = re.compile(r"<?https?://\S+|Q\d+|/?m[./]\w+")
_HEADINGS = frozenset(
    """
    subject object name person people entity item value date place city country title work film
    author director founder spouse capital organisation organization company born died x y arg1 arg2
    dob birthday head tail source target key year inventor invention book
    """.split()
)
# Wikidata writes a date that is known only by its year as the first of January.
_YEAR_ONLY = re.compile(r"(?<=\d)-01-01T00:00:00Z$")
_ASIDES = ("description", "altlabel")
Pair = tuple[int, str, str]  # a line, if it has one, a subject and an object


def read_seeds(
    path: str | os.PathLike[str], property_name: str | None = None, encoding: str | None = None
) -> tuple[list[Seed], list[str]]:
    """The seeds, and notes about them."""
    file, notes = TextFile(path, encoding), list[str]()
    with file.binary() as stream:
        pairs = list(_pairs(file, stream, property_name, notes))
    if file.guessed_encoding:
        notes.append(f"{file.name}: not UTF-8, and read as {file.guessed_encoding}; see --encoding")
    if not pairs:
        raise InputError(f"{file.name}: there are no seeds; it needs rows of subject and object")
    dates = [read_date(_YEAR_ONLY.sub("", value)) for _, _, value in pairs]
    if sum(map(bool, dates)) <= len(pairs) / 2:
        return [Seed(subject, value) for _, subject, value in pairs], notes
    seeds = []
    for (line, subject, value), date in zip(pairs, dates, strict=True):
        place = f"{file.name}, line {line}" if line else file.name
        if date is None:
            notes.append(f"{place}: {value!r} is not a date, so this seed is left out")
            continue
        if date.is_ambiguous:
            notes.append(
                f"{place}: {value} could be day first or month first, so only its year is used; "
                "write it as YYYY-MM-DD"
            )
        seeds.append(Seed(subject, date.value))
    return seeds, notes


def _pairs(
    file: TextFile, stream: io.BufferedReader, property_name: str | None, notes: list[str]
) -> Iterable[Pair]:
    refuse_if_unread(file, start := stream.peek(100)[:100])
    if start.startswith(b"PK\x03\x04"):
        from acquisition.corpus.archives import opened_zip
        from acquisition.corpus.spreadsheets import read_sheets

        with opened_zip(file, stream) as archive:
            sheets = (
                list(_table_pairs(file, rows, notes)) for _, rows in read_sheets(file, archive)
            )
            return next(filter(None, sheets), [])
    lines = file.lines(stream)
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    if looks_like_triples(first):
        return [(0, *pair) for pair in read_triples(file, property_name)]
    if first.lstrip().startswith(("<mediawiki", "<?xml")):
        return _infobox_pairs(file, chain([first], lines), property_name)
    if re.match(r'\s*(?:\[\s*)?(?:\{\s*(?:"|$)|\[\s*"|(?<=\[)$)', first):
        header, rows = _json_table(file, "\n".join(chain([first], lines)))
        return _pairs_of_rows(file, header, [(0, row) for row in rows], notes)
    blank = [""] * (file.line_number - 1)  # keeps the line numbers right
    return _table_pairs(file, read_rows(file, chain(blank, [first], lines)), notes)


def _infobox_pairs(file: TextFile, lines: Iterable[str], field: str | None) -> Iterator[Pair]:
    from acquisition.corpus.wikipedia import dump_pages
    from acquisition.corpus.wikitext import infobox_values

    if not field:
        raise InputError(f"{file.name}: name an infobox field with --property, such as birth_date")
    for page in dump_pages(file, lines):
        for value in infobox_values(page.wikitext, field) if field in page.wikitext else ():
            yield page.line, page.title, value


def _json_table(file: TextFile, text: str) -> tuple[list[str] | None, list[list[str]]]:
    """A list of objects or of pairs, an object a line, or the results of a SPARQL query."""
    try:
        is_lines = re.match(r"\s*\{.*\}\s*\n\s*\{", text)
        lines = (line for line in text.split("\n") if line.strip())
        records = list(map(json.loads, lines)) if is_lines else json.loads(text)
        names = records.get("head", {}).get("vars", []) if isinstance(records, dict) else []
        if isinstance(records, dict):
            records = records["results"]["bindings"] if "results" in records else [records]
        if all(isinstance(record, list) for record in records):
            return None, [list(map(str, record)) for record in records]
        names = list(dict.fromkeys(chain(names, *(record.keys() for record in records))))
        cells = ([record.get(name) or "" for name in names] for record in records)
        return names, [
            [str(c["value"] if isinstance(c, dict) else c) for c in row] for row in cells
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{file.name}: not a JSON list of records ({error})") from error


def _table_pairs(file: TextFile, table: Iterator[list[str]], notes: list[str]) -> Iterator[Pair]:
    numbered = ([*row, str(file.line_number)] for row in table)
    header, rows = find_header(numbered, lambda names: _is_header(names[:-1]))
    return _pairs_of_rows(file, header and header[:-1], [(int(r[-1]), r[:-1]) for r in rows], notes)


def _pairs_of_rows(
    file: TextFile, header: list[str] | None, rows: list[tuple[int, list[str]]], notes: list[str]
) -> Iterator[Pair]:
    rows = [(line, row) for line, row in rows if row and not row[0].startswith("#")]
    if not rows:
        return
    columns = _argument_columns(header, [row for _, row in rows], file)
    if max(sum(map(bool, row)) for _, row in rows) > 2:
        one, other = (
            header[n] if header and n < len(header) else f"column {n + 1}" for n in columns
        )
        notes.append(
            f"{file.name}: took {one} as the subject and {other} as the object; "
            "to choose others, head them subject and object"
        )
    for line, row in rows:
        if len(row) <= max(columns) and file.suffix != ".xlsx":
            raise InputError(f"{file.name}, line {line}: expected a subject and an object")
        subject, value = (row[n] if n < len(row) else "" for n in columns)
        if subject and value:
            yield line, _label(subject), _label(value)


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
        if column < len(names) and names[column].endswith(_ASIDES):
            continue
        cells = [_label(row[column]) for row in rows if column < len(row) and row[column]]
        if cells and sum(bool(_OPAQUE.fullmatch(cell)) for cell in cells) < len(cells) / 2:
            usable.append(column)
    if len(usable) == 1:  # so the description is what is wanted
        usable += (n for n, name in enumerate(names) if name.endswith(_ASIDES))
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
