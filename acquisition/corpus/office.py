"""Documents that are XML inside a zip: DOCX, ODT and EPUB. XLSX is told apart here too."""

import posixpath
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote
from zipfile import ZipFile

from lxml import etree

from acquisition.corpus.document import LARGEST_DOCUMENT, Document, Records, too_large
from acquisition.corpus.superscripts import superscript
from parser import InputError, TextFile

_MARKS = "[Content_Types].xml", "mimetype", "META-INF/container.xml", "Index/Document.iwa"
# What a reader of the page does not see in the running text: notes, deletions, codes and contents.
_UNSEEN = frozenset(
    """
    del moveFrom instrText Fallback pPr rPr rt note annotation tracked-changes table-of-content
    alphabetical-index ruby-text desc title
    """.split()
)
_SPACES = {"tab": " ", "s": " ", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-"}


def is_office_file(archive: ZipFile) -> bool:
    return not set(_MARKS).isdisjoint(archive.namelist())


def read_office_file(file: TextFile, archive: ZipFile, text_column: str | None) -> Records:
    names = archive.namelist()
    kind = archive.read("mimetype")[:100].decode("ascii", "replace") if "mimetype" in names else ""
    word = next((n for n in sorted(names) if n.startswith("word/document")), None)
    if any(own.flag_bits & 1 for own in archive.infolist()):
        raise InputError(f"{file.name}: encrypted; save it without its password")
    package = _Package(file, archive)
    if word:
        yield _document(package.xml(word), package.title("docProps/core.xml"), is_word=True)
    elif "opendocument.text" in kind:
        yield _document(package.xml("content.xml"), package.title("meta.xml"), is_word=False)
    elif "META-INF/container.xml" in names:
        yield _book(package)
    elif "xl/workbook.xml" in names:
        from acquisition.corpus.tables import read_workbook

        yield from read_workbook(file, archive, text_column)
    else:
        is_slides = "presentation" in kind or any(name.startswith("ppt/") for name in names)
        what = "slides" if is_slides else "a kind of office file that is not read"
        raise InputError(f"{file.name}: this is {what}; save it as PDF, DOCX or XLSX first")


class _Package:
    def __init__(self, file: TextFile, archive: ZipFile) -> None:
        self.file, self._archive = file, archive

    def part(self, name: str) -> bytes:
        try:
            entry = self._archive.getinfo(name)
        except KeyError:
            raise InputError(f"{self.file.name}: damaged, as it lacks {name}") from None
        if entry.file_size > LARGEST_DOCUMENT:
            raise too_large(self.file.name)
        self.file.allowance.spend(entry.file_size)
        return self._archive.read(entry)

    def xml(self, name: str) -> Any:
        reader = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
        try:
            root = etree.fromstring(self.part(name), reader)
        except etree.XMLSyntaxError as error:
            cause = f"damaged or encrypted, as {name} is not XML ({error.msg})"
            raise InputError(f"{self.file.name}: {cause}") from error
        declarations = root.getroottree().docinfo.internalDTD
        if declarations is not None and declarations.entities():
            raise InputError(f"{self.file.name}: {name} declares XML entities, which are not read")
        return root

    def title(self, name: str) -> str | None:
        is_there = name in self._archive.namelist()
        return (is_there and (self.xml(name).findtext(".//{*}title") or "").strip()) or None


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _document(root: Any, title: str | None, *, is_word: bool) -> Document:
    paragraphs = list(_paragraphs(root, is_word))
    if paragraphs and paragraphs[0][0] in ("Title", "Titel", "Titre"):
        title = paragraphs.pop(0)[1]
    return Document("\n\n".join(text for _, text in paragraphs), title=title)


def _paragraphs(element: Any, is_word: bool) -> Iterator[tuple[str, str]]:
    """Each paragraph's style and text. A text box follows the one that it is anchored in."""
    for child in element:
        if _name(child) in ("p", "h"):
            boxes: list[Any] = []
            lines = "".join(_pieces(child, is_word, boxes)).split("\n")
            styled = child.find("{*}pPr/{*}pStyle") if is_word else child
            style = next(iter(styled.values()), "") if styled is not None else ""
            if text := "\n".join(" ".join(line.split()) for line in lines).strip():
                yield from [(style, text)] * (not style.startswith("TOC"))
            for box in boxes:
                yield from _paragraphs(box, is_word)
        elif _name(child) not in _UNSEEN:
            yield from _paragraphs(child, is_word)


def _pieces(element: Any, is_word: bool, boxes: list[Any]) -> Iterator[str]:
    pieces = [element.text or ""] if not is_word or _name(element) == "t" else []
    for child in element:
        name = _name(child)
        if name in ("txbxContent", "text-box"):
            boxes.append(child)
        elif name in _SPACES:
            pieces.append(_SPACES[name])
        elif name not in _UNSEEN:
            text = "".join(_pieces(child, is_word, boxes))
            raised = child.find("{*}rPr/{*}vertAlign") if name == "r" else None
            is_raised = raised is not None and "superscript" in raised.values()
            pieces.append(superscript("".join(pieces[-4:]), text) if is_raised else text)
        pieces += [child.tail or ""] * (not is_word)
    return iter(pieces)


def _book(package: _Package) -> Document:
    """An EPUB's chapters, in the order of its spine."""
    from acquisition.corpus.pages import chapter_prose

    root = package.xml("META-INF/container.xml").find(".//{*}rootfile")
    path = root.get("full-path", "") if root is not None else ""
    book = package.xml(path or "a package file")
    items = {item.get("id"): item for item in book.iter("{*}item")}
    chapters = []
    for reference in book.iter("{*}itemref"):
        item = items.get(reference.get("idref"))
        if item is None or "html" not in item.get("media-type", "html"):
            continue
        if "nav" not in item.get("properties", "").split():
            name = posixpath.join(posixpath.dirname(path), unquote(item.get("href", "")))
            content = package.part(posixpath.normpath(name))
            if b"<" not in content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]:
                raise InputError(f"{package.file.name}: its chapters are encrypted (DRM)")
            chapters.append(chapter_prose(content))
    title = (book.findtext(".//{*}title") or "").strip() or None
    return Document("\n\n".join(filter(None, chapters)), title=title)
