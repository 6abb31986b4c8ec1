"""Adapts the classifier that learned from Wikipedia to the labelled news, filings and fiction.

python -m acquisition.facts.making.adapting DATA WORK

WORK has the general classifier, from `rebuild`.
Each weight stays near its general one, and Wikipedia's pairs are held to their old chances.
"""

import json
import sys
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import expit

from acquisition.facts.making import field_text, labelled
from acquisition.facts.making.field_pairs import Judged, judged_pairs
from acquisition.facts.making.field_text import Document, Fact, Labelled
from acquisition.facts.making.post_words import save_post_words
from acquisition.facts.making.rebuild import (
    GENERAL_PATTERNS,
    GENERAL_WEIGHTS,
    ON_THE_PATH,
    common_patterns,
    save_classifier,
    save_patterns,
)
from acquisition.facts.making.time_weights import save_time_weights, time_weights
from acquisition.matching.catalogue import BUILTIN, PATTERNS, WEIGHTS, signatures
from acquisition.matching.classifier import Classifier, Pairing
from acquisition.matching.index import GrowingIndex, stacked
from acquisition.matching.pairs import Pair
from acquisition.reading.coreference.gold import GoldDocument
from acquisition.reading.coreference.training import parsed
from acquisition.reading.document import read_document
from acquisition.reading.graph import PlacedGraph
from acquisition.reading.sentence import ParsedSentence

_PENALTY, _FREEDOM_OF_THE_PATH, _FEWEST_USES = 1.5, 1.5, 3
_REHEARSED_ARTICLES, _WORTH_OF_REHEARSAL = 1000, 0.5
_NO_LABELS = -19  # the bias of a relation that had none


class Rows(NamedTuple):
    """`right` and `wrong` are [row, relation]: how much the row counts as either."""

    matrix: Any
    right: Any
    wrong: Any


def general_weights(general: Classifier, width: int) -> Any:
    """[feature, relation], in the order of the built-in relations."""
    weights = np.zeros((width, len(BUILTIN)), np.float32)
    for signature, column in zip(general.pairing.signatures, general.weights.T, strict=True):
        if column[0] > _NO_LABELS:
            weights[: len(column), list(BUILTIN).index(signature.name)] = column
    return weights


def rehearsed(
    source: labelled.Source,
    parses: Sequence[list[ParsedSentence]],
    general: Classifier,
    index: GrowingIndex,
) -> Rows:
    """A source's pairs, by its verdicts where those are sure, and else by their old chances."""
    pairing, matrices, applicable = Pairing(list(signatures().values())), [], []
    verdicts: list[labelled.Verdict] = []
    for number, ((title, _), sentences) in enumerate(zip(source.documents, parses, strict=False)):
        graphs = [PlacedGraph(g, number, title) for g in read_document(sentences, title).graphs]
        pairs: list[Pair] = []
        for _, lot in pairing.pairs(graphs, with_unresolved=True):
            pairs += lot
            matrices.append(pairing.matrix(lot, index))
            applicable.append(pairing.applicable(lot))
        verdicts += source.judge(number, pairs)
    matrix, weights = stacked(matrices, len(index)), general_weights(general, len(index))
    takes = np.concatenate(applicable) & weights.any(axis=0)
    chances = expit(matrix @ weights + weights[0])
    codes = {
        verdict: [[name in said for name in BUILTIN] for said in verdict[:2]]
        for verdict in set(verdicts)
    }
    right, wrong = np.array([codes[verdict] for verdict in verdicts]).transpose(1, 0, 2) & takes
    right &= chances > 0.1  # of the ways in which a sentence joins two things, some state nothing
    held = _WORTH_OF_REHEARSAL * (takes & ~right & ~wrong)
    worth = source.worth / 2
    return Rows(matrix, worth * right + held * chances, worth * wrong + held * (1 - chances))


def rows_of(judged: Judged, is_used: Any = True) -> Rows:
    is_known = judged.is_known & np.reshape(is_used, (-1, 1))
    return Rows(
        judged.matrix, 1.0 * (judged.is_right & is_known), 1.0 * (is_known & ~judged.is_right)
    )


def adapted(general: Classifier, parts: Sequence[Rows], names: Sequence[str]) -> Any:
    weights = general_weights(general, len(names))
    matrix = stacked([part.matrix for part in parts], len(names))
    right, wrong = (np.concatenate([part[side] for part in parts]) for side in (1, 2))
    used = np.flatnonzero(np.bincount(matrix.indices) >= _FEWEST_USES)
    scales = np.array(
        [_FREEDOM_OF_THE_PATH if ON_THE_PATH.search(names[n]) else 1 for n in used.tolist()],
        np.float32,
    )
    logits, scaled = matrix @ weights + weights[0], matrix[:, used] @ sparse.diags_array(scales)
    for relation in range(len(BUILTIN)):
        rows = np.flatnonzero(right[:, relation] + wrong[:, relation])
        own = scaled[rows]
        columns = np.flatnonzero(np.bincount(own.indices, minlength=len(used)) >= _FEWEST_USES)
        change = _change(own[:, columns], *(a[rows, relation] for a in (logits, right, wrong)))
        weights[used[columns], relation] += change[1:] * scales[columns]
        weights[0, relation] += change[0]
    return weights


def _change(matrix: Any, logits: Any, right: Any, wrong: Any) -> Any:
    """That of the bias, and then of each column's weight."""

    def objective(change: Any) -> tuple[float, Any]:
        moved = logits + change[0] + matrix @ change[1:].astype(np.float32)
        slopes = ((right + wrong) * expit(moved) - right).astype(np.float32)
        loss = (right + wrong) @ np.logaddexp(0, moved) - right @ moved
        gradient = np.append(slopes.sum(), slopes @ matrix)
        return loss + _PENALTY * change @ change / 2, gradient + _PENALTY * change

    start, options = np.zeros(matrix.shape[1] + 1), {"maxiter": 40, "maxcor": 6}
    return minimize(objective, start, jac=True, method="L-BFGS-B", options=options).x


def stated(judged: Judged, weights: Any) -> Iterator[tuple[Pair, Fact]]:
    """Each labelled fact, with the likeliest of the pairs that it is."""
    best: dict[object, tuple[float, Pair, Fact]] = {}
    logits = judged.matrix @ weights[: judged.matrix.shape[1]]
    for row, (pair, facts) in enumerate(zip(judged.pairs, judged.facts, strict=True)):
        for fact in (fact for fact in facts if not fact.is_doubtful):
            logit = logits[row, list(BUILTIN).index(fact.relation)]
            if id(fact) not in best or logit > best[id(fact)][0]:
                best[id(fact)] = logit, pair, fact
    return ((pair, fact) for _, pair, fact in best.values())


def parses_of(texts: Sequence[str]) -> list[list[ParsedSentence]]:
    return parsed([GoldDocument(None, text, [], ()) for text in texts])


def labelled_documents(
    data: Path, labels: Sequence[Labelled]
) -> list[tuple[Document, list[ParsedSentence]]]:
    """Each as far as its last labelled sentence."""
    stops = {sentence[:2]: sentence.span[1] for sentence in sorted(labels, key=lambda s: s.span)}
    documents = [d for d in field_text.field_documents(data) if d[:2] in stops]
    return list(zip(documents, parses_of([d.text[: stops[d[:2]]] for d in documents]), strict=True))


def main(data: Path, work: Path) -> None:
    general, labels = (
        Classifier.load(work / GENERAL_WEIGHTS, signatures()),
        [*chain(*field_text.labelled_rounds())],
    )
    documents, index = labelled_documents(data, labels), GrowingIndex(general.index)
    save_post_words(labels, {document[:2]: document.text for document, _ in documents})
    judged, parts = judged_pairs(documents, labels, index), []
    for source in labelled.docred(data), labelled.profiles(data), labelled.examples():
        texts = [text for _, text in source.documents]
        parses = parses_of(texts[:_REHEARSED_ARTICLES] if source.name == "docred" else texts)
        parts.append(rehearsed(source, parses, general, index))
    finish(judged, adapted(general, [rows_of(judged), *parts], index.names), index.names, work)


def finish(judged: Judged, weights: Any, names: list[str], work: Path) -> None:
    save_time_weights(time_weights(stated(judged, weights)))
    save_classifier(weights, names, WEIGHTS)
    chances = expit(judged.matrix @ weights[: judged.matrix.shape[1]] + weights[0])
    own = common_patterns([pair.pattern for pair in judged.pairs], chances, judged.is_right)
    general = json.loads((work / GENERAL_PATTERNS).read_text(encoding="utf-8"))
    save_patterns({name: own[name] | general.get(name, {}) for name in BUILTIN}, PATTERNS)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
