"""The formats by name."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from parser.formats import candc, json_lines
from parser.result import Parse


class _Format(NamedTuple):
    sentence: Callable[[Parse, int], str]
    header: str = ""
    footer: str = ""


_FORMATS = {
    "gr": _Format(candc.gr),
    "deps": _Format(candc.deps),
    "auto": _Format(candc.auto),
    "supertags": _Format(candc.supertags),
    "json": _Format(json_lines.json_line),
}


def format_parses(parses: Iterable[Parse], name: str = "gr") -> Iterator[str]:
    """Pieces of text that together make a whole file in the named format."""
    if name not in _FORMATS:
        raise ValueError(f"unknown format {name!r}; choose from {', '.join(_FORMATS)}")
    chosen = _FORMATS[name]
    yield chosen.header
    for number, parse in enumerate(parses, 1):
        yield chosen.sentence(parse, number)
    yield chosen.footer
