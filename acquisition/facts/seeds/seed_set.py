"""Seed facts, and judging a found pair against them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from acquisition.english.dates import dates_agree
from acquisition.english.names import name_words, names_agree
from acquisition.matching.classifier import Signature
from acquisition.matching.ends import NUMBER, read_number
from acquisition.reading.sentence import DATE


class Seed(NamedTuple):
    subject: str
    object: str


class SeedSet:
    """Seeds by subject. A subject is also found by its first and last name alone."""

    def __init__(self, seeds: Iterable[Seed], *, has_dates: bool) -> None:
        self.seeds, self.has_dates = list(dict.fromkeys(seeds)), has_dates
        self._objects: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        self.subjects_of: defaultdict[tuple[str, ...], set[tuple[str, ...]]] = defaultdict(set)
        for subject, value in self.seeds:
            words = name_words(subject)
            self._objects[words].append(value)
            self.subjects_of[name_words(value)].add(words)

    def objects_of(self, subject: str) -> list[str]:
        words = name_words(subject)
        is_long_name = (
            len(words) > 2 and all(word.isalpha() for word in words) and " of " not in subject
        )
        shortened = (words[0], words[-1]) if is_long_name else ()
        return self._objects.get(words) or self._objects.get(shortened, [])

    def has_exactly(self, subject: str, value: str) -> bool:
        """Whether it is a seed, without taking Princeton University for Princeton."""
        known = (name_words(other.split(",")[0]) for other in self.objects_of(subject))
        return self.has_dates or name_words(value) in known

    def holds(self, subject: str, value: str) -> bool | None:
        """Whether the value agrees with a seed's, or None if nothing is known of the subject."""
        known, agree = self.objects_of(subject), dates_agree if self.has_dates else names_agree
        return any(agree(value, other) for other in known) if known else None


def seed_set(signature: Signature, seeds: Sequence[Seed]) -> SeedSet:
    if NUMBER in signature.objects:
        seeds = [Seed(subject, read_number(value) or value) for subject, value in seeds]
    mirrored = [Seed(value, subject) for subject, value in seeds] if signature.is_symmetric else []
    return SeedSet([*seeds, *mirrored], has_dates=DATE in signature.objects)
