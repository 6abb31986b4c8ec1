"""Cuts text with no punctuation, as speech recognisers write it, into clauses."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from parser.kernels.arrays import Floats
from parser.text.pauses import salad_odds, stop_odds, table

# The fewest words with no mark between them that are taken for several sentences: in a text
# with no marks at all, in a sentence that lacks its stop, and in one that has it.
_FEWEST_WORDS, _FEWEST_UNSTOPPED, _FEWEST_STOPPED = 20, 40, 80
_WORDS_PER_MARK = 30  # with more marks than this allows, somebody has punctuated it
# For clauses of 1 to 60 words. Long ones are slow to parse, and more often join two statements.
_LENGTH_COSTS = 0.1 * np.maximum(np.arange(1, 61) - 20, 0)
_SALAD_STEP, _SALAD_REACH, _SALAD_ODDS = 6, 24, 0.5
_READINESS = 0.8  # added to the odds of each cut
_LINE_END_ODDS = 6.0  # added where lines are not broken just anywhere
_ODDS_BEFORE = {">>": 100.0} | dict.fromkeys(",.;:!?)%", -100.0)  # ">>" is a new speaker
_FEWEST_CAPTIONS, _OPEN_SHARE = 4, 0.15

_MARK = re.compile(r"[,;:!?…।。，](?!\d)|\.(?<![A-Z]\.)(?<!\.\w\.)(?!\w)")  # not 1,000 or U.S.
_STOPPED = re.compile(r"[.!?…:;।。]\W*$")
_WORD = re.compile(r"\S+")
_LINE_END = re.compile(r"[ \t]*\r?\n[ \t]*")

Span = tuple[int, int]


def with_clauses_cut(text: str, sentences: Iterable[Span]) -> Iterator[Span]:
    """The spans of the sentences, but those of the clauses where punctuation is lacking."""
    fewest = _FEWEST_UNSTOPPED if _MARK.search(text) else _FEWEST_WORDS
    lines: list[Span] = []  # one under another, and with no marks
    for start, end in sentences:
        is_bare = text[end - 1] != "." and not _MARK.search(text, start, end)
        if lines and not (is_bare and _LINE_END.fullmatch(text, lines[-1][1], start)):
            yield from _cut_lines(text, lines, fewest)
            lines = []
        if is_bare:
            lines.append((start, end))
        elif end - start < 4 * (_FEWEST_STOPPED if text[end - 1] == "." else fewest):
            yield start, end  # too few characters to be worth counting its words
        else:
            yield from _cut_if_run_on(text, start, end, fewest)
    if lines:
        yield from _cut_lines(text, lines, fewest)


def _cut_lines(text: str, spans: list[Span], fewest: int) -> list[Span]:
    """Captions are cut as one text. Other lines are kept apart."""
    start, end = spans[0][0], spans[-1][1]
    if end - start < 2 * fewest:
        return spans
    lines, n_words = text[start:end].split("\n"), len(text[start:end].split())
    is_long = len(lines) >= _FEWEST_CAPTIONS and n_words >= max(fewest, 3 * len(lines))
    if is_long and _break_anywhere(lines):
        return _clauses(text, start, end)
    return [clause for span in spans for clause in _cut_if_run_on(text, *span, fewest)]


def _cut_if_run_on(text: str, start: int, end: int, fewest_unstopped: int) -> list[Span]:
    fewest = _FEWEST_STOPPED if _STOPPED.search(text[start:end][-4:]) else fewest_unstopped
    n_words = len(text[start:end].split())
    if n_words >= max(fewest, _WORDS_PER_MARK * text.count(", ", start, end)):
        stretches = [len(stretch.split()) for stretch in _MARK.split(text[start:end])]
        if max(stretches) >= fewest and n_words >= _WORDS_PER_MARK * (len(stretches) - 1):
            return _clauses(text, start, end)
    return [(start, end)]


def _break_anywhere(lines: list[str]) -> bool:
    """Whether the lines end as captions do, and not as the items of a list or whole utterances."""
    lasts = [(line.split()[-1], line.istitle()) for line in lines[:-1] if line.strip()]
    n_open = sum(
        last.lower() in table().open_words
        for last, is_title in lasts
        if not is_title and last != "A"  # "Doctor Who" and "vitamin A" need nothing more
    )
    return n_open >= _OPEN_SHARE * len(lasts)


def _clauses(text: str, start: int, end: int) -> list[Span]:
    spans = [word.span() for word in _WORD.finditer(text, start, end)]
    words = [text[first:last] for first, last in spans]
    gains = stop_odds(words) + _READINESS
    gains[_cuts_in_salad(words, gains)] = 50
    if "\n" in text[start:end] and not _break_anywhere(text[start:end].split("\n")):
        gains[:-1] += [_LINE_END_ODDS * ("\n" in text[a:b]) for (_, a), (b, _) in pairwise(spans)]
    gains[:-1] += [_ODDS_BEFORE.get(word[:2], 0) for word in words[1:]]
    gains[[word == ">>" for word in words]] = -100
    ends = best_cuts(gains, _LENGTH_COSTS)
    return [(spans[first][0], spans[last - 1][1]) for first, last in pairwise([0, *ends])]


def _cuts_in_salad(words: list[str], gains: Floats) -> list[int]:
    """Words in no order can take a hundred times as long to parse, unless they are few."""
    odds = salad_odds(words)
    return [
        at + int(gains[at : at + _SALAD_STEP].argmax())
        for at in range(0, len(words), _SALAD_STEP)
        if odds[max(0, at - _SALAD_REACH) : at + _SALAD_REACH].mean() > _SALAD_ODDS
    ]


def best_cuts(gains: Sequence[float] | Floats, costs: Floats) -> list[int]:
    """The ends of the pieces with the most gain less cost; the last is `len(gains)`.

    A piece gains `gains[i]` if its last word is i, and costs `costs[length - 1]`.
    """
    longest, longest_first = len(costs), costs[::-1]
    best = np.full(longest + len(gains) + 1, -np.inf)  # of the first i words, at `longest + i`
    best[longest], starts = 0, [0]
    for end, gain in enumerate(gains, 1):
        totals = best[end : end + longest] - longest_first
        choice = int(totals.argmax())
        best[longest + end] = totals[choice] + gain
        starts.append(end - longest + choice)
    ends, end = [], len(gains)
    while end:
        ends.append(end)
        end = starts[end]
    return ends[::-1]
