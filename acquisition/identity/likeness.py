"""How likely it is that two names stand for one thing, by boosted trees."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from acquisition.english.core_names import has_legal_form, is_acronym
from acquisition.english.countries import countries_of
from acquisition.english.given_names import is_given_name
from acquisition.english.names import singular
from acquisition.english.territories import territory_named
from acquisition.identity.candidates import Candidate
from acquisition.identity.namesakes import Cluster
from acquisition.reading.coreference.ranker import Trees, odds_of
from acquisition.reading.coreference.referents import sex_of_name
from acquisition.reading.forms import KINDS, SOUND, STATED, USED
from acquisition.reading.nouns import noun_type
from acquisition.reading.profiles import NEIGHBOUR, as_neighbour
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, OTHER, PERSON, PLACE
from parser import is_word

SHIPPED = Path(__file__).with_name("likeness.npz")
_TYPES = PERSON, ORGANISATION, PLACE, NATIONALITY, OTHER


@cache
def shipped_trees() -> Trees:
    with np.load(SHIPPED) as arrays:
        return Trees(*(arrays[name] for name in Trees._fields))


def chances_of(candidates: Sequence[Candidate]) -> Any:
    odds = odds_of(shipped_trees(), list(map(features_of, candidates)))
    return np.maximum(odds / (1 + odds), list(map(_is_plainly_one, candidates)))


def _is_plainly_one(candidate: Candidate) -> bool:
    """A Tory is of the Tories. Ida Roy is Ida May Roy, if a text calls her both and none else."""
    source, target, kinds, rivals, *_ = candidate
    one, other = source.head.core.split(), target.head.core.split()
    if source.type == target.type == PERSON:
        are_alike = (one[0], one[-1]) == (other[0], other[-1]) and len(one) > 1
        return are_alike and rivals == 1 and kinds[USED] + kinds[STATED] > 0
    are_groups = {source.type, target.type} <= {ORGANISATION, NATIONALITY}
    return are_groups and singular(source.head.core) == singular(target.head.core)


def features_of(candidate: Candidate) -> tuple[float, ...]:
    source, target, kinds, *among_rivals = candidate
    one, other = source.head, target.head
    shared = source.said & target.said
    neighbours = sum(word[0] == NEIGHBOUR for word in shared)
    return (
        *(kinds[kind] for kind in KINDS),
        *among_rivals,
        kinds.total() / target.documents,
        source.documents / target.documents,
        source.type == target.type,
        *_of_cluster(source),
        *_of_cluster(target),
        *_of_spellings(one.core, other.core, other.name, target.type, bool(kinds[SOUND])),
        neighbours,
        len(shared) - neighbours,
        as_neighbour(one.core) in target.said or as_neighbour(other.core) in source.said,
        abs(_female(source) - _female(target)) if source.type == target.type == PERSON else 0,
    )


def _of_cluster(cluster: Cluster) -> tuple[float, ...]:
    return (
        *(cluster.type == kind for kind in _TYPES),
        cluster.documents,
        sum(profile.mentions for profile in cluster.profiles) / cluster.documents,
        cluster.is_typed,
        bool(cluster.head.title),
        *_of_name(cluster.head.name, cluster.head.core),
    )


@lru_cache(maxsize=20_000)
def _of_name(name: str, core: str) -> tuple[float, ...]:
    words = core.split()
    return (
        len(words),
        len(core),
        is_acronym(name),
        name.rpartition(" ")[2].islower(),
        sum(map(is_word, words)) / len(words),
        is_given_name(words[0].title()),
        territory_named(name) is not None or bool(countries_of(name)),
        has_legal_form(name),
    )


@lru_cache(maxsize=20_000)
def _of_spellings(one: str, other: str, name: str, kind: str, sounds: bool) -> tuple[float, ...]:
    """Where they differ: "Strip" says what Gaza is, while "Airport" is not Brussels."""
    mine, theirs = one.split(), other.split()
    extra = [word for word in (*mine, *theirs) if word not in mine or word not in theirs] or [""]
    types = [noun_type(word) for word in extra]
    return (
        mine[0] == theirs[0],
        mine[-1] == theirs[-1],
        len(extra),
        min(map(len, extra)),
        sum(map(is_word, extra)) / len(extra),
        types[-1] == kind,
        *(kind in types for kind in _TYPES[:3]),
        any(map(countries_of, extra)),
        any(map(territory_named, extra)),
        any(is_given_name(word.title()) for word in extra),
        any(not word.isalpha() for word in extra),
        "of" in extra or "for" in extra,
        "'" in name or "’" in name or "," in name or " and " in name,
        SequenceMatcher(None, one, other).ratio() if sounds else 0,
        singular(one) == singular(other),
    )


def _female(cluster: Cluster) -> float:
    sex = next((profile.sex for profile in cluster.profiles if profile.sex), "")
    return float(sex == "f") if sex else sex_of_name(cluster.head.name)[1]
