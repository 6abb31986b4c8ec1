"""Reads one document: every sentence's mentions and graph, and the entities that they share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from acquisition.english.names import entity_key, without_qualifier
from acquisition.reading.brackets import link_brackets
from acquisition.reading.coreference.cast import fuller_referents
from acquisition.reading.coreference.discourse import Discourse
from acquisition.reading.coreference.ranker import Ranker
from acquisition.reading.coreference.topic import is_a_topic, lead_name
from acquisition.reading.edges import add_edges
from acquisition.reading.factuality import mark_factuality
from acquisition.reading.forms import Form, forms_of
from acquisition.reading.graph import Graph
from acquisition.reading.mentions import find_mentions
from acquisition.reading.profiles import Profile, entity_of, profile_of, with_what_is_said
from acquisition.reading.relative_dates import Calendar
from acquisition.reading.rules import RULES
from acquisition.reading.sentence import DATE, Entity, Mention, ParsedSentence
from acquisition.reading.speech import set_apart_labels
from acquisition.reading.usual_names import UsualNames
from acquisition.reading.vocabulary import Vocabulary
from parser import tokenize


class Place(NamedTuple):
    """Which document some sentences are of, whether they open it, and if it has more parts."""

    document_id: str = ""
    is_start: bool = True
    is_long: bool = False
    date: str | None = None


@dataclass(frozen=True)
class Reading:
    """What reading finds in a document.

    `profiles` and `forms` are what the corpus needs to know of its entities.
    `determiners` has the position of "the" for each noun that stands for an entity.
    """

    graphs: list[Graph]
    profiles: list[Profile]
    forms: list[Form]
    determiners: dict[Mention, int]


def read_document(
    sentences: Sequence[ParsedSentence],
    title: str | None = None,
    place: Place = Place(),  # noqa: B008 - it is immutable
    *,
    vocabulary: Vocabulary | None = None,
    ranker: Ranker | None = None,
) -> Reading:
    """The sentences' graphs, with each mention linked to its entity."""
    is_start = place.is_start
    if title and not is_a_topic(title, sentences):
        title, is_start = None, False
    name = without_qualifier(title) if title else None
    title_words = tokenize(name) if name else []
    discourse = Discourse(title if title_words else None, sentences, ranker or Ranker.shipped())
    graphs, usual, calendar = [], UsualNames(sentences), Calendar(place.date)
    for sentence in sentences:
        mentions = find_mentions(
            sentence, title_words, discourse.terms, vocabulary, usual, calendar
        )
        graph = Graph(sentence, mentions)
        add_edges(graph)
        label = set_apart_labels(graph)
        is_heading = sentence.text in (title, name)
        lead = lead_name(graph, name) if is_start and not is_heading else None
        is_start = is_start and is_heading
        finish_graph(graph, lead)
        discourse.read(graph, lead, label)
        graphs.append(graph)
    profiles, forms = _give_entities(discourse, place)
    for graph in graphs:
        for mention in graph.mentions.values():
            if mention.form == DATE and mention.text:
                mention.entity = Entity(entity_key(mention.text, DATE), mention.text, DATE)
    return Reading(graphs, profiles, forms, discourse.determiners)


def finish_graph(graph: Graph, lead: Mention | None = None) -> None:
    """Applies all that follows `add_edges`. `lead` is the name that opens the document."""
    if "(" in graph.sentence.words:
        link_brackets(graph, lead.start if lead else None)
    for rule in RULES:
        rule(graph)
    mark_factuality(graph)


def _give_entities(discourse: Discourse, place: Place) -> tuple[list[Profile], list[Form]]:
    referents = dict.fromkeys(referent for _, referent in discourse.links)
    fuller = fuller_referents(referents)
    for referent, whole in fuller.items():
        whole.absorb(referent)
    profiles = {
        referent: profile_of(referent, place.document_id, is_long=place.is_long)
        for referent in referents
        if referent not in fuller
    }
    entities = {referent: entity_of(referent, profile) for referent, profile in profiles.items()}
    entities |= {referent: entities[whole] for referent, whole in fuller.items()}
    for mention, referent in discourse.links:
        mention.entity = entities[referent]
        mention.type = mention.entity.type
    for mention, referent in discourse.partners.items():
        if mention.entity and entities.get(referent, mention.entity) != mention.entity:
            mention.entity, mention.partner = sorted((mention.entity, entities[referent]))
    forms = [form for pair in profiles.items() for form in forms_of(*pair)]
    return list(with_what_is_said(profiles).values()), forms
