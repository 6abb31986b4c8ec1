"""Finds the facts of some relations in a warehouse."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import pyarrow

from acquisition.facts.bootstrapping import FEWEST_SEEDS, Record, Round, bootstrap, seed_set
from acquisition.facts.builtin.catalogue import (
    RELIABLE,
    builtin_name,
    shipped_classifier,
    shipped_patterns,
    signatures,
)
from acquisition.facts.classifier import Signature
from acquisition.facts.evidence import CREDIBLE, Claim, weigh
from acquisition.facts.examples import example_pair
from acquisition.facts.export.formats import as_arrow
from acquisition.facts.matching import match_documents
from acquisition.facts.pairs import Pair
from acquisition.facts.seeds.files import read_seeds
from acquisition.facts.seeds.seed_set import Seed
from acquisition.facts.storage import Fact, judged_seeds, read_facts, store, stored_matches
from acquisition.facts.teaching import taught
from acquisition.reading.passes import Progress
from acquisition.reading.stage import read_documents
from warehouse import Warehouse

_Path = str | os.PathLike[str]
_CONFIDENCE_OF_A_KNOWN_FACT = 0.9


@dataclass(frozen=True)
class Findings:
    """What `find_facts` found.

    `notes` has warnings about the seeds and, when there are no facts, the reason.
    """

    facts: list[Fact]
    rounds: list[Round]
    notes: list[str]

    def to_arrow(self) -> pyarrow.Table:
        """The facts, each with a list of its evidence."""
        return as_arrow(self.facts)


def find_facts(
    relation: str | Sequence[str] | None = None,
    db: _Path = "acquire.duckdb",
    *,
    subject: str | None = None,
    seeds: _Path | None = None,
    examples: Sequence[str] = (),
    negative_seeds: _Path | None = None,
    seed_property: str | None = None,
    min_confidence: float = 0.5,
    rounds: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Round], None] | None = None,
) -> Findings:
    """Replace the stored facts of the relations with those of at least `min_confidence`.

    Without `seeds` or `examples` (sentences with the captures `subject` and `object`), they must
    be built in, and with no `relation` all the reliable ones are found.
    `subject` returns only the facts of that entity. `rounds` is 3 with seeds, and else 1.
    `seed_property` picks a property from N-Triples. Facts marked right or wrong in the explorer are
    added to the seeds.
    """
    run = Run.of(relation, db, seeds, negative_seeds, seed_property, examples)
    run.min_confidence, run.on_round = min_confidence, progress
    run.workers, run.scheduler = workers, scheduler
    run.find(rounds)
    with Warehouse(db, threads=workers) as warehouse:
        facts = list(read_facts(warehouse, run.relations, min_confidence, subject))
    return Findings(facts, run.rounds, run.notes + ([] if facts else [run.why_nothing(subject)]))


@dataclass
class _Matched:
    """A relation whose matches are stored under the name `source`."""

    signature: Signature
    source: str
    patterns: dict[str, Record]
    wrong: list[Seed]


@dataclass
class Run:
    """One search for facts. It leaves them in the warehouse, from where they can be streamed."""

    db: _Path
    relations: list[str]
    seeds: list[Seed]
    negatives: list[Seed]
    notes: list[str]
    examples: list[Pair]
    min_confidence: float = 0.5
    workers: int | None = None
    scheduler: str | None = None
    on_round: Callable[[Round], None] | None = None
    on_matching: Progress | None = None
    rounds: list[Round] = field(default_factory=list)
    best_confidence: float = 0.0

    @classmethod
    def of(
        cls,
        relation: str | Sequence[str] | None,
        db: _Path,
        seeds: _Path | None,
        negative_seeds: _Path | None,
        seed_property: str | None,
        examples: Sequence[str] = (),
        encoding: str | None = None,
    ) -> "Run":
        given = [relation] if isinstance(relation, str) else list(relation or ())
        if (seeds or negative_seeds or examples) and len(given) != 1:
            what = "examples" if examples else "seeds"
            raise ValueError(f"{what} are of one relation, so they need its name and no other")
        if unknown := [name for name in given if not (seeds or examples or builtin_name(name))]:
            raise ValueError(f"{unknown[0]!r} is not built in, so it needs seeds or examples")
        positive, notes = read_seeds(seeds, seed_property, encoding) if seeds else ([], [])
        negative, more = (
            read_seeds(negative_seeds, seed_property, encoding) if negative_seeds else ([], [])
        )
        names = dict.fromkeys(builtin_name(name) or name for name in given)
        pairs = [
            example_pair(own) for own in ([examples] if isinstance(examples, str) else examples)
        ]
        return cls(db, list(names or RELIABLE), positive, negative, notes + more, pairs)

    def find(self, rounds: int | None) -> None:
        """Finds and stores the facts. All the work is done before the old ones are touched."""
        with Warehouse(self.db, threads=1) as warehouse:
            warehouse.require_documents()
        read_documents(self.db, workers=self.workers, scheduler=self.scheduler)
        with Warehouse(self.db, threads=1) as warehouse:
            judged = {
                name: [judged_seeds(warehouse, name, is_right=own) for own in (True, False)]
                for name in self.relations
            }
        match = partial(
            match_documents,
            self.db,
            workers=self.workers,
            scheduler=self.scheduler,
            progress=self.on_matching,
        )
        found, shared = [], ""
        for name, (right, wrong) in judged.items():
            right, wrong = self.seeds + right, self.negatives + wrong
            if self.seeds or self.examples:
                found.append(self._from_seeds(name, right, wrong, rounds or 3, match))
            elif right or wrong or (rounds or 1) > 1:
                found.append(self._adjusted(name, right, wrong, rounds or 1, match))
            else:
                shared = shared or match(None)
                found.append(_Matched(signatures()[name], shared, _shipped_records(name), []))
        with (
            Warehouse(self.db, write=True, threads=self.workers) as warehouse,
            warehouse.transaction(),
        ):
            counts = [self._store(warehouse, matched) for matched in found]
        if not self.rounds:
            self._report(Round(1, 0, 0, sum(len(own.patterns) for own in found), sum(counts)))

    def _from_seeds(
        self,
        name: str,
        right: list[Seed],
        wrong: list[Seed],
        rounds: int,
        match: Callable[..., str],
    ) -> _Matched:
        with Warehouse(self.db, threads=self.workers) as warehouse:
            learned = bootstrap(warehouse, name, right, wrong, rounds, self._report, self.examples)
        if learned is None:
            return _Matched(Signature(name, frozenset(), frozenset()), "", {}, wrong)
        [signature] = learned.classifier.pairing.signatures
        return _Matched(signature, match(learned.classifier), learned.patterns, wrong)

    def _adjusted(
        self,
        name: str,
        right: list[Seed],
        wrong: list[Seed],
        rounds: int,
        match: Callable[..., str],
    ) -> _Matched:
        """Matches a built-in relation, adjusted to the user's judgements.

        Each round starts again from the shipped weights, so that they cannot drift.
        """
        matched, known = _Matched(signatures()[name], "", _shipped_records(name), wrong), right
        for number in range(1, rounds + 1):
            with Warehouse(self.db, threads=self.workers) as warehouse:
                classifier, in_text = taught(
                    warehouse, shipped_classifier().only(name), known, wrong
                )
            matched.source = match(classifier)
            with Warehouse(self.db, threads=self.workers) as warehouse:
                facts = {
                    Seed(c.subject, c.object): c.confidence
                    for own in self._claims(warehouse, matched)
                    for c in own
                }
            self._report(Round(number, len(known), in_text, len(matched.patterns), len(facts)))
            known = right + [
                fact for fact, own in facts.items() if own >= _CONFIDENCE_OF_A_KNOWN_FACT
            ]
        return matched

    def _claims(self, warehouse: Warehouse, matched: _Matched) -> Iterator[list[Claim]]:
        signature, denied = matched.signature, seed_set(matched.signature, matched.wrong)
        for matches in stored_matches(warehouse, matched.source, signature.name):
            claims = weigh((m for m in matches if not denied.holds(m.subject, m.object)), signature)
            self.best_confidence = max([self.best_confidence, *(c.confidence for c in claims)])
            yield _kept(claims, self.min_confidence)

    def _store(self, warehouse: Warehouse, matched: _Matched) -> int:
        name = matched.signature.name
        warehouse.record_build("facts", name, {"min_confidence": self.min_confidence})
        return store(warehouse, name, matched.patterns, self._claims(warehouse, matched))

    def _report(self, finished: Round) -> None:
        self.rounds.append(finished)
        if self.on_round:
            self.on_round(finished)

    def why_nothing(self, subject: str | None) -> str:
        first = self.rounds[0]
        if subject and self.best_confidence >= self.min_confidence:
            return f"No fact is about {subject}. `acquire entities` lists the names in the text."
        if self.best_confidence:
            return (
                f"No fact has a confidence of {self.min_confidence}; the best has "
                f"{self.best_confidence:.2f}. Lower --min-confidence."
            )
        if self.examples and not first.patterns:
            return "No facts: no sentence is worded like the examples. Give more, or plainer ones."
        if self.seeds and not first.seeds_in_text:
            return (
                "No facts: no sentence links the subject and the object of any seed. "
                "Check that the seeds are spelled as in the text, with the subject first."
            )
        if self.seeds and not first.patterns:
            return (
                f"No facts: the text expresses {first.seeds_in_text} of the seeds, but no reliable "
                f"pattern is shared by {FEWEST_SEEDS} of them. Add seeds or text."
            )
        return (
            f"No facts: none of the {first.patterns} patterns matches a sentence in the warehouse."
        )


def _shipped_records(relation: str) -> dict[str, Record]:
    return {pattern: Record(*own) for pattern, own in shipped_patterns()[relation].items()}


def _kept(claims: list[Claim], min_confidence: float) -> list[Claim]:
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
