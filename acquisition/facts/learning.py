"""One round of learning: patterns from the sentences that express seeds, and their precision."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from acquisition.facts.candidates import Candidate, find_candidates
from acquisition.facts.extractor import (
    FEWEST_SEEDS,
    Extractor,
    Record,
    pattern_levels,
)
from acquisition.facts.patterns import Route, anchors, is_general, steiner_paths
from acquisition.facts.retrieval import sentences_for, sentences_with_both_ends
from acquisition.facts.seeds import SeedSet
from acquisition.reading.names import name_words
from warehouse import Warehouse

_LONGEST_SIMPLE_SENTENCE = 80  # an encyclopedia's opening sentences are long, but parse well
_SEEDS_PER_REQUIRED_SUPPORT = 140  # among many seeds, a few share any pattern by chance
# Where a subject may have several objects, one that is not among the seeds may yet be right.
_DOUBT_IF_MANY_VALUED = 0.6
# A spouse is also met and lived with. What a better pattern has already found counts for little.
_WORTH_IF_ALREADY_FOUND = 0.2
_Pair = tuple[tuple[str, ...], str]


@dataclass(frozen=True)
class Supervision:
    """`sources` has the sentences that promoted seeds came from; they prove nothing about them."""

    seeds: SeedSet
    negatives: SeedSet
    sources: frozenset[tuple[tuple[str, ...], int]] = frozenset()

    def verdict(self, candidate: Candidate) -> bool | None:
        subject, value = candidate.subject.name, candidate.object.name
        if (name_words(subject), candidate.graph.sentence.id) in self.sources:
            return None
        return False if self.negatives.holds(subject, value) else self.seeds.holds(subject, value)

    def knows_object(self, candidate: Candidate) -> bool:
        """Whether the object is that of a seed with another subject."""
        if self.seeds.has_dates:
            return False
        subjects = self.seeds.subjects_of.get(name_words(candidate.object.name), ())
        return len(subjects) > (name_words(candidate.subject.name) in subjects)


def learn(
    warehouse: Warehouse, start: Extractor, supervision: Supervision, round_number: int
) -> tuple[Extractor, int]:
    """The extractor with new patterns added, and how many seeds the text expresses."""
    sentences = sentences_with_both_ends(warehouse, supervision.seeds)
    expressed = [
        c for c in find_candidates(warehouse, sentences, start.slots) if supervision.verdict(c)
    ]
    support = _support(expressed, supervision)
    n_seeds = len({name_words(candidate.subject.name) for candidate in expressed})
    fewest = FEWEST_SEEDS + min(3, n_seeds // _SEEDS_PER_REQUIRED_SUPPORT)
    proposed = {
        pattern: len(subjects)
        for pattern, subjects in support.items()
        if len(subjects) >= fewest * (1 + is_general(pattern))
        and pattern not in start.accepted
        # Patterns with no word of their own are how bootstrapping drifts.
        and (round_number == 1 or anchors(pattern))
    }
    typed = (
        start if any(start.types) else replace(start, types=_type_shares(expressed, supervision))
    )
    sentences = sentences_for(warehouse, proposed, start.slots[1], among_seeds=True)
    tried = [
        c
        for c in find_candidates(warehouse, sentences, start.slots)
        if supervision.verdict(c) is not None
    ]
    if round_number == 1 and start.is_single_valued:
        typed = replace(typed, wrong_gender=_wrong_gender(tried, supervision))
    outcomes = _outcomes(tried, typed, supervision, proposed)
    if not start.is_single_valued:
        outcomes = {
            pattern: _without_other_values(results) for pattern, results in outcomes.items()
        }
    records = _records(outcomes, proposed, round_number)
    return replace(typed, records=start.records | records | start.accepted), n_seeds


def _records(
    outcomes: dict[str, dict[_Pair, tuple[float, float]]], proposed: dict[str, int], number: int
) -> dict[str, Record]:
    def record(pattern: str) -> Record:
        right = trials = 0.0
        for pair, result in outcomes[pattern].items():
            is_found = pair in finders and not pattern.startswith(finders[pair])
            worth = _WORTH_IF_ALREADY_FOUND if is_found and result[0] else 1.0
            right, trials = right + worth * result[0], trials + worth * result[1]
        return Record(proposed.get(pattern, 0), round(right, 2), round(trials, 2), number)

    finders: dict[_Pair, str] = {}
    records = {}
    kept = [p for p, results in outcomes.items() if p in proposed or len(results) >= FEWEST_SEEDS]
    for pattern in sorted(kept, key=lambda p: (is_general(p), -record(p).precision, p)):
        records[pattern] = record(pattern)
        if (
            records[pattern].is_accepted
            and records[pattern].precision > 0.5
            and not is_general(pattern)
        ):
            for pair in outcomes[pattern]:
                finders.setdefault(pair, pattern.partition(" Y")[0] + " Y")
    return records


def _wrong_gender(tried: list[Candidate], supervision: Supervision) -> str | None:
    """One that is often offered and hardly ever right, while the other often is."""
    counts = Counter((c.object.gender, supervision.verdict(c)) for c in tried)
    for gender, other in "fm", "mf":
        if min(counts[gender, False], counts[other, True]) >= 8 + 4 * counts[gender, True]:
            return gender
    return None


def _without_other_values(
    results: dict[_Pair, tuple[float, float]],
) -> dict[_Pair, tuple[float, float]]:
    """Where a pattern finds a subject's seed, its other finds are likely missing from the seeds."""
    found = {subject for (subject, _), (right, _) in results.items() if right}
    return {pair: result for pair, result in results.items() if result[0] or pair[0] not in found}


def _pair(candidate: Candidate) -> _Pair:
    return name_words(candidate.subject.name), candidate.object.name


def _support(
    expressed: list[Candidate], supervision: Supervision
) -> dict[str, set[tuple[str, ...]]]:
    support = defaultdict(set)
    for candidate in expressed:
        if len(candidate.graph.sentence.words) > _LONGEST_SIMPLE_SENTENCE:
            continue
        ends = candidate.subject_mention.start, candidate.object_mention.start
        is_known = supervision.knows_object(candidate)
        for path in steiner_paths(candidate.graph, *ends):
            for level in pattern_levels(candidate, Route(path, 1.0), is_known):
                for pattern in level:
                    support[pattern].add(name_words(candidate.subject.name))
    return support


def _type_shares(
    expressed: list[Candidate], supervision: Supervision
) -> tuple[dict[str, float], dict[str, float]]:
    """Each seed has one vote, shared among the sentences that express it."""
    expressed = [
        c for c in expressed if supervision.seeds.has_exactly(c.subject.name, c.object.name)
    ]
    sentences = Counter(map(_pair, expressed))
    shares: tuple[dict[str, float], dict[str, float]] = {}, {}
    for candidate in expressed:
        vote = 1 / sentences[_pair(candidate)] / len(sentences)
        for entity, share in zip((candidate.subject, candidate.object), shares, strict=True):
            share[entity.type] = round(share.get(entity.type, 0.0) + vote, 5)
    return shares


def _outcomes(
    candidates: Iterable[Candidate],
    extractor: Extractor,
    supervision: Supervision,
    proposed: dict[str, int],
) -> dict[str, dict[_Pair, tuple[float, float]]]:
    """For each proposed pattern, and those narrower, how much each pair counts (right, tried)."""
    outcomes: defaultdict[str, dict[_Pair, tuple[float, float]]] = defaultdict(dict)
    for _, group in groupby(candidates, key=lambda candidate: candidate.graph.sentence.id):
        judged = [(c, v) for c in group if (v := supervision.verdict(c)) is not None]
        right_paths = [route.path for c, verdict in judged if verdict for route in c.routes]
        for candidate, verdict in judged:
            weight = extractor.fit(candidate) * candidate.subject.certainty
            is_denied = supervision.negatives.holds(candidate.subject.name, candidate.object.name)
            if not (verdict or is_denied or extractor.is_single_valued or right_paths):
                weight *= _DOUBT_IF_MANY_VALUED
            for route in candidate.routes:
                # "Born in Linz, Austria" does not contradict a seed that says Austria.
                if not verdict and any(
                    p[: len(route.path) + 1] == (*route.path, "NAME") for p in right_paths
                ):
                    continue
                is_under_proposed = False
                for level in pattern_levels(candidate, route, supervision.knows_object(candidate)):
                    for pattern in level:
                        if is_under_proposed or pattern in proposed:
                            result = (weight if verdict else 0.0), weight
                            earlier = outcomes[pattern].get(_pair(candidate), result)
                            outcomes[pattern][_pair(candidate)] = max(result, earlier)
                    is_under_proposed |= any(pattern in proposed for pattern in level)
    return outcomes
