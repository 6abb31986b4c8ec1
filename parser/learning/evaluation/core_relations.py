"""Core-relation F1: grammatical relations against gold Universal Dependencies.

Schemes disagree on whether function words are heads. So, going by the gold tree, each content word
is grouped with its auxiliaries, copula, preposition, subordinator, relative pronoun and name parts,
and only edges between groups count, as subj, obj, conj (neighbouring conjuncts) or other. A true
edge that basic UD leaves implicit is neither hit nor miss; the subjects and objects among those
are counted apart, as `implicit`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from parser.learning.evaluation.tally import Tally
from parser.learning.treebank.conllu import Word
from parser.relations.scheme import Relation

Edge = tuple[str, int, int]  # label, head, dependent
LABELS = ("subj", "obj", "conj", "other")

_GROUPED = {"aux", "cop", "case", "mark", "flat", "fixed", "goeswith"}
_UNSCORED = {"punct", "det", "cc", "expl", "discourse", "reparandum", "dep", "list", "orphan"}
_NONFINITE = {"acl", "advcl", "xcomp", "csubj", "conj"}
_GR_LABELS = {"ncsubj": "subj", "csubj": "subj", "xsubj": "subj", "dobj": "obj", "obj2": "obj"}
_UD_LABELS = {"nsubj": "subj", "csubj": "subj", "obj": "obj", "iobj": "obj"}


def count_core_relations(
    words: list[Word], edges: set[Edge], tallies: defaultdict[str, Tally]
) -> None:
    """Add one sentence to the tallies of each label, of `all` and of `implicit`."""
    gold = GoldEdges(words)
    found = gold.between_groups(edges)
    wrong = gold.errors_among(found)
    for label in LABELS:
        right, mistaken, required = (
            sum(edge[0] == label for edge in chosen)
            for chosen in (found & gold.required, wrong, gold.required)
        )
        for name in label, "all":
            tallies[name].add(right, right + mistaken, required)
    slots = {edge[:2] for edge in gold.implicit}
    right = len(found & gold.implicit)
    tallies["implicit"].add(right, right + sum(e[:2] in slots for e in wrong), len(gold.implicit))


def edges_of(relations: Iterable[Relation]) -> set[Edge]:
    plain, lists = set(), defaultdict(set)
    for relation in relations:
        if relation.dependent is None:
            continue
        if relation.name == "conj":
            lists[relation.head].add(relation.dependent)
        else:
            plain.add((_GR_LABELS.get(relation.name, "other"), relation.head, relation.dependent))
    edges = {
        (label, h, d)
        for label, head, dependent in plain
        for h in lists.get(head, {head})
        for d in lists.get(dependent, {dependent})
    }
    return edges.union(*map(_neighbours, lists.values()))


def _neighbours(conjuncts: set[int]) -> Iterator[Edge]:
    return (("conj", left, right) for left, right in pairwise(sorted(conjuncts)))


def _ud_label(relation: str) -> str:
    return _UD_LABELS.get(relation.partition(":")[0], "other")


def tree_edges(words: list[Word]) -> set[Edge]:
    """The edges of a dependency tree whose conjuncts hang on the first or the previous one."""
    edges: set[Edge] = set()
    lists: defaultdict[int, set[int]] = defaultdict(set)
    for position, word in enumerate(words):
        if word.head >= 0 and word.relation == "conj":
            first = word.head
            while words[first].relation == "conj" and words[first].head >= 0:
                first = words[first].head
            lists[first] |= {first, position}
        elif word.head >= 0:
            edges.add((_ud_label(word.relation), word.head, position))
    return edges.union(*map(_neighbours, lists.values()))


class GoldEdges:
    """One gold sentence: its groups, the edges to find, and the edges that are merely allowed."""

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self.group = [self._group_of(position) for position in range(len(words))]
        self.required = self.between_groups(tree_edges(words))
        enhanced = self.between_groups(
            {(_ud_label(r), h, n) for n, w in enumerate(words) for h, r in w.enhanced if h >= 0}
        )
        self.implicit = {edge for edge in enhanced - self.required if edge[0] != "other"}
        self.allowed = enhanced | self._across_conjuncts() | self._clause_to_its_noun()
        self.has_subject = {h for label, h, _ in self.required | enhanced if label == "subj"}

    def between_groups(self, edges: set[Edge]) -> set[Edge]:
        grouped = {(label, self.group[h], self.group[d]) for label, h, d in edges}
        return {e for e in grouped if e[1] != e[2] and self.words[e[2]].base not in _UNSCORED}

    def errors_among(self, found: set[Edge]) -> set[Edge]:
        def is_understood_subject(label: str, head: int) -> bool:
            lacks_one = label == "subj" and head not in self.has_subject
            return lacks_one and self.words[head].base in _NONFINITE

        doubtful = found - self.required - self.allowed
        return {edge for edge in doubtful if not is_understood_subject(*edge[:2])}

    def _group_of(self, position: int) -> int:
        for _ in self.words:
            word = self.words[position]
            antecedents = [head for head, relation in word.enhanced if relation == "ref"]
            if antecedents:
                position = antecedents[0]
            elif word.base in _GROUPED and word.head >= 0:
                position = word.head
            else:
                break
        return position

    def _across_conjuncts(self) -> set[Edge]:
        later = defaultdict(set)
        for position, word in enumerate(self.words):
            if word.base == "conj":
                later[self.group[word.head]].add(self.group[position])
        edges = {
            (label, h, d)
            for label, head, dependent in self.required
            if label != "conj"
            for h in later[head] | {head}
            for d in later[dependent] | {dependent}
        }
        # A preposition or auxiliary grouped with the first conjunct governs the later ones too.
        for first in {group for position, group in enumerate(self.group) if group != position}:
            for other in later[first]:
                edges |= {("obj", first, other), ("other", first, other), ("other", other, first)}
        return edges

    def _clause_to_its_noun(self) -> set[Edge]:
        edges = {("obj", n, word.head) for n, word in enumerate(self.words) if word.base == "acl"}
        has_object = {head for label, head, _ in self.required if label == "obj"}
        return {edge for edge in self.between_groups(edges) if edge[1] not in has_object}
