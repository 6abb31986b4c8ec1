"""Sentences and their documents, read back from the warehouse."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from warehouse import Warehouse

_SQL = Path(__file__).parent.parent / "sql"
_SENTENCES_AT_ONCE = 12_000
LEAD_SENTENCES = 2  # the first may only repeat the title

StoredRelation = tuple[
    str, int, int, str, float
]  # name, head, dependent, subtype or initial, weight


@dataclass(frozen=True, slots=True)
class Sentence:
    id: int
    position: int
    text: str
    words: list[str]
    lemmas: list[str]
    tags: list[str]
    starts: list[int]
    relations: list[StoredRelation]

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The characters of the tokens from `start` up to `end`."""
        return self.starts[start], self.starts[end - 1] + len(self.words[end - 1])


@dataclass(frozen=True, slots=True)
class StoredDocument:
    """`texts` and `subjects` (a lemma and its tag) cover every sentence; the rest only some."""

    first_sentence: int
    title: str | None
    texts: list[str]
    subjects: list[str]
    lead: list[Sentence]
    wanted: list[Sentence]


def read_documents(warehouse: Warehouse, sentence_ids: Sequence[int]) -> Iterator[StoredDocument]:
    """The documents that hold the given sentences, whose ids must be sorted."""
    for at in range(0, len(sentence_ids), _SENTENCES_AT_ONCE):
        ids = list(sentence_ids[at : at + _SENTENCES_AT_ONCE])
        documents = _grouped(warehouse, "documents_around.sql", ids)
        leads = {first + n for first in documents for n in range(LEAD_SENTENCES)}
        tokens, relations = (
            _grouped(warehouse, name, sorted({*ids, *leads}))
            for name in ("sentence_tokens.sql", "sentence_relations.sql")
        )
        wanted = set(ids)
        for first, (titles, texts, subjects) in documents.items():
            sentences = []
            for n in filter(tokens.__contains__, range(first, first + len(texts))):
                words, lemmas, tags, starts = tokens[n]
                own = list(zip(*relations.get(n, []), strict=True))
                sentences.append(
                    Sentence(n, n - first, texts[n - first], words, lemmas, tags, starts, own)
                )
            chosen = [sentence for sentence in sentences if sentence.id in wanted]
            yield StoredDocument(
                first, titles[0], texts, subjects, sentences[:LEAD_SENTENCES], chosen
            )


def _grouped(warehouse: Warehouse, query: str, ids: list[int]) -> dict[int, list[list[Any]]]:
    """The other columns, cut up by the value of the first."""
    wanted = pyarrow.table({"sentence_id": ids})
    table = warehouse.arrow(_SQL / query, {"first": ids[0], "last": ids[-1]}, wanted=wanted)
    keys, starts = np.unique(table.column(0).to_numpy(), return_index=True)
    columns = [column.to_numpy().tolist() for column in table.columns[1:]]
    bounds = zip(keys.tolist(), starts.tolist(), [*starts.tolist()[1:], len(table)], strict=False)
    return {key: [column[start:end] for column in columns] for key, start, end in bounds}
