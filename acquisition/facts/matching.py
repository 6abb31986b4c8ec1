"""Runs a classifier over stored graphs, and keeps what each sentence says."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, islice

import numpy as np

from acquisition.facts.builtin.catalogue import shipped_classifier
from acquisition.facts.classifier import Classifier
from acquisition.facts.containment import implied_by_containment
from acquisition.facts.ends import NOWHERE, End
from acquisition.facts.evidence import Match, Span
from acquisition.facts.pairs import Pair
from acquisition.reading.names import name_words
from acquisition.reading.passes import Db, Part, Pass, Progress, Tables, writing
from acquisition.reading.stage import READING
from acquisition.reading.stored import Stored, StoredGraph
from acquisition.reading.tables import as_table
from warehouse import Warehouse

LEAST_CONFIDENCE = 0.1  # of a match that is kept
_PAIRS_AT_ONCE = 20_000


def find_matches(classifier: Classifier, graphs: Iterable[StoredGraph]) -> Iterator[Match]:
    direct = _direct_matches(classifier, graphs)
    relations = {own.name for own in classifier.pairing.signatures}
    for _, group in groupby(direct, lambda match: match.document):
        matches = list(group)
        yield from matches
        yield from (m for m in implied_by_containment(matches) if m.relation in relations)


def _direct_matches(classifier: Classifier, graphs: Iterable[StoredGraph]) -> Iterator[Match]:
    found, signatures = classifier.pairing.pairs(graphs), classifier.pairing.signatures
    while batch := list(islice(found, _PAIRS_AT_ONCE)):
        pairs = [pair for _, pair in batch]
        sureness = [p.subject.certainty * p.object.certainty * p.route.weight for p in pairs]
        # A pair that reads as a fact is likelier to be rightly resolved than the ranker knew.
        chances = classifier.probabilities(pairs) * np.sqrt(sureness)[:, None]
        for row, column in np.argwhere(chances >= LEAST_CONFIDENCE).tolist():
            (stored, pair), signature = batch[row], signatures[column]
            for own in (pair, pair.reversed()) if signature.is_symmetric else (pair,):
                yield Match(
                    signature.name,
                    own.subject.name,
                    own.object.name,
                    float(chances[row, column]),
                    own.pattern,
                    stored.document,
                    pair.graph.sentence.id,
                    _span(own, own.subject, own.subject.end),
                    _span(
                        own,
                        own.object,
                        max(own.object.end, signature.innermost * own.object.whole_end),
                    ),
                    own.subject.is_topic,
                )


def _span(pair: Pair, end: End, last: int) -> Span | None:
    return None if end.node == NOWHERE else pair.graph.sentence.span(end.start, last)


def match_documents(
    db: Db,
    classifier: Classifier | None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> str:
    """Store the matches in the documents that this classifier has not seen; return the pass's name.

    None stands for the shipped one. Any other is of one relation, and replaces that one's last.
    """
    owner = f"own {classifier.pairing.signatures[0].name}" if classifier else "built in"
    name = f"{owner}\t{(classifier or shipped_classifier()).digest}"
    _forget_earlier_passes(db, owner, name)
    work = partial(_match, name, classifier)
    Pass(name, Stored.fetch, work, after=READING).run(db, workers, scheduler, progress)
    return name


def _forget_earlier_passes(db: Db, owner: str, name: str) -> None:
    """Deletes an earlier classifier's matches. It takes the write lock only if there are any."""
    progress = "ccg_store.progress WHERE starts_with(name, $owner) AND name <> $name"
    matches = "ccg_store.match WHERE starts_with(pass, $owner) AND pass <> $name"
    parameters = {"owner": f"{owner}\t", "name": name}
    with Warehouse(db, threads=1) as warehouse:
        if not warehouse.query(f"FROM {progress} LIMIT 1", parameters):
            return
    with writing(db) as warehouse:
        for rows in progress, matches:
            warehouse.query(f"DELETE FROM {rows}", parameters)


def _match(name: str, classifier: Classifier | None, _: list[Part], stored: Stored) -> Tables:
    nowhere = None, None
    rows = [
        (
            *(name, m.relation, " ".join(name_words(m.subject)), *m[1:7]),
            *(m.subject_span or nowhere),
            *(m.object_span or nowhere),
            m.is_topic,
        )
        for m in find_matches(classifier or shipped_classifier(), stored.graphs())
        if name_words(m.subject)
    ]
    return {"match": as_table(rows, "sssssfslliiiib")}
