"""The parts of an office file, the links between them, and its properties."""

import posixpath
from typing import Any, NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from lxml import etree

from acquisition.corpus.document import LARGEST_DOCUMENT, Document, too_large
from acquisition.corpus.formatting.prose import Prose, text_of
from acquisition.corpus.formatting.stamps import creation_date
from acquisition.corpus.formatting.trees import name_of
from parser import InputError, TextFile

_TEMPLATE_TITLES = "PowerPoint Presentation", "Word Document", "Slide 1"


class Link(NamedTuple):
    kind: str
    part: str


class Package:
    """A part counts against the file's allowance each time that it is read."""

    def __init__(self, file: TextFile, archive: ZipFile) -> None:
        self.file, self._archive = file, archive
        self._entries = {entry.filename.lower(): entry for entry in archive.infolist()}
        self.warnings: dict[str, None] = {}  # in order, and each once

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._entries

    def warn(self, cause: str) -> None:
        self.warnings[cause] = None

    def part(self, name: str) -> bytes:
        if name not in self:
            raise InputError(f"{self.file.name}: damaged, as it lacks {name}")
        entry = self._entries[name.lower()]
        if entry.file_size > LARGEST_DOCUMENT:
            raise too_large(self.file.name)
        self.file.allowance.spend(entry.file_size)
        return self._archive.read(entry)

    def xml(self, name: str) -> Any:
        reader = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, huge_tree=True
        )
        declares = InputError(f"{self.file.name}: {name} declares XML entities, which are not read")
        try:
            root = etree.fromstring(self.part(name), reader)
        except etree.XMLSyntaxError as error:
            if "amplification" in error.msg:
                raise declares from error
            is_deep = "Excessive depth" in error.msg
            cause = f"damaged or encrypted, as {name} is not XML ({error.msg})"
            cause = f"{name} is nested too deeply to read" if is_deep else cause
            raise InputError(f"{self.file.name}: {cause}") from error
        declarations = root.getroottree().docinfo.internalDTD
        if declarations is not None and declarations.entities():
            raise declares
        return root

    def xml_if_any(self, name: str) -> Any:
        """An empty element stands for a part that is not there."""
        return self.xml(name) if name in self else etree.Element("absent")

    def main_part(self, prefix: str) -> str | None:
        names = (name for name in self._entries if name.startswith(prefix))
        return min((name for name in names if name.endswith(".xml")), default=None)

    def links(self, name: str) -> dict[str, Link]:
        """The part's relationships to other parts, by their ids."""
        folder, base = posixpath.split(name)
        return {
            link.get("Id", ""): Link(
                link.get("Type", "").rpartition("/")[2], self.resolved(name, link.get("Target", ""))
            )
            for link in self.xml_if_any(f"{folder}/_rels/{base}.rels").iter("{*}Relationship")
        }

    def resolved(self, name: str, reference: str) -> str:
        """The part that the part `name` refers to."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), reference)).lstrip("/")
        return path if path in self else unquote(path.partition("#")[0])

    def document(self, prose: Prose, *, properties: str) -> Document:
        """Each paragraph's source is its style. A first one styled as a title is the title."""
        paragraphs = prose.paragraphs()
        title, date = self.title_and_date(properties)
        if paragraphs and paragraphs[0].source in ("title", "titel", "titre"):
            title = paragraphs.pop(0).text
        return Document(text_of(paragraphs), title=title, date=date, left_out=prose.left_out)

    def title_and_date(self, name: str) -> tuple[str | None, str | None]:
        """From the properties in this part. The date is that of the file's creation."""
        values = {name_of(e): (e.text or "").strip() for e in self.xml_if_any(name).iter()}
        title, date = values.get("title"), values.get("created") or values.get("creation-date", "")
        return None if title in _TEMPLATE_TITLES else title or None, creation_date(date)


def linked_part(links: dict[str, Link], kind: str) -> str:
    return next((link.part for link in links.values() if link.kind == kind), "")


def link_of(element: Any, links: dict[str, Link], name: str = "id") -> str:
    """The part that the element's `r:id`, or another such attribute, leads to."""
    ids = (value for key, value in element.items() if key.endswith(f"}}{name}"))
    return next((links[found].part for found in ids if found in links), "")


def chosen_alternative(alternatives: Any) -> Any:
    """Of the forms in which the same content is stored, the first that has text."""
    forms = list(alternatives)
    with_text = (form for form in forms if next(form.iter("{*}t", "{*}relIds"), None) is not None)
    return next(with_text, forms[0] if forms else ())
