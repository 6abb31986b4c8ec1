"""The formats by name."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from parser.drawing.derivations import svg_document, text_derivation
from parser.formats import candc, json_lines, prolog, xml_trees
from parser.formats.ud.conllu import conllu
from parser.result import Parse


class _Format(NamedTuple):
    sentence: Callable[[list[Parse], int], str]
    header: str = ""
    footer: str = ""


def _each(write: Callable[[Parse, int], str]) -> Callable[[list[Parse], int], str]:
    return lambda parses, number: "".join(write(parse, number) for parse in parses)


_FORMATS = {
    "gr": _Format(_each(candc.gr)),
    "weighted-gr": _Format(_each(candc.weighted_gr)),
    "deps": _Format(_each(candc.deps)),
    "auto": _Format(_each(candc.auto)),
    "supertags": _Format(_each(candc.supertags)),
    "json": _Format(_each(json_lines.json_line)),
    "conllu": _Format(_each(conllu)),
    "prolog": _Format(_each(prolog.prolog), prolog.HEADER),
    "xml": _Format(_each(xml_trees.candc_xml), xml_trees.CANDC_HEADER, xml_trees.CANDC_FOOTER),
    "jigg": _Format(xml_trees.jigg, xml_trees.JIGG_HEADER, xml_trees.JIGG_FOOTER),
    "tree": _Format(_each(text_derivation)),
}


def format_parses(
    parses: Iterable[Parse], name: str = "gr", *, first_number: int | None = None
) -> Iterator[str]:
    """Pieces of text that together make a whole file in the named format.

    With `first_number`, they make only the middle of one: sentences from that number on.
    """
    if name == "svg":
        yield svg_document(parses)
        return
    if name not in _FORMATS:
        raise ValueError(f"unknown format {name!r}; choose from svg, {', '.join(_FORMATS)}")
    chosen = _FORMATS[name]
    if first_number is None:
        yield chosen.header
    for number, group in enumerate(_by_sentence(parses), first_number or 1):
        yield chosen.sentence(group, number)
    if first_number is None:
        yield chosen.footer


def _by_sentence(parses: Iterable[Parse]) -> Iterator[list[Parse]]:
    group: list[Parse] = []
    for parse in parses:
        if group and parse.rank == 1:
            yield group
            group = []
        group.append(parse)
    if group:
        yield group
