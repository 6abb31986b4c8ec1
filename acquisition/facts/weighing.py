"""Adds up what sentences say into facts, each with one confidence."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from acquisition.english.dates import dates_agree, year_of
from acquisition.english.names import name_words, names_agree, without_qualifier
from acquisition.matching.classifier import Signature
from acquisition.matching.match import CREDIBLE, Match
from acquisition.reading.sentence import DATE

# Sentences of one document share their sources and their mistakes, so later ones add less.
_WORTH_OF_A_REPEAT = 0.35
_MOST_CONFIDENT = 0.999
_WEAKEST_TO_ADD = 0.35
_YEARS_BETWEEN_NAMESAKES = 3


@dataclass
class Claim:
    subject: str
    object: str
    matches: list[Match] = field(default_factory=list)
    confidence: float = 0.0
    is_disputed: bool = False


def weigh(matches: Iterable[Match], signature: Signature) -> list[Claim]:
    """The claims that the matches support.

    Most confident first. Where a subject has one value, rivals share the confidence.
    """
    claims, has_dates = [], DATE in signature.objects
    for group in _by_subject(matches, has_dates=has_dates):
        rivals = _by_object(group, has_dates, signature.is_single_valued)
        for claim in rivals:
            claim.confidence = _combined(claim.matches)
        if signature.is_single_valued:
            _compete(rivals)
        claims += rivals
    return sorted(
        claims, key=lambda claim: (-round(claim.confidence, 3), claim.subject, claim.object)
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


def _by_subject(matches: Iterable[Match], *, has_dates: bool) -> list[list[Match]]:
    """Groups the matches that are about one thing.

    Two documents' topics are two people, and a bare name in passing is nobody else's.
    """
    by_name = defaultdict(list)
    for match in matches:
        by_name[name_words(match.subject)].append(match)
    groups = []
    for words, same_name in by_name.items():
        topics = defaultdict(list)
        for match in same_name:
            if match.is_topic:
                topics[match.subject, match.document].append(match)
        people = _merged_topics(list(topics.values()), has_dates)
        others = defaultdict(list)
        for match in (m for m in same_name if not m.is_topic):
            if without_qualifier(match.subject) != match.subject:
                others[match.subject].append(match)
            elif person := _topic_meant(match, people, has_dates):
                person.append(match)
            else:
                others[str(match.document) if len(words) < 2 and has_dates else ""].append(match)
        groups += [*people, *others.values()]
    return groups


def _topic_meant(match: Match, people: list[list[Match]], has_dates: bool) -> list[Match] | None:
    """The topic of this name that the match agrees with, or the only one, if it could be meant."""
    for person in people:
        if any(_agree(other.object, match.object, has_dates) for other in person):
            return person
    is_only = len(people) == 1 and len(name_words(match.subject)) > 1
    return people[0] if is_only and not (has_dates and _far_apart(match, people[0])) else None


def _merged_topics(topics: list[list[Match]], has_dates: bool) -> list[list[Match]]:
    """Documents with the very same topic name are about one thing, unless dates set them apart."""
    people: list[list[Match]] = []
    for topic in topics:
        best = max(topic, key=lambda match: match.confidence)
        same = (
            p
            for p in people
            if p[0].subject == best.subject and not (has_dates and _far_apart(best, p))
        )
        if person := next(same, None):
            person += topic
        else:
            people.append(topic)
    return people


def _far_apart(match: Match, others: list[Match]) -> bool:
    return all(
        abs(year_of(match.object) - year_of(m.object)) > _YEARS_BETWEEN_NAMESAKES for m in others
    )


def _agree(one: str, other: str, has_dates: bool) -> bool:
    return dates_agree(one, other) if has_dates else names_agree(one, other)


def _by_object(matches: list[Match], has_dates: bool, is_single_valued: bool) -> list[Claim]:
    """One claim for each value.

    1756 is evidence for 1756-01-27. Where there is one value, so is Salem for Salem Village.
    """
    claims: dict[str | tuple[str, ...], Claim] = {}
    subject = next((m for m in matches if m.is_topic), matches[0]).subject
    for match in sorted(
        matches, key=lambda m: (m.confidence < 0.4, -len(m.object), -m.confidence, m.object)
    ):
        key = match.object if has_dates else name_words(match.object)
        if key not in claims and (has_dates or is_single_valued):
            key = next(
                (k for k, c in claims.items() if _agree(c.object, match.object, has_dates)), key
            )
        claims.setdefault(key, Claim(subject, match.object)).matches.append(match)
    for claim in claims.values():
        best_last = sorted(claim.matches, key=lambda match: match.confidence)
        claim.matches = list({match.sentence_id: match for match in best_last}.values())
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
