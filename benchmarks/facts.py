"""Facts against the gold sets, at the default confidence.

A found fact is compared with the gold facts of each document in its evidence. Where the gold is
exhaustive, every other fact is an error; elsewhere each listed subject is judged by its most
confident answer. A date must be at least as precise as the gold one.
"""

import calendar
import json
import re
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import acquisition
from acquisition.english.names import name_words
from acquisition.facts.storage import Evidence
from benchmarks.common import arguments, print_table
from parser import TextFile
from parser.learning.evaluation.tally import Tally

_MONTHS = list(calendar.month_name)
_BIRTH = re.compile(
    rf"(?:\bborn\b|\bb\.|\()[^.]{{0,60}}?(?:(?:(?P<day>\d\d?)(?:st|nd|rd|th)? )?"
    rf"(?P<month>{'|'.join(_MONTHS[1:])}) (?:(?P<late_day>\d\d?)(?:st|nd|rd|th)?,? )?)?"
    r"(?P<year>\d{4})",
    re.IGNORECASE,
)


def is_named(found: str, aliases: Sequence[str]) -> bool:
    def forms(name: str) -> set[str]:
        return {"".join(name_words(part)) for part in (name, name.split(",")[0])}

    return any(forms(found) & forms(alias) for alias in aliases)


def is_right(fact: acquisition.Fact, gold: dict[str, Any]) -> bool:
    if fact.relation.endswith("date"):
        return any(f"{fact.object}-".startswith(f"{date}-") for date in gold["object"])
    return is_named(fact.object, gold["object"])


def score(gold: list[dict[str, Any]], facts: list[acquisition.Fact]) -> Tally:
    by_document, tally = defaultdict(list), Tally()
    for fact in facts:
        for document in {evidence.document for evidence in fact.evidence}:
            by_document[document].append(fact)
    for item in gold:
        answers = [f for f in by_document[item["document"]] if is_named(f.subject, item["subject"])]
        tally.add(
            any(is_right(f, item) for f in (answers if item["exhaustive"] else answers[:1])),
            bool(answers),
            1,
        )
    if gold[0]["exhaustive"]:
        tally.found = max(tally.right, sum(map(len, by_document.values())))
    return tally


def regex_birthdates(documents: Path, gold: list[dict[str, Any]]) -> Iterator[acquisition.Fact]:
    """The baseline: the first date after "born" or a bracket. It is told who the subject is."""
    texts = {r["id"]: r["text"] for r in map(json.loads, TextFile(documents).lines())}
    for item in gold:
        if found := _BIRTH.search(texts[item["document"]]):
            month = found["month"] and _MONTHS.index(found["month"].title())
            parts = found["year"], month, found["day"] or found["late_day"]
            date = "-".join(f"{int(part):02}" for part in parts if part)
            evidence = [Evidence(item["document"], "", "")]
            yield acquisition.Fact("birthdate", item["subject"][0], date, 1.0, evidence, False)


def rows(data: Path, work: Path, name: str) -> Iterator[tuple[object, ...]]:
    folder, db = data / "facts" / name, work / f"{name}.duckdb"
    people = sorted(data.glob("corpus/wiki-people-*"))
    acquisition.ingest(people if name == "people" else folder / "documents.jsonl", db)
    gold = [json.loads(line) for line in TextFile(folder / "gold.jsonl").lines()]
    results = []
    for relation in sorted({item["relation"] for item in gold}):
        seeds, started = folder / f"{relation}.seeds.tsv", time.monotonic()
        facts = acquisition.find_facts(relation, db, seeds=seeds if seeds.exists() else None).facts
        tally = score([item for item in gold if item["relation"] == relation], facts)
        results.append((tally.precision, tally.recall, tally.f1, time.monotonic() - started))
        yield name, relation, *results[-1]
    if name == "snippets":
        births = [item for item in gold if item["relation"] == "birthdate"]
        tally = score(births, list(regex_birthdates(folder / "documents.jsonl", births)))
        yield name, "birthdate, by regular expression", tally.precision, tally.recall, tally.f1, ""
    if len(results) > 2:
        yield name, "mean", *(sum(column) / len(results) for column in zip(*results, strict=True))


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses, which later runs reuse")
    cli.add_argument(
        "--sets", nargs="+", default=["snippets", "abstracts", "new-relations", "people"]
    )
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    table = (row for name in options.sets for row in rows(options.data, options.work, name))
    print_table(("Set", "Relation", "Precision", "Recall", "F1", "Seconds"), table)


if __name__ == "__main__":
    main()
