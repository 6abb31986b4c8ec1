"""Sentences annotated with lexical categories alone: a line each, of `word|POS|category`."""

from collections.abc import Iterator
from typing import NamedTuple

from parser.grammar.category import Category, parse_category
from parser.text.files import TextFile


class Supertagged(NamedTuple):
    words: list[str]
    tags: list[str]
    categories: list[Category]


def read_supertagged(file: TextFile) -> Iterator[Supertagged]:
    """Each line's sentence, without the `<c>` that starts it in the parser's own output."""
    for line in file.lines():
        if tokens := line.removeprefix("<c> ").split():
            try:
                yield Supertagged(*map(list, zip(*map(_fields, tokens), strict=True)))
            except ValueError as error:
                raise file.error(error) from error


def _fields(token: str) -> tuple[str, str, Category]:
    """A token's word, tag and category, read from the right as the word may hold a bar."""
    fields = token.rsplit("|", 2)
    if len(fields) < 3 or not all(fields):
        raise ValueError(f"{token!r} is not word|POS|category")
    return fields[0], fields[1], parse_category(fields[2])
