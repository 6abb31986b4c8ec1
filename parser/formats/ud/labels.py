"""Names the arcs of a tree with a linear model, and applies UD's conventions for some names."""

import json
import lzma
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from parser.formats.ud.conventions import conform
from parser.formats.ud.heads import ROOT, Arc
from parser.result import Token

WEIGHTS = Path(__file__).with_name("labeller.json.xz")
HEADED_BY_FIRST = ("flat", "fixed")
_OPENERS = {"LRB": "RRB", "LQU": "RQU"}
_TAKES_NO_MARKS = ("case", "mark", "aux", "cop", "det", "cc", "punct", "fixed", "aux:pass")


def arc_features(tokens: Sequence[Token], arcs: Sequence[Arc]) -> Iterator[list[str]]:
    """For each word, what the labeller knows about its arc."""
    markers: defaultdict[int, list[str]] = defaultdict(list)
    for token, arc in zip(tokens, arcs, strict=True):
        if arc.how in ("function", "wh") or arc.how == "argument\\":
            markers[arc.head].append(token.lemma.lower() if arc.how == "function" else arc.how)
    for position, (token, arc) in enumerate(zip(tokens, arcs, strict=True)):
        head = tokens[arc.head]
        word, governor = token.lemma.lower(), head.lemma.lower()
        marking, above = " ".join(markers[position][:2]), " ".join(markers[arc.head][:3])
        distance = max(-2, min(2, arc.head - position))
        how = f"{arc.how} {arc.category} {distance > 0}"
        start = min(
            [position, *(n for n, other in enumerate(arcs[:position]) if other.head == position)]
        )
        before = tokens[start - 1].tag if start else ""
        after = tokens[position + 1].word.lower() if position + 1 < len(tokens) else ""
        yield [
            how,
            f"{how}|t {token.tag}",
            f"{how}|tt {token.tag} {head.tag}",
            f"{how}|w {word}",
            f"{how}|h {governor}",
            f"{how}|m {marking}",
            f"{how}|hm {above} {head.tag[:2]}",
            f"{how}|hc {head.category}",
            f"{how}|b {before} {token.tag}",
            f"{how}|c {token.category}",
            f"{how}|ha {arcs[arc.head].how} {arcs[arc.head].category}",
            f"{arc.how}|tt {token.tag} {head.tag} {distance}",
            f"{arc.how}|w {word} {token.tag}",
            f"{arc.how}|ww {word} {governor}",
            f"{arc.how}|wa {word} {after}",
            f"{arc.how}|ht {governor} {token.tag} {head.category}",
            f"{arc.how}|m {bool(marking)} {token.tag} {head.tag[:2]}",
            f"{arc.how}|s {token.word[-2:]} {token.tag} {distance} {before}",
            f"{arc.how}|hs {head.word[-3:]} {head.tag} {token.tag} {distance}",
        ]


@cache
def _weights() -> dict[str, dict[str, float]]:
    return dict(json.loads(lzma.decompress(WEIGHTS.read_bytes())))


def labelled_tree(tokens: Sequence[Token], arcs: Sequence[Arc]) -> tuple[list[int], list[str]]:
    heads = [arc.head for arc in arcs]
    labels = [
        _label(arc, token, features)
        for arc, token, features in zip(arcs, tokens, arc_features(tokens, arcs), strict=True)
    ]
    _head_by_first(heads, labels)
    conform(tokens, heads, labels)
    _attach_punctuation(tokens, heads, labels)
    _uncross_punctuation(heads, labels)
    return heads, labels


def _label(arc: Arc, token: Token, features: list[str]) -> str:
    if arc.head == ROOT:
        return "root"
    if arc.how in ("punctuation", "conjunct", "fragment"):
        return {"punctuation": "punct", "conjunct": "conj", "fragment": "parataxis"}[arc.how]
    if arc.how == "coordinator":
        return "cc" if any(map(str.isalnum, token.word)) or token.word in "&/+" else "punct"
    scores: defaultdict[str, float] = defaultdict(float, dep=0.0)
    weights = _weights()
    for feature in features:
        for label, weight in weights.get(feature, {}).items():
            scores[label] += weight
    return max(scores, key=scores.__getitem__)


def _head_by_first(heads: list[int], labels: list[str]) -> None:
    """Heads each name and fixed expression by its first word, where CCG has the last."""
    for position in range(len(heads)):
        head, label = heads[position], labels[position]
        if label == "fixed" and head > position + 1 and heads[position + 1] == head:
            last = position + 1  # a preposition's other words hang beside it, on its object
            while labels[last] == "fixed" and last + 1 < head and heads[last + 1] == head:
                last += 1
            head = last
        if label in HEADED_BY_FIRST and head > position:
            heads[:] = [position if h == head else h for h in heads]
            heads[position], labels[position] = heads[head], labels[head]
            heads[head], labels[head] = position, label
            for between in range(position + 1, head):
                if labels[between] in HEADED_BY_FIRST:
                    heads[between] = position


def _attach_punctuation(tokens: Sequence[Token], heads: list[int], labels: list[str]) -> None:
    """Hangs each mark on the phrase that it sets off."""
    words = [n for n, label in enumerate(labels) if label != "punct"]
    for position, label in enumerate(labels):
        while label != "punct" and heads[position] != ROOT and labels[heads[position]] == "punct":
            heads[position] = heads[heads[position]]
    chains = {word: _ancestors(word, heads) for word in words}
    opened: list[int] = []
    for mark in (n for n, label in enumerate(labels) if label == "punct"):
        before, after = [w for w in words if w < mark], [w for w in words if w > mark]
        left, right = chains[before[-1]] if before else [], chains[after[0]] if after else []
        ending = [n for n in left if n not in right and n < mark]
        beginning = [n for n in right if n not in left and n > mark]
        name = tokens[mark].category.text
        if opened and _OPENERS[tokens[opened[-1]].category.text] == name:
            opener = opened.pop()
            inside = [w for w in words if opener < w < mark and not opener < heads[w] < mark]
            if inside:
                heads[opener], heads[mark] = inside[0], inside[-1]
                continue
        opened += [mark] if name in _OPENERS else []
        if not left or not right or (name == "." and tokens[mark + 1].category.text == "LRB"):
            heads[mark] = (left or right)[-1]
            continue
        sides = [
            side[-1]
            for side in (beginning, ending)
            if side and labels[side[-1]] not in _TAKES_NO_MARKS
        ]
        if len(sides) == 2 and labels[sides[0]] not in ("conj", "parataxis", "appos", "list"):
            is_trailing = heads[sides[0]] < mark and labels[sides[1]] not in (
                "appos",
                "acl:relcl",
                "parataxis",
                "acl",
            )
            sides = sides if is_trailing else sides[::-1]
        heads[mark] = sides[0] if sides else next(n for n in left if n in right)


def _uncross_punctuation(heads: list[int], labels: list[str]) -> None:
    """Moves a mark whose arc crosses another to a neighbouring word, or one's ancestor."""

    def crosses(mark: int, head: int) -> bool:
        low, high = sorted((mark, head))
        return (
            any(
                not low <= heads[n] <= high if low < n < high else low < heads[n] < high
                for n in range(len(heads))
                if n not in (low, high)
            )
            or (head != ROOT and low < heads[head] < high)
            or any(head not in _ancestors(n, heads) for n in range(low + 1, high))
        )

    marks = [n for n, label in enumerate(labels) if label == "punct"]
    for mark in marks * 2:
        if crosses(mark, heads[mark]):
            nearest = sorted(range(len(heads)), key=lambda n: (labels[n] == "punct", abs(n - mark)))
            free = (n for n in nearest if mark not in _ancestors(n, heads) and not crosses(mark, n))
            heads[mark] = next(free, heads[mark])


def _ancestors(word: int, heads: list[int]) -> list[int]:
    chain = [word]
    while heads[chain[-1]] != ROOT:
        chain.append(heads[chain[-1]])
    return chain
