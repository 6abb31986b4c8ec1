"""Runs a classifier over graphs, and keeps what each sentence says."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np
import pyarrow

from acquisition.english.names import name_words
from acquisition.matching.classifier import Classifier, Signature
from acquisition.matching.containment import implied_by_containment
from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.match import Match, Qualifiers, Span
from acquisition.matching.pairs import Pair, Pairs
from acquisition.matching.qualifying import is_another_relation, qualified
from acquisition.reading.graph import PlacedGraph
from acquisition.rows import BIGINT, BOOLEAN, DOUBLE, FLOAT, INTEGER, TEXT, as_table, schema

LEAST_CONFIDENCE = 0.1  # of a match that is kept
QUALIFIER_COLUMNS = dict(
    zip(Qualifiers._fields, (TEXT, TEXT, BOOLEAN, TEXT, DOUBLE, TEXT), strict=True)
)
_MATCHES = schema(
    **{"pass": TEXT},
    subject_words=TEXT,
    relation=TEXT,
    subject=TEXT,
    object=TEXT,
    confidence=FLOAT,
    pattern=TEXT,
    document=BIGINT,
    sentence_id=BIGINT,
    subject_start=INTEGER,
    subject_end=INTEGER,
    object_start=INTEGER,
    object_end=INTEGER,
    is_topic=BOOLEAN,
    subject_key=BIGINT,
    object_key=BIGINT,
    **QUALIFIER_COLUMNS,
    role_at_key=BIGINT,
)


def find_matches(classifier: Classifier, graphs: Iterable[PlacedGraph]) -> Iterator[Match]:
    relations = {signature.name for signature in classifier.pairing.signatures}
    lots = classifier.pairing.pairs(graphs)
    direct = (match for lot, pairs in lots for match in _direct_matches(classifier, lot, pairs))
    for _, group in groupby(direct, itemgetter(0)):
        matches = [match for _, match in group]
        matches += [m for m in implied_by_containment(matches) if m.relation in relations]
        yield from (match for match in matches if name_words(match.subject))


def _direct_matches(
    classifier: Classifier, lot: list[PlacedGraph], pairs: Pairs
) -> Iterator[tuple[object, Match]]:
    """Each with its document's part. Confidences have the precision at which they are stored."""
    names = {signature.name for signature in classifier.pairing.signatures}
    certainty = np.array([end.certainty for end in pairs.ends], np.float32).astype(np.float64)
    # A pair that reads as a fact is likelier to be rightly resolved than the ranker knew.
    ceilings = np.sqrt(certainty[pairs.subjects] * certainty[pairs.objects] * pairs.weights)
    pairs.keep(has_chance := ceilings >= LEAST_CONFIDENCE)
    chances = classifier.probabilities(pairs) * ceilings[has_chance, None]
    rows, columns = np.nonzero(chances >= LEAST_CONFIDENCE)
    confidences, sentences = chances[rows, columns].astype(np.float32), pairs.sentences[rows]
    found = zip(*(array.tolist() for array in (rows, sentences, columns, confidences)), strict=True)
    for (row, sentence), group in groupby(found, itemgetter(0, 1)):
        pair, placed = pairs[row], lot[sentence]
        pattern, part = pair.pattern, placed.part
        for _, _, column, confidence in group:
            signature = classifier.pairing.signatures[column]
            if is_another_relation(pair, signature.name):
                continue
            match = as_match(pair, pattern, signature, confidence, placed.document)
            said = list(qualified(match, pair))
            yield from ((part, match) for match in said if match.relation in names)
            if signature.is_symmetric:
                turned = pair.reversed()
                match = as_match(turned, turned.pattern, signature, confidence, placed.document)
                yield part, match._replace(qualifiers=said[0].qualifiers)


def as_match(
    pair: Pair, pattern: str, signature: Signature, confidence: float, document: int
) -> Match:
    graph, subject, target, _ = pair
    last = max(target.end, signature.innermost * target.whole_end)
    return Match(
        signature.name,
        subject.name,
        target.name,
        confidence,
        pattern,
        document,
        graph.sentence.id,
        _span(pair, subject, subject.end),
        _span(pair, target, last),
        subject.is_topic,
        subject.key,
        target.key,
    )


def _span(pair: Pair, end: End, last: int) -> Span | None:
    return None if end.node == NOWHERE else pair.graph.sentence.span(end.start, last)


def as_match_table(stage: str, matches: Iterable[Match]) -> pyarrow.Table:
    nowhere = None, None
    rows = [
        (
            *(stage, " ".join(name_words(match.subject)), *match[:7]),
            *(match.subject_span or nowhere),
            *(match.object_span or nowhere),
            *(match.is_topic, match.subject_key, match.object_key),
            *(*match.qualifiers, match.role_at_key),
        )
        for match in matches
    ]
    return as_table(rows, _MATCHES)
