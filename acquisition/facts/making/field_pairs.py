"""The pairs of the labelled sentences, each with what its labels say of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from acquisition.facts.making.field_text import Document, Fact, Labelled
from acquisition.facts.making.labelled import identities
from acquisition.matching.catalogue import BUILTIN, signatures
from acquisition.matching.classifier import Pairing
from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.index import GrowingIndex, stacked
from acquisition.matching.pairs import Pair
from acquisition.reading.document import Place, read_document
from acquisition.reading.graph import PlacedGraph
from acquisition.reading.sentence import ParsedSentence

_COLUMNS = {name: number for number, name in enumerate(BUILTIN)}


class Judged(NamedTuple):
    """Pairs, with the labelled sentence of each and the facts that it is.

    `is_right` and `is_known` are [pair, relation]. A doubtful fact is not known.
    """

    pairs: list[Pair]
    sentences: list[Labelled]
    facts: list[list[Fact]]
    matrix: Any
    is_right: Any
    is_known: Any


def judged_pairs(
    documents: Iterable[tuple[Document, list[ParsedSentence]]],
    labels: Iterable[Labelled],
    index: GrowingIndex,
) -> Judged:
    """A sentence that is now split otherwise is judged if it lies within a labelled one."""
    pairing, of_document = Pairing(list(signatures().values())), defaultdict(list)
    for labelled in labels:
        of_document[labelled[:2]].append(labelled)
    owners: dict[object, Labelled] = {}

    def sentences() -> Iterator[tuple[PlacedGraph, list[End]]]:
        for number, (document, parsed) in enumerate(documents):
            graphs = read_document(parsed, document.title, Place(date=document.date)).graphs
            placed = (PlacedGraph(graph, number, document.title) for graph in graphs)
            for one, ends in pairing.ends(placed, with_unresolved=True):
                start = one.graph.sentence.start
                stop = start + len(one.graph.sentence.text)
                for labelled in of_document[document[:2]]:
                    if labelled.span[0] <= start and stop <= labelled.span[1]:
                        owners[one.graph] = labelled
                        yield one, [end for end in ends if end.node != NOWHERE]

    pairs, matrices, applicable = list[Pair](), [], []
    for _, lot in pairing.lots(sentences()):
        pairs += lot
        matrices.append(pairing.matrix(lot, index))
        applicable.append(pairing.applicable(lot))
    facts = [
        found
        for graph, group in groupby(pairs, lambda pair: pair.graph)
        for found in _facts_of(list(group), owners[graph].facts)
    ]
    is_known = np.concatenate(applicable)
    is_right = np.zeros_like(is_known)
    for row, found in enumerate(facts):
        for fact in found:
            (is_known if fact.is_doubtful else is_right)[
                row, _COLUMNS[fact.relation]
            ] = not fact.is_doubtful
    labelled_as = [owners[pair.graph] for pair in pairs]
    matrix = stacked(matrices, len(index))
    return Judged(pairs, labelled_as, facts, matrix, is_right & is_known, is_known)


def _facts_of(pairs: list[Pair], facts: Sequence[Fact]) -> Iterator[list[Fact]]:
    """An end is a fact's by any mention of its entity, but a post only by its own words."""
    identify = identities(pairs, {span: span for fact in facts for span in fact[1:3]})
    for pair in pairs:
        subjects, objects = identify(pair.subject), identify(pair.object)
        start = pair.graph.sentence.start
        head = start + pair.graph.sentence.starts[pair.object.node]
        yield [
            fact
            for fact in facts
            if (
                fact.subject in subjects
                and (
                    head in range(*fact.object)
                    if fact.relation == "role"
                    else fact.object in objects
                )
            )
            or (
                signatures()[fact.relation].is_symmetric
                and fact.object in subjects
                and fact.subject in objects
            )
        ]
