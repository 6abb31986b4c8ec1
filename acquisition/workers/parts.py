"""The unit of a pass's work."""

from typing import NamedTuple

SENTENCES_PER_PART = 2000  # a longer document is taken in parts


class Part(NamedTuple):
    """A document, or a stretch of a long one, with the `stages` that it still lacks.

    `document` is the id of its document's first sentence, and `revision` that of its parse.
    Those of older warehouses have no names until they are read.
    """

    first: int
    size: int
    document: int
    revision: int
    title: str | None
    document_id: str
    is_long: bool
    has_names: bool
    date: str | None
    stages: list[str]
