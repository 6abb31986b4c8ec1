"""Relearns the shipped patterns.

    python -m acquisition.facts.builtin.rebuild WAREHOUSE SEEDS_DIR [RELATION...]

A relation's seeds are SEEDS_DIR/RELATION.tsv, and the model-labelled ones in this folder.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

from acquisition.facts.bootstrapping import knowing, untrained_extractor
from acquisition.facts.builtin.catalogue import BUILTIN, FOLDER, patterns_file
from acquisition.facts.extractor import Record
from acquisition.facts.learning import Supervision, learn
from acquisition.facts.patterns import anchors
from acquisition.facts.seeds import Seed, SeedSet, read_seeds
from acquisition.reading.stage import read_documents
from warehouse import Warehouse


def _is_worth_shipping(pattern: str, record: Record) -> bool:
    """One with no word of its own would make every run read every sentence.

    One that is weak here is more likely chance, or true of encyclopedias alone.
    """
    is_rare = record.support < (4 if record.right >= 3 else 9)
    is_weak = record.is_accepted and (record.precision < 0.55 or is_rare)
    return bool(anchors(pattern)) and not is_weak


def rebuild(db: Path, seeds_folder: Path, relation: str) -> None:
    files = seeds_folder / f"{relation}.tsv", FOLDER / f"{relation}.seeds.tsv"
    seeds = [seed for file in files if file.exists() for seed in read_seeds(file)[0]]
    known = BUILTIN[relation]
    start = replace(
        untrained_extractor(seeds),
        is_single_valued=known.is_single_valued,
        is_symmetric=known.is_symmetric,
    )
    seeds += [Seed(b, a) for a, b in seeds] if known.is_symmetric else []
    has_dates = start.slots[1].is_date
    supervision = Supervision(SeedSet(seeds, has_dates=has_dates), SeedSet([], has_dates=has_dates))
    read_documents(db)
    with Warehouse(db) as warehouse:
        extractor, in_text = learn(warehouse, knowing(start, seeds), supervision, 1)
    extractor = replace(
        extractor, records={p: r for p, r in extractor.records.items() if _is_worth_shipping(p, r)}
    )
    print(
        f"{relation}: {len(seeds)} seeds, {in_text} in the text, {len(extractor.accepted)} patterns"
    )
    data = extractor.to_json()
    records = ",\n".join(
        f"{json.dumps(p)}: {json.dumps(r)}" for p, r in data.pop("records").items()
    )
    text = f'{json.dumps(data)[:-1]}, "records": {{\n{records}\n}}}}\n'  # a pattern a line
    patterns_file(relation).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    for name in sys.argv[3:] or BUILTIN:
        rebuild(Path(sys.argv[1]), Path(sys.argv[2]), name)
