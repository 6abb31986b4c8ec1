"""Trains the shipped ranker: `python -m acquisition.reading.coreference.training DATA`.

A choice depends on the choices before it, so each round reads the documents with the trees of the
round before, and learns from the situations that those lead to.
"""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from acquisition.reading.coreference.gold import NOBODY, GoldDocument, docred, gap, gum, litbank
from acquisition.reading.coreference.ranker import (
    KINDS,
    NAMES,
    SHIPPED,
    Ranker,
    Rows,
    Trees,
)
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.document import read_document
from acquisition.reading.parses import sentences_of
from acquisition.reading.sentence import PRONOUN, Mention, ParsedSentence
from parser import Parser, split_sentences

_ROUNDS = 3
_TREES = {"names": 80, "pronouns": 260, "descriptions": 80}
Data = dict[str, tuple[Rows, list[bool]]]


class Recorder(Ranker):
    """Notes each choice whose answer is known. With no trees yet, it gives that answer."""

    def __init__(
        self,
        trees: dict[str, Trees],
        data: Data,
        gold: GoldDocument,
        sentences: list[ParsedSentence],
    ) -> None:
        super().__init__(trees)
        self._data, self._gold, self._sentences = data, gold, sentences
        widest_last = sorted(gold.spans, key=lambda span: span.end - span.start)
        self._by_head = {span.head: span.entity for span in widest_last}
        self._widths = {span.head: span.end - span.start for span in widest_last}

    def choose(
        self,
        kind: str,
        sentence: ParsedSentence,
        mention: Mention,
        candidates: Sequence[Referent],
        rows: Rows,
    ) -> tuple[Referent, float]:
        labels = self._labels(kind, self._entity(sentence, mention), candidates)
        for row, label in zip(rows, labels, strict=True):
            if label is not None:
                self._data[kind][0].append(row)
                self._data[kind][1].append(label)
        if self.trees:
            return super().choose(kind, sentence, mention, candidates, rows)
        return (candidates[labels.index(True)], 0.9) if True in labels else (candidates[0], 0.0)

    def _labels(
        self, kind: str, gold_entity: int | None, candidates: Sequence[Referent]
    ) -> list[bool | None]:
        if kind not in self._gold.teaches or (
            gold_entity is None and (kind == NAMES or not self._gold.is_whole)
        ):
            return [None] * len(candidates)
        entities = [self._entities(referent) for referent in candidates]
        if self._gold.is_whole:
            # "The landlady" may be right too, but only a name makes an entity.
            are_right = [gold_entity in theirs for theirs in entities]
            pairs = list(zip(are_right, candidates, strict=True))
            has_name = any(is_right and referent.names for is_right, referent in pairs)
            return [is_right and (bool(r.names) or not has_name) for is_right, r in pairs]
        is_found = gold_entity != NOBODY and any(gold_entity in theirs for theirs in entities)
        return [
            gold_entity in theirs if theirs or (is_found and kind != NAMES) else None
            for theirs in entities
        ]

    def _entities(self, referent: Referent) -> set[int | None]:
        """Its gold entities, by its names alone. A noun is whatever it was last."""
        non_pronouns = [o for o in referent.occurrences if o.mention.form != PRONOUN]
        places = [(o.sentence, o.mention) for o in non_pronouns[-1:]]
        if referent.names:
            places = (
                referent.namings[:1] + referent.namings[-1:]
                if self._gold.is_whole
                else referent.namings
            )
        return {self._entity(self._sentences[n], mention) for n, mention in places} - {None}

    def _entity(self, sentence: ParsedSentence, mention: Mention) -> int | None:
        start, end = (sentence.start + at for at in sentence.span(mention.start, mention.end))
        heads = self._by_head.keys() & range(start, end)
        return self._by_head[max(heads, key=lambda h: (self._widths[h], h))] if heads else None


def parsed(documents: Sequence[GoldDocument]) -> list[list[ParsedSentence]]:
    """Each document's sentences, just as the reading stage gets them."""
    parser, found = Parser(), []
    for document in documents:
        sentences = list(split_sentences(document.text, repair=True))
        columns = parser.parse_to_columns([sentence.tokens for sentence in sentences])
        found.append(sentences_of(sentences, columns))
    return found


def collect(
    trees: dict[str, Trees],
    documents: Sequence[GoldDocument],
    parses: Sequence[list[ParsedSentence]],
) -> Data:
    data: Data = {kind: ([], []) for kind in KINDS}
    for gold, sentences in zip(documents, parses, strict=True):
        read_document(sentences, gold.title, ranker=Recorder(trees, data, gold, sentences))
    return data


def fit(rows: Rows, labels: Sequence[bool], n_trees: int) -> Trees:
    from sklearn.ensemble import HistGradientBoostingClassifier

    classifier = HistGradientBoostingClassifier(
        max_iter=n_trees,
        learning_rate=min(0.125, 14 / n_trees),
        max_leaf_nodes=20,
        min_samples_leaf=25,
        l2_regularization=3.0,
        max_features=0.4,
        early_stopping=False,
        random_state=0,
    )
    return as_arrays(classifier.fit(np.array(rows, np.float32), labels))


def as_arrays(classifier: Any) -> Trees:
    """The classifier's trees as arrays.

    scikit-learn has no public form of these trees, so a test checks them against it.
    """
    roots, nodes = [0], [(-1, float(classifier._baseline_prediction.item()), 0)]
    for [predictor] in classifier._predictors:
        roots.append(len(nodes))
        order = [0]
        for number in order:
            node = predictor.nodes[number]
            if node["is_leaf"]:
                nodes.append((-1, node["value"], 0))
            else:
                nodes.append((node["feature_idx"], node["num_threshold"], roots[-1] + len(order)))
                order += node["left"], node["right"]
    types = np.int32, np.float32, np.int32
    columns = (np.array(c, kind) for c, kind in zip(zip(*nodes, strict=True), types, strict=True))
    return Trees(np.array(roots, np.int32), *columns)


def train(
    documents: Sequence[GoldDocument], parses: Sequence[list[ParsedSentence]]
) -> dict[str, Trees]:
    trees: dict[str, Trees] = {}
    for _ in range(_ROUNDS):
        data = collect(trees, documents, parses)
        trees = {kind: fit(*data[kind], _TREES[kind]) for kind in KINDS}
        print({kind: f"{sum(labels):,} of {len(labels):,}" for kind, (_, labels) in data.items()})
    return trees


def save(trees: dict[str, Trees]) -> None:
    arrays = {
        f"{k}.{name}": a for k, forest in trees.items() for name, a in forest._asdict().items()
    }
    np.savez_compressed(SHIPPED, **arrays)


def main(data: Path) -> None:
    documents = [
        *gap(data / "entities/pronouns/train.tsv.xz"),
        *gum(data / "treebanks/gum/train.conllu.xz"),
        *litbank(data / "field/fiction"),
        *docred(data / "facts/wikidata/train.jsonl.xz"),
    ]
    save(train(documents, parsed(documents)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
