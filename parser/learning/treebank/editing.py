"""Adding words to a dependency tree, and cutting a part out of one."""

from collections.abc import Sequence
from dataclasses import replace

from parser.learning.treebank.conllu import Word


def inserted(words: list[Word], at: int, added: Sequence[Word], governor: int) -> list[Word]:
    """The tree with more words, from position `at`.

    The heads of `added` count within it, and its roots hang on the old position `governor`.
    """

    def moved(head: int) -> int:
        return head + len(added) if head >= at else head

    shifted = [
        replace(w, head=moved(w.head), enhanced=tuple((moved(h), r) for h, r in w.enhanced))
        for w in words
    ]
    placed = [replace(w, head=moved(governor) if w.head < 0 else w.head + at) for w in added]
    return [*shifted[:at], *placed, *shifted[at:]]


def below(words: list[Word], top: int) -> list[int]:
    """The positions of a word and all that depends on it, in order."""
    found = [top]
    for position in found:
        found += [n for n, word in enumerate(words) if word.head == position]
    return sorted(found)


def extracted(words: list[Word], positions: Sequence[int]) -> list[Word]:
    """These words alone. One whose head is left out becomes a root, and keeps its relation."""
    new = {old: number for number, old in enumerate(positions)}
    return [
        replace(
            words[n],
            head=new.get(words[n].head, -1),
            enhanced=tuple((new[h], r) for h, r in words[n].enhanced if h in new),
        )
        for n in positions
    ]
