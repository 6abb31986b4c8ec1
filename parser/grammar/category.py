"""CCG categories in CCGbank's notation."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

FORWARD, BACKWARD = "/", "\\"
PUNCTUATION = frozenset({",", ".", ":", ";", "LRB", "RRB", "LQU", "RQU"})

_CONJ_SUFFIX = "[conj]"
_ATOM = re.compile(r"([A-Za-z]+|[,.:;])(?:\[([A-Za-z]+)\])?")
_MAX_LENGTH = 400  # several times CCGbank's longest; it bounds the recursion


@dataclass(frozen=True, slots=True)
class Category:
    """An atom or a functor. `text` is canonical, so it alone decides equality.

    `awaits_conjunct` marks CCGbank's `X[conj]`: a coordinator with its right conjunct.
    """

    text: str
    base: str = field(default="", compare=False)
    feature: str = field(default="", compare=False)
    slash: str = field(default="", compare=False)
    parts: tuple[Category, ...] = field(default=(), compare=False)
    awaits_conjunct: bool = field(default=False, compare=False)

    @staticmethod
    def read(text: str) -> Category:
        """Raises ValueError if the text is not a category."""
        return parse_category(text)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Category({self.text!r})"

    @property
    def result(self) -> Category:
        return self.parts[0]

    @property
    def argument(self) -> Category:
        return self.parts[1]

    @property
    def target(self) -> Category:
        """The atom that is left once every argument is supplied."""
        return self.result.target if self.slash else self

    @property
    def size(self) -> int:
        """How many nodes the category has, counting atoms and slashes."""
        return 1 + sum(part.size for part in self.parts)

    @property
    def is_punctuation(self) -> bool:
        return self.text in PUNCTUATION

    @property
    def is_modifier(self) -> bool:
        """X/X or X\\X. With a verb form, as in `(S[b]\\NP)/(S[b]\\NP)`, it is a verb instead."""
        if not self.slash or self.result != self.argument:
            return False
        return self.target.base != "S" or self.target.feature in ("", "adj")

    @property
    def is_determiner(self) -> bool:
        return self.slash == FORWARD and self.result.base == "NP" and self.argument.base == "N"

    @property
    def is_verb_phrase(self) -> bool:
        return self.slash == BACKWARD and self.result.base == "S" and self.argument.base == "NP"

    @property
    def is_type_raised(self) -> bool:
        if not self.slash or self.argument.slash in ("", self.slash):
            return False
        return self.result == self.argument.result and not self.target.feature


def atom(base: str, feature: str = "") -> Category:
    return Category(f"{base}[{feature}]" if feature else base, base, feature)


def functor(result: Category, slash: str, argument: Category) -> Category:
    left, right = (f"({part})" if part.slash else part.text for part in (result, argument))
    return Category(left + slash + right, slash=slash, parts=(result, argument))


def as_right_conjunct(category: Category) -> Category:
    return replace(category, text=category.text + _CONJ_SUFFIX, awaits_conjunct=True)


def conjunct_of(category: Category) -> Category:
    """The X of `X[conj]`."""
    return parse_category(category.text.removesuffix(_CONJ_SUFFIX))


@lru_cache(maxsize=16384)
def without_features(category: Category, keep: str = "") -> Category:
    if category.slash:
        result, argument = (without_features(part, keep) for part in category.parts)
        return functor(result, category.slash, argument)
    return atom(category.base, keep if category.feature == keep else "")


@lru_cache(maxsize=16384)
def parse_category(text: str) -> Category:
    """Read a category; slashes without brackets associate to the left. Raises ValueError."""
    if len(text) > _MAX_LENGTH:
        raise ValueError(f"a category of {len(text)} characters is too long")
    body = text.removesuffix(_CONJ_SUFFIX)
    category, end = _read_functor(body, 0)
    if end != len(body):
        raise ValueError(f"{text} is not a category: unexpected {body[end]!r}")
    return category if body == text else as_right_conjunct(category)


def _read_functor(text: str, at: int) -> tuple[Category, int]:
    category, at = _read_operand(text, at)
    while text.startswith((FORWARD, BACKWARD), at):
        argument, end = _read_operand(text, at + 1)
        category, at = functor(category, text[at], argument), end
    return category, at


def _read_operand(text: str, at: int) -> tuple[Category, int]:
    if text.startswith("(", at):
        category, at = _read_functor(text, at + 1)
        if not text.startswith(")", at):
            raise ValueError(f"{text} is not a category: a bracket is not closed")
        return category, at + 1
    match = _ATOM.match(text, at)
    if not match or match[2] == "conj":
        raise ValueError(f"{text} is not a category: an atom is missing at position {at + 1}")
    # Some parsers write the feature variable out; here a bare S is that variable.
    return atom(match[1], "" if match[2] in (None, "X") else match[2]), match.end()


N, NP, PP, S, CONJ = map(atom, ("N", "NP", "PP", "S", "conj"))
