"""Parsed sentences, from the warehouse's tables or straight from the parser."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyarrow

from acquisition.reading.sentence import ParsedSentence, Relation
from acquisition.rows import as_lists, rows_by_sentence, slices_by_sentence
from parser import token_starts
from warehouse import Warehouse

if TYPE_CHECKING:
    from parser import Columns, Sentence

_SQL = Path(__file__).with_name("sql")


class Parsed(NamedTuple):
    """Some sentences' parses, as tables in the order of their first column, the sentence id."""

    sentences: pyarrow.Table
    tokens: pyarrow.Table
    relations: pyarrow.Table
    names: pyarrow.Table

    @classmethod
    def fetch(cls, warehouse: Warehouse, ids: Any) -> "Parsed":
        return cls(*(rows_of(warehouse, name, ids) for name in cls._fields))

    def as_sentences(self) -> Iterator[ParsedSentence]:
        relations, names = rows_by_sentence(self.relations), rows_by_sentence(self.names)
        for sentence in bare_sentences(self.sentences, self.tokens):
            sentence.relations = relations.get(sentence.id, [])
            sentence.names = names.get(sentence.id, [])
            yield sentence


def rows_of(warehouse: Warehouse, query: str, ids: Any) -> pyarrow.Table:
    """The result of a query in `sql/` for the sentences with these ids, which are sorted."""
    wanted = pyarrow.table({"sentence_id": np.asarray(ids, np.int64)})
    bounds = {"first": int(ids[0]), "last": int(ids[-1])} if len(ids) else {"first": 0, "last": 0}
    return warehouse.arrow(_SQL / f"{query}.sql", bounds, wanted=wanted)


def bare_sentences(sentences: pyarrow.Table, tokens: pyarrow.Table) -> Iterator[ParsedSentence]:
    """The sentences with their tokens, but no relations or names."""
    words, lemmas, tags, starts = as_lists(tokens.drop_columns("sentence_id"))
    slices = slices_by_sentence(tokens)
    columns = as_lists(sentences.select(["sentence_id", "char_start", "text", "score"]))
    for number, start, text, score in zip(*columns, strict=True):
        span = slices[number]
        yield ParsedSentence(
            number, start, text, words[span], lemmas[span], tags[span], starts[span], score=score
        )


def sentences_of(
    sentences: Sequence["Sentence"], columns: "Columns", first_id: int = 0
) -> list[ParsedSentence]:
    """The sentences as `Parsed` would give them, had their parses been stored."""
    lemmas, tags = columns.lemmas.decoded(), columns.tags.decoded()
    offsets = columns.token_offsets.tolist()
    scores = np.nan_to_num(columns.scores, posinf=0, neginf=0).tolist()
    parsed = []
    for number, (text, start, words) in enumerate(sentences):
        span = slice(offsets[number], offsets[number + 1])
        tokens = words, lemmas[span], tags[span], token_starts(text, words)
        parsed.append(ParsedSentence(first_id + number, start, text, *tokens, score=scores[number]))
    for number, relation in sorted(_relations_of(columns), key=_in_stored_order):
        parsed[number].relations.append(relation)
    for number, start, end, kind in columns.names.tolist():
        parsed[number].names.append((start, end, columns.name_types[kind]))
    return parsed


def _relations_of(columns: "Columns") -> Iterator[tuple[int, Relation]]:
    subtypes, initials = columns.subtypes, columns.initials
    details = (
        subtypes.values[subtype] if subtype >= 0 else initials.values[role] if role >= 0 else ""
        for subtype, role in zip(subtypes.codes.tolist(), initials.codes.tolist(), strict=True)
    )
    relations = zip(
        columns.relation_names.decoded(),
        columns.heads.tolist(),
        columns.dependents.tolist(),
        details,
        columns.weights.tolist(),
        strict=True,
    )
    return zip(columns.relation_sentences.tolist(), relations, strict=True)


def _in_stored_order(numbered: tuple[int, Relation]) -> tuple[Any, ...]:
    number, (name, head, dependent, detail, _) = numbered
    return number, dependent, head, name, detail
