"""Finds the stored sentences that hold both ends of a known fact."""

import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from acquisition.facts.learning.bootstrapping import bootstrap
from acquisition.facts.learning.retrieval import sentences_of_seeds, sentences_with
from acquisition.facts.seeds.seed_set import Seed, SeedSet
from acquisition.facts.storage import read_facts
from acquisition.facts.verdicts import judged_seeds
from acquisition.facts.weighing import Match, weigh
from acquisition.matching.catalogue import (
    BUILTIN,
    shipped_classifier,
    shipped_patterns,
    signatures,
)
from acquisition.matching.classifier import Signature
from acquisition.matching.ends import End, named_ends
from acquisition.matching.matches import find_matches
from acquisition.matching.pairs import words_of
from acquisition.reading.graph import Graph, PlacedGraph
from acquisition.reading.sentence import DATE
from acquisition.reading.stored import stored_graphs
from acquisition.retraining.templates import Span
from warehouse import Warehouse

_CONFIDENCE_OF_A_KNOWN_FACT, _PRECISION_OF_A_TRUSTED_PATTERN = 0.8, 0.6
_LONGEST_SENTENCE, _MOST_SENTENCES = 60, 50_000


class Statement(NamedTuple):
    """A sentence that holds both ends of a fact, though perhaps only by chance."""

    fact: Seed
    sentence_id: int
    words: list[str]
    mentions: list[tuple[Span, Span]]  # each pair that stands for the subject and the object


@dataclass(frozen=True)
class Knowledge:
    """One relation's facts, and the words of the patterns that reliably express it."""

    relation: str
    facts: list[Seed]
    wrong: list[Seed]
    cues: frozenset[str] = frozenset()
    has_dates: bool = False

    @classmethod
    def stored(cls, warehouse: Warehouse, relation: str, seeds: Sequence[Seed] = ()) -> "Knowledge":
        found = read_facts(warehouse, [relation], _CONFIDENCE_OF_A_KNOWN_FACT)
        judged = judged_seeds(warehouse)
        right, wrong = judged[relation, True], judged[relation, False]
        facts = [*seeds, *right, *(Seed(fact.subject, fact.object) for fact in found)]
        return cls(relation, [fact for fact in dict.fromkeys(facts) if fact not in wrong], wrong)

    def with_matches(
        self, matches: Iterable[Match], signature: Signature, cues: frozenset[str]
    ) -> "Knowledge":
        claims = weigh((match for match in matches if match.relation == self.relation), signature)
        found = [
            Seed(c.subject, c.object) for c in claims if c.confidence >= _CONFIDENCE_OF_A_KNOWN_FACT
        ]
        facts = [fact for fact in dict.fromkeys(self.facts + found) if fact not in self.wrong]
        return Knowledge(self.relation, facts, self.wrong, cues, DATE in signature.objects)


def acquired(knowledge: Sequence[Knowledge], warehouse: Warehouse) -> Iterator[Knowledge]:
    """The knowledge, with the patterns and further facts that this warehouse's parses give."""

    def with_cues(cues: Collection[str]) -> Iterator[PlacedGraph]:
        return stored_graphs(warehouse, sentences_with(warehouse, cues, _MOST_SENTENCES))

    patterns = shipped_patterns()
    cues = {k.relation: cues_of(patterns[k.relation]) for k in knowledge if k.relation in BUILTIN}
    built_in = list(find_matches(shipped_classifier(), with_cues(set().union(*cues.values()))))
    for known in knowledge:
        if known.relation in cues:
            yield known.with_matches(built_in, signatures()[known.relation], cues[known.relation])
        elif known.facts:
            learned = bootstrap(
                warehouse, known.relation, known.facts, known.wrong, 1, lambda _: None
            )
            if relation := learned.relation:
                words = cues_of(relation.patterns)
                found = list(relation.matches(with_cues(words)))
                yield known.with_matches(found, relation.signature, words)


def statements_of(
    knowledge: Sequence[Knowledge], warehouse: Warehouse
) -> dict[str, list[Statement]]:
    """Each relation's statements. Only sentences with a cue are read, and each only once."""
    seeds = {k.relation: SeedSet(k.facts, has_dates=k.has_dates) for k in knowledge}
    wanted: defaultdict[int, list[SeedSet]] = defaultdict(list)
    for known in (k for k in knowledge if k.facts and k.cues):
        with_cue = set(sentences_with(warehouse, known.cues, sys.maxsize))
        for number in with_cue.intersection(
            sentences_of_seeds(warehouse, known.facts, most=30_000)
        ):
            wanted[number].append(seeds[known.relation])
    found: dict[SeedSet, list[Statement]] = {seed_set: [] for seed_set in seeds.values()}
    for graph, _, title in stored_graphs(warehouse, sorted(wanted)):
        if len(graph.sentence.words) <= _LONGEST_SENTENCE:
            ends = named_ends(graph, title)
            for seed_set in wanted[graph.sentence.id]:
                found[seed_set] += _statements(graph, ends, seed_set)
    return {relation: found[seed_set] for relation, seed_set in seeds.items()}


def _statements(graph: Graph, ends: list[End], known: SeedSet) -> Iterable[Statement]:
    found: dict[Seed, Statement] = {}
    for source, target in permutations(ends, 2):
        fact = Seed(source.name, target.name)
        if (target.kind == DATE) == known.has_dates and known.holds(*fact):
            spans = (source.start, source.end), (target.start, target.end)
            new = Statement(fact, graph.sentence.id, graph.sentence.words, [])
            found.setdefault(fact, new).mentions.append(spans)
    return found.values()


def cues_of(patterns: Mapping[str, Sequence[float]]) -> frozenset[str]:
    """The words of the short, trusted patterns, given the support and precision of each."""
    return frozenset(
        word
        for pattern, (_, precision, *_) in patterns.items()
        if precision >= _PRECISION_OF_A_TRUSTED_PATTERN and len(words_of(pattern)) == 1
        for word in words_of(pattern)
    )
