"""Resolves referents into entities: first those of one name, then their short forms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from acquisition.english.core_names import is_acronym
from acquisition.english.given_names import is_given_name
from acquisition.english.names import entity_key
from acquisition.identity.namesakes import CLEAR_SHARE, Cluster, namesakes
from acquisition.reading.profiles import INITIALS, STATED, USED, Form, Profile
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, OTHER, PERSON, PLACE
from parser import is_word

_DOCUMENTS_PER_USE = 4  # a name that is much commoner by itself than as a short form is its own
_Bearers = dict[Cluster, Counter[str]]  # in how many documents each has a form, by its kind


class Link(NamedTuple):
    """A referent's entity. Facts call it by its `label`: the title of a document about it."""

    entity_key: int
    entity_id: int
    name: str
    label: str
    type: str
    link: str | None


def resolve(profiles: Iterable[Profile], forms: Iterable[Form]) -> Iterator[Link]:
    """`profiles` come in the order of their cores, one for each key. Order is otherwise no matter.

    One whose core no other has, as a name or as a form, may be left out: it is its usual entity.
    """
    by_core = {core: namesakes(list(group)) for core, group in groupby(profiles, lambda p: p.core)}
    of_key = {p.entity_key: c for cs in by_core.values() for c in cs for p in c.profiles}
    bearers: defaultdict[str, _Bearers] = defaultdict(lambda: defaultdict(Counter))
    for key, core, kind, documents in forms:
        if core in by_core and key in of_key:
            bearers[core][of_key[key]][kind] += documents
    steps: dict[Cluster, Cluster] = {}
    for core, clusters in by_core.items():
        steps |= _fuller_clusters(clusters, bearers.get(core, {}), core)
    ids = {cluster: number for cs in by_core.values() for cluster, number in _ids(cs, steps)}
    for cluster in (cluster for clusters in by_core.values() for cluster in clusters):
        entity = _last_of_chain(cluster, steps)
        name, head = _usual_name(entity), entity.head
        for profile in cluster.profiles:
            yield Link(
                profile.entity_key, ids[entity], name, head.title or name, entity.type, head.link
            )


def merged(profiles: Iterable[Profile]) -> list[Profile]:
    """Documents' profiles as `resolve` takes them, and as `sql/profiles.sql` gives them."""
    by_key = defaultdict(list)
    for profile in profiles:
        by_key[profile.entity_key].append(profile)
    found = []
    for group in by_key.values():
        uses = Counter(profile.name for profile in group)
        name = min(uses, key=lambda name: (-uses[name], name))
        mentions = sum(profile.mentions for profile in group)
        core = min(profile.core for profile in group)
        found.append(
            group[0]._replace(core=core, name=name, mentions=mentions, documents=len(group))
        )
    return sorted(found, key=lambda profile: profile.core)


def _fuller_clusters(
    clusters: list[Cluster], bearers: _Bearers, core: str
) -> dict[Cluster, Cluster]:
    """For each that goes by a short form of another's name, that other."""
    steps, partial = {}, []
    by_scope = _by_scope(bearers) if any(cluster.head.scope for cluster in clusters) else {}
    people = {other: kinds for other, kinds in bearers.items() if not other.is_partial}
    for cluster in clusters:
        head = cluster.head
        if head.title or head.link or head.is_fixed or head.qualifier:
            continue
        if head.scope in by_scope and (near := _commonest(by_scope[head.scope], 0.5)):
            steps[cluster] = near
        elif cluster.is_partial:
            partial.append(cluster)
        elif fuller := _bearer_meant(cluster, people):
            steps[cluster] = fuller
    if partial and (meant := _person_meant(partial, clusters, people, core)):
        steps |= {c: meant for c in partial if c is not meant and meant.admits(c.head)}
    return steps


def _by_scope(bearers: _Bearers) -> dict[str, dict[Cluster, int]]:
    """The people whom the other parts of each long document call so."""
    found: defaultdict[str, dict[Cluster, int]] = defaultdict(dict)
    for other, kinds in bearers.items():
        for profile in other.profiles if kinds[USED] or kinds[STATED] else ():
            if profile.scope and profile.is_full:
                found[profile.scope][other] = found[profile.scope].get(other, 0) + profile.mentions
    return found


def _bearer_meant(cluster: Cluster, bearers: _Bearers) -> Cluster | None:
    """One that nearly all the documents which explain the name give it to."""
    fitting = {}
    for other, kinds in bearers.items():
        is_alike = other.type == cluster.type or _may_be_mistyped(cluster, other, kinds)
        if is_alike and all(map(other.admits, cluster.profiles)):
            has_initials = is_acronym(cluster.head.name)
            fitting[other] = 4 * kinds[STATED] + 2 * kinds[USED] + kinds[INITIALS] * has_initials
    best = _commonest(fitting)
    if best is None or not fitting[best]:
        return None
    kinds = bearers[best]
    if is_acronym(cluster.head.name) or cluster.type == NATIONALITY:
        return best
    is_explained = cluster.documents <= _DOCUMENTS_PER_USE * kinds.total()
    is_personal = cluster.type == PERSON and " " in cluster.head.core
    is_rare = not all(map(is_word, cluster.head.core.split()))
    is_sure = kinds[STATED] or is_personal or (kinds[USED] + is_rare > 1 and cluster.type != PLACE)
    return best if is_sure and is_explained and not _is_lesser(best, cluster) else None


def _may_be_mistyped(cluster: Cluster, other: Cluster, kinds: Counter[str]) -> bool:
    if {cluster.type, other.type} == {NATIONALITY, ORGANISATION}:
        return bool(kinds[STATED])  # a party and its members
    is_vague = cluster.type == OTHER or is_acronym(cluster.head.name)
    return is_vague and not cluster.is_typed


def _is_lesser(bearer: Cluster, cluster: Cluster) -> bool:
    """Whether a fuller name is so much rarer that the short one should name the entity."""
    return not bearer.head.title and cluster.documents > 10 * bearer.documents


def _person_meant(
    partial: list[Cluster], clusters: list[Cluster], bearers: _Bearers, core: str
) -> Cluster | None:
    """Whom a lone word stands for in documents that give no more, if the corpus leaves no doubt."""
    people = {other: other.documents for other in bearers if other.type == PERSON}
    titled = [c for c in clusters if c.type == PERSON and c.head.title]
    if titled:
        return titled[0] if len(titled) == 1 and not is_given_name(core.title()) else None
    if " " in core or is_given_name(partial[0].head.name):
        return None
    if not people:
        named = {other: kinds[USED] + kinds[STATED] for other, kinds in bearers.items()}
        is_mistyped = not is_word(core) and not any(cluster.is_typed for cluster in partial)
        return (_commonest(named) if is_mistyped else None) or partial[0]  # as "Plato" is
    best = _commonest(people)
    return best if best and (best.documents > 1 or not is_word(core)) else None


def _commonest(counts: dict[Cluster, int], share: float = CLEAR_SHARE) -> Cluster | None:
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best and counts[best] > share * sum(counts.values()) else None


def _last_of_chain(cluster: Cluster, steps: dict[Cluster, Cluster]) -> Cluster:
    """In a ring of names that stand for each other, the commonest stands for all."""
    chain = [cluster]
    while (step := steps.get(chain[-1])) and step not in chain:
        chain.append(step)
    if step:
        return max(chain[chain.index(step) :], key=lambda c: (c.documents, c.head.entity_key))
    return chain[-1]


def _ids(clusters: list[Cluster], steps: dict[Cluster, Cluster]) -> Iterator[tuple[Cluster, int]]:
    """The usual id goes to the best known of a name and type, and others go by their keys."""
    taken = set()
    for cluster in sorted(clusters, key=lambda c: (not c.head.is_fixed, c in steps, -c.documents)):
        head = cluster.head
        number = head.usual_id if cluster.type == head.type else entity_key(head.name, cluster.type)
        yield cluster, head.entity_key if number in taken else number
        taken.add(number)


def _usual_name(cluster: Cluster) -> str:
    if cluster.head.title or cluster.head.link or len(cluster.profiles) == 1:
        return cluster.head.name
    uses = Counter[str]()
    for profile in cluster.profiles:
        uses[profile.name] += profile.documents
    return min(uses, key=lambda name: (-uses[name], -len(name), name))
