"""Resolves referents into entities: first those of one name, then their short forms."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import groupby, islice
from typing import NamedTuple

from acquisition.english.core_names import is_acronym
from acquisition.english.given_names import is_given_name
from acquisition.english.names import entity_key
from acquisition.identity.candidates import Bearers, Candidate, bearers_of, candidates_for
from acquisition.identity.likeness import chances_of
from acquisition.identity.namesakes import Cluster, namesakes
from acquisition.reading.forms import STATED, USED, Form
from acquisition.reading.nouns import noun_type
from acquisition.reading.profiles import Profile
from acquisition.reading.sentence import ORGANISATION, PERSON

SURE_ENOUGH = 0.6  # a wrong merge is worse than a split
_CANDIDATES_AT_ONCE, _MOST_SAID = 5000, 8
Clusters = dict[str, list[Cluster]]  # by their core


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

    The `forms` are `usable`. A profile whose core no other has, as a name or as a form, may be left
    out: it is its usual entity.
    """
    by_core = clustered(profiles)
    bearers = bearers_of(by_core, forms)
    steps = _within_long_documents(by_core, bearers)
    steps |= _likeliest(open_candidates(by_core, bearers, steps))
    for core, clusters in by_core.items():
        steps |= _known_by_one_word(core, clusters, bearers.get(core, {}), steps)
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
        words = Counter(word for profile in group for word in profile.said.split())
        said = " ".join(sorted(sorted(words, key=lambda w: (-words[w], w))[:_MOST_SAID]))
        whole = group[0]._replace(core=core, name=name, said=said)
        found.append(whole._replace(mentions=mentions, documents=len(group)))
    return sorted(found, key=lambda profile: profile.core)


def clustered(profiles: Iterable[Profile]) -> Clusters:
    return {core: namesakes(list(group)) for core, group in groupby(profiles, lambda p: p.core)}


def _is_free(cluster: Cluster) -> bool:
    head = cluster.head
    return not (head.title or head.link or head.is_fixed or head.qualifier)


def _within_long_documents(
    by_core: Clusters, bearers: Mapping[str, Bearers]
) -> dict[Cluster, Cluster]:
    """A short name goes to whoever the other parts of its document mostly call so."""
    steps = {}
    for core, of_core in bearers.items():
        by_scope = defaultdict[str, Counter[Cluster]](Counter)
        for other, kinds in of_core.items():
            for profile in other.profiles if kinds[USED] or kinds[STATED] else ():
                if profile.scope and profile.is_full:
                    by_scope[profile.scope][other] += profile.mentions
        for cluster in filter(_is_free, by_core[core]) if by_scope else ():
            for near, count in by_scope[cluster.head.scope].most_common(1):
                if 2 * count > by_scope[cluster.head.scope].total():
                    steps[cluster] = near
    return steps


def open_candidates(
    by_core: Clusters, bearers: Mapping[str, Bearers], settled: Container[Cluster] = ()
) -> Iterator[Candidate]:
    """A word such as "Department" is another body in each document, so it has none."""
    for core, of_core in bearers.items():
        if " " in core or noun_type(core) != ORGANISATION or is_acronym(by_core[core][0].head.name):
            sources = [c for c in by_core[core] if _is_free(c) and c not in settled]
            yield from candidates_for(sources, of_core)


def _likeliest(candidates: Iterator[Candidate]) -> dict[Cluster, Cluster]:
    """A rival that is likely too takes its share, unless it is one more name of the best."""
    likely = defaultdict[Cluster, list[tuple[float, Cluster]]](list)
    while lot := list(islice(candidates, _CANDIDATES_AT_ONCE)):
        for candidate, chance in zip(lot, chances_of(lot).tolist(), strict=True):
            if chance >= 1 - SURE_ENOUGH:
                likely[candidate.source].append((chance, candidate.target))
    steps = {}
    for source, options in likely.items():
        (chance, best), *others = sorted(options, key=lambda option: -option[0])
        rivals = [c for c, other in others if not _may_be_one(best, other, likely)]
        if chance / max(1.0, chance + sum(rivals)) >= SURE_ENOUGH:
            steps[source] = best
    return steps


def _may_be_one(
    one: Cluster, other: Cluster, likely: Mapping[Cluster, list[tuple[float, Cluster]]]
) -> bool:
    return any(
        b is target for a, b in ((one, other), (other, one)) for _, target in likely.get(a, ())
    )


def _known_by_one_word(
    core: str, clusters: list[Cluster], bearers: Bearers, settled: Container[Cluster]
) -> dict[Cluster, Cluster]:
    """Joins the documents' people of a word that no fuller name has, as with Plato."""
    lone = [c for c in clusters if c.is_partial and _is_free(c) and c not in settled]
    if not lone or " " in core or is_given_name(lone[0].head.name):
        return {}
    titled = [cluster for cluster in clusters if cluster.type == PERSON and cluster.head.title]
    has_bearers = any(other.type == PERSON and not other.is_partial for other in bearers)
    if len(titled) > 1 or (has_bearers and not titled):
        return {}
    meant = (titled or lone)[0]
    return {other: meant for other in lone if other is not meant and meant.admits(other.head)}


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
