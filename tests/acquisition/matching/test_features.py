"""Features as symbols and hashes, against their names spelled out."""

import random
from collections import Counter

import numpy as np
import pytest

from acquisition.matching import features
from acquisition.matching.classifier import Classifier, Pairing, Signature
from acquisition.matching.ends import End
from acquisition.matching.index import FeatureIndex, Features, GrowingIndex, Spelling
from acquisition.matching.pairs import Pairs
from tests.sentences import graph

WORDS = "mill river Zürich 水 grain stone sell buy".split()


def random_pairs(seed, n_edges=30):
    rng = random.Random(seed)
    built = graph(" ".join(rng.choices(WORDS, k=24)))
    for head, dependent in (rng.sample(range(24), 2) for _ in range(n_edges)):
        built.link(head, rng.choice(["subj", "obj", "of", "is", "mod"]), dependent)
    pairs = Pairs([built], [(0, End(n, n, n + 1, f"name {n}", "noun")) for n in range(0, 24, 3)])
    pairs.join({("noun", "noun")})
    return pairs


def written(pairs):
    out = np.empty(features.MOST_SYMBOLS * (len(pairs) + 1), np.int64)
    stops = np.empty(len(pairs), np.int64)
    features.write_features(pairs.arrays, pairs.routes, np.zeros(len(pairs), bool), out, stops)
    return out, stops


@pytest.mark.parametrize("seed", range(8))
def test_a_pair_has_the_columns_of_its_features_names(seed):
    pairs = random_pairs(seed)
    out, stops = written(pairs)
    found = Features.of(out[: stops[-1]], stops, Spelling.of(pairs._texts))
    names = [found.name(number) for number in range(len(found.hashes))]
    known = ["", *random.Random(seed).sample(sorted(set(names)), 40)]
    for index in FeatureIndex.of(known), GrowingIndex(FeatureIndex.of(known)):
        matrix = pairs.matrix(index, np.zeros(len(pairs), bool)).toarray()
        for row, first, stop in zip(matrix, found.offsets, found.offsets[1:], strict=False):
            expected = Counter(name for name in names[first:stop] if name in index.names)
            assert {index.names[column]: row[column] for column in row.nonzero()[0]} == expected
    assert set(index.names) == {"", *names}


@pytest.mark.parametrize("n_edges", [24, 40, 200])
def test_a_pairs_features_fit_their_room(n_edges):
    _, stops = written(random_pairs(0, n_edges))
    assert 0 < np.diff(stops).max() < features.MOST_SYMBOLS


def test_a_classifier_is_saved_as_plain_arrays(tmp_path):
    shapes = {name: Signature(name, frozenset(["person"]), frozenset(["date"])) for name in "ab"}
    weights = np.array([[-1, -2], [0.5, 0], [0, 3]], np.float32)
    saved = Classifier(Pairing(list(shapes.values())), FeatureIndex.of(["", "é x", "y"]), weights)
    saved.save(tmp_path / "saved.npz")
    loaded = Classifier.load(tmp_path / "saved.npz", shapes)
    assert loaded.digest == saved.digest and loaded.only("b").index.names == ["", "y"]
