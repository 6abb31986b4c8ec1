"""What a reader yields."""

from collections.abc import Iterator
from dataclasses import dataclass

from parser import InputError


@dataclass(frozen=True, slots=True)
class Document:
    """`id` and `title` are the document's own, if it has them. `line` is where a record starts."""

    text: str
    id: str | None = None
    title: str | None = None
    line: int | None = None


# A reader yields an error for a bad record and goes on. It raises one if it cannot go on.
Records = Iterator[Document | InputError]
