"""What a round of learning reports."""

from typing import NamedTuple

FEWEST_SEEDS = 2  # in the text, to learn from


class Round(NamedTuple):
    """A round's yield. `seeds_in_text` is how many of its seeds some sentence expresses.

    `facts` are counted in the sample of the text that it learns from.
    """

    number: int
    seeds: int
    seeds_in_text: int
    patterns: int
    facts: int


class SeedReport(NamedTuple):
    """How many seeds there were, and how many some sentence links. `missing` are the others.

    `recall` is the share of those found that the relation gives when it is learned without them.
    It is 0 if there was too little to learn from, and then no fact is confident.
    """

    seeds: int
    found: int
    missing: list[tuple[str, str]]
    recall: float
