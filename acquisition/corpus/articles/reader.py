"""JATS and TEI files: each article or text in them, one at a time."""

import re
from collections.abc import Iterable
from dataclasses import replace
from html.entities import html5
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from acquisition.corpus.articles.jats import jats_document
from acquisition.corpus.articles.tei import tei_document
from acquisition.corpus.document import LARGEST_DOCUMENT, Document, Note, Records, too_large
from parser import InputError, TextFile

_ROOTS = "article", "TEI", "TEI.2"
_DEEPEST_ELEMENT = 200


def read_articles(file: TextFile, lines: Iterable[str]) -> Records:
    reader = _Reader(file)
    try:
        for line in lines:
            if reader.has_begun or line.strip():
                reader.feed(f"{line}\n")
            yield from reader.ready
            reader.ready.clear()
        reader.parser.Parse("", True)
    except expat.ExpatError as error:
        yield from reader.ready
        cause = expat.ErrorString(error.code)
        raise file.error(f"the XML is damaged or cut short ({cause})") from error
    if not reader.has_articles:
        raise InputError(
            f"{file.name}: of XML, only MediaWiki dumps, JATS and TEI can be read; "
            "export its text as JSON Lines"
        )
    if reader.unknown_entities:
        names = ", ".join(f"&{name};" for name in sorted(reader.unknown_entities)[:3])
        yield Note("warning", f"{file.name}: characters that only its DTD knows are lost: {names}")


class _Reader:
    """Builds a tree for each article, whose names have no prefixes."""

    def __init__(self, file: TextFile) -> None:
        self.ready: list[Document] = []
        self.unknown_entities: set[str] = set()
        self.has_begun = self.has_articles = False
        self._file = file
        self._tree: TreeBuilder | None = None
        self._depth = self._article_depth = self._line = self._size = 0
        self.parser = parser = expat.ParserCreate("utf-8")
        # As if it had a DTD, which is never read: named entities then come to `_entity`.
        parser.UseForeignDTD(True)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.SkippedEntityHandler = self._text, self._entity
        parser.EntityDeclHandler = self._refuse
        parser.specified_attributes = True  # a default could be repeated in every element

    def feed(self, text: str) -> None:
        if not self.has_begun:
            text = re.sub(r"""\sstandalone=["']yes["']""", "", text.lstrip(), count=1)
        self.has_begun = True
        self.parser.Parse(text)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        self._depth += 1
        if self._depth > _DEEPEST_ELEMENT:
            raise self._file.error(f"elements are nested more than {_DEEPEST_ELEMENT} deep")
        if self._tree is None and name in _ROOTS:
            self._tree, self._article_depth = TreeBuilder(), self._depth
            self._line, self._size = self.parser.CurrentLineNumber, 0
        if self._tree is not None:
            self._tree.start(name, attributes)

    def _end(self, name: str) -> None:
        if self._tree is not None:
            element = self._tree.end(name.rpartition(":")[2])
            if self._depth == self._article_depth:
                self._tree = None
                self._finish(element)
        self._depth -= 1

    def _finish(self, root: Element) -> None:
        if document := jats_document(root) if root.tag == "article" else tei_document(root):
            self.has_articles = True
            # A file of one article is known by its path, like any other.
            is_alone = self._depth == 1
            self.ready.append(
                replace(document, id=None) if is_alone else replace(document, line=self._line)
            )

    def _text(self, text: str) -> None:
        if self._tree is not None:
            self._size += len(text)
            if self._size > LARGEST_DOCUMENT:
                raise too_large(self._file.name)
            self._tree.data(text)

    def _entity(self, name: str, is_parameter: bool) -> None:
        if not is_parameter:
            if f"{name};" not in html5:
                self.unknown_entities.add(name)
            self._text(html5.get(f"{name};", "\ufffd"))

    def _refuse(self, *_: object) -> NoReturn:
        raise self._file.error("it declares XML entities, which are not read; expand them first")
