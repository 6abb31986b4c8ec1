"""Where each mention stands in its sentence's syntax."""

from acquisition.reading.graph import Graph
from acquisition.reading.syntax import SUBJECTS, Link

# From the most prominent to the least.
MAIN_SUBJECT, SUBJECT, OBJECT, POSSESSOR, OBLIQUE, PREDICATE, LOOSE, MODIFIER = range(8)
_HIGHEST_CLIMB = 8


class Roles:
    def __init__(self, graph: Graph) -> None:
        self._tags = graph.sentence.tags
        self._verbs: dict[int, list[int]] = {}  # of each subject
        self._parents: dict[int, Link] = {}
        for link in graph.syntax.links:
            if link.name in SUBJECTS:
                self._verbs.setdefault(link.node, []).append(link.head)
            elif link.node not in self._parents and link.name not in ("det", "aux"):
                self._parents[link.node] = link

    def of(self, node: int) -> tuple[int, int]:
        """Its role, and the word that it has that role to, or -1."""
        parent = self._parents.get(node)
        if parent is None:
            verbs = self._verbs.get(node, ())
            for verb in verbs:
                if verb not in self._parents:
                    return MAIN_SUBJECT, verb
            return (SUBJECT, verbs[0]) if verbs else (LOOSE, -1)
        head, name, detail = parent.head, parent.name, parent.detail
        if name == "dobj" or name == "obj2":
            if self._tags[head] in ("IN", "TO"):
                return OBLIQUE, self._parents[head].head if head in self._parents else -1
            return OBJECT, head
        if detail == "poss":
            return POSSESSOR, head
        return MODIFIER if head > node else PREDICATE, head

    def ancestors(self, node: int) -> list[int]:
        """The nodes above it, from the nearest up."""
        found = [node]
        while len(found) <= _HIGHEST_CLIMB:
            parent, verbs = self._parents.get(found[-1]), self._verbs.get(found[-1])
            higher = parent.head if parent else verbs[0] if verbs else None
            if higher is None or higher in found:
                break
            found.append(higher)
        return found[1:]
