"""Mends a labelled tree where it breaks one of UD's universal rules."""

from collections.abc import Sequence

from parser.formats.ud.heads import ROOT
from parser.result import Token

AUXILIARIES = frozenset(
    "be have do get will would may might can could shall should must ought need dare".split()
)
_MARKERS = ("advmod", "obl", "fixed", "punct", "conj", "cc")
# What may hang on a function word, by its own relation.
_MAY_HEAD = {
    **dict.fromkeys(("case", "mark"), _MARKERS),
    **dict.fromkeys(("aux", "cop"), ("fixed", "punct", "conj", "cc")),
    "det": (*_MARKERS, "det", "case", "clf", "flat", "compound", "discourse", "parataxis"),
    "cc": ("fixed", "punct", "conj"),
    "fixed": ("punct",),
    "punct": ("punct",),
}
_RARE = {"goeswith": "dep", "orphan": "dep", "reparandum": "dep"}
_RIGHTWARD = ("conj", "appos", "flat", "fixed")
_NOMINALS = ("nsubj", "obj", "iobj", "obl", "vocative", "dislocated", "expl", "nmod")
_ONE_OF_EACH = {"nsubj": "subject", "csubj": "subject", "obj": "obj"}


def base(label: str) -> str:
    return label.partition(":")[0]


def conform(tokens: Sequence[Token], heads: list[int], labels: list[str]) -> None:
    for position, token in enumerate(tokens):
        labels[position] = _fitting_label(token, labels[position], heads[position] - position)
    _lift_off_function_words(heads, labels)
    seen = set()
    # Of two subjects or objects, the one nearer to the verb keeps its label.
    for position in sorted(range(len(heads)), key=lambda n: abs(heads[n] - n)):
        if role := _ONE_OF_EACH.get(base(labels[position])):
            if (heads[position], role) in seen:
                labels[position] = f"{base(labels[position])}:outer" if role != "obj" else "dep"
            seen.add((heads[position], role))
    for position, head in enumerate(heads):
        is_nominal = head != ROOT and base(labels[head]) in _NOMINALS
        if base(labels[position]) == "obl" and is_nominal and tokens[head].tag.startswith("NN"):
            labels[position] = labels[position].replace("obl", "nmod").removesuffix(":agent")


def _fitting_label(token: Token, label: str, distance: int) -> str:
    kind, lemma = base(label), token.lemma.lower()
    if kind == "cop" and lemma != "be":
        kind = label = "aux"
    is_unfit = (
        (kind == "aux" and lemma not in AUXILIARIES)
        or (kind in _RIGHTWARD and distance > 0)
        or (kind == "punct" and not token.category.is_punctuation and token.word.isalnum())
    )
    return "dep" if is_unfit else _RARE.get(kind, label)


def _lift_off_function_words(heads: list[int], labels: list[str]) -> None:
    for position in range(len(heads)):
        while (head := heads[position]) != ROOT:
            allowed = _MAY_HEAD.get(base(labels[head]))
            if allowed is None or base(labels[position]) in allowed:
                break
            heads[position] = heads[head]
            if base(labels[position]) in _RIGHTWARD and heads[position] > position:
                labels[position] = "dep"
