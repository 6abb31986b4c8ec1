"""What a worker does with a batch of stored sentences."""

from collections.abc import Sequence
from itertools import compress, islice
from typing import TYPE_CHECKING, Any

from acquisition.analysis.knowledge import ParsedDocument, knowledge_of
from acquisition.identity.listings import listings_for
from acquisition.matching.classifier import Classifier
from acquisition.matching.matches import as_match_table, find_matches
from acquisition.reading.document import Place
from acquisition.reading.parses import Parsed
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.stored import Stored
from acquisition.reading.tables import NAMES, as_tables
from acquisition.reading.vocabulary import Listing, Vocabulary
from acquisition.rows import Tables, as_table
from acquisition.workers.parts import Part
from acquisition.workers.recipes import Recipe, parse_by_recipe
from parser import Settings
from warehouse import Warehouse

if TYPE_CHECKING:
    from acquisition.matching.learned import LearnedRelation

Batch = tuple[Parsed, list[Listing]]


def fetch(warehouse: Warehouse, ids: Any) -> Batch:
    parsed = Parsed.fetch(warehouse, ids)
    return parsed, listings_for(warehouse, parsed.tokens)


def analysed(stages: Sequence[str], parts: list[Part], batch: Batch) -> dict[str, Tables]:
    """The rows of three `stages`: reading, the built-in relations and triples."""
    (reading, built_in, triples), (parsed, listings) = stages, batch
    sentences = parsed.as_sentences()
    documents = [
        ParsedDocument(
            part.document,
            part.title,
            list(islice(sentences, part.size)),
            Place(part.document_id, part.first == part.document, part.is_long, part.date),
        )
        for part in parts
    ]
    unnamed = compress(documents, (not part.has_names and reading in part.stages for part in parts))
    names = _add_names([sentence for document in unnamed for sentence in document.sentences])
    knowledge = knowledge_of(documents, Vocabulary(listings))
    return {
        reading: as_tables(knowledge.readings) | names,
        built_in: {"match": as_match_table(built_in, knowledge.matches)},
        triples: {"triple": knowledge.triples},
    }


def matched(
    stage: str, matcher: "Classifier | LearnedRelation", _: list[Part], stored: Stored
) -> dict[str, Tables]:
    graphs = stored.graphs()
    found = (
        find_matches(matcher, graphs)
        if isinstance(matcher, Classifier)
        else matcher.matches(graphs)
    )
    return {stage: {"match": as_match_table(stage, found)}}


def _add_names(sentences: list[ParsedSentence]) -> Tables:
    """Tags the names of sentences that were stored before the tagger found any."""
    if not sentences:
        return {}
    words = [sentence.words for sentence in sentences]
    columns = parse_by_recipe(words, Recipe.of(None, Settings()))
    for number, start, end, kind in columns.names.tolist():
        sentences[number].names.append((start, end, columns.name_types[kind]))
    rows = [(sentence.id, *name) for sentence in sentences for name in sentence.names]
    return {"name": as_table(rows, NAMES)}
