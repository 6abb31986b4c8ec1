"""What the classifier knows about a pair of conjuncts."""

import math
from functools import lru_cache

import numpy as np

from coordination.candidates import Candidate, Coordination
from similarity import Neighbours, WordNet

FEATURE_GROUPS = {
    "syntax": (
        *("rank", "log_probability", "left_distance", "right_distance", "tag_ngrams"),
        *("in_prepositional_phrase", "in_subject", "conjuncts", "same_tag", "same_class"),
        *("same_lemma", "same_ending", "same_word_before", "same_word_after", "commas_between"),
    ),
    "wordnet": ("hypernym_cosine", "wu_palmer", "in_wordnet"),
    "distributional": ("thesaurus",),
}
_OWN = tuple(name for group in FEATURE_GROUPS.values() for name in group)
# A similarity says more beside its rivals' than alone.
_COMPARED = ("tag_ngrams", "hypernym_cosine", "wu_palmer", "thesaurus")
FEATURES = (*_OWN, *(f"{name}_behind_best" for name in _COMPARED))
_PARTS_OF_SPEECH = {"NN": "noun", "VB": "verb", "JJ": "adj", "RB": "adv"}
_WINDOW = 3


def feature_table(coordination: Coordination, neighbours: Neighbours) -> np.ndarray:
    """[candidate, feature], in the order of FEATURES."""
    ranked = enumerate(coordination.candidates)
    table = np.array(
        [_features(coordination, candidate, rank, neighbours) for rank, candidate in ranked]
    )
    compared = table[:, [_OWN.index(name) for name in _COMPARED]]
    return np.hstack((table, compared.max(axis=0) - compared))


def _features(
    coordination: Coordination, candidate: Candidate, rank: int, neighbours: Neighbours
) -> tuple[float, ...]:
    (left, right), lemmas, tags = candidate.pair, coordination.lemmas, coordination.tags
    pos = [_PARTS_OF_SPEECH.get(tags[n][:2], "") for n in candidate.pair]
    kinds = [
        "name" if tags[n].startswith("NNP") else p for n, p in zip(candidate.pair, pos, strict=True)
    ]
    return (
        rank,
        math.log(candidate.probability),
        math.log(coordination.coordinator - left),
        math.log(right - coordination.coordinator),
        _parallelism(tags, left, right),
        coordination.in_phrase.get(left, 0.0),
        coordination.is_subject.get(right, 0.0),
        min(candidate.conjuncts, 5),
        tags[left] == tags[right],
        tags[left][:2] == tags[right][:2],
        lemmas[left] == lemmas[right],
        lemmas[left][-3:] == lemmas[right][-3:],
        left > 0 and lemmas[left - 1] == lemmas[right - 1],
        lemmas[left + 1 : left + 2] == lemmas[right + 1 : right + 2],
        min(3, lemmas[left:right].count(",")),
        *_wordnet(lemmas[left], kinds[0], lemmas[right], kinds[1]),
        neighbours.similarity(lemmas[left], lemmas[right], pos[0]) if pos[0] == pos[1] else 0.0,
    )


def _parallelism(tags: list[str], left: int, right: int) -> float:
    """The share of tag unigrams, bigrams and trigrams that the conjuncts' surroundings share."""
    grams = []
    for centre in left, right:
        window = tags[max(0, centre - _WINDOW) : centre + _WINDOW]
        grams.append(
            {tuple(window[at : at + n]) for n in (1, 2, 3) for at in range(len(window) - n + 1)}
        )
    return len(grams[0] & grams[1]) / len(grams[0] | grams[1])


@lru_cache(maxsize=100_000)
def _wordnet(one: str, one_pos: str, other: str, other_pos: str) -> tuple[float, float, float]:
    wordnet = WordNet.shipped()
    senses = [
        (wordnet.senses(word, pos) or wordnet.senses(word, "noun" if pos == "name" else pos))
        if pos
        else []
        for word, pos in ((one, one_pos), (other, other_pos))
    ]
    return wordnet.hypernym_cosine(*senses), wordnet.wu_palmer(*senses), all(senses)
