"""What the classifier knows about a pair of conjuncts."""

import math
from functools import lru_cache

import numpy as np

from coordination.candidates import Choices
from coordination.pair_counts import PairCounts
from coordination.shapes import NAME_FEATURES, SHAPE_FEATURES, Tokens, shape_features, type_features
from parser import Columns, Conjuncts
from similarity import Neighbours, WordNet

FEATURE_GROUPS = {
    "syntax": ("log_probability", "is_none", "rank", *SHAPE_FEATURES),
    "names": NAME_FEATURES,
    "wordnet": ("hypernym_cosine", "wu_palmer", "same_wordnet_class", "in_wordnet"),
    "distributional": ("thesaurus", "shared_neighbours", "in_thesaurus"),
    "counts": ("times_coordinated", "coordination_pmi", "shared_partners"),
}
_OWN = tuple(name for group in FEATURE_GROUPS.values() for name in group)
# A similarity says more beside its rivals' than alone.
_COMPARED = (
    *("log_probability", "tag_ngrams", "shared_words", "hypernym_cosine", "wu_palmer"),
    *("thesaurus", "shared_neighbours", "coordination_pmi", "shared_partners"),
)
FEATURES = (*_OWN, *(f"{name}_behind_best" for name in _COMPARED))
_PARTS_OF_SPEECH = {"NN": "noun", "VB": "verb", "JJ": "adj", "RB": "adv"}
_Word = tuple[str, str]  # a lemma and its part of speech, or `name`


def feature_table(
    columns: Columns, conjuncts: Conjuncts, choices: Choices, neighbours: Neighbours
) -> np.ndarray:
    """[row of `choices`, feature], in the order of FEATURES."""
    tokens = Tokens(columns, conjuncts)
    found = (
        shape_features(tokens, conjuncts) | type_features(tokens) | _meanings(tokens, neighbours)
    )
    found = {name: values[choices.pairs] * choices.is_pair for name, values in found.items()} | {
        "log_probability": np.log(choices.shares.clip(1e-9)),
        "is_none": ~choices.is_pair,
        "rank": (np.arange(len(choices.pairs)) - choices.starts.repeat(choices.sizes))
        * choices.is_pair,
    }
    for name in _COMPARED:
        best = np.maximum.reduceat(found[name], choices.starts).repeat(choices.sizes)
        found[f"{name}_behind_best"] = best - found[name]
    return np.stack([found[name] for name in FEATURES], axis=1, dtype=np.float32)


def _meanings(tokens: Tokens, neighbours: Neighbours) -> dict[str, np.ndarray]:
    kinds = [
        "name" if tag.startswith("NNP") else _PARTS_OF_SPEECH.get(tag[:2], "")
        for tag in tokens.columns.tags.values
    ]
    sides = (
        zip(tokens.texts(places), map(kinds.__getitem__, tokens.tags(places).tolist()), strict=True)
        for places in tokens.words
    )
    counts = PairCounts.shipped()
    rows = [
        (
            *_wordnet(one, other),
            *_thesaurus(one, other, neighbours),
            *counts.measures(one[0], other[0]),
        )
        for one, other in zip(*sides, strict=True)
    ]
    names = (name for g in ("wordnet", "distributional", "counts") for name in FEATURE_GROUPS[g])
    return dict(zip(names, np.array(rows).T, strict=True))


def _thesaurus(one: _Word, other: _Word, neighbours: Neighbours) -> tuple[float, float, bool]:
    pos, other_pos = (
        "noun" if word_class == "name" else word_class for _, word_class in (one, other)
    )
    first = neighbours.table.get(f"{pos} {one[0]}", {})
    second = neighbours.table.get(f"{other_pos} {other[0]}", {})
    direct = neighbours.similarity(one[0], other[0], pos) if pos == other_pos else 0.0
    return direct, math.log1p(len(first.keys() & second.keys())), bool(first and second)


def _wordnet(one: _Word, other: _Word) -> tuple[float, float, bool, bool]:
    wordnet, (first, own_class), (second, other_class) = (
        WordNet.shipped(),
        _senses(*one),
        _senses(*other),
    )
    if not (first and second):
        return 0.0, 0.0, False, False
    cosine, is_alike = wordnet.hypernym_cosine(first, second), own_class == other_class
    return cosine, wordnet.wu_palmer(first, second) if cosine else 0.0, is_alike, True


@lru_cache(maxsize=100_000)
def _senses(lemma: str, pos: str) -> tuple[list[int], str]:
    """A word's senses, and the broad class of the commonest."""
    wordnet = WordNet.shipped()
    if pos == "name" and not wordnet.senses(lemma, pos):
        pos = "noun"
    senses = wordnet.senses(lemma, pos) if pos else []
    return senses, wordnet.classes(lemma, pos)[0] if senses and pos in ("noun", "name") else pos
