"""Cuts a sentence that is too long to be parsed whole, at its best breaks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from parser.text.pauses import COMMA, stop_odds
from parser.text.tokens import token_starts

_FEWEST_TOKENS = 8  # of a piece that a cut ends
# The kinds of places, from the worst. A bracket around one makes it worse than all outside.
_IN_WORD, _IN_NAME, _SPACE, _NAME_COMMA, _LIST_COMMA, _CLAUSE_COMMA, _SEMICOLON = range(7)
_IN_BRACKET = 7
_CLOSERS = {"(": ")", "[": "]", "{": "}", "“": "”"}
_COORDINATORS = ("and", "but", "or", "so", "yet")
_CLAUSE_ODDS = 0.5
_LAST_PLACES = 40  # among which a cut with no punctuation is chosen


def short_pieces(
    sentence: str, tokens: list[str], longest: int
) -> Iterator[tuple[int, int, list[str]]]:
    """The start, end and tokens of each piece. None has over `longest` tokens."""
    starts = token_starts(sentence, tokens)
    odds = _odds_before(tokens)
    kinds = np.array([_kind(tokens, starts, at, odds[at]) for at in range(len(tokens))])
    kinds -= _IN_BRACKET * _are_bracketed(tokens, longest)
    cuts = [0]
    while len(tokens) - cuts[-1] > longest:
        places = np.arange(cuts[-1] + _FEWEST_TOKENS, cuts[-1] + longest + 1)
        best = places[kinds[places] == kinds[places].max()][-_LAST_PLACES:]
        is_unmarked = kinds[best[0]] % _IN_BRACKET in (_IN_NAME, _SPACE)
        cuts.append(int(best[odds[best].argmax()] if is_unmarked else best[-1]))
    offsets = [0, *(_offset(sentence, tokens, starts, cut) for cut in cuts[1:]), len(sentence)]
    for (start, end), (first, last) in zip(
        pairwise(offsets), pairwise([*cuts, len(tokens)]), strict=True
    ):
        yield start, start + len(sentence[start:end].rstrip()), tokens[first:last]


def _odds_before(tokens: Sequence[str]) -> np.ndarray:
    """The log-odds that a sentence could start at each token, or after it if it is "and"."""
    words = [
        at
        for at, token in enumerate(tokens)
        if token[0].isalnum() and not (token in _COORDINATORS and tokens[at - 1] == ",")
    ]
    # In lower case, for no capital marks the start of a clause.
    lower = [tokens[at].lower() for at in words]
    n_before = np.searchsorted(words, np.arange(len(tokens)))
    anywhere = np.append(-np.inf, stop_odds(lower))[n_before]
    at_comma = np.append(-np.inf, stop_odds(lower, [COMMA]))[n_before]
    return np.where([token == "," for token in ("", *tokens[:-1])], at_comma, anywhere)


def _kind(tokens: Sequence[str], starts: Sequence[int], at: int, odds: float) -> int:
    """Of the place before token `at`."""
    before, after = tokens[at - 1], tokens[at]
    if before == ";":
        return _SEMICOLON
    if before == "," and after not in ("”", "’"):
        is_date = tokens[at - 2].isdigit() and len(tokens[at - 2]) < 3 and after.isdigit()
        if is_date or after.rstrip(".") in ("Jr", "Sr", "Inc", "Ltd", "LLC"):
            return _NAME_COMMA
        return _CLAUSE_COMMA if odds > _CLAUSE_ODDS and after.islower() else _LIST_COMMA
    if starts[at - 1] + len(before) == starts[at]:
        return _IN_WORD
    return _IN_NAME if before[0].isupper() and after[0].isupper() else _SPACE


def _are_bracketed(tokens: Sequence[str], longest: int) -> np.ndarray:
    """Whether the place before each token is in a bracket that a piece could hold whole."""
    inside, opened = np.zeros(len(tokens), bool), dict[str, list[int]]()
    for at, token in enumerate(tokens):
        if token in _CLOSERS:
            opened.setdefault(_CLOSERS[token], []).append(at)
        elif opened.get(token) and at - (first := opened[token].pop()) < longest:
            inside[first + 1 : at + 1] = True
    return inside


def _offset(sentence: str, tokens: Sequence[str], starts: Sequence[int], at: int) -> int:
    """Where the piece starts whose first token is `at`: at the underscore, if it is in italics."""
    has_gap = starts[at - 1] + len(tokens[at - 1]) < starts[at]
    return starts[at] - (has_gap and sentence[starts[at] - 1] == "_")
