"""Inverse combinators: given a result and one child, what the other child may be."""

from collections.abc import Iterator
from functools import lru_cache

from parser.grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    Category,
    as_right_conjunct,
    atom,
    conjunct_of,
    functor,
    without_features,
)
from parser.grammar.combinators import BINARY_RULES, COMBINATORS, Rule, combine

LARGEST_CATEGORY = 17  # atoms and slashes
_COST_OF_COMPOSITION = 1.0  # application is the simpler account of the same words
_DETERMINED = atom("NP", "nb")

Costed = tuple[tuple[Category, float], ...]


@lru_cache(maxsize=200_000)
def results_of(left: Category, right: Category) -> Costed:
    """What the rules make of two neighbours, each by its cheapest rule."""
    found: dict[Category, float] = {}
    for rule in BINARY_RULES:
        if (result := combine(rule, left, right)) and result.size <= LARGEST_CATEGORY:
            found[result] = min(_cost(rule), found.get(result, _COST_OF_COMPOSITION))
    return tuple(found.items())


@lru_cache(maxsize=200_000)
def missing_children(result: Category, sister: Category, *, is_left: bool) -> Costed:
    """The categories that combine with `sister` to give `result`, each with its cost."""
    found = []
    for guess in dict.fromkeys(_guesses(result, sister, FORWARD if is_left else BACKWARD)):
        pair = (guess, sister) if is_left else (sister, guess)
        if guess.size <= LARGEST_CATEGORY and result in (made := dict(results_of(*pair))):
            found.append((guess, made[result]))
    return tuple(found)


def _cost(rule: Rule) -> float:
    return _COST_OF_COMPOSITION if COMBINATORS.get(rule, ("", ""))[1] else 0.0


def _guesses(result: Category, sister: Category, slash: str) -> Iterator[Category]:
    """Candidates for the missing child. `slash` points from it to its sister."""
    yield result  # beside a modifier, punctuation or a right conjunct
    if result.awaits_conjunct:
        yield from (CONJ, conjunct_of(result))
        return
    yield as_right_conjunct(result)
    if sister.awaits_conjunct or sister.is_punctuation or sister == CONJ:
        return
    yield from _functors(result, slash, sister)
    if sister.slash:
        yield sister.argument
    if sister.slash and result.slash:  # composition, with either child as the primary functor
        yield from _functors(result.result, slash, sister.result)
        yield functor(sister.argument, result.slash, result.argument)


def _functors(result: Category, slash: str, argument: Category) -> Iterator[Category]:
    """Functors from `argument` to `result`.

    As in the paper, an argument takes one argument at most; but a modifier's may take more.
    """
    plain_result, plain_argument = (without_features(c, "adj") for c in (result, argument))
    is_modifier = plain_result == plain_argument
    if is_modifier or not (argument.slash and argument.result.slash) or argument.is_modifier:
        yield functor(result, slash, argument)
        yield functor(plain_result, slash, plain_argument)
    if result == NP:
        yield functor(_DETERMINED, slash, argument)
