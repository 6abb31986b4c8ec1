"""Seeds from where people have them: tables, query results, N-Triples, infoboxes and Python."""

import io
import json
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from acquisition.corpus.records import cell_text
from acquisition.corpus.tabular.delimited import delimited_rows, without_errors
from acquisition.corpus.tabular.headers import Row
from acquisition.corpus.unread import refuse_if_unread
from acquisition.english.dates import read_date
from acquisition.facts.seeds.ntriples import looks_like_triples, read_triples
from acquisition.facts.seeds.seed_set import Seed
from acquisition.facts.seeds.tables import (
    Pair,
    pairs_of_records,
    pairs_of_rows,
    pairs_of_sheets,
    pairs_of_table,
)
from parser import InputError, TextFile

# Wikidata writes a date that is known only by its year as the first of January.
_YEAR_ONLY = re.compile(r"(?<=\d)-01-01T00:00:00Z$")


def read_seeds(
    path: str | os.PathLike[str] | object,
    property_name: str | None = None,
    encoding: str | None = None,
) -> tuple[list[Seed], list[str]]:
    """The seeds, and notes about them.

    In place of a path there may be pairs, mappings, or a pandas, Polars or Arrow table.
    """
    notes = list[str]()
    if not isinstance(path, str | os.PathLike):
        name = "the seeds"
        return _seeds(name, "row", pairs_of_records(name, path, notes), notes), notes
    file = TextFile(path, encoding)
    with file.binary() as stream:
        pairs = list(_pairs(file, stream, property_name, notes))
    if file.guessed_encoding:
        notes.append(f"{file.name}: not UTF-8, and read as {file.guessed_encoding}; see --encoding")
    return _seeds(file.name, "line", pairs, notes), notes


def _seeds(name: str, unit: str, pairs: list[Pair], notes: list[str]) -> list[Seed]:
    if not pairs:
        raise InputError(f"{name}: there are no seeds; it needs rows of subject and object")
    dates = [read_date(_YEAR_ONLY.sub("", value)) for _, _, value in pairs]
    if sum(map(bool, dates)) <= len(pairs) / 2:
        dated = [subject for _, subject, _ in pairs[:1000] if read_date(subject)]
        if len(dated) > len(pairs[:1000]) / 2:
            notes.append(
                f"{name}: the subjects are dates, such as {dated[0]}, so the columns look swapped; "
                "put the subject first, or head them subject and object"
            )
        return [Seed(subject, value) for _, subject, value in pairs]
    seeds = []
    for (line, subject, value), date in zip(pairs, dates, strict=True):
        place = f"{name}, {unit} {line}" if line else name
        if date is None:
            notes.append(f"{place}: {value!r} is not a date, so this seed is left out")
            continue
        if date.is_ambiguous:
            notes.append(
                f"{place}: {value} could be day first or month first, so only its year is used; "
                "write it as YYYY-MM-DD"
            )
        seeds.append(Seed(subject, date.value))
    return seeds


def _pairs(
    file: TextFile, stream: io.BufferedReader, property_name: str | None, notes: list[str]
) -> Iterable[Pair]:
    refuse_if_unread(file, start := stream.peek(100)[:100])
    if start.startswith(b"PK\x03\x04"):
        from acquisition.corpus.archives import opened_zip
        from acquisition.corpus.tabular.spreadsheets import read_sheets

        with opened_zip(file, stream) as archive:
            sheets = read_sheets(file, archive)
            shown = {sheet.name: list(sheet.rows) for sheet in sheets if not sheet.is_hidden}
        return pairs_of_sheets(file.name, shown, notes)
    lines, opening, first = file.lines(stream), [], ""
    for line in lines:
        opening.append(line)
        if line.strip() and not line.startswith("#"):
            first = line
            break
    if looks_like_triples(first):
        return [(0, *pair) for pair in read_triples(file, property_name)]
    if first.lstrip().startswith(("<mediawiki", "<?xml")):
        return _infobox_pairs(file, chain([first], lines), property_name)
    if re.match(r'\s*(?:\[\s*)?(?:\{\s*(?:"|$)|\[\s*"|(?<=\[)$)', first):
        header, cells = _json_table(file, "\n".join(chain([first], lines)))
        return pairs_of_rows(file.name, header or [], [Row(0, row) for row in cells], notes)
    rows = list(without_errors(delimited_rows(file, chain(opening, lines))))
    return pairs_of_table(file.name, rows, notes)


def _infobox_pairs(file: TextFile, lines: Iterable[str], field: str | None) -> Iterator[Pair]:
    from acquisition.corpus.wikipedia.reader import dump_pages
    from acquisition.corpus.wikipedia.wikitext import infobox_values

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
            return None, [list(map(cell_text, record)) for record in records]
        names = list(dict.fromkeys(chain(names, *(record.keys() for record in records))))
        cells = ([record.get(name) or "" for name in names] for record in records)
        return names, [
            [str(c["value"] if isinstance(c, dict) else c) for c in row] for row in cells
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{file.name}: not a JSON list of records ({error})") from error
