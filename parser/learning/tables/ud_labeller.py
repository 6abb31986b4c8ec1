"""Trains the labeller of CoNLL-U arcs.

`python -m parser.learning.tables.ud_labeller TREEBANK.conllu...`
"""

import json
import lzma
import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from sklearn.feature_extraction import DictVectorizer
from sklearn.svm import LinearSVC

from parser.formats.ud.heads import content_arcs
from parser.formats.ud.labels import HEADED_BY_FIRST, WEIGHTS, arc_features
from parser.learning.treebank.conllu import Word
from parser.learning.treebank.reader import read_treebank
from parser.relations.extractor import relations_of
from parser.relations.word_classes import word_class
from parser.result import Token
from parser.text.lemmas import lemma_of

_BY_RULE = ("root", "punctuation", "conjunct", "coordinator")
_NEVER_PREDICTED = ("root", "punct", "conj", "goeswith", "reparandum", "orphan")
_SMALLEST_WEIGHT = 0.03


def train_labeller(treebanks: Sequence[str]) -> bytes:
    examples = [example for path in treebanks for example in _examples(path)]
    counts = Counter(feature for features, _ in examples for feature in features)
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(
        {f: 1 for f in features if counts[f] > 1} for features, _ in examples
    )
    matrix.indices, matrix.indptr = matrix.indices.astype("i4"), matrix.indptr.astype("i4")
    model = LinearSVC(
        C=0.1, fit_intercept=False, multi_class="crammer_singer", tol=0.05, random_state=0
    )
    model.fit(matrix, [label for _, label in examples])
    weights: dict[str, dict[str, float]] = {}
    for label, feature in zip(*(abs(model.coef_) > _SMALLEST_WEIGHT).nonzero(), strict=True):
        label_weights = weights.setdefault(vectorizer.feature_names_[feature], {})
        label_weights[str(model.classes_[label])] = round(float(model.coef_[label, feature]), 2)
    return lzma.compress(json.dumps(weights, sort_keys=True).encode())


def _examples(path: str) -> Iterator[tuple[list[str], str]]:
    """The arcs of converted derivations, with the labels of the trees that they came from."""
    gold = [
        (s.dependencies, s.derivation)
        for s in read_treebank(path)
        if s.dependencies and s.derivation
    ]
    classes = [[word_class(word.lemma, word.tag) for word in words] for words, _ in gold]
    for (words, derivation), relations in zip(
        gold, relations_of([d for _, d in gold], classes), strict=True
    ):
        leaves = zip(words, derivation.leaves(), strict=True)
        tokens = [
            Token(w.form, lemma_of(w.form, w.tag), w.tag, leaf.category, 0, 0) for w, leaf in leaves
        ]
        arcs = content_arcs([derivation], tokens, relations)
        for position, features in enumerate(arc_features(tokens, arcs)):
            label = _gold_label(words, position)
            if arcs[position].how not in _BY_RULE and label not in _NEVER_PREDICTED:
                yield features, label


def _gold_label(words: list[Word], position: int) -> str:
    """The label to learn. A name's last word has the name's, and the earlier ones `flat`."""
    word = words[position]
    first = word.head if word.base in HEADED_BY_FIRST else position
    parts = [
        n for n, other in enumerate(words) if other.head == first and other.base in HEADED_BY_FIRST
    ]
    if parts and position != parts[-1]:
        return words[parts[-1]].base
    return words[first].relation


if __name__ == "__main__":
    WEIGHTS.write_bytes(train_labeller(sys.argv[1:]))
