"""Finds the stored sentences that hold both ends of a known fact."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from acquisition.facts.arguments import named_argument
from acquisition.facts.bootstrapping import bootstrap, untrained_extractor
from acquisition.facts.builtin.catalogue import BUILTIN, shipped_extractor
from acquisition.facts.extractor import Extractor
from acquisition.facts.patterns import anchors
from acquisition.facts.retrieval import sentences_with_both_ends
from acquisition.facts.seeds import Seed, SeedSet
from acquisition.facts.storage import judged_seeds, read_facts
from acquisition.reading.sentence import DATE
from acquisition.reading.stored import stored_graphs
from acquisition.retraining.templates import Span
from warehouse import Warehouse

_CONFIDENCE_OF_A_KNOWN_FACT, _PRECISION_OF_A_TRUSTED_PATTERN = 0.8, 0.6
_LONGEST_SENTENCE = 60


class Statement(NamedTuple):
    """The sentence may hold the two by chance, without stating the fact."""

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
        found = read_facts(warehouse, relation, _CONFIDENCE_OF_A_KNOWN_FACT)
        right, wrong = (judged_seeds(warehouse, relation, is_right=r) for r in (True, False))
        facts = [*seeds, *right, *(Seed(fact.subject, fact.object) for fact in found)]
        return cls(relation, [fact for fact in dict.fromkeys(facts) if fact not in wrong], wrong)

    def acquired(self, warehouse: Warehouse) -> "Knowledge":
        """With the patterns and the further facts that this warehouse's parses give."""
        if self.relation in BUILTIN:
            start, seeds = shipped_extractor(self.relation), []
        elif self.facts:
            start, seeds = untrained_extractor(self.facts), self.facts
        else:
            return self
        extractor, claims = bootstrap(warehouse, start, seeds, self.wrong, 1, lambda _: None)
        found = [
            Seed(claim.subject, claim.object)
            for claim in claims
            if claim.confidence >= _CONFIDENCE_OF_A_KNOWN_FACT
        ]
        facts = list(dict.fromkeys(self.facts + found))
        return Knowledge(
            self.relation, facts, self.wrong, cues_of(extractor), extractor.slots[1].is_date
        )

    def statements(self, warehouse: Warehouse) -> Iterator[Statement]:
        """Only sentences with a cue are read."""
        known = SeedSet(self.facts, has_dates=self.has_dates)
        for graph, _, title in stored_graphs(warehouse, sentences_with_both_ends(warehouse, known)):
            sentence, found = graph.sentence, dict[Seed, Statement]()
            if len(sentence.words) > _LONGEST_SENTENCE or self.cues.isdisjoint(sentence.lemmas):
                continue
            named = [(m, e) for m in graph.mentions.values() if (e := named_argument(m, title))]
            for (source, subject), (target, value) in permutations(named, 2):
                fact = Seed(subject.name, value.name)
                if (target.form == DATE) == self.has_dates and known.holds(*fact):
                    spans = (source.start, source.end), (target.start, target.end)
                    new = Statement(fact, sentence.id, sentence.words, [])
                    found.setdefault(fact, new).mentions.append(spans)
            yield from found.values()


def cues_of(extractor: Extractor) -> frozenset[str]:
    """The words on the trusted patterns, without the prepositions that label their steps."""
    return frozenset(
        word
        for pattern, record in extractor.accepted.items()
        if record.precision >= _PRECISION_OF_A_TRUSTED_PATTERN
        for word in anchors(pattern)
        if word in pattern.split()
    )
