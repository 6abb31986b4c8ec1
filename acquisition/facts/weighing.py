"""Adds up what sentences say into facts, each with one confidence."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from acquisition.english.dates import dates_agree
from acquisition.english.names import name_words
from acquisition.facts.qualifiers import agreed, filled, overlap
from acquisition.matching.catalogue import with_trait
from acquisition.matching.classifier import Signature
from acquisition.matching.match import CREDIBLE, Match, Qualifiers
from acquisition.reading.sentence import DATE

# Sentences of one document share their sources and their mistakes, so later ones add less.
_WORTH_OF_A_REPEAT = 0.35
_MOST_CONFIDENT = 0.999
_WEAKEST_TO_ADD = 0.35
_OFFICES = with_trait("office")


@dataclass
class Claim:
    subject: str
    object: str
    subject_entity: int | None = None
    object_entity: int | None = None
    matches: list[Match] = field(default_factory=list)
    confidence: float = 0.0
    is_disputed: bool = False
    qualifiers: Qualifiers = field(default_factory=Qualifiers)


def weigh(matches: Iterable[Match], signature: Signature) -> list[Claim]:
    """The claims that the matches support.

    Most confident first. Where a subject has one value, rivals share the confidence.
    """
    claims, has_dates = [], DATE in signature.objects
    for group in _by_subject(matches):
        rivals = _by_object(group, has_dates)
        for claim in rivals:
            claim.confidence = _combined(claim.matches)
            claim.qualifiers = agreed(match.qualifiers for match in claim.matches)
        if signature.is_single_valued:
            _compete(rivals)
        elif signature.name in _OFFICES:
            _dispute_terms(rivals)
        claims += rivals
    return sorted(
        claims,
        key=lambda claim: (
            -round(claim.confidence, 3),
            claim.subject,
            claim.object,
            claim.subject_entity or 0,
            claim.object_entity or 0,
            claim.qualifiers.role_at or "",
        ),
    )


def _compete(rivals: list[Claim]) -> None:
    rivals.sort(key=lambda claim: (-round(claim.confidence, 2), claim.matches[0].object_span or ()))
    independent, sentences = [], set[int]()
    for claim in rivals:
        if claim.matches[0].sentence_id in sentences:
            claim.confidence /= 2  # "in Larissa, in Thessaly" is one statement, not a dispute
        else:
            independent.append(claim)
        sentences.add(claim.matches[0].sentence_id)
    # Squared, as a weak rival is more likely a bad match than a reason to doubt a strong claim.
    odds = [(claim.confidence / (1 - claim.confidence)) ** 2 for claim in independent]
    for claim, claims_odds in zip(independent, odds, strict=True):
        claim.confidence *= min(1.0, 1.25 * claims_odds / sum(odds))
        claim.is_disputed = (
            sum(o.matches[0].confidence >= CREDIBLE for o in independent if o is not claim) > 0
        )


def _dispute_terms(holders: list[Claim]) -> None:
    """Two holders of an office dispute it if their terms are known to overlap."""
    credible = [claim for claim in holders if claim.confidence >= CREDIBLE]
    for one, other in permutations(credible, 2):
        if overlap(one.qualifiers, other.qualifiers):
            one.is_disputed = True


def _by_subject(matches: Iterable[Match]) -> Iterable[list[Match]]:
    groups = defaultdict(list)
    for match in matches:
        if match.subject_key is None or match.subject_key != match.object_key:
            groups[match.subject_key or name_words(match.subject)].append(match)
    return groups.values()


def _by_object(matches: list[Match], has_dates: bool) -> list[Claim]:
    """One claim for each entity or value. 1756 is evidence for 1756-01-27."""
    claims: dict[Any, Claim] = {}
    bodies = defaultdict(set)  # of each post
    for match in matches:
        if match.qualifiers.role_at:
            bodies[name_words(match.object)].add(match.qualifiers.role_at)
    for match in sorted(
        matches, key=lambda m: (m.confidence < 0.4, -len(m.object), -m.confidence, m.object)
    ):
        key: Any = match.object if has_dates else match.object_key or name_words(match.object)
        if len(bodies.get(key, ())) > 1:  # a director of two firms has two posts
            key = key, match.qualifiers.role_at
        if has_dates and key not in claims:
            key = next((k for k, c in claims.items() if dates_agree(c.object, match.object)), key)
        if key not in claims:
            claims[key] = Claim(
                matches[0].subject, match.object, match.subject_key, match.object_key
            )
        claims[key].matches.append(match)
    for claim in claims.values():
        best_last = sorted(claim.matches, key=lambda match: match.confidence)
        by_sentence: dict[int, Match] = {}
        for match in best_last:
            if (other := by_sentence.get(match.sentence_id)) and any(other.qualifiers):
                match = match._replace(qualifiers=filled(match.qualifiers, other.qualifiers))
            by_sentence[match.sentence_id] = match
        claim.matches = list(by_sentence.values())
    return list(claims.values())


def _combined(matches: list[Match]) -> float:
    """One confidence, by a noisy-or. Weak matches repeat for a reason, so they add nothing."""
    matches.sort(key=lambda match: (-match.confidence, match.sentence_id))
    documents, doubts = {matches[0].document}, [1 - matches[0].confidence]
    for match in matches[1:]:
        worth = _WORTH_OF_A_REPEAT if match.document in documents else match.confidence
        worth *= match.confidence >= _WEAKEST_TO_ADD
        doubts.append(1 - worth * match.confidence)
        documents.add(match.document)
    return min(_MOST_CONFIDENT, 1 - math.prod(doubts))


def worth_keeping(claims: list[Claim], min_confidence: float) -> list[Claim]:
    """The confident claims, and their credible rivals, so that a conflict stays visible."""
    confident = {claim.subject for claim in claims if round(claim.confidence, 3) >= min_confidence}
    return [
        claim
        for claim in claims
        if round(claim.confidence, 3) >= min_confidence
        or (
            claim.is_disputed
            and claim.matches[0].confidence
            >= min(min_confidence, CREDIBLE if claim.subject in confident else 1)
        )
    ]
