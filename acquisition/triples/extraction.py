"""A sentence's triples, as the rows that the warehouse keeps."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import Any

import pyarrow

from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE
from acquisition.rows import BIGINT, BOOLEAN, DOUBLE, INTEGER, TEXT, as_table, schema
from acquisition.triples.attribution import stance_of
from acquisition.triples.clauses import of_verbs
from acquisition.triples.descriptions import of_nouns
from acquisition.triples.lists import slots
from acquisition.triples.phrases import Phrases
from acquisition.triples.proposition import Proposition, Slot

_LIKELY_RESOLVED = 0.5
# A parse has many chances to be wrong somewhere, and most of them leave a triple as it is.
_PARTS_OF_A_DOUBT = 5


# The keys are those of `Entity`. `agent` and `patient` see through passives and pronouns.
_TRIPLES = schema(
    sentence_id=BIGINT,
    position=INTEGER,
    subject=TEXT,
    predicate=TEXT,
    object=TEXT,
    qualifiers=pyarrow.list_(TEXT),
    negated=BOOLEAN,
    modality=TEXT,
    speaker=TEXT,
    confidence=DOUBLE,
    subject_lemma=TEXT,
    predicate_lemma=TEXT,
    object_lemma=TEXT,
    subject_key=BIGINT,
    object_key=BIGINT,
    passive=BOOLEAN,
    agent=TEXT,
    patient=TEXT,
    agent_key=BIGINT,
)


def triples_of(graphs: Iterable[Graph]) -> pyarrow.Table:
    """Each sentence's distinct triples."""
    rows = []
    for graph in graphs:
        phrases, seen = Phrases(graph), set[tuple[str | None, ...]]()
        for proposition in chain(of_verbs(phrases), of_nouns(phrases)):
            row = _row(phrases, proposition, len(seen))
            if (words := (*row[2:5], *row[5])) not in seen:
                seen.add(words)
                rows.append(row)
    return as_table(rows, _TRIPLES)


def _row(phrases: Phrases, proposition: Proposition, position: int) -> tuple[Any, ...]:
    subject, target = proposition.subject, proposition.object
    negated, modality, speakers = stance_of(phrases, proposition)
    speaker = slots(phrases, speakers, together=True)[0] if speakers else None
    subject_text, subject_key, agent = _described(phrases, subject)
    object_text, object_key, patient = _described(phrases, target)
    agent_key = subject_key
    if proposition.is_passive:
        patient, (_, agent_key, agent) = agent, _described(phrases, proposition.agent)
    return (
        phrases.graph.sentence.id,
        position,
        subject_text,
        proposition.predicate,
        object_text,
        [_text(phrases, slot) for slot in proposition.qualifiers],
        negated,
        modality,
        _described(phrases, speaker)[2],
        _confidence(phrases, proposition),
        phrases.lemmas[subject.head],
        proposition.lemma,
        target and phrases.lemmas[target.head],
        subject_key,
        object_key,
        proposition.is_passive,
        agent,
        patient,
        agent_key,
    )


def _confidence(phrases: Phrases, proposition: Proposition) -> float:
    """From its weakest relation, and its share of the doubt about the whole parse."""
    size, weight = 0, 1.0
    for slot in proposition.subject, proposition.object, *proposition.qualifiers:
        size += phrases.with_courtesies(slot.tokens).bit_count() if slot else 0
    for verb in proposition.verbs:
        for link in phrases.below[verb]:
            if link.weight < weight:
                weight = link.weight
    share = min(1.0, size / len(phrases.words))
    return round(weight * math.exp(phrases.graph.sentence.score * share / _PARTS_OF_A_DOUBT), 3)


def _text(phrases: Phrases, slot: Slot) -> str:
    text = phrases.text(slot.tokens, slot.has_opener)
    return text if text.isprintable() and "  " not in text else " ".join(text.split())


def _described(phrases: Phrases, slot: Slot | None) -> tuple[str | None, int | None, str | None]:
    """Its words, the key of any entity that it stands for, and its name or else the words."""
    if slot is None:
        return None, None, None
    text, mention = _text(phrases, slot), phrases.graph.mentions.get(slot.head)
    if not (mention and mention.entity) or slot.is_list or mention.confidence < _LIKELY_RESOLVED:
        return text, None, text
    if mention.partner:
        return text, None, " and ".join(sorted((mention.entity.name, mention.partner.name)))
    return text, mention.entity.key, text if mention.type == DATE else mention.entity.name
