"""New relations from three example sentences each, with no seeds.

`written` has short model-written examples. In each `drawn` run, the examples are the set's own
sentences for the next three seeds, as they stand; one that is refused is passed over.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import acquisition
from acquisition.facts.learning.examples import example_pair
from acquisition.facts.seeds.files import read_seeds
from benchmarks.common import arguments, print_table
from benchmarks.facts import score
from parser import InputError, TextFile

_WRITTEN = {
    "constellation": [
        "{subject:Rigel} is a star in the constellation {object:Orion}.",
        "{subject:NGC 300} is a spiral galaxy located in the constellation of {object:Sculptor}.",
        "{subject:Messier 13} is a globular cluster in {object:Hercules}.",
    ],
    "crosses": [
        "{subject:Tower Bridge} crosses the {object:River Thames}.",
        "The {subject:Chain Bridge} is a bridge over the {object:Danube}.",
        "The {subject:Brooklyn Bridge} spans the {object:East River}.",
    ],
    "mother": [
        "{subject:Irene Joliot} was the daughter of {object:Marie Curie}.",
        "{object:Anne Boleyn} was the mother of {subject:Elizabeth Tudor}.",
        "{subject:John Carter} was the son of Paul Carter and his wife {object:Mary Lane}.",
    ],
    "position": [
        "{subject:Peter Shilton} is a footballer who played as a {object:goalkeeper}.",
        "{subject:Tom Brady} is an American football {object:quarterback}.",
        "The club signed {object:midfielder} {subject:Paul Scholes}.",
    ],
}


def drawn(folder: Path, relation: str) -> Iterator[str]:
    texts = [json.loads(line)["text"] for line in TextFile(folder / "documents.jsonl").lines()]
    for subject, value in read_seeds(folder / f"{relation}.seeds.tsv")[0]:
        for text in islice(
            (candidate for candidate in texts if subject in candidate and value in candidate), 1
        ):
            marked = text.replace(subject, f"{{subject:{subject}}}", 1)
            marked = marked.replace(value, f"{{object:{value}}}", 1)
            with suppress(InputError):
                example_pair(marked)
                yield marked


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("work", type=Path, help="a folder for the warehouse, which later runs reuse")
    cli.add_argument("--draws", type=int, default=3)
    options = cli.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    folder, db = options.data / "facts/new-relations", options.work / "new-relations.duckdb"
    acquisition.ingest(folder / "documents.jsonl", db)
    gold = [json.loads(line) for line in TextFile(folder / "gold.jsonl").lines()]

    def row(name: str, examples: dict[str, list[str]]) -> tuple[object, ...]:
        tallies = [
            score(
                [item for item in gold if item["relation"] == relation],
                acquisition.find_facts(relation, db, examples=statements).facts,
            )
            for relation, statements in examples.items()
        ]
        means = (
            sum(getattr(t, metric) for t in tallies) / len(tallies)
            for metric in ("precision", "f1")
        )
        return name, *(tally.f1 for tally in tallies), *means

    streams = {relation: drawn(folder, relation) for relation in _WRITTEN}
    runs = {"written": _WRITTEN} | {
        f"drawn {n + 1}": {
            relation: list(islice(stream, 3)) for relation, stream in streams.items()
        }
        for n in range(options.draws)
    }
    print_table(
        ("Examples", *_WRITTEN, "Mean precision", "Mean F1"), (row(*run) for run in runs.items())
    )


if __name__ == "__main__":
    main()
