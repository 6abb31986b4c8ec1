"""Facts beyond Wikipedia: in news and business text, with their years, and learned from seeds.

Facts are matched as in `benchmarks.graph`. In field/times, `found` is the share of the gold facts
whose pair is found; precision and recall are of the years of those.
"""

import json
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import acquisition
from benchmarks.common import arguments, print_table
from benchmarks.graph import is_end, outcomes, together
from parser import TextFile
from parser.learning.evaluation.tally import percent

_KINDRED = {"employer", "membership", "team", "party"}, {"owner", "parent-organisation"}


def gold_of(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in TextFile(path).lines()]


def years(gold: list[dict[str, Any]], facts: Sequence[acquisition.Fact]) -> tuple[float, ...]:
    by_document = defaultdict(list)
    for fact in facts:
        for evidence in fact.evidence:
            by_document[evidence.document].append((fact, evidence))
    n_found = n_wanted = n_given = n_right = 0
    for item in gold:
        relations = next((k for k in _KINDRED if item["relation"] in k), {item["relation"]})
        found = [
            (fact, evidence)
            for fact, evidence in by_document[item["document"]]
            if fact.relation in relations
            and is_end({fact.subject, evidence.subject_text}, item["subject"], True)
            and is_end({fact.object, evidence.object_text}, item["object"], True)
        ]
        n_found += bool(found)
        for slot in {"since", "until", "at"} & item.keys() if found else ():
            names = ("since", "until") if slot == "at" else (slot,)
            dates = (getattr(e, name) or getattr(f, name) for f, e in found for name in names)
            given = {date[:4] for date in dates if date}
            n_wanted, n_given = n_wanted + 1, n_given + bool(given)
            n_right += item[slot] in given
    return percent(n_found, len(gold)), percent(n_right, n_given), percent(n_right, n_wanted)


def stored(data: Path, work: Path, name: str, suffix: str = "") -> Path:
    acquisition.ingest(
        data / f"field/{name}/documents.jsonl", db := work / f"{name}{suffix}.duckdb"
    )
    return db


def built_in(data: Path, work: Path) -> Iterator[tuple[object, ...]]:
    for name in "news", "business":
        facts = acquisition.find_facts(db=stored(data, work, name)).facts
        results = outcomes(gold_of(data / f"field/{name}/facts.jsonl"), facts)
        yield f"field/{name}", "all", *together(list(results.values())).scores()
        for relation, outcome in sorted(results.items()):
            yield "", relation.replace("|", ", "), *outcome.scores()


def from_seeds(data: Path, work: Path) -> Iterator[tuple[object, ...]]:
    folder = data / "field/causes"
    for given, suffix in ("300 seeds", ""), ("300 seeds and a vocabulary", "-listed"):
        db = stored(data, work, "causes", suffix)
        if suffix:
            acquisition.vocabulary(folder / "vocabulary.tsv", db)
        acquisition.read_documents(db)
        started = time.monotonic()
        facts = acquisition.find_facts("causes", db, seeds=folder / "seeds.tsv").facts
        scores = outcomes(gold_of(folder / "facts.jsonl"), facts)["causes"].scores()
        yield given, *scores, round(time.monotonic() - started)


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses, which later runs reuse")
    options = cli.parse_args()
    data, work, measures = options.data, options.work, ("Precision", "Recall", "F1")
    work.mkdir(parents=True, exist_ok=True)
    print_table(("Set", "Relations", *measures), built_in(data, work))
    facts = acquisition.find_facts(db=stored(data, work, "times")).facts
    row = "field/times", *years(gold_of(data / "field/times/gold.jsonl"), facts)
    print_table(("Set", "Found", *measures[:2]), [row])
    print_table(("field/causes, from", *measures, "Seconds"), from_seeds(data, work))


if __name__ == "__main__":
    main()
