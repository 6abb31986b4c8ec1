"""Many relations at once, against sets that list every fact of each document.

A found fact counts once in each document of its evidence that was judged for its relation. An end
matches by its name or by its words in the evidence, and in a `loose` document also as part of a
longer name. A gold end of null is a pronoun: finding that fact is neither right nor wrong.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import acquisition
from acquisition.english.names import name_words
from acquisition.matching.catalogue import BUILTIN, RELIABLE
from benchmarks.common import arguments, print_table
from benchmarks.facts import is_named
from parser import TextFile
from parser.learning.evaluation.tally import percent

_BANDS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.01)


class Outcome(NamedTuple):
    """`judged` has each found fact's confidence, and whether it is right."""

    judged: list[tuple[float, bool]]
    recalled: list[bool]

    def scores(self) -> tuple[float, float, float]:
        precision = percent(sum(right for _, right in self.judged), len(self.judged))
        recall = percent(sum(self.recalled), len(self.recalled))
        return precision, recall, 2 * precision * recall / (precision + recall or 1)


def is_end(forms: set[str], aliases: Sequence[str] | None, is_loose: bool) -> bool:
    if aliases is None:
        return True
    if re.fullmatch(r"\d{4}(-\d\d){0,2}", aliases[0]):
        return any(f"{form}-".startswith(f"{date}-") for form in forms for date in aliases)
    found, gold = (
        [set(name_words(n)) - {"the", "of"} for n in names] for names in (forms, aliases)
    )
    is_part = is_loose and any(a and b and (a <= b or b <= a) for a in found for b in gold)
    return is_part or any(is_named(form, aliases) for form in forms)


def outcomes(gold: list[dict[str, Any]], facts: Sequence[acquisition.Fact]) -> dict[str, Outcome]:
    found = defaultdict(list)
    for fact in facts:
        for document in {evidence.document for evidence in fact.evidence}:
            here = [e for e in fact.evidence if e.document == document]
            subjects = {fact.subject, *(e.subject_text for e in here if e.subject_text)}
            objects = {fact.object, *(e.object_text for e in here if e.object_text)}
            found[document, fact.relation].append((fact.confidence, subjects, objects))
    results: defaultdict[str, Outcome] = defaultdict(lambda: Outcome([], []))
    for document in gold:
        for relation in document["judged"]:
            listed = [fact for fact in document["facts"] if fact["relation"] == relation]
            required = {n for n, fact in enumerate(listed) if fact["subject"] and fact["object"]}
            recalled: set[int] = set()
            for name in relation.split("|"):
                for confidence, subjects, objects in found[document["document"], name]:
                    matched = {
                        n
                        for n, fact in enumerate(listed)
                        if is_end(subjects, fact["subject"], document["loose"])
                        and is_end(objects, fact["object"], document["loose"])
                    }
                    recalled |= matched
                    if matched & required or not matched:
                        results[relation].judged.append((confidence, bool(matched)))
            results[relation].recalled.extend(n in recalled for n in required)
    return {relation: outcome for relation, outcome in results.items() if outcome.recalled}


def together(results: Sequence[Outcome]) -> Outcome:
    return Outcome(*([row for rows in part for row in rows] for part in zip(*results, strict=True)))


def summary(name: str, results: dict[str, Outcome]) -> tuple[object, ...]:
    """A relation that is not a default finds nothing here."""
    kept = [
        outcome
        if set(relation.split("|")) & set(RELIABLE)
        else Outcome([], [False] * len(outcome.recalled))
        for relation, outcome in results.items()
    ]
    return name, *together(kept).scores(), sum(outcome.scores()[2] for outcome in kept) / len(kept)


def by_relation(sets: dict[str, dict[str, Outcome]]) -> Iterator[tuple[object, ...]]:
    for relation in BUILTIN:
        cells: list[object] = []
        for results in sets.values():
            outcome = next(
                (o for names, o in results.items() if relation in names.split("|")), None
            )
            cells += (
                [*map(round, outcome.scores()[:2]), len(outcome.recalled)] if outcome else [""] * 3
            )
        yield f"`{relation}`", *cells


def calibration(results: dict[str, Outcome]) -> Iterator[tuple[object, ...]]:
    judged = together(list(results.values())).judged
    for low, high in pairwise(_BANDS):
        verdicts = [right for confidence, right in judged if low <= confidence < high]
        yield f"{low} to {min(high, 1)}", len(verdicts), percent(sum(verdicts), len(verdicts))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses, which later runs reuse")
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    sets, rows = {}, []
    for name in "wikidata", "profiles":
        folder, db = options.data / "facts" / name, options.work / f"{name}.duckdb"
        acquisition.ingest(folder / "documents.jsonl", db)
        gold = [json.loads(line) for line in TextFile(folder / "gold.jsonl").lines()]
        facts = acquisition.find_facts(list(BUILTIN), db).facts
        sets[name] = outcomes(gold, facts)
        rows += (
            summary(name, sets[name]),
            summary(f"{name}, held-out half", outcomes(gold[1::2], facts)),
        )
    print_table(("Set", "Precision", "Recall", "F1", "Macro F1"), rows)
    print_table(("Confidence", "Facts", "Percent right"), calibration(sets["profiles"]))
    columns = (f"{name}: {measure}" for name in sets for measure in ("P", "R", "gold"))
    print_table(("Relation", *columns), by_relation(sets))


if __name__ == "__main__":
    main()
