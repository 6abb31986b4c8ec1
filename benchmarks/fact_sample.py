"""Facts drawn at random from text that is not an encyclopedia, for a reader to judge.

The text is the half of MASC and EWT that the built-in relations did not learn from.
"""

import json
import random
from pathlib import Path

import acquisition
from acquisition.facts.making.field_text import ordinary_blocks
from acquisition.reading.coreference.gold import joined
from benchmarks.common import arguments, print_table


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouse, which later runs reuse")
    cli.add_argument("--seed", type=int, default=0)
    cli.add_argument("--size", type=int, default=100)
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    corpus, db = options.work / "ordinary.jsonl", options.work / "ordinary.duckdb"
    if not corpus.exists():
        blocks = ordinary_blocks(options.data, "masc", "ewt")[1::2]
        records = ({"id": str(n), "text": joined(block)[0]} for n, block in enumerate(blocks))
        corpus.write_text("".join(json.dumps(record) + "\n" for record in records))
    acquisition.ingest(corpus, db)
    facts = acquisition.find_facts(db=db).facts
    drawn = random.Random(options.seed).sample(facts, min(options.size, len(facts)))
    rows = (
        (f.relation, f.subject, f.object, f"{f.confidence:.2f}", f.evidence[0].sentence)
        for f in drawn
    )
    print(f"{len(facts):,} facts in all.")
    print_table(("Relation", "Subject", "Object", "Confidence", "Sentence"), rows)


if __name__ == "__main__":
    main()
