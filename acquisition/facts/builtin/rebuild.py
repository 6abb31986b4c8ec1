"""Relearns the shipped patterns.

    python -m acquisition.facts.builtin.rebuild WAREHOUSE SEEDS_DIR [RELATION...]

A relation's seeds are SEEDS_DIR/RELATION.tsv, and the model-labelled ones in this folder.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

from acquisition.facts.bootstrapping import bootstrap, untrained_extractor
from acquisition.facts.builtin.catalogue import BUILTIN, FOLDER, patterns_file
from acquisition.facts.seeds import read_seeds
from warehouse import Warehouse

_ROUNDS = 2


def rebuild(db: Path, seeds_folder: Path, relation: str) -> None:
    files = seeds_folder / f"{relation}.tsv", FOLDER / f"{relation}.seeds.tsv"
    seeds = [seed for file in files if file.exists() for seed in read_seeds(file)[0]]
    known = BUILTIN[relation]
    start = replace(
        untrained_extractor(seeds),
        is_single_valued=known.is_single_valued,
        is_symmetric=known.is_symmetric,
    )
    with Warehouse(db) as warehouse:
        extractor, _ = bootstrap(warehouse, start, seeds, [], _ROUNDS, lambda r: print(relation, r))
    data = extractor.to_json()
    records = ",\n".join(
        f"{json.dumps(p)}: {json.dumps(r)}" for p, r in data.pop("records").items()
    )
    text = f'{json.dumps(data)[:-1]}, "records": {{\n{records}\n}}}}\n'  # a pattern a line
    patterns_file(relation).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    for name in sys.argv[3:] or BUILTIN:
        rebuild(Path(sys.argv[1]), Path(sys.argv[2]), name)
