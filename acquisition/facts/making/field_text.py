"""The text whose sentences are labelled, and the labels, which are offsets."""

import json
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from acquisition.reading.coreference.gold import joined
from parser import TextFile, gold_relations

LABELS = Path(__file__).with_name("labels")
Span = tuple[int, int]  # characters of a document
_BLOCK = 40  # sentences
# For each kind: how many of its documents are read, and how many characters of each.
_KINDS = {
    "wikinews": (None, None),
    "filings": (None, None),
    "press-releases": (1600, 4000),
    "reports": (None, 15_000),
    "novels": (None, 120_000),
    "wiki-recent-01": (3500, 1200),  # for dated posts, teams and awards, which the others lack
}


class Document(NamedTuple):
    """`number` is its place in its file, from 0."""

    kind: str
    number: int
    title: str
    text: str
    date: str | None = None


class Fact(NamedTuple):
    """What a sentence states. `qualifiers` has spans for `at`, `since`, `until` and `amount`."""

    relation: str
    subject: Span
    object: Span
    qualifiers: dict[str, Span]
    is_former: bool = False
    is_doubtful: bool = False


class Labelled(NamedTuple):
    """A sentence with all its facts. `drawn_as` says why it was chosen."""

    kind: str
    document: int
    span: Span
    drawn_as: str
    facts: list[Fact]

    def as_line(self) -> str:
        return json.dumps(self, separators=(",", ":"))

    @classmethod
    def of_line(cls, line: str) -> "Labelled":
        kind, document, span, drawn_as, rows = json.loads(line)
        facts = [
            Fact(relation, (*x,), (*y,), {key: (*at,) for key, at in words.items()}, *flags)
            for relation, x, y, words, *flags in rows
        ]
        return cls(kind, document, (*span,), drawn_as, facts)


def labelled_rounds() -> list[list[Labelled]]:
    paths = sorted(LABELS.glob("round-*.jsonl"))
    return [list(map(Labelled.of_line, TextFile(path).lines())) for path in paths]


def is_held_out(document_id: str) -> bool:
    """A fifth of the documents are never labelled, so that facts can be checked on them."""
    return crc32(document_id.encode()) % 5 == 0


def field_documents(data: Path) -> Iterator[Document]:
    yield from chain.from_iterable(documents_of_kind(data, kind) for kind in _KINDS)
    for number, block in enumerate(ordinary_blocks(data, "masc")):
        if number % 2 == 0:
            yield Document("masc", number, "", joined(block)[0])


def documents_of_kind(data: Path, kind: str) -> Iterator[Document]:
    count, length = _KINDS[kind]
    folder = data / ("corpus" if kind.startswith("wiki-") else "corpus/other")
    lines = TextFile(folder / f"{kind}.jsonl.xz").lines()
    for number, record in enumerate(map(json.loads, islice(lines, count))):
        if not is_held_out(record["id"]):
            text = record["text"][:length]
            yield Document(kind, number, record["title"], text, record.get("date"))


def ordinary_blocks(data: Path, *treebanks: str) -> list[list[list[str]]]:
    """The tokens of some treebanks' training parts, in runs of sentences."""
    sentences = [
        words
        for name in treebanks
        for words, _ in gold_relations(next((data / "treebanks" / name).glob("train.*")))
    ]
    return [sentences[at : at + _BLOCK] for at in range(0, len(sentences), _BLOCK)]
