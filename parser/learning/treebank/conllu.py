"""Universal Dependencies treebanks in CoNLL-U."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from parser.errors import InputError
from parser.text.files import display_name, read_lines


@dataclass(frozen=True, slots=True)
class Word:
    """A word of a dependency tree.

    Positions count from 0, and the root's head is -1. `tag` is the Penn tag.
    """

    form: str
    lemma: str
    universal_tag: str
    tag: str
    head: int
    relation: str
    enhanced: tuple[tuple[int, str], ...] = ()

    @property
    def base(self) -> str:
        """The relation without its subtype."""
        return self.relation.partition(":")[0]


def read_conllu(path: str | os.PathLike[str]) -> Iterator[list[Word]]:
    """Each sentence's words, without multiword ranges and empty nodes."""
    words: list[Word] = []
    for number, line in enumerate(chain(read_lines(path), [""]), 1):
        try:
            if not line.strip():
                if words:
                    _check_tree(words)
                    yield words
                words = []
            elif not line.startswith("#"):
                words.extend(_read_word(line, len(words)))
        except ValueError as error:
            raise InputError(f"{display_name(path)}, line {number}: {error}") from error


def _read_word(line: str, position: int) -> Iterator[Word]:
    columns = [column.strip() for column in line.strip().split("\t")]
    if len(columns) != 10:
        raise ValueError(f"CoNLL-U has 10 columns between tabs, but this line has {len(columns)}")
    identifier, form, lemma, universal_tag, tag, _, head, relation, enhanced, _ = columns
    if "-" in identifier or "." in identifier:
        return
    if identifier != str(position + 1):
        raise ValueError(f"expected word {position + 1}, found {identifier!r}")
    if not head.isdecimal():
        raise ValueError(f"the head {head!r} is not a word number")
    arcs = (arc.partition(":") for arc in enhanced.split("|"))
    graph = tuple((int(source) - 1, label) for source, _, label in arcs if source.isdecimal())
    form = "_".join(form.split()) or "_"
    yield Word(form, lemma, universal_tag, tag, int(head) - 1, relation, graph)


def _check_tree(words: list[Word]) -> None:
    if any(head >= len(words) for w in words for head in (w.head, *dict(w.enhanced))):
        raise ValueError("in the sentence that ends here, a head is past the last word")
    for word in words:
        for _ in words:
            if word.head < 0:
                break
            word = words[word.head]
        else:
            raise ValueError("in the sentence that ends here, the heads form a cycle")
