"""The sex that a first name suggests, counted in a corpus."""

import json
import lzma
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from acquisition.english.word_classes import FEMALE, MALE

TABLE = Path(__file__).with_name("given_names.json.xz")
_FEWEST_BEARERS, _CLEAR_SHARE = 3, 0.9
_SURNAMES_PER_BEARER = 0.04  # with more, a name that stands alone may well be a surname


class GivenName(NamedTuple):
    """What a first name suggests.

    `sex` is empty unless it is all but certain. `female` is a probability.
    """

    sex: str
    female: float


@cache
def _shipped() -> dict[str, list[int]]:
    """For each name, how many women and men have it first, and how many people have it last."""
    return dict(json.loads(lzma.decompress(TABLE.read_bytes())))


def is_given_name(word: str) -> bool:
    return word in _shipped()


@lru_cache(maxsize=50_000)
def given_name(word: str, *, is_alone: bool) -> GivenName:
    women, men, surnames = _shipped().get(word, (0, 0, 0))
    is_sure = women + men >= _FEWEST_BEARERS and max(women, men) >= _CLEAR_SHARE * (women + men)
    doubt = surnames * is_alone
    prior = 0.7 if word.endswith("a") else 0.4
    female = (women + prior * (1 + doubt)) / (women + men + 1 + doubt)
    if not is_sure or doubt > _SURNAMES_PER_BEARER * (women + men):
        return GivenName("", female)
    return GivenName(FEMALE if women > men else MALE, female)
