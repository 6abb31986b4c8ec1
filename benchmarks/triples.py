"""Open triples by CaRB's measure (Bhardwaj, Aggarwal and Mausam 2019), through its scorer."""

import json
import subprocess
import sys
from pathlib import Path

from benchmarks.common import ACQUIRE, arguments, print_table
from parser import TextFile


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouse and the triples")
    cli.add_argument("scorer", type=Path, help="a script that takes gold and found JSON Lines")
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    folder, db = options.data / "triples", options.work / "triples.duckdb"
    command = [*ACQUIRE, "triples", folder / "documents.jsonl", "--db", db, "--format", "jsonl"]
    found = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    gold = list(TextFile(folder / "gold.jsonl").lines())
    documents = [json.loads(line)["id"] for line in TextFile(folder / "documents.jsonl").lines()]

    def row(name: str, kept: list[str], least: float = 0.0) -> tuple[object, ...]:
        files = options.work / "gold-triples.jsonl", options.work / "found-triples.jsonl"
        for file, lines in zip(files, (gold, found.splitlines()), strict=True):
            records = (r for r in map(json.loads, lines) if r["document"] in kept)
            sure = (json.dumps(r) + "\n" for r in records if r.get("confidence", 1) >= least)
            file.write_text("".join(sure))
        scores = json.loads(subprocess.check_output([sys.executable, options.scorer, *files]))
        return name, *(float(scores[own]) for own in ("precision", "recall", "f1"))

    rows = [row("all", documents), row("held-out half", documents[1::2])]
    rows += (row(f"confidence {least} or more", documents, least) for least in (0.5, 0.8))
    print_table(("Triples", "Precision", "Recall", "F1"), rows)


if __name__ == "__main__":
    main()
