"""Which names are worth comparing: those of which one is a form of the other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from acquisition.identity.namesakes import Cluster
from acquisition.reading.forms import BARE, PART, SOUND, STATED, USED, Form
from acquisition.reading.profiles import Profile, as_neighbour
from acquisition.reading.sentence import OTHER, PERSON

# `sql/profiles.sql` has the same limits.
_MOST_RIVALS = 4  # names with one part or one sound; with more, none is clearly meant
_TIMES_AS_COMMON = 10  # a part that is so much commoner than the whole is a name of its own
_MOST_CANDIDATES = 2
Bearers = dict[Cluster, Counter[str]]  # in how many documents each has a form, by its kind


class Candidate(NamedTuple):
    """`source` may be another name of `target`.

    The shares are the target's among its `rivals`: of the documents that mention any, and of those
    that use the source's name for one.
    """

    source: Cluster
    target: Cluster
    kinds: Counter[str]
    rivals: int
    share_of_documents: float
    share_of_uses: float


def usable(profiles: Sequence[Profile], forms: Iterable[Form]) -> list[Form]:
    """The forms that lead to a few other names. `profiles` has one for each key."""
    cores, sizes = {p.entity_key: p.core for p in profiles}, Counter[str]()
    for profile in profiles:
        sizes[profile.core] += profile.documents
    plausible = [
        form
        for form in forms
        if (form.kind == SOUND or form.core in sizes)
        and (form.kind != PART or sizes[form.core] <= _TIMES_AS_COMMON * sizes[cores[form[0]]])
    ]
    bearers = defaultdict(set)
    for key, core, kind, _ in plausible:
        bearers[core, kind].add(cores[key])
    allowed = {SOUND: range(2, _MOST_RIVALS + 1), PART: range(1, _MOST_RIVALS + 1)}
    return [
        form
        for form in plausible
        if form.kind not in allowed or len(bearers[form.core, form.kind]) in allowed[form.kind]
    ]


def bearers_of(by_core: Mapping[str, list[Cluster]], forms: Iterable[Form]) -> dict[str, Bearers]:
    """For each core, the clusters that it may stand for."""
    of_key = {p.entity_key: c for cs in by_core.values() for c in cs for p in c.profiles}
    bearers: defaultdict[str, Bearers] = defaultdict(lambda: defaultdict(Counter))
    sounds = defaultdict(set)
    for key, core, kind, documents in forms:
        cluster = of_key[key]
        if kind == SOUND:
            sounds[core].add(cluster.head.core)
        elif kind == BARE:
            for bare in by_core[core]:
                bearers[cluster.head.core][bare][BARE] += documents
        else:
            bearers[core][cluster][kind] += documents
    for cores in sounds.values():
        ranked = sorted(cores, key=lambda core: (sum(c.documents for c in by_core[core]), core))
        for rarer, commoner in combinations(ranked, 2):
            for cluster in by_core[commoner]:
                bearers[rarer][cluster][SOUND] = 1
    return bearers


def candidates_for(sources: Sequence[Cluster], bearers: Bearers) -> Iterator[Candidate]:
    """The likeliest few for each of some clusters that have one core."""
    uses = {other: 2 * kinds[STATED] + kinds[USED] for other, kinds in bearers.items()}
    others = [other for other in bearers if not other.is_partial or bearers[other][SOUND]]
    others.sort(key=lambda other: (-uses[other], -other.documents, other.head.entity_key))
    n_documents, n_uses = sum(other.documents for other in others), sum(uses[o] for o in others)
    for source in sources:
        for other in others[: _MOST_CANDIDATES + (not source.is_partial)]:
            # The tagger often takes a firm for a person, but seldom a person for anything else.
            may_be = other.type != PERSON or source.type in (PERSON, OTHER)
            if (
                may_be
                and not _are_two_people(source, other)
                and all(map(other.admits, source.profiles))
            ):
                shares = other.documents / n_documents, uses[other] / n_uses if n_uses else -1
                yield Candidate(source, other, bearers[other], len(others), *shares)


def _are_two_people(one: Cluster, other: Cluster) -> bool:
    """A document that speaks of both has told them apart, as it does a father and his son."""
    pairs = (one, other), (other, one)
    are_full = not one.is_partial and one.type == other.type == PERSON
    return are_full and any(as_neighbour(a.head.core) in b.said for a, b in pairs)
