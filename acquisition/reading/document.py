"""Reads one document: every sentence's mentions and graph, and the entities that they share."""

from collections.abc import Sequence
from dataclasses import dataclass

from acquisition.english.names import entity_key, without_qualifier
from acquisition.reading.brackets import link_brackets
from acquisition.reading.coreference.discourse import Discourse
from acquisition.reading.coreference.ranker import Ranker
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.coreference.topic import lead_name
from acquisition.reading.edges import add_edges
from acquisition.reading.factuality import mark_factuality
from acquisition.reading.graph import Graph
from acquisition.reading.mentions import find_mentions
from acquisition.reading.rules import RULES
from acquisition.reading.sentence import DATE, PERSON, Entity, Mention, ParsedSentence
from parser import tokenize


@dataclass(frozen=True)
class Reading:
    """What reading finds in a document.

    `aliases` maps the key of a name to the entity that bears it under another.
    `determiners` has the position of "the" for each noun that stands for an entity.
    """

    graphs: list[Graph]
    aliases: set[tuple[int, int, bool]]  # with whether the entity is a document's title
    determiners: dict[Mention, int]


def read_document(
    sentences: Sequence[ParsedSentence],
    title: str | None = None,
    *,
    is_start: bool = True,
    ranker: Ranker | None = None,
) -> Reading:
    """The sentences' graphs, with each mention linked to its entity.

    Without `is_start`, the sentences are a later part of a long document.
    """
    name = without_qualifier(title) if title else None
    title_words = tokenize(name) if name else []
    discourse = Discourse(title if title_words else None, sentences, ranker or Ranker.shipped())
    graphs = []
    for sentence in sentences:
        graph = Graph(sentence, find_mentions(sentence, title_words))
        add_edges(graph)
        is_heading = sentence.text in (title, name)
        lead = lead_name(graph, name) if is_start and not is_heading else None
        is_start = is_start and is_heading
        finish_graph(graph, lead)
        discourse.read(graph, lead)
        graphs.append(graph)
    entities = {referent: referent.entity() for referent in {r for _, r in discourse.links}}
    for mention, referent in discourse.links:
        mention.entity = entities[referent]
        mention.type = mention.entity.type
    for graph in graphs:
        for mention in graph.mentions.values():
            if mention.form == DATE and mention.text:
                mention.entity = Entity(entity_key(mention.text, DATE), mention.text, DATE)
    aliases = {alias for pair in entities.items() for alias in _aliases(*pair)}
    return Reading(graphs, aliases, discourse.determiners)


def finish_graph(graph: Graph, lead: Mention | None = None) -> None:
    """Applies all that follows `add_edges`. `lead` is the name that opens the document."""
    if "(" in graph.sentence.words:
        link_brackets(graph, lead.start if lead else None)
    for rule in RULES:
        rule(graph)
    mark_factuality(graph)


def _aliases(referent: Referent, entity: Entity) -> list[tuple[int, int, bool]]:
    """The names by which other documents may mean it. A surname or an acronym will not do."""
    if referent.title:
        names = [without_qualifier(referent.title), entity.name]
    elif entity.type == PERSON and not referent.qualifier:
        longest = max(map(len, referent.names))
        names = [name for words, name in referent.names.items() if 1 < len(words) < longest]
    else:
        return []
    return [(entity_key(name, entity.type), entity.key, bool(referent.title)) for name in names]
