"""Sorts the referents that share a name into the things that bear it."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from acquisition.english.territories import are_apart
from acquisition.reading.profiles import Profile
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, OTHER, PERSON, PLACE

CLEAR_SHARE = 0.75  # of the documents, for one bearer of a name to be taken as meant
_LONGEST_LIFE, _YEARS_OF_FAME = 105, 40
_WORTH_OF_A_DESCRIPTION, _WORTH_OF_OTHER = 3.0, 0.3
_WORTH_OF_A_LONE_WORD = 0.7  # the tagger takes whatever speaks or acts for a person
_SHARE_OF_A_TEAM = 0.2  # a place's name is an organisation's too if it is used so this often


class Cluster:
    """Referents that are taken to be one thing. The first of the `profiles` is the best known."""

    def __init__(self, first: Profile, kind: str) -> None:
        self.profiles, self.type = [first], kind
        self.documents = first.documents
        self._particulars = {_particulars(first)}

    @property
    def head(self) -> Profile:
        return self.profiles[0]

    @property
    def is_typed(self) -> bool:
        return any(profile.is_typed for profile in self.profiles)

    @property
    def is_partial(self) -> bool:
        """Whether it is a person who is known by one word, as "Anne" and "Mr Roy" are."""
        is_retyped = self.head.type != PERSON and " " not in self.head.core
        return self.type == PERSON and (is_retyped or not self.head.is_full)

    @cached_property
    def said(self) -> frozenset[str]:
        return frozenset(word for profile in self.profiles for word in profile.said.split())

    def add(self, profile: Profile) -> None:
        self.profiles.append(profile)
        self.documents += profile.documents
        self._particulars.add(_particulars(profile))

    def admits(self, profile: Profile) -> bool:
        """Whether nothing that is said of the one contradicts what is said of the other."""
        if profile.title and self.head.title and profile.title != self.head.title:
            return False
        is_relative = any(p.qualifier and not p.title for p in (profile, self.head))
        if is_relative and profile.qualifier != self.head.qualifier:
            return False
        return not any(_contradict(_particulars(profile), known) for known in self._particulars)


def namesakes(profiles: Sequence[Profile]) -> list[Cluster]:
    """The things that bear one name. The result does not depend on the order of the `profiles`."""
    types, clusters = _voted_types(profiles), list[Cluster]()
    undecided: dict[tuple[str, str], Cluster] = {}
    for profile in sorted(profiles, key=_best_known_first):
        kind = profile.type if profile.is_typed else types[profile.type]
        scope = profile.scope if kind == PERSON and not profile.is_full else ""
        if scope or profile.is_fixed:
            same = undecided.get((kind, scope)) if scope else None
            fitting = [same] if same and same.admits(profile) else []
        else:
            fitting = [c for c in clusters if c.type == kind and _is_open(c) and c.admits(profile)]
        meant = _clearly_meant(fitting)
        if not meant and fitting:  # it could be any of them, as could the next like it
            meant = undecided.get((kind, scope))
            meant = meant if meant in fitting else None
        if meant:
            meant.add(profile)
            continue
        clusters.append(Cluster(profile, kind))
        if fitting or scope:
            undecided[kind, scope] = clusters[-1]
    return clusters


def _is_open(cluster: Cluster) -> bool:
    return not cluster.head.is_fixed and (cluster.type != PERSON or cluster.head.is_full)


def _clearly_meant(clusters: list[Cluster]) -> Cluster | None:
    best = max(clusters, key=lambda cluster: cluster.documents, default=None)
    total = sum(cluster.documents for cluster in clusters)
    return best if best and best.documents >= CLEAR_SHARE * total else None


def _voted_types(profiles: Sequence[Profile]) -> dict[str, str]:
    """For each type that the tagger gave the name, what it is taken to be."""
    votes, described = Counter[str](), set()
    for profile in profiles:
        worth = _WORTH_OF_OTHER if profile.type == OTHER else 1.0
        worth *= 1.0 if profile.is_full or profile.is_typed else _WORTH_OF_A_LONE_WORD
        worth *= _WORTH_OF_A_DESCRIPTION if profile.is_typed else 1.0
        votes[profile.type] += round(10 * worth * (profile.documents + profile.mentions / 10))
        described.update([profile.type] * (profile.is_typed and profile.is_full))
    rivals = [kind for kind in votes if kind != NATIONALITY] or [NATIONALITY]
    winner = max(sorted(rivals), key=votes.__getitem__)
    types = {}
    for kind, count in votes.items():
        is_team = {kind, winner} == {
            PLACE,
            ORGANISATION,
        } and count >= _SHARE_OF_A_TEAM * votes.total()
        is_team = is_team and sum(p.documents for p in profiles if p.type == kind) > 1
        is_kept = kind == NATIONALITY or is_team or (kind in described and kind != OTHER)
        types[kind] = kind if is_kept else winner
    return types


def _best_known_first(profile: Profile) -> tuple[int, ...]:
    known = sum(value not in (None, "") for value in _particulars(profile))
    firmness = not profile.title, not profile.link, profile.born is None, -known
    return *firmness, -profile.documents, -profile.mentions, profile.entity_key


_Particulars = tuple[int | None, int | None, int | None, str, str]


def _particulars(profile: Profile) -> _Particulars:
    return profile.born, profile.died, profile.active, profile.within, profile.sex


def _contradict(one: _Particulars, other: _Particulars) -> bool:
    if are_apart(one[3], other[3]) or (one[4] and other[4] and one[4] != other[4]):
        return True
    for mine, theirs in zip(one[:2], other[:2], strict=True):
        if mine is not None and theirs is not None:
            return abs(mine - theirs) > 1
    for (born, died, *_), (later_born, _, active, *_) in (one, other), (other, one):
        if died is not None and later_born is not None and later_born > died:
            return True
        if active is not None and born is not None and not -10 < active - born < _LONGEST_LIFE:
            return True
        if active is not None and died is not None and active - died > _YEARS_OF_FAME:
            return True
    return one[2] is not None and other[2] is not None and abs(one[2] - other[2]) > _LONGEST_LIFE
