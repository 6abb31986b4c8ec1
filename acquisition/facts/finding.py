"""Finds the facts of one relation in a warehouse."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace

from acquisition.facts.bootstrapping import Round, bootstrap, untrained_extractor
from acquisition.facts.builtin.catalogue import BUILTIN, shipped_extractor
from acquisition.facts.evidence import Claim
from acquisition.facts.extractor import FEWEST_SEEDS
from acquisition.facts.seeds import Seed, read_seeds
from acquisition.facts.storage import Fact, judged_seeds, read_facts, store
from acquisition.reading.stage import read_documents
from parser import InputError
from warehouse import Warehouse

_Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Findings:
    """`notes` has warnings about the seeds and, when there are no facts, the reason."""

    facts: list[Fact]
    rounds: list[Round]
    notes: list[str]


def find_facts(
    relation: str,
    db: _Path = "acquire.duckdb",
    *,
    seeds: _Path | None = None,
    negative_seeds: _Path | None = None,
    seed_property: str | None = None,
    min_confidence: float = 0.5,
    rounds: int | None = None,
    workers: int | None = None,
    progress: Callable[[Round], None] | None = None,
) -> Findings:
    """Replace the relation's stored facts with those of at least `min_confidence`.

    Without `seeds`, the relation must be built in, and its shipped patterns are matched. `rounds`
    is 1 for those, and 3 with seeds. `seed_property` picks a property from N-Triples. Facts
    marked right or wrong in the explorer are added to the seeds.
    """
    if seeds is None and relation not in BUILTIN:
        raise ValueError(f"{relation!r} is not built in, so it needs seeds")
    positive, notes = read_seeds(seeds, seed_property) if seeds else ([], [])
    negative, warnings = read_seeds(negative_seeds, seed_property) if negative_seeds else ([], [])
    extractor = untrained_extractor(positive) if positive else shipped_extractor(relation)
    if positive and (known := BUILTIN.get(relation)):
        extractor = replace(
            extractor, is_single_valued=known.is_single_valued, is_symmetric=known.is_symmetric
        )
    history: list[Round] = []

    def record(finished: Round) -> None:
        history.append(finished)
        if progress:
            progress(finished)

    read_documents(db, workers=workers)
    with Warehouse(db, write=True, threads=workers) as warehouse:
        if not warehouse.summary()["documents"]:
            raise InputError(f"{db}: the warehouse has no documents; run `acquire ingest PATH`")
        n_rounds = rounds or (3 if positive else 1)
        right = positive + judged_seeds(warehouse, relation, is_right=True)
        wrong = negative + judged_seeds(warehouse, relation, is_right=False)
        extractor, claims = bootstrap(warehouse, extractor, right, wrong, n_rounds, record)
        with warehouse.building("facts", relation, {"min_confidence": min_confidence}):
            store(warehouse, relation, extractor, _kept(claims, min_confidence))
        facts = read_facts(warehouse, relation, min_confidence)
    if not facts:
        warnings.append(_why_nothing(history[0], positive, claims, min_confidence))
    return Findings(facts, history, notes + warnings)


def _kept(claims: list[Claim], min_confidence: float) -> list[Claim]:
    """The rivals of a confident fact are stored too, so that a conflict stays visible."""
    confident = {claim.subject for claim in claims if round(claim.confidence, 3) >= min_confidence}
    return [
        claim
        for claim in claims
        if round(claim.confidence, 3) >= min_confidence
        or (
            claim.is_disputed
            and (claim.subject in confident or claim.matches[0].confidence >= min_confidence)
        )
    ]


def _why_nothing(first: Round, seeds: list[Seed], claims: list[Claim], least: float) -> str:
    if claims:
        best = claims[0].confidence
        return (
            f"No fact has a confidence of {least}; the best has {best:.2f}. Lower --min-confidence."
        )
    if seeds and not first.seeds_in_text:
        return (
            "No facts: no sentence links the subject and the object of any seed. "
            "Check that the seeds are spelled as in the text, with the subject first."
        )
    if seeds and not first.patterns:
        return (
            f"No facts: the text expresses {first.seeds_in_text} of the seeds, but no reliable "
            f"pattern is shared by {FEWEST_SEEDS} of them. Add seeds or text."
        )
    return f"No facts: none of the {first.patterns} patterns matches a sentence in the warehouse."
