"""What a search looks for, and its notation: `{who:person} <-subj- found -obj-> {what}`.

A line is a path, and a later one branches off the node that it starts with. `word#2` is the second
node that is written so. Facts' patterns are in the same notation, with the captures X and Y.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from acquisition.reading.graph import IS, arrows
from acquisition.reading.sentence import DATE, MONEY, NAME, PRONOUN, TYPES
from parser import InputError

AND, GAP = "and", "..."  # labels: between two members of a list, and two names that no edge joins
RESERVED = "document", "sentence", "count"  # columns, which no capture may be called
_TYPES = *TYPES, MONEY
_DENIAL, _ANYTHING = "NOT ", "ANYTHING"
_STEP = re.compile(rf"\s+(<-\S+-|-\S+->|-{IS}-|\.\.\.)\s+")
_CAPTURE = re.compile(r"\{(\w[\w-]*)(?::([\w-]+))?\}|([XY])")
_LOOKS_WRITTEN = re.compile(rf"<-|->|\s-{IS}-\s|^[XY] \.\.\. [XY]$")


class Node(NamedTuple):
    """What a node of the text must be. One with no `labels`, `names` or `type` may be anything."""

    capture: str | None = None
    type: str | None = None
    labels: tuple[str, ...] = ()
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.capture:
            return f"{{{self.capture}:{self.type}}}" if self.type else f"{{{self.capture}}}"
        names = (name if _is_plainly_a_name(name) else f'"{name}"' for name in self.names)
        shown = "|".join((*self.labels, *names)) or (self.type or _ANYTHING).upper()
        return shown.replace(" ", "_")


class Pattern(NamedTuple):
    """The nodes and edges that a match must have.

    Each of `edges` has the numbers of its head and its dependent, around its label.
    """

    nodes: list[Node]
    edges: list[tuple[int, str, int]]
    is_negated: bool = False

    @property
    def captures(self) -> list[str]:
        return [node.capture for node in self.nodes if node.capture]

    def __str__(self) -> str:
        paths = "\n".join(" ".join(path) for path in self._paths()) or str(self.nodes[0])
        return _DENIAL * self.is_negated + paths

    def _paths(self) -> Iterator[list[str]]:
        left, reached = list(self.edges), [0]
        while left:
            at = next(n for n in reached if any(n in (e[0], e[2]) for e in left))
            alike = [n for n in reached if self.nodes[n] == self.nodes[at]].index(at)
            path = [str(self.nodes[at]) + f"#{alike + 1}" * bool(alike)]
            while edge := next((e for e in left if at in (e[0], e[2])), None):
                left.remove(edge)
                is_up = edge[2] == at
                reached.append(at := edge[0] if is_up else edge[2])
                path += GAP if edge[1] == GAP else arrows(edge[1])[is_up], str(self.nodes[at])
            yield path


def is_written_pattern(source: str) -> bool:
    """Whether it is in this notation, rather than an example in English."""
    alone = _CAPTURE.fullmatch(source.strip())
    return bool(_LOOKS_WRITTEN.search(source.strip()) or (alone and alone[2] in _TYPES))


def read_pattern(source: str) -> Pattern:
    """The pattern that is written so. A semicolon may stand for a line break."""
    text = source.strip()
    pattern = Pattern([], [], text.startswith(_DENIAL))
    try:
        for line in filter(str.strip, re.split(r"\n|;\s", text.removeprefix(_DENIAL))):
            _add_path(pattern, _without_topic(_STEP.split(line.strip())))
        _check(pattern)
    except ValueError as error:
        raise InputError(f"the pattern {source!r}: {error}") from None
    return pattern


def _without_topic(parts: list[str]) -> list[str]:
    """In `X ... star -subj-> Y`, X is the document's topic, which the sentence does not mention."""
    if len(parts) > 3 and parts[1] == GAP:
        return parts[2:]
    return parts[:-2] if len(parts) > 3 and parts[-2] == GAP else parts


def _add_path(pattern: Pattern, parts: list[str]) -> None:
    at = _branch_point(pattern, parts[0]) if pattern.nodes else 0
    pattern.nodes.extend([] if pattern.nodes else [_node(parts[0])])
    for step, written in zip(parts[1::2], parts[2::2], strict=True):
        new = len(pattern.nodes)
        pattern.nodes.append(_node(written))
        head, dependent = (new, at) if step.startswith("<") else (at, new)
        pattern.edges.append((head, step.lstrip("<").rstrip(">").strip("-"), dependent))
        at = new


def _branch_point(pattern: Pattern, written: str) -> int:
    written, *which = re.split(r"#(?=\d+$)", written)
    alike = [number for number, node in enumerate(pattern.nodes) if node == _node(written)]
    if not 0 < (place := int(which[0]) if which else 1) <= len(alike):
        raise ValueError(f"a later line must start at a node of an earlier one, and not {written}")
    return alike[place - 1]


def _node(written: str) -> Node:
    if capture := _CAPTURE.fullmatch(written):
        return Node(capture[1] or capture[3], capture[2])
    if re.search(r"[\s{}]|<-|->", written):
        raise ValueError(
            f"{written!r} is not one node. Nodes alternate with arrows, between spaces: "
            "{who:person} <-subj- found -obj-> {what}"
        )
    if written == _ANYTHING:
        return Node()
    if written.isupper() and written.lower() in _TYPES:
        return Node(type=written.lower())
    words = written.split("|")
    if any(word.startswith('"') or _is_plainly_a_name(word) for word in words):
        return Node(names=tuple(word.strip('"').replace("_", " ") for word in words))
    return Node(labels=tuple(words))


def _is_plainly_a_name(word: str) -> bool:
    """Lemmas are in lower case, and some words in capitals belong to the notation."""
    keywords = *_TYPES, NAME, DATE, PRONOUN, "x", "y", "not", _ANYTHING.lower()
    return word != word.lower() and not (word.isupper() and word.lower() in keywords)


def _check(pattern: Pattern) -> None:
    if len(set(pattern.captures)) < len(pattern.captures):
        raise ValueError("two captures have one name")
    if taken := set(pattern.captures) & set(RESERVED):
        raise ValueError(f"{min(taken)} is a column of its own; call the capture otherwise")
    if not pattern.edges and not any(pattern.nodes[0][1:]):
        raise ValueError("it would match every word")
