"""How many of a word's neighbours WordNet relates to it, read from WordNet's own files.

Related words have a sense in common, or senses that are parent and child, sisters, or adjectives
of one cluster. The shipped table will not do here: it keeps names' senses apart.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

NEAREST = 10
# A member is a word and one digit. The word may be "100", which looks like the count of pointers.
_SYNSET = re.compile(r"(\d{8}) \d\d (\w) \w\w ((?:\S+ [0-9a-f] )+)\d{3} (.*?)\|")
_UPWARDS = {"s": re.compile(r"[@&] (\d{8})")}  # a satellite adjective points to its cluster
_HYPERNYM = re.compile(r"@ (\d{8})")
Word = tuple[str, str]  # with its part of speech


def near_synsets(wordnet: Path) -> dict[Word, set[str]]:
    """For each word, its synsets and those one step above them."""
    near = defaultdict(set)
    for pos in "noun", "verb", "adj":
        lines = (wordnet / f"data.{pos}").read_text(encoding="utf-8").splitlines()
        for synset in filter(None, map(_SYNSET.match, lines)):
            offset, kind, members, pointers = synset.groups()
            synsets = {offset, *_UPWARDS.get(kind, _HYPERNYM).findall(pointers)}
            for member in members.split()[::2]:
                near[re.sub(r"\(.*", "", member).replace("_", " "), pos] |= synsets
    return dict(near)


def percent_related(
    words: Sequence[Word], neighbours: Iterable[Sequence[str]], near: dict[Word, set[str]]
) -> float:
    """Of ten neighbours for each word. `neighbours` has rows of word, pos and neighbour."""
    lists = defaultdict(list)
    for word, pos, neighbour in neighbours:
        lists[word, pos].append(neighbour)
    related = sum(
        not near.get((word, pos), set()).isdisjoint(near.get((neighbour, pos), ()))
        for word, pos in words
        for neighbour in lists[word, pos][:NEAREST]
    )
    return 100 * related / (NEAREST * len(words))
