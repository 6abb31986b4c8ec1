"""All that documents say, as a function of their parses alone."""

from collections.abc import Iterable
from typing import NamedTuple

import pyarrow

from acquisition.matching.catalogue import shipped_classifier
from acquisition.matching.match import Match
from acquisition.matching.matches import find_matches
from acquisition.reading.document import Place, Reading, read_document
from acquisition.reading.graph import PlacedGraph
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.vocabulary import Vocabulary
from acquisition.triples.extraction import triples_of


class ParsedDocument(NamedTuple):
    """A document, or one part of a long one. `id` is that of the document's first sentence."""

    id: int
    title: str | None
    sentences: list[ParsedSentence]
    place: Place


class Knowledge(NamedTuple):
    """`readings` has each document's mentions and graphs, and `matches` the built-in relations'."""

    readings: list[Reading]
    matches: list[Match]
    triples: pyarrow.Table


def knowledge_of(documents: Iterable[ParsedDocument], vocabulary: Vocabulary) -> Knowledge:
    """What one document says does not depend on the others. Many at once keep the kernels busy."""
    readings, graphs = [], list[PlacedGraph]()
    for first, title, sentences, place in documents:
        readings.append(read_document(sentences, title, place, vocabulary=vocabulary))
        graphs += [PlacedGraph(graph, first, title) for graph in readings[-1].graphs]
    matches = list(find_matches(shipped_classifier(), graphs))
    return Knowledge(readings, matches, triples_of(placed.graph for placed in graphs))
