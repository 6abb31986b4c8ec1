"""The best well-formed labels for a sentence's names (Viterbi), and the spans that they mark."""

import numpy as np

from parser.kernels import kernel
from parser.kernels.arrays import Floats, Ints
from parser.names.labels import FIRST, INNER, LAST, ONLY, OUTSIDE, PLACES_IN_A_NAME


@kernel
def best_labels(logits: Floats) -> Ints:
    """[sentence, word], from logits [sentence, word, label]."""
    n_sentences, n_words, n_labels = logits.shape
    labels = np.empty((n_sentences, n_words), np.int32)
    # The best score of the words so far, if the last has this label; and the label before it.
    scores, earlier = np.empty(n_labels, np.float32), np.empty((n_words, n_labels), np.int32)
    for sentence in range(n_sentences):
        scores.fill(-np.inf)
        scores[OUTSIDE], closed = 0, OUTSIDE  # `closed` is the best label that leaves no name open
        for word in range(n_words):
            word_logits, before, total = logits[sentence, word], closed, scores[closed]
            scores[OUTSIDE], earlier[word, OUTSIDE], closed = (
                total + word_logits[OUTSIDE],
                before,
                OUTSIDE,
            )
            for base in range(1, n_labels, PLACES_IN_A_NAME):
                opened = base + (FIRST if scores[base + FIRST] >= scores[base + INNER] else INNER)
                so_far = scores[opened]
                for label in base + INNER, base + LAST:
                    scores[label], earlier[word, label] = so_far + word_logits[label], opened
                for label in base + FIRST, base + ONLY:
                    scores[label], earlier[word, label] = total + word_logits[label], before
                for label in base + LAST, base + ONLY:
                    closed = label if scores[label] > scores[closed] else closed
        for word in range(n_words - 1, -1, -1):
            labels[sentence, word], closed = closed, earlier[word, closed]
    return labels


def spans_of(labels: Ints, token_offsets: Ints) -> Ints:
    """A row (sentence, start, end, type) for each name in the labels of several sentences."""
    named = np.flatnonzero(labels != OUTSIDE)
    types, places = np.divmod(labels[named] - 1, PLACES_IN_A_NAME)
    opens, closes = np.isin(places, (FIRST, ONLY)), np.isin(places, (LAST, ONLY))
    sentences = np.searchsorted(token_offsets, named[opens], "right") - 1
    first = token_offsets[sentences]
    return np.stack((sentences, named[opens] - first, named[closes] + 1 - first, types[opens]), 1)
