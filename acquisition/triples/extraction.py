"""A sentence's triples, as the rows that the warehouse keeps."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from acquisition.reading.graph import Graph
from acquisition.reading.sentence import DATE
from acquisition.triples.attribution import stance_of
from acquisition.triples.clauses import of_verbs
from acquisition.triples.descriptions import of_nouns
from acquisition.triples.lists import slots
from acquisition.triples.phrases import Phrases
from acquisition.triples.proposition import Proposition, Slot

_LONGEST_SENTENCE = 250
_LIKELY_RESOLVED = 0.5
# A parse has many chances to be wrong somewhere, and most of them leave a triple as it is.
_PARTS_OF_A_DOUBT = 5


class Triple(NamedTuple):
    """One row of the view `triples`.

    The keys are those of `Entity`. `agent` and `patient` see through passives and pronouns.
    """

    subject: str
    predicate: str
    object: str | None
    qualifiers: list[str]
    negated: bool
    modality: str | None
    speaker: str | None
    confidence: float
    subject_lemma: str
    predicate_lemma: str
    object_lemma: str | None
    subject_key: int | None
    object_key: int | None
    passive: bool
    agent: str | None
    patient: str | None


def triples_of(graph: Graph, score: float = 0.0) -> Iterator[Triple]:
    """The sentence's distinct triples.

    The graph's sentence must have its relations. `score` is its parse's log probability.
    """
    if len(graph.node_of) > _LONGEST_SENTENCE:
        return
    phrases, seen = Phrases(graph), set()
    for proposition in chain(of_verbs(phrases), of_nouns(phrases)):
        triple = _triple(phrases, proposition, score)
        if (key := (*triple[:3], *triple.qualifiers)) not in seen:
            seen.add(key)
            yield triple


def _triple(phrases: Phrases, proposition: Proposition, score: float) -> Triple:
    subject, predicate, lemma, target, qualifiers, verbs, is_passive, agent = proposition
    negated, modality, speakers = stance_of(phrases, proposition)
    speaker = next(iter(slots(phrases, speakers, together=True)), None)
    filled = [slot for slot in (subject, target, *qualifiers) if slot]
    share = sum(phrases.end(n) - n for slot in filled for n in slot.nodes) / len(phrases.words)
    weights = [link.weight for verb in verbs for link in phrases.below[verb]]
    return Triple(
        _text(phrases, subject),
        predicate,
        target and _text(phrases, target),
        [_text(phrases, slot) for slot in qualifiers],
        negated,
        modality,
        _resolved(phrases, speaker),
        round(min(weights, default=1.0) * math.exp(score * min(1.0, share) / _PARTS_OF_A_DOUBT), 3),
        phrases.lemma(subject.head),
        lemma,
        target and phrases.lemma(target.head),
        _key(phrases, subject),
        _key(phrases, target),
        is_passive,
        _resolved(phrases, agent if is_passive else subject),
        _resolved(phrases, subject if is_passive else target),
    )


def _text(phrases: Phrases, slot: Slot) -> str:
    return " ".join(phrases.text(slot.nodes, with_opener=slot.has_opener).split())


def _key(phrases: Phrases, slot: Slot | None) -> int | None:
    mention = phrases.graph.mentions.get(slot.head) if slot and not slot.is_list else None
    if mention and mention.entity and mention.confidence >= _LIKELY_RESOLVED:
        return mention.entity.key
    return None


def _resolved(phrases: Phrases, slot: Slot | None) -> str | None:
    """The name of the entity that it stands for, or else its own words."""
    if slot is None:
        return None
    entity = _key(phrases, slot) and phrases.graph.mentions[slot.head].entity
    return entity.name if entity and entity.type != DATE else _text(phrases, slot)
