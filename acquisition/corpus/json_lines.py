"""JSON Lines: an object a line, with `text` and optionally `id` and `title`."""

import json
from collections.abc import Iterable

from acquisition.corpus.document import Document, Records
from parser import InputError, TextFile


def read_json_lines(file: TextFile, lines: Iterable[str], text_column: str | None) -> Records:
    for line in lines:
        if line.strip():
            try:
                yield _document_of(json.loads(line, strict=False), text_column, file.line_number)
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
        raise InputError(f"{file.name}: not valid JSON ({error})") from error
    for number, record in enumerate(value if isinstance(value, list) else [value], 1):
        try:
            yield _document_of(record, text_column, number)
        except ValueError as error:
            yield InputError(f"{file.name}, record {number}: {error}")


def _document_of(record: object, text_column: str | None, line: int) -> Document:
    """Field names match in any case. Raises ValueError."""
    if not isinstance(record, dict):
        raise ValueError("expected a JSON object with a `text` field")
    fields = {str(name).strip().lower(): value for name, value in record.items()}
    name = (text_column or "text").lower()
    if name not in fields:
        raise ValueError(
            f"there is no `{name}` field, only {', '.join(list(record)[:8]) or 'nothing'}"
        )
    if not isinstance(fields[name], str):
        raise ValueError(f"`{name}` is not a string")
    own = {
        key: str(value).strip() or None
        for key in ("id", "title")
        if (value := fields.get(key)) is not None
    }
    return Document(fields[name], own.get("id"), own.get("title"), line)
