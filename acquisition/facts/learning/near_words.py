"""Lets a classifier reach words that its seeds never showed, through the thesaurus."""

from collections.abc import Collection
from itertools import islice

from similarity import Neighbours

_NEAREST = 6
_SHARE_OF_THE_WEIGHT = 0.8  # for the very nearest


def with_near_words(
    weights: dict[str, float], cues: Collection[str], taught: Collection[str], thesaurus: Neighbours
) -> dict[str, float]:
    """The weights, with a share of each cue's for its neighbours that no seed `taught`."""
    added: dict[str, float] = {}
    for cue in sorted(cues):
        cue_weights = [
            (f, weight) for f, weight in weights.items() if f" {cue} " in f and weight > 0
        ]
        for pos in "verb", "noun":
            for word in islice(thesaurus.table.get(f"{pos} {cue}", {}), _NEAREST):
                share = _SHARE_OF_THE_WEIGHT * thesaurus.similarity(cue, word, pos)
                for feature, weight in cue_weights if word not in taught else ():
                    near = feature.replace(f" {cue} ", f" {word} ")
                    added[near] = max(added.get(near, weights.get(near, 0.0)), share * weight)
    return weights | added
