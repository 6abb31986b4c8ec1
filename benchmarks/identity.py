"""Whether each thing is one entity, in news and in fiction.

A gold mention takes the entity of the found mention that overlaps it most, or else stands alone.
`names` is B-cubed. `whole` is the share of the things named three times or more that are exactly
one entity. `pronouns` is the share of a named thing's pronouns that reach its entity.
"""

import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import acquisition
from benchmarks.common import arguments, print_table
from parser import TextFile
from parser.learning.evaluation.tally import percent
from warehouse import Warehouse

_MENTIONS = """
    SELECT document_id, char_start, char_end, entity_id, type FROM mentions
    WHERE entity_id IS NOT NULL ORDER BY sentence_id, start_position
"""
_OFTEN = 3


def with_entities(gold: list[dict[str, Any]], db: Path) -> list[dict[str, Any]]:
    """The gold mentions, each with the entity and the type that were `found` for it."""
    by_document = defaultdict(list)
    with Warehouse(db) as warehouse:
        for document, *mention in warehouse.query(_MENTIONS):
            by_document[document].append(mention)
    for number, wanted in enumerate(gold):
        overlaps = [
            (shared, start - end, entity, kind)
            for start, end, entity, kind in by_document[wanted["document"]]
            if (shared := min(end, wanted["end"]) - max(start, wanted["start"])) > 0
        ]
        best = max(overlaps, key=lambda overlap: overlap[:2], default=(0, 0, -1 - number, None))
        wanted["found"], wanted["found_type"] = best[2:]
    return gold


def scores(mentions: list[dict[str, Any]]) -> tuple[object, ...]:
    names = [mention for mention in mentions if mention["form"] == "name"]
    shared = Counter((name["entity"], name["found"]) for name in names)
    gold, found = (Counter(name[side] for name in names) for side in ("entity", "found"))
    precision = 100 * sum(n * n / found[entity] for (_, entity), n in shared.items()) / len(names)
    recall = 100 * sum(n * n / gold[thing] for (thing, _), n in shared.items()) / len(names)
    exact = [n for (thing, entity), n in shared.items() if n == gold[thing] == found[entity]]
    whole = percent(sum(n >= _OFTEN for n in exact), sum(n >= _OFTEN for n in gold.values()))
    types = percent(sum(name["type"] == name["found_type"] for name in names), len(names))
    chiefly: dict[int, str] = {}
    for (thing, entity), _ in shared.most_common():
        chiefly.setdefault(entity, thing)
    pronouns = [m for m in mentions if m["form"] == "pronoun" and m["entity"] in gold]
    reached = sum(chiefly.get(pronoun["found"]) == pronoun["entity"] for pronoun in pronouns)
    f1 = 2 * precision * recall / (precision + recall)
    return precision, recall, f1, whole, types, percent(reached, len(pronouns)) if pronouns else ""


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses, which later runs reuse")
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    rows = []
    for name in "news", "fiction":
        folder, db = options.data / "field" / name, options.work / f"{name}.duckdb"
        acquisition.ingest(folder / "documents.jsonl", db)
        acquisition.read_documents(db)
        gold = [json.loads(line) for line in TextFile(folder / "identity.jsonl").lines()]
        rows.append((f"field/{name}", *scores(with_entities(gold, db))))
    print_table(("Set", "Precision", "Recall", "Names", "Whole", "Types", "Pronouns"), rows)


if __name__ == "__main__":
    main()
