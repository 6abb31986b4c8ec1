"""Turns a warehouse's matches into its facts, and does so again when documents have gone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from acquisition.analysis.stage import built_in_stage
from acquisition.facts.storage import Claims, store, stored_matches
from acquisition.facts.verdicts import Verdicts
from acquisition.facts.weighing import Claim, weigh, worth_keeping
from acquisition.matching.catalogue import shipped_patterns, signatures
from acquisition.matching.classifier import Signature
from acquisition.matching.match import Match
from acquisition.workers.passes import remaining_sentences
from warehouse import Warehouse


@dataclass
class Matched:
    """A relation whose matches are stored under the name `stage`, or nowhere if that is empty.

    `patterns` has each known one's support, precision and round.
    """

    signature: Signature
    stage: str
    patterns: Mapping[str, Sequence[Any]]
    min_confidence: float
    best_confidence: float = 0.0  # of any claim, once they have been weighed

    @classmethod
    def built_in(cls, name: str, min_confidence: float) -> "Matched":
        patterns = {pattern: (*record, 1) for pattern, record in shipped_patterns()[name].items()}
        return cls(signatures()[name], built_in_stage(), patterns, min_confidence)

    def options(self) -> dict[str, Any]:
        """All that weighing the same matches again takes."""
        signature = self.signature
        traits = sorted(signature.objects), signature.is_single_valued, signature.is_symmetric
        kept = {"stage": self.stage, "traits": traits}
        is_shipped = self.stage == built_in_stage()
        return {"min_confidence": self.min_confidence, **kept} | (
            {} if is_shipped else {"patterns": self.patterns}
        )


def claims_of(warehouse: Warehouse, relations: Sequence[Matched]) -> Iterator[Claims]:
    """The claims that are worth keeping, in lots."""
    verdicts = Verdicts(warehouse)
    for stage, group in groupby(relations, lambda matched: matched.stage):
        by_name = {matched.signature.name: matched for matched in group}
        for lot in stored_matches(warehouse, stage, list(by_name)):
            yield {name: _kept(matches, by_name[name], verdicts) for name, matches in lot.items()}


def _kept(matches: list[Match], matched: Matched, verdicts: Verdicts) -> list[Claim]:
    """The confident claims and the judged ones. One that is wrong disputes no other."""

    def verdict(claim: Claim) -> bool | None:
        return verdicts.of(matched.signature.name, claim.subject, claim.object)

    claims = weigh(matches, matched.signature)
    if wrong := [claim for claim in claims if verdict(claim) is False]:
        others = (match for c in claims if verdict(c) is not False for match in c.matches)
        claims = weigh(others, matched.signature)
    best = max((claim.confidence for claim in claims), default=0.0)
    matched.best_confidence = max(matched.best_confidence, best)
    confident = set(map(id, worth_keeping(claims, matched.min_confidence)))
    return [claim for claim in claims if id(claim) in confident or verdict(claim)] + wrong


def lacking(warehouse: Warehouse, relations: Sequence[Matched]) -> set[str]:
    """The relations' stages that some document has yet to go through."""
    stages = {matched.stage for matched in relations} - {""}
    return {stage for stage in stages if remaining_sentences(warehouse, stage)}


def store_facts(warehouse: Warehouse, relations: Sequence[Matched]) -> int:
    """Replaces the relations' facts inside a transaction, and returns their number."""
    unfinished = lacking(warehouse, relations)
    for matched in relations:
        name, is_complete = matched.signature.name, matched.stage not in unfinished
        warehouse.record_build("facts", name, matched.options(), is_complete=is_complete)
    patterns = {matched.signature.name: matched.patterns for matched in relations}
    return store(warehouse, patterns, claims_of(warehouse, relations))


def weigh_again(warehouse: Warehouse) -> None:
    """Adds up the stored relations' remaining matches, inside a transaction.

    One whose matches are not there, as after an upgrade, keeps its facts and stays outdated.
    """
    sql = "SELECT name FROM ccg_store.build WHERE kind = 'facts' ORDER BY rowid"
    recorded = [_recorded(warehouse, name) for (name,) in warehouse.query(sql)]
    if relations := [matched for matched in recorded if _covers_its_facts(warehouse, matched)]:
        store_facts(warehouse, relations)


def _recorded(warehouse: Warehouse, name: str) -> Matched:
    options = warehouse.build_options("facts", name) or {}
    if "patterns" not in options and name in signatures():
        matched = Matched.built_in(name, options["min_confidence"])
        matched.stage = options.get("stage", "")
        return matched
    objects, *traits = options.get("traits", [[]])
    return Matched(
        Signature(name, frozenset(), frozenset(objects), *traits),
        options.get("stage", ""),
        options.get("patterns", {}),
        options["min_confidence"],
    )


def _covers_its_facts(warehouse: Warehouse, matched: Matched) -> bool:
    sql = """
        FROM ccg_store.evidence JOIN ccg_store.fact USING (fact_id)
        WHERE relation = ? AND sentence_id NOT IN (
            SELECT sentence_id FROM ccg_store.match WHERE pass = ?
        ) LIMIT 1
    """
    if not matched.stage or not remaining_sentences(warehouse, matched.stage):
        return bool(matched.stage)
    return not warehouse.query(sql, [matched.signature.name, matched.stage])
