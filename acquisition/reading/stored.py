"""The graphs of sentences that have been read, as the warehouse has them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pyarrow

from acquisition.reading.graph import Conjunct, Graph, PlacedGraph
from acquisition.reading.parses import bare_sentences, rows_of
from acquisition.reading.sentence import NOUN, Entity, Mention, ParsedSentence
from acquisition.rows import rows_by_sentence
from warehouse import Warehouse

_SENTENCES_AT_ONCE = 12_000


class Stored(NamedTuple):
    """Some sentences' readings, as tables in the order of their first column, the sentence id."""

    sentences: pyarrow.Table
    tokens: pyarrow.Table
    nodes: pyarrow.Table
    mentions: pyarrow.Table
    edges: pyarrow.Table
    marks: pyarrow.Table
    conjuncts: pyarrow.Table

    @classmethod
    def fetch(cls, warehouse: Warehouse, ids: Any) -> "Stored":
        return cls(*(rows_of(warehouse, name, ids) for name in cls._fields))

    def graphs(self, relations: pyarrow.Table | None = None) -> Iterator[PlacedGraph]:
        """Each sentence's graph. Its syntax is empty, unless the `relations` are given."""
        syntax = rows_by_sentence(relations) if relations else {}
        parts = list(map(rows_by_sentence, self[2:]))
        owners = rows_by_sentence(self.sentences.select(["sentence_id", "first_sentence", "title"]))
        for sentence in bare_sentences(self.sentences, self.tokens):
            sentence.relations = syntax.get(sentence.id, [])
            graph = _graph(sentence, *(part.get(sentence.id, []) for part in parts))
            yield PlacedGraph(graph, *owners[sentence.id][0])


def stored_graphs(warehouse: Warehouse, sentence_ids: Sequence[int]) -> Iterator[PlacedGraph]:
    """The graphs of the sentences with these ids, which must be sorted."""
    for at in range(0, len(sentence_ids), _SENTENCES_AT_ONCE):
        yield from Stored.fetch(warehouse, sentence_ids[at : at + _SENTENCES_AT_ONCE]).graphs()


def _graph(
    sentence: ParsedSentence,
    nodes: list[Any],
    mentions: list[Any],
    edges: list[Any],
    marks: list[Any],
    conjuncts: list[Any],
) -> Graph:
    found = {node: Mention(form, node, end, label) for node, end, form, label in nodes if form}
    for node, text, kind, confidence, key, *entity in mentions:
        mention = found[node]
        mention.type, mention.confidence = kind, confidence
        mention.text = text
        stored = Entity(key, entity[0], kind, *entity[1:]) if key >= 0 else None
        if stored and mention.entity:
            mention.entity, mention.partner = sorted((mention.entity, stored))
        else:
            mention.entity = stored
    graph = Graph(sentence, found.values())
    graph.labels = {node: label for node, _, form, label in nodes if form in ("", NOUN)}
    for edge in edges:
        graph.link(*edge)
    graph.negated = {node for node, is_negated, _ in marks if is_negated}
    graph.modality = {node: modality for node, _, modality in marks if modality}
    graph.conjuncts = {node: Conjunct(*rest) for node, *rest in conjuncts}
    return graph
