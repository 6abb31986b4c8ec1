"""Finds the stored sentences that hold both ends of a known fact."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from acquisition.facts.bootstrapping import bootstrap
from acquisition.facts.builtin.catalogue import BUILTIN, shipped_classifier, shipped_patterns
from acquisition.facts.ends import named_ends
from acquisition.facts.evidence import weigh
from acquisition.facts.matching import find_matches
from acquisition.facts.pairs import words_of
from acquisition.facts.retrieval import sentences_of_seeds, sentences_with
from acquisition.facts.seeds import Seed, SeedSet
from acquisition.facts.storage import judged_seeds, read_facts
from acquisition.reading.sentence import DATE
from acquisition.reading.stored import stored_graphs
from acquisition.retraining.templates import Span
from warehouse import Warehouse

_CONFIDENCE_OF_A_KNOWN_FACT, _PRECISION_OF_A_TRUSTED_PATTERN = 0.8, 0.6
_LONGEST_SENTENCE, _MOST_SENTENCES = 60, 50_000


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
        found = read_facts(warehouse, [relation], _CONFIDENCE_OF_A_KNOWN_FACT)
        right, wrong = (judged_seeds(warehouse, relation, is_right=r) for r in (True, False))
        facts = [*seeds, *right, *(Seed(fact.subject, fact.object) for fact in found)]
        return cls(relation, [fact for fact in dict.fromkeys(facts) if fact not in wrong], wrong)

    def acquired(self, warehouse: Warehouse) -> "Knowledge":
        """With the patterns and the further facts that this warehouse's parses give."""
        if self.relation in BUILTIN:
            classifier = shipped_classifier().only(self.relation)
            cues = cues_of(shipped_patterns()[self.relation])
        elif self.facts and (
            own := bootstrap(warehouse, self.relation, self.facts, self.wrong, 1, lambda _: None)
        ):
            classifier, cues = own.classifier, cues_of(own.patterns)
        else:
            return self
        [signature] = classifier.pairing.signatures
        graphs = stored_graphs(warehouse, sentences_with(warehouse, cues, _MOST_SENTENCES))
        claims = weigh(find_matches(classifier, graphs), signature)
        found = [
            Seed(c.subject, c.object) for c in claims if c.confidence >= _CONFIDENCE_OF_A_KNOWN_FACT
        ]
        facts = [fact for fact in dict.fromkeys(self.facts + found) if fact not in self.wrong]
        return Knowledge(self.relation, facts, self.wrong, cues, DATE in signature.objects)

    def statements(self, warehouse: Warehouse) -> Iterator[Statement]:
        """Only sentences with a cue are read."""
        known = SeedSet(self.facts, has_dates=self.has_dates)
        for graph, _, title in stored_graphs(warehouse, sentences_of_seeds(warehouse, known)):
            sentence, found = graph.sentence, dict[Seed, Statement]()
            if len(sentence.words) > _LONGEST_SENTENCE or self.cues.isdisjoint(sentence.lemmas):
                continue
            for source, target in permutations(named_ends(graph, title), 2):
                fact = Seed(source.name, target.name)
                if (target.kind == DATE) == self.has_dates and known.holds(*fact):
                    spans = (source.start, source.end), (target.start, target.end)
                    new = Statement(fact, sentence.id, sentence.words, [])
                    found.setdefault(fact, new).mentions.append(spans)
            yield from found.values()


def cues_of(patterns: Mapping[str, Sequence[float]]) -> frozenset[str]:
    """The words of the short, trusted patterns, given the support and precision of each."""
    return frozenset(
        word
        for pattern, (_, precision, *_) in patterns.items()
        if precision >= _PRECISION_OF_A_TRUSTED_PATTERN and len(words_of(pattern)) == 1
        for word in words_of(pattern)
    )
