"""Which keys of entities, from different documents, stand for one."""

from collections import defaultdict
from collections.abc import Iterable

_LONGEST_CHAIN = 8


def links_of(aliases: Iterable[tuple[int, int, bool]]) -> dict[int, int]:
    """The entity of each key that is another's, given the aliases of `Reading`.

    A name is another entity's if just one bears it, or else just one that a document is about.
    An entity that is itself a document's title is nobody else's.
    """
    bearers: defaultdict[tuple[int, bool], set[int]] = defaultdict(set)
    titles = set()
    for name, entity, is_titled in aliases:
        bearers[name, is_titled].add(entity)
        if is_titled:
            titles.add(entity)
    steps = {
        name: min(entities)
        for (name, is_titled), entities in bearers.items()
        if len(entities) == 1 and name not in titles and (is_titled or (name, True) not in bearers)
    }
    links = dict(steps)
    for _ in range(_LONGEST_CHAIN - 1):
        links = {name: steps.get(entity, entity) for name, entity in links.items()}
    return links
