"""Open triples on CaRB's development set."""

import json
import subprocess
from pathlib import Path

from benchmarks.carb import carb_scores
from benchmarks.common import ACQUIRE, arguments, print_table
from parser import TextFile


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouse")
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    folder, db = options.data / "triples", options.work / "triples.duckdb"
    command = [*ACQUIRE, "triples", folder / "documents.jsonl", "--db", db, "--format", "jsonl"]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    found = list(map(json.loads, printed.splitlines()))
    gold = list(map(json.loads, TextFile(folder / "gold.jsonl").lines()))
    documents = [json.loads(line)["id"] for line in TextFile(folder / "documents.jsonl").lines()]

    def row(name: str, kept: list[str], least: float = 0.0) -> tuple[object, ...]:
        wanted = (triple for triple in gold if triple["document"] in kept)
        return name, *carb_scores(wanted, (t for t in found if t["confidence"] >= least))

    rows = [row("all", documents), row("held-out half", documents[1::2])]
    rows += (row(f"confidence {least} or more", documents, least) for least in (0.5, 0.8))
    print_table(("Triples", "Precision", "Recall", "F1"), rows)


if __name__ == "__main__":
    main()
