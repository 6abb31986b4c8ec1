"""What has been learned about a relation, and the confidence that it gives a candidate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from acquisition.facts.arguments import Argument
from acquisition.facts.candidates import Candidate, Slot
from acquisition.facts.patterns import ANY_KNOWN, KNOWN, Route, generalisations, narrowed
from acquisition.reading.sentence import OTHER

LOWEST_PRECISION = 0.3
FEWEST_SEEDS = 2
_USUAL_SHARE = 0.2  # a type with this share of the seeds' arguments is fully expected
_PRIOR_TRIALS = 1.5


class Record(NamedTuple):
    """How a pattern did on the seeds. `support` counts the distinct seeds that it expresses."""

    support: int
    right: float
    trials: float
    round: int = 1

    @property
    def precision(self) -> float:
        return self.estimate(1 / 3)

    def estimate(self, prior: float) -> float:
        return (self.right + _PRIOR_TRIALS * prior) / (self.trials + _PRIOR_TRIALS)

    @property
    def is_accepted(self) -> bool:
        return self.support >= FEWEST_SEEDS and self.precision >= LOWEST_PRECISION


@dataclass(frozen=True)
class Extractor:
    """`records` also holds patterns that are not accepted: they lower their wider patterns.

    `types` gives each argument's share of entity types among the seeds.
    """

    slots: tuple[Slot, Slot]
    is_single_valued: bool
    is_symmetric: bool = False
    types: tuple[dict[str, float], dict[str, float]] = field(default_factory=lambda: ({}, {}))
    records: dict[str, Record] = field(default_factory=dict)
    wrong_gender: str | None = None  # of objects that the seeds showed to be wrong: a male mother

    @cached_property
    def accepted(self) -> dict[str, Record]:
        return {pattern: record for pattern, record in self.records.items() if record.is_accepted}

    @cached_property
    def _unnarrowed(self) -> set[str]:
        return {pattern.rpartition(" Y")[0] + " Y" for pattern in self.accepted}

    def is_promising(self, routes: list[Route]) -> bool:
        wanted = self._unnarrowed
        return ANY_KNOWN in self.accepted or any(
            not wanted.isdisjoint(generalisations(route.path)) for route in routes
        )

    def fit(self, candidate: Candidate) -> float:
        """From 0 to 1, how like the seeds' arguments the candidate's are."""
        types = _fit(candidate.subject, self.types[0]) * _fit(candidate.object, self.types[1])
        return types * (0.3 if candidate.object.gender == self.wrong_gender else 1.0)

    def judge(self, candidate: Candidate, is_known: bool) -> tuple[float, str]:
        """The confidence, and the accepted pattern that it comes from."""
        best = 0.0, ""
        for route in candidate.routes:
            chain = list(pattern_levels(candidate, route, is_known))
            accepted = [
                (self.accepted[p].precision, p)
                for level in chain
                for p in level
                if p in self.accepted
            ]
            if not accepted:
                continue
            estimate, pattern = max(accepted)
            level = next(n for n, patterns in enumerate(chain) if pattern in patterns)
            for narrower in (p for patterns in chain[level + 1 :] for p in patterns):
                if narrower in self.records and (KNOWN in narrower or KNOWN not in pattern):
                    estimate = self.records[narrower].estimate(estimate)
                    pattern = narrower if narrower in self.accepted else pattern
            best = max(best, (estimate * route.weight, pattern))
        certainty = candidate.subject.certainty * candidate.object.certainty
        return best[0] * certainty * self.fit(candidate), best[1]

    def to_json(self) -> dict[str, Any]:
        """Without the seeds' own values, and so without the patterns that need them."""
        return {
            "slots": [
                asdict(replace(slot, known=frozenset())) | {"known": []} for slot in self.slots
            ],
            "is_single_valued": self.is_single_valued,
            "is_symmetric": self.is_symmetric,
            "types": self.types,
            "records": {p: r for p, r in sorted(self.records.items()) if not p.endswith(KNOWN)},
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Extractor:
        first, second = (Slot(slot["is_date"], slot["takes_nouns"]) for slot in data["slots"])
        records = {pattern: Record(*record) for pattern, record in data["records"].items()}
        flags = data["is_single_valued"], data["is_symmetric"]
        return cls((first, second), flags[0], flags[1], tuple(data["types"]), records)


def pattern_levels(candidate: Candidate, route: Route, is_known: bool) -> Iterator[list[str]]:
    """The patterns that a route matches, from the widest to the narrowest."""
    exact, *wider = generalisations(route.path)
    wider += [ANY_KNOWN] * is_known
    # Where any way from X will do, X must be the nearest name before Y, and not a mere modifier.
    is_before = candidate.subject_mention.start < candidate.object_mention.start
    is_likely = candidate.is_nearest and is_before and route.path[0] != "<-nn-"
    yield [p for p in wider if is_likely or p == ANY_KNOWN or not p.startswith("X ...")]
    yield [exact]
    listed = candidate.graph.conjuncts.get(candidate.object_mention.start)
    role = listed and ("last" if listed.is_last else "" if listed.rank else "first")
    yield [narrowed(exact, r) for r in (role, KNOWN * is_known) if r]


def _fit(entity: Argument, shares: dict[str, float]) -> float:
    least = 0.95 if entity.type in (OTHER, "noun:") else 0.2
    return (
        max(least, min(1.0, (shares.get(entity.type, 0.0) / _USUAL_SHARE) ** 0.5))
        if shares
        else 1.0
    )
