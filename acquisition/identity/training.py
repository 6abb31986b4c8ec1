"""Trains the score of two names: `python -m acquisition.identity.training DATA`.

`labelled_pairs.tsv` has pairs of mentions, model-labelled as one thing or two. A pair's features
depend on the rest of its corpus, so it is learned from in corpora of several sizes.
"""

import json
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from acquisition.identity.candidates import Candidate, bearers_of, usable
from acquisition.identity.likeness import SHIPPED, features_of
from acquisition.identity.resolution import clustered, merged, open_candidates
from acquisition.reading.coreference.gold import GoldDocument
from acquisition.reading.coreference.training import fit, parsed
from acquisition.reading.document import Place, Reading, read_document
from acquisition.reading.sentence import NAME
from parser import TextFile

LABELS = Path(__file__).with_name("labelled_pairs.tsv")
CORPORA = {"other/wikinews": 660, "other/filings": 320, "other/press-releases": 700}
CORPORA |= {"wiki-recent-00": 1000}
_LONGEST_TEXT = 6000  # characters
_PARTS = 1, 3, 8  # into which a corpus is cut
_TREES = 150


class Label(NamedTuple):
    """A mention is a document's number and the offset of a character of the name."""

    corpus: str
    source: tuple[int, int]
    target: tuple[int, int]
    is_one: bool


def texts_of(data: Path, corpus: str) -> list[GoldDocument]:
    lines = TextFile(data / f"corpus/{corpus}.jsonl.xz").lines()
    records = map(json.loads, islice(lines, CORPORA[corpus]))
    return [GoldDocument(r["title"], r["text"][:_LONGEST_TEXT], [], ()) for r in records]


def candidates_in(readings: Iterable[Reading]) -> Iterator[Candidate]:
    profiles, forms = [], []
    for reading in readings:
        profiles += reading.profiles
        forms += reading.forms
    profiles = merged(profiles)
    by_core = clustered(profiles)
    return open_candidates(by_core, bearers_of(by_core, usable(profiles, forms)))


def corpora_of(readings: Sequence[Reading]) -> Iterator[Sequence[Reading]]:
    for n_parts in _PARTS:
        shuffled = random.Random(n_parts).sample(readings, len(readings))
        yield from (shuffled[part::n_parts] for part in range(n_parts))


def _key_at(reading: Reading, offset: int) -> int | None:
    for graph in reading.graphs:
        at = offset - graph.sentence.start
        for mention in graph.mentions.values() if 0 <= at < len(graph.sentence.text) else ():
            first, last = graph.sentence.span(mention.start, mention.end)
            if first <= at < last and mention.form == NAME and mention.entity:
                return mention.entity.key
    return None


def examples(
    readings: Sequence[Reading], labels: Iterable[Label]
) -> Iterator[tuple[Candidate, Label]]:
    cores = {p.entity_key: p.core for reading in readings for p in reading.profiles}
    known = {}
    for label in labels:
        source, target = (_key_at(readings[number], at) for number, at in label[1:3])
        known[source, cores.get(target or 0)] = label
    for corpus in corpora_of(readings):
        for candidate in candidates_in(corpus):
            keys = ((p.entity_key, candidate.target.head.core) for p in candidate.source.profiles)
            if found := next(filter(None, map(known.get, keys)), None):
                yield candidate, found


def read_labels() -> list[Label]:
    rows = (line.split("\t") for line in islice(TextFile(LABELS).lines(), 1, None))
    return [
        Label(corpus, (int(a), int(b)), (int(c), int(d)), verdict == "one")
        for corpus, a, b, c, d, verdict in rows
    ]


def main(data: Path) -> None:
    found: list[tuple[Candidate, Label]] = []
    for corpus in CORPORA:
        texts = texts_of(data, corpus)
        readings = [
            read_document(sentences, text.title, Place(str(number)))
            for number, (text, sentences) in enumerate(zip(texts, parsed(texts), strict=True))
        ]
        found += examples(readings, (label for label in read_labels() if label.corpus == corpus))
    rows = [features_of(candidate) for candidate, _ in found]
    np.savez_compressed(
        SHIPPED, **fit(rows, [label.is_one for _, label in found], _TREES)._asdict()
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
