"""What a reader yields."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from parser import InputError

LARGEST_DOCUMENT = 200_000_000  # characters


@dataclass(frozen=True, slots=True)
class Document:
    """One text.

    `id` and `title` are the document's own, if it has them. `line` is where a record starts.
    `member` is its file's path inside an archive. `markup` is what `text` is still written in.
    `date` is when it was written, in any form. `pages` has, for each stretch of `text` that lies
    on one page, its offset and that page's number. `left_out` counts what a reader of the file
    sees and `text` lacks, by a noun that takes an s: "footnote", "table", "struck passage".
    """

    text: str
    id: str | None = None
    title: str | None = None
    line: int | None = None
    member: str | None = None
    markup: Literal["html", "wikitext"] | None = None
    date: str | None = None
    pages: tuple[tuple[int, int], ...] = ()
    left_out: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def of_pages(cls, stretches: Iterable[tuple[int, str]], **fields: Any) -> "Document":
        """The document whose text is these stretches, each with the number of its page."""
        texts, pages, offset = [], list[tuple[int, int]](), 0
        for page, text in stretches:
            if text and not (pages and pages[-1][1] == page):
                pages.append((offset, page))
            texts.append(text)
            offset += len(text)
        return cls("".join(texts), pages=tuple(pages), **fields)

    def as_prose(self) -> "Document":
        """The document without its markup. This is slow, so it is left for a worker to call."""
        if self.markup == "wikitext":
            from acquisition.corpus.wikipedia.wikitext import prose_of

            return replace(self, text=prose_of(self.text), markup=None)
        if self.markup == "html":
            from acquisition.corpus.hypertext.pages import page_document

            page = page_document(self.text)
            left_out = dict(self.left_out)
            left_out |= {noun: n + left_out.get(noun, 0) for noun, n in page.left_out.items()}
            title, date = self.title or page.title, self.date or page.date
            return replace(
                self, text=page.text, title=title, date=date, left_out=left_out, markup=None
            )
        return self


class Note(NamedTuple):
    """Something to tell the user that is no error.

    `about` is a file or an encoding. For a warning, it is a whole message that names its file.
    """

    kind: Literal["empty", "not English", "passed over", "guessed encoding", "warning"]
    about: str = ""


# A reader yields an error for a bad record and goes on. It raises one if it cannot go on.
Record = Document | Note | InputError
Records = Iterator[Record]


def too_large(name: str) -> InputError:
    return InputError(
        f"{name}: a document may have {LARGEST_DOCUMENT:,} characters; split this one"
    )
