"""Runs the tagger and the search over sentences of any lengths."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from parser.grammar.derivation import END, START
from parser.kernels.arrays import Floats, Ints, offsets_of, rows_of_runs
from parser.names.decoding import best_labels
from parser.tagger.scores import Scores

LONGEST_PIECE = 250  # a longer sentence is parsed in pieces, which keeps time and memory linear
_WORDS_PER_BATCH = 450  # the gates of a larger batch no longer fit in the processor's cache

# Given token numbers [sentence, word] and their scores, what `astar.best_derivations` returns.
Search = Callable[[Ints, Scores], tuple[Ints, Ints, Ints, Floats]]


class Found(NamedTuple):
    nodes: Ints
    node_offsets: Ints
    is_spanning: Ints
    scores: Floats
    tags: Ints  # [token]
    names: Ints  # [token]: its name label


def parse_in_batches(
    token_offsets: Ints,
    score: Callable[[Ints], Scores],
    search: Search,
    words_per_batch: int = _WORDS_PER_BATCH,
) -> Found:
    """`score` is given token numbers. Every sentence must have a token."""
    lengths = np.diff(token_offsets)
    n_pieces = -(-lengths // LONGEST_PIECE)
    first_piece = offsets_of(n_pieces)
    owner = np.repeat(np.arange(len(lengths)), n_pieces)
    shift = (np.arange(len(owner)) - first_piece[owner]) * lengths[owner] // n_pieces[owner]
    starts = np.append(token_offsets[owner] + shift, token_offsets[-1])

    tags, names = np.zeros((2, token_offsets[-1]), np.int32)
    sizes, first_node = np.empty(len(owner), np.int64), np.empty(len(owner), np.int64)
    is_spanning, scores = np.empty(len(owner), bool), np.empty(len(owner), np.float32)
    tables, count = [np.empty((0, 4), np.int32)], 0
    for pieces, length in _batches(np.diff(starts), words_per_batch):
        tokens = starts[pieces, None] + np.arange(length)
        logits = score(tokens)
        table, sizes[pieces], is_spanning[pieces], scores[pieces] = search(tokens, logits)
        tags[tokens] = logits.tag.argmax(axis=-1)
        if logits.names is not None:
            names[tokens] = best_labels(logits.names)
        first_node[pieces] = count + offsets_of(sizes[pieces])[:-1]
        tables.append(table)
        count += len(table)
    nodes = np.concatenate(tables)[rows_of_runs(first_node, sizes)]
    nodes[:, START : END + 1] += np.repeat(shift, sizes).astype(np.int32)[:, None]
    return Found(
        nodes,
        offsets_of(sizes)[first_piece],
        is_spanning[first_piece[:-1]] & (n_pieces == 1),
        np.bincount(owner, scores, len(lengths)).astype(np.float32),
        tags,
        names,
    )


def _batches(lengths: Ints, words_per_batch: int) -> Iterator[tuple[Ints, int]]:
    for length in np.unique(lengths).tolist():
        members = np.flatnonzero(lengths == length)
        for batch in np.array_split(members, -(-len(members) * length // words_per_batch)):
            yield batch, length
