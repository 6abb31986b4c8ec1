"""Name labels: outside, or the first, an inner, the last or the only word of some type's name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

TYPES = (
    "person",
    "place",
    "organisation",
    "work",
    "event",
    "product",
    "nationality",
    "date",
    "other",
)
OUTSIDE = 0
FIRST, INNER, LAST, ONLY = range(4)
PLACES_IN_A_NAME = 4


@dataclass(frozen=True, slots=True)
class NameSpan:
    """A name or date over the tokens from `start` up to `end`."""

    start: int
    end: int
    type: str


def n_labels(n_types: int) -> int:
    return 1 + PLACES_IN_A_NAME * n_types if n_types else 0


def label_of(type_number: int, place: int) -> int:
    return 1 + PLACES_IN_A_NAME * type_number + place


def places_in(length: int) -> list[int]:
    return [ONLY] if length == 1 else [FIRST, *[INNER] * (length - 2), LAST]


def with_types(known: Sequence[str], added: Iterable[str]) -> list[str]:
    """The known types, which keep their numbers, and then any new ones."""
    new = set(added) - set(known)
    return [*known, *(t for t in TYPES if t in new), *sorted(new - set(TYPES))]
