"""What judgements do to the facts that were not judged, with the gold of field/news as the user.

The least confident facts are judged first.
"""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import acquisition
from benchmarks.common import arguments, print_table
from benchmarks.field import gold_of, stored
from benchmarks.graph import outcomes, together

_Names = tuple[str, str, str]


def names(fact: acquisition.Fact) -> _Names:
    return fact.relation, fact.subject, fact.object


def verdicts(gold: list[dict[str, Any]], facts: Sequence[acquisition.Fact]) -> dict[_Names, bool]:
    """Of the facts that the gold decides, the least confident first."""
    found = {}
    for fact in sorted(facts, key=lambda fact: fact.confidence):
        if judged := together(list(outcomes(gold, [fact]).values())).judged:
            found[names(fact)] = any(is_right for _, is_right in judged)
    return found


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouses, which later runs reuse")
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    gold, rows = gold_of(options.data / "field/news/facts.jsonl"), []
    before = acquisition.find_facts(db=(plain := stored(options.data, options.work, "news"))).facts
    queue, db = list(verdicts(gold, before).items()), options.work / "news-judged.duckdb"
    shutil.copy(plain, db)
    judged = set[_Names]()
    for count in 2, 5, 20, 100:
        for fact, is_right in queue[len(judged) : count]:
            acquisition.judge(*fact, "right" if is_right else "wrong", db)
            judged.add(fact)
        after = acquisition.find_facts(db=db).facts
        unjudged = ([f for f in facts if names(f) not in judged] for facts in (before, after))
        scores = (together(list(outcomes(gold, facts).values())).scores()[2] for facts in unjudged)
        rows.append((len(judged), *scores))
    print_table(("Judgements", "F1 of the others: before", "After"), rows)


if __name__ == "__main__":
    main()
