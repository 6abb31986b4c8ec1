"""What follows within a document from one place lying in another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from acquisition.english.countries import is_country
from acquisition.matching.match import CREDIBLE, Match, Qualifiers
from acquisition.matching.symbols import GAP

_LONGEST_CHAIN = 3
# What a subject of the first relation has, given what its place has.
_CHAINS = {"location": ("location", "country"), "headquarters": ("country",)}


def implied_by_containment(matches: Sequence[Match]) -> Iterator[Match]:
    """Matches by chaining: Leeds is in Yorkshire and that in England, so Leeds is too."""
    best: dict[tuple[str, str, str], Match] = {}
    for match in sorted(matches, key=lambda match: match.confidence):
        if match.relation in ("country", *_CHAINS) and match.confidence >= CREDIBLE:
            best[match[:3]] = match
    implied = {}
    for _ in range(_LONGEST_CHAIN if best else 0):
        about = defaultdict(list)
        for match in best.values():
            about[match.subject].append(match)
        for new in [new for first in best.values() for new in _after(first, about[first.object])]:
            old = best.get(new[:3])
            if (
                new.confidence >= CREDIBLE
                and new.subject != new.object
                and not (old and old.confidence >= new.confidence)
            ):
                best[new[:3]] = implied[new[:3]] = new
    yield from implied.values()


def _after(first: Match, seconds: list[Match]) -> Iterator[Match]:
    if first.relation in _CHAINS and is_country(first.object):
        yield first._replace(relation="country", qualifiers=Qualifiers())
    for second in seconds:
        if second.relation in _CHAINS.get(first.relation, ()):
            is_near = second.sentence_id == first.sentence_id
            yield first._replace(
                relation=second.relation,
                object=second.object,
                object_key=second.object_key,
                confidence=first.confidence * second.confidence,
                pattern=first.pattern
                if first.pattern.endswith(f"NAME {GAP} Y")
                else f"{first.pattern[:-1]}NAME {GAP} Y",
                object_span=second.object_span if is_near else None,
                qualifiers=Qualifiers(),
            )
