"""JSON Lines: an object a line, with `text` and optionally `id`, `title` and `date`.

Wikipedia's CirrusSearch and Enterprise dumps are such lines too, with fields of their own.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from acquisition.corpus.document import Document, Records
from parser import InputError, TextFile


def read_json_lines(file: TextFile, lines: Iterable[str], text_column: str | None) -> Records:
    indexed = None  # a Cirrus dump gives a page's id on the line before it
    for line in lines:
        if not line.strip():
            continue
        try:
            record = json.loads(line, strict=False)
            if isinstance(record, dict) and record.keys() == {"index"}:
                indexed = _inside(record, "index", "_id")
            elif indexed is None or text_column or not isinstance(record, dict):
                yield document_of(record, text_column, file.line_number)
            elif not record.get("namespace"):
                yield _cirrus_page(record, indexed, file.line_number)
        except json.JSONDecodeError as error:
            yield file.error(f"not valid JSON ({error.msg} at column {error.colno})")
        except RecursionError:
            yield file.error("the JSON is nested too deeply")
        except ValueError as error:
            yield file.error(error)


def read_json(file: TextFile, text: str, text_column: str | None) -> Records:
    """One such object, or a list of them. A record's `line` is its place in the list."""
    try:
        value = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        if file.suffix == ".json" or "\n{" not in text:
            raise InputError(f"{file.name}: not valid JSON ({error})") from error
        yield from read_json_lines(file, _numbered(file, text), text_column)  # its first is bad
        return
    for number, record in enumerate(value if isinstance(value, list) else [value], 1):
        try:
            yield document_of(record, text_column, number)
        except ValueError as error:
            yield InputError(f"{file.name}, record {number}: {error}")


def _numbered(file: TextFile, text: str) -> Iterable[str]:
    for file.line_number, line in enumerate(text.split("\n"), 1):
        yield line


def _inside(record: Any, *keys: str) -> Any:
    for key in keys:
        record = record.get(key) if isinstance(record, dict) else None
    return record


def _cirrus_page(record: dict[str, Any], indexed: object, line: int) -> Document:
    """A page of a CirrusSearch dump.

    Its `text` has lost its paragraphs and gained its references, so the source is preferred.
    """
    source = record.get("source_text")
    named = {"id": record.get("page_id", indexed), "title": record.get("title")}
    page = document_of(named | {"text": source or record.get("text")}, None, line)
    return Document(page.text, page.id, page.title, line, markup="wikitext" if source else None)


def _enterprise_page(record: dict[str, Any], line: int) -> Document:
    """A page of an Enterprise dump.

    Its HTML is preferred, since there the templates are already written out.
    """
    html, wikitext = (_inside(record, "article_body", name) for name in ("html", "wikitext"))
    named = {"id": record.get("identifier"), "title": record.get("name")}
    page = document_of(named | {"text": html or wikitext or record.get("abstract")}, None, line)
    return Document(page.text, page.id, page.title, line, markup="html" if html else "wikitext")


def document_of(record: object, text_column: str | None, line: int) -> Document:
    """A record's document. Field names match in any case. Raises ValueError."""
    if not isinstance(record, Mapping):
        raise ValueError("expected a JSON object with a `text` field")
    fields = {str(name).strip().lower(): value for name, value in record.items()}
    name = (text_column or "text").strip().lower()
    if name not in fields and "article_body" in record and not text_column:
        return _enterprise_page(dict(record), line)
    if name not in fields:
        present = ", ".join(map(str, list(record)[:8]))
        raise ValueError(f"there is no `{name}` field, only {present or 'nothing'}")
    if not isinstance(fields[name], str):
        raise ValueError(f"`{name}` is not a string")
    identifier, title, date = (
        None if fields.get(key) is None else str(fields[key]).strip() or None
        for key in ("id", "title", "date")
    )
    return Document(fields[name], identifier, title, line, date=date)
