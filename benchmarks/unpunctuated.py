"""Text without its punctuation: the cuts, the facts that survive, and the cost of an ingest."""

import json
import random
import tempfile
import time
from collections.abc import Iterator
from itertools import accumulate, islice
from pathlib import Path

import acquisition
from benchmarks.common import arguments, print_table
from parser import Parser, TextFile, split_sentences
from parser.learning.evaluation.tally import Tally
from parser.learning.tables.spoken_text import conllu_documents, spoken
from parser.text.pauses import STOP

CASES = {"Cased": "kept", "Capitals for names only": "names", "Lower case": "lower"}


def boundaries(path: Path, case: str) -> Tally:
    """Each document is one line, whose end does not count."""
    tally = Tally()
    for document in conllu_documents(path):
        words, marks = spoken(document, case)
        gold = {at for at, mark in enumerate(marks[:-1], 1) if mark == STOP}
        lengths = [len(sentence.text.split()) for sentence in split_sentences(" ".join(words))]
        found = set(accumulate(lengths[:-1]))
        tally.add(len(found & gold), len(found), len(gold))
    return tally


def versions(texts: list[str]) -> Iterator[tuple[str, list[str]]]:
    yield "As written", texts
    documents = [[sentence.text for sentence in split_sentences(text)] for text in texts]
    for name, case in CASES.items():
        yield name, [" ".join(spoken(document, case)[0]) for document in documents]
    # What the lack of commas and brackets costs, however good the cuts.
    for name in "Cased", "Lower case":
        bare = ([" ".join(spoken([s], CASES[name])[0]) for s in doc] for doc in documents)
        yield f"{name}, a true sentence a paragraph", list(map("\n\n".join, bare))
    words = [word for document in documents for word in spoken(document)[0]]
    random.Random(0).shuffle(words)
    yield "Shuffled words", [" ".join(words)]


def ingested(texts: list[str], db: Path) -> tuple[float, set[tuple[str, ...]]]:
    """The CPU's microseconds a token, and the facts without their case and punctuation."""
    corpus = db.with_suffix(".jsonl")
    records = (json.dumps({"id": str(number), "text": text}) for number, text in enumerate(texts))
    corpus.write_text("\n".join(records))
    started = time.process_time()
    tokens = acquisition.ingest(corpus, db, workers=1).tokens
    cost = 1e6 * (time.process_time() - started) / tokens
    return cost, {
        tuple("".join(filter(str.isalnum, part.lower())) for part in fact)
        for fact in (
            (f.relation, f.subject, f.object) for f in acquisition.find_facts(None, db).facts
        )
    }


def fact_rows(texts: list[str], work: Path) -> Iterator[tuple[object, ...]]:
    Parser.compile_kernels()
    ingested(texts[:5], work / "warm-up.duckdb")
    written = None
    for number, (name, version) in enumerate(versions(texts)):
        cost, facts = ingested(version, work / f"{number}.duckdb")
        written = facts if written is None else written
        yield name, len(facts & written), len(facts - written), cost


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--articles", type=int, default=60)
    options = cli.parse_args()
    tallies = (
        (name, label, boundaries(options.data / f"treebanks/{name}.conllu", case))
        for name in ("ewt/dev", "gum/dev")
        for label, case in CASES.items()
    )
    rows = ((name, label, t.precision, t.recall, t.f1) for name, label, t in tallies)
    print_table(("Set", "Text", "Precision", "Recall", "F1"), rows)
    lines = TextFile(options.data / "facts/wikidata/documents.jsonl").lines()
    texts = [json.loads(line)["text"] for line in islice(lines, options.articles)]
    with tempfile.TemporaryDirectory() as work:
        columns = "Text", "Facts kept", "New facts", "µs of CPU a token"
        print_table(columns, fact_rows(texts, Path(work)))


if __name__ == "__main__":
    main()
