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
