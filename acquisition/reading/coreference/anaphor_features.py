"""What the ranker knows of a pronoun or description and a referent that it may stand for."""

from collections import Counter
from typing import NamedTuple

from acquisition.english.word_classes import FEMALE, KIN, MALE, NEUTER, PLURAL, PRONOUNS, SAYING
from acquisition.reading.coreference.referents import TYPE_CODES, Occurrence, Referent
from acquisition.reading.coreference.roles import MAIN_SUBJECT, POSSESSOR, Roles
from acquisition.reading.graph import Graph
from acquisition.reading.nouns import noun_type
from acquisition.reading.sentence import NAME, NOUN, PERSON, PRONOUN

_KINDS = {MALE: 0, FEMALE: 0, NEUTER: 1, PLURAL: 2}
_FORMS = {NAME: 0, PRONOUN: 1, NOUN: 2}
_FAR = 12
# The word before a mention, from those that make it likelier to be taken up to those that do not.
_MARKERS = {
    word: number - 4
    for number, word in enumerate(
        ["when", "that", "but", ",", "", "and", "to", "for", "with", "by", "as", "of", "in"]
    )
    if word
}


class Anaphor(NamedTuple):
    """A mention to be resolved, in its context.

    `later` are the referents that its sentence goes on to name.
    """

    occurrence: Occurrence
    graph: Graph
    roles: Roles
    later: dict[Referent, Occurrence]
    last_alike: Referent | None  # what the last pronoun of its kind stood for
    name_counts: Counter[str]  # how often the document's names start or end with each word


def anaphor_features(anaphor: Anaphor, candidates: list[Referent]) -> list[tuple[float, ...]]:
    """A row for each of the `candidates`, which start with the latest."""
    here, graph, roles, later, last_alike, name_counts = anaphor
    mention, now = here.mention, here.sentence
    ancestors = roles.ancestors(mention.start)
    clauses = filter(None, map(graph.syntax.subjects.get, ancestors))
    depths = {node: depth for depth, nodes in reversed([*enumerate(clauses)]) for node in nodes}
    kind = PRONOUNS.get(mention.text) if mention.form == PRONOUN else None
    shared = (*_of_anaphor(anaphor, ancestors, kind), len(candidates))
    most = max(referent.mentions for referent in candidates)
    counts = [
        max((name_counts[w] for w in referent.edge_words), default=0) for referent in candidates
    ]
    highest = max(counts)
    # After "His father was a miner", "he" may be either man.
    unnamed = [r for r in candidates if r.main_subject_in == now - 1 and not r.names]
    has_unnamed_rival = any(referent.sex == kind for referent in unnamed)
    n_agreeing = sum(referent.sex == kind for referent in candidates)
    rows, named, subjects = [], 0, 0
    for rank, referent in enumerate(candidates):
        last = referent.last or later.get(referent)
        if last is None:  # a title that the text has not named yet
            last = here._replace(sentence=-1, token=0, role=MAIN_SUBJECT, governor=-1, order=0)
        other, is_here = last.mention, last.sentence == now
        rows.append(
            (
                *shared,
                rank,
                named,
                subjects,
                now - last.sentence,
                here.token - last.token,
                last.role,
                last.role == here.role,
                last.order,
                last.is_bracketed,
                last.is_listed,
                _FORMS[other.form],
                other.end - other.start,
                other.confidence,
                is_here and last.governor == here.governor,
                depths.get(other.start, -1) if is_here else -2,
                ancestors.index(last.governor) if is_here and last.governor in ancestors else -1,
                is_here and other.start in ancestors,
                referent.best_role(now),
                referent.best_role(now - 1),
                min(_FAR, now - referent.subject_in),
                min(_FAR, now - referent.main_subject_in),
                min(_FAR, now - referent.first_sentence),
                referent.mentions,
                referent.mentions - most,
                referent.subjects,
                referent.pronouns,
                referent.is_topic + bool(referent.title),
                referent is last_alike,
                referent in later,
                counts[rank],
                counts[rank] - highest,
                _MARKERS.get(last.word_before, 0),
                last.governing in KIN,
                last.governing in SAYING,
                last.governing == here.governing,
                referent.votes.get(PERSON, 0.0) / (referent.mentions + 1),
                min(_FAR, now - referent.named_in) if referent.namings else -1,
                referent.last is None,
                has_unnamed_rival and referent not in unnamed,
                n_agreeing,
                last.is_quoted - here.is_quoted,
                *_of_agreement(referent, kind, mention.text),
            )
        )
        named += bool(referent.names) and referent.type == candidates[0].type
        subjects += last.role < POSSESSOR - 1
    return rows


def _of_anaphor(anaphor: Anaphor, ancestors: list[int], kind: str | None) -> tuple[float, ...]:
    here, graph = anaphor.occurrence, anaphor.graph
    mention, sentence = here.mention, graph.sentence
    after = sentence.lemmas[mention.end : mention.end + 8]
    governor = here.governing
    return (
        _KINDS[kind] if kind else 3 + TYPE_CODES[noun_type(mention.text)],
        here.role,
        here.order,
        mention.start,
        min(here.sentence, _FAR),
        here.is_bracketed,
        here.is_listed,
        mention.text.endswith(("self", "selves")),
        len(ancestors),
        governor in KIN,
        governor in SAYING,
        governor == "be",
        _MARKERS.get(here.word_before, 0),
        governor == "be" and ("to" in after or "that" in after),  # "it is clear that"
        here.is_quoted,
        len(graph.below.get(mention.start, ())),
    )


def _of_agreement(referent: Referent, kind: str | None, noun: str) -> tuple[float, ...]:
    """Features of how well a pronoun's sex, or a description's noun, fits the referent."""
    shared = TYPE_CODES.get(referent.type, -1), len(referent.names), referent.is_plural
    if kind is None:
        is_in_name = any(noun in words for words in referent.names)
        return (
            *shared,
            2 * (noun in referent.nouns) + is_in_name,
            noun_type(noun) == referent.type,
        )
    chance = referent.female if kind == FEMALE else 1 - referent.female
    return (*shared, referent.sex == kind, chance if kind in (MALE, FEMALE) else 0.5)
