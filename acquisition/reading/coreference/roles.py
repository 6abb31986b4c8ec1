"""Where each mention stands in its sentence's syntax."""

from acquisition.reading.edges import SUBJECTS
from acquisition.reading.graph import Graph

# From the most prominent to the least.
MAIN_SUBJECT, SUBJECT, OBJECT, POSSESSOR, OBLIQUE, PREDICATE, LOOSE, MODIFIER = range(8)
_HIGHEST_CLIMB = 8
_PASSED_OVER = frozenset({"aux", "conj", "passive"})


class Roles:
    def __init__(self, graph: Graph) -> None:
        self._tags, node_of = graph.sentence.tags, graph.node_of
        self.determiners: dict[int, int] = {}
        self.subjects: dict[int, list[int]] = {}  # of each verb
        self._verbs: dict[int, list[int]] = {}  # of each subject
        self._parents: dict[int, tuple[int, str, str]] = {}
        for name, head, dependent, detail, weight in graph.sentence.relations:
            if name in _PASSED_OVER or weight < 0.4:
                continue
            above, below = node_of[head], node_of[dependent]
            if name == "det":
                self.determiners[above] = dependent
            elif above == below:
                continue
            elif name in SUBJECTS:
                self.subjects.setdefault(above, []).append(below)
                self._verbs.setdefault(below, []).append(above)
            elif below not in self._parents:
                self._parents[below] = above, name, detail

    def of(self, node: int) -> tuple[int, int]:
        """Its role, and the word that it has that role to, or -1."""
        parent = self._parents.get(node)
        if parent is None:
            verbs = self._verbs.get(node, ())
            for verb in verbs:
                if verb not in self._parents:
                    return MAIN_SUBJECT, verb
            return (SUBJECT, verbs[0]) if verbs else (LOOSE, -1)
        head, name, detail = parent
        if name == "dobj" or name == "obj2":
            if self._tags[head] in ("IN", "TO"):
                return OBLIQUE, self._parents.get(head, (-1,))[0]
            return OBJECT, head
        if detail == "poss":
            return POSSESSOR, head
        return MODIFIER if head > node else PREDICATE, head

    def ancestors(self, node: int) -> list[int]:
        """The nodes above it, from the nearest up."""
        found = [node]
        while len(found) <= _HIGHEST_CLIMB:
            higher = self._parents.get(found[-1]) or self._verbs.get(found[-1])
            if not higher or higher[0] in found:
                break
            found.append(higher[0])
        return found[1:]
