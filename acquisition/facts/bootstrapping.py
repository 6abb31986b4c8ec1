"""Rounds of learning and matching, in which confident facts become seeds."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from acquisition.facts.candidates import Slot, find_candidates
from acquisition.facts.evidence import Claim, Match, weigh
from acquisition.facts.extractor import Extractor
from acquisition.facts.learning import Supervision, learn
from acquisition.facts.retrieval import sentences_for
from acquisition.facts.seeds import Seed, SeedSet
from acquisition.reading.dates import read_date
from acquisition.reading.names import name_words
from warehouse import Warehouse

_LEAST_CONFIDENCE_KEPT = 0.1
_CONFIDENCE_OF_A_SEED = 0.8
_NEW_SEEDS_PER_ROUND = 1000


class Round(NamedTuple):
    """A round's yield. `seeds_in_text` is how many of its seeds some sentence expresses."""

    number: int
    seeds: int
    seeds_in_text: int
    patterns: int
    facts: int


def untrained_extractor(seeds: Sequence[Seed]) -> Extractor:
    """What the seeds alone say: the form of each argument, and if a subject has one value."""
    slots = []
    for values in zip(*seeds, strict=True):
        is_date = all(map(read_date, values))
        lower_case = sum(value.removeprefix("the ")[:1].islower() for value in values)
        slots.append(Slot(is_date, not is_date and lower_case > len(values) / 5))
    counts = Counter(name_words(seed.subject) for seed in set(seeds))
    is_single_valued = sum(count > 1 for count in counts.values()) <= len(counts) / 20
    return Extractor((slots[0], slots[1]), is_single_valued)


def bootstrap(
    warehouse: Warehouse,
    extractor: Extractor,
    seeds: Sequence[Seed],
    negatives: Sequence[Seed],
    rounds: int,
    report: Callable[[Round], None],
) -> tuple[Extractor, list[Claim]]:
    """With no seeds, the first round only matches the patterns that `extractor` has."""
    has_dates = extractor.slots[1].is_date
    denied = SeedSet(negatives, has_dates=has_dates)
    promoted: list[Claim] = []
    claims: list[Claim] = []
    for number in range(1, rounds + 1):
        known = [*seeds, *(Seed(claim.subject, claim.object) for claim in promoted)]
        known += [Seed(b, a) for a, b in known] if extractor.is_symmetric else []
        sources = {(name_words(c.subject), m.sentence_id) for c in promoted for m in c.matches}
        supervision = Supervision(SeedSet(known, has_dates=has_dates), denied, frozenset(sources))
        extractor, before, in_text = knowing(extractor, known), len(extractor.accepted), 0
        if known:
            extractor, in_text = learn(warehouse, extractor, supervision, number)
        if number == 1 or len(extractor.accepted) > before:
            claims = weigh(_matches(warehouse, extractor, supervision), extractor)
        confident = sum(claim.confidence >= 0.5 for claim in claims)
        report(
            Round(number, len(supervision.seeds.seeds), in_text, len(extractor.accepted), confident)
        )
        new = [
            claim
            for claim in claims
            if claim.confidence >= _CONFIDENCE_OF_A_SEED
            and not supervision.seeds.objects_of(claim.subject)
        ]
        if not new or (number > 1 and len(extractor.accepted) == before):
            break
        promoted += new[:_NEW_SEEDS_PER_ROUND]
    return extractor, claims


def knowing(extractor: Extractor, seeds: list[Seed]) -> Extractor:
    first, second = (
        replace(slot, known=frozenset(name_words(seed[n]) for seed in seeds))
        for n, slot in enumerate(extractor.slots)
    )
    return replace(extractor, slots=(first, second))


def _matches(
    warehouse: Warehouse, extractor: Extractor, supervision: Supervision
) -> Iterator[Match]:
    sentences = sentences_for(warehouse, extractor.accepted, extractor.slots[1])
    for candidate in find_candidates(warehouse, sentences, extractor.slots, extractor.is_promising):
        confidence, pattern = extractor.judge(candidate, supervision.knows_object(candidate))
        if confidence < _LEAST_CONFIDENCE_KEPT:
            continue
        sentence = candidate.graph.sentence
        ends = [
            (candidate.subject, candidate.subject_mention),
            (candidate.object, candidate.object_mention),
        ]
        for (subject, source), (value, target) in [ends, ends[::-1]][: 1 + extractor.is_symmetric]:
            if not supervision.negatives.holds(subject.name, value.name):
                yield Match(
                    subject.name,
                    value.name,
                    confidence,
                    pattern,
                    candidate.document,
                    sentence.id,
                    sentence.span(source.start, source.end),
                    sentence.span(target.start, target.end),
                    candidate.document if subject.is_topic else None,
                )
