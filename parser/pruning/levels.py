"""Cell pruning with begin and end tags (the 2009 report, 5.2).

The tagger predicts each word's maxspan: the size of the largest constituent that it begins, and
of the largest that it ends. The last class stands for every size above `HIGHEST_LEVEL`.
"""

import numpy as np

from parser.grammar.derivation import Derivation
from parser.kernels.arrays import Floats, Ints

HIGHEST_LEVEL = 4
BEGIN, END = range(2)


def maxspan_tags(derivation: Derivation) -> Ints:
    """[word, BEGIN or END], counting from 0 for a constituent of one word."""
    sizes = np.zeros((derivation.end, 2), np.int64)
    for node in derivation.nodes():  # children come first, so the largest is written last
        sizes[node.start, BEGIN] = sizes[node.end - 1, END] = node.end - node.start
    return np.minimum(sizes - 1, HIGHEST_LEVEL)


def open_cells(logits: Floats, highest_level: int, threshold: float) -> Ints:
    """[sentence, start, end], from the levels of `Scores`. A highest level of 1 is binary tagging.

    A word's level is the least size that its maxspan stays within with probability `threshold`.
    """
    n_sentences, n_words = logits.shape[:2]
    logits = logits.reshape(n_sentences, n_words, 2, HIGHEST_LEVEL + 1)
    within = np.exp(logits - logits.max(axis=-1, keepdims=True)).cumsum(axis=-1)
    level = 1 + (within < threshold * within[..., -1:]).sum(axis=-1)
    level[level > highest_level] = n_words
    sizes = np.arange(1, n_words + 1) - np.arange(n_words)[:, None]
    is_open = np.ones((n_sentences, n_words + 1, n_words + 1), bool)
    is_open[:, :-1, 1:] = (sizes <= level[:, :, None, BEGIN]) & (sizes <= level[:, None, :, END])
    is_open[:, 0, n_words] = True
    return is_open
