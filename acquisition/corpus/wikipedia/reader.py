"""MediaWiki XML dumps, and the output of WikiExtractor."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from acquisition.corpus.document import Document, Records
from parser import TextFile

_ATTRIBUTE = re.compile(r'(\w+)="(.*?)"(?=\s+\w+=|\s*>)')
_DEEPEST_ELEMENT = 50


class Page(NamedTuple):
    id: str
    title: str
    wikitext: str
    line: int


def read_extracted(file: TextFile, lines: Iterable[str]) -> Records:
    """`<doc id title>` blocks, whose first line repeats the title."""
    fields: dict[str, str] | None = None
    body: list[str] = []
    start = 0
    for line in lines:
        if line.startswith("<doc ") and fields is not None:
            yield file.error("the document before this one is not closed, and is left out")
        if line.startswith("<doc "):
            fields = {name: html.unescape(value) for name, value in _ATTRIBUTE.findall(line)}
            body, start = [], file.line_number
        elif line.strip() == "</doc>" and fields is not None:
            text = html.unescape("\n".join(body)).strip()
            title = fields.get("title")
            text = text.partition("\n")[2] if text.partition("\n")[0].strip() == title else text
            yield Document(text.strip(), fields.get("id"), title, start)
            fields = None
        else:
            body.append(line)
    if fields is not None:
        yield file.error("the last document is not closed, and is left out")


def read_dump(file: TextFile, lines: Iterable[str]) -> Records:
    for page in dump_pages(file, lines):
        yield Document(page.wikitext, page.id, page.title, page.line, markup="wikitext")


def dump_pages(file: TextFile, lines: Iterable[str]) -> Iterator[Page]:
    """The articles, without redirects, each in its last revision."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    path: list[str] = []
    fields: dict[str, list[str]] = {}
    pages: list[Page] = []

    def start(name: str, _attributes: dict[str, str]) -> None:
        if name == "page":
            fields.clear()
        path.append(name)
        if len(path) > _DEEPEST_ELEMENT:
            raise file.error(f"elements are nested more than {_DEEPEST_ELEMENT} deep")
        fields["/".join(path[2:])] = []

    def end(name: str) -> None:
        path.pop()
        if name == "page":
            identifier, title, text, space = (
                "".join(fields.get(k, ())) for k in ("id", "title", "revision/text", "ns")
            )
            is_redirect = "redirect" in fields or text.lstrip()[:9].upper() == "#REDIRECT"
            if space.strip() in ("", "0") and not is_redirect:
                pages.append(Page(identifier.strip(), title, text, file.line_number))

    def refuse(*_: object) -> NoReturn:
        raise file.error("it declares XML entities, which no MediaWiki dump does")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: fields.setdefault("/".join(path[2:]), []).append(
        text
    )
    parser.EntityDeclHandler = refuse
    try:
        for line in lines:
            if line.strip() or path:
                parser.Parse(f"{line}\n")
            yield from pages
            pages.clear()
        parser.Parse("", True)
    except expat.ExpatError as error:
        yield from pages
        raise file.error(
            f"the XML is damaged or cut short ({expat.ErrorString(error.code)})"
        ) from error
