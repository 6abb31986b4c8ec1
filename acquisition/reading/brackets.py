"""Edges for the bracket after a name: "(born 3 June 1961)", "(Linz, 1756 – Graz, 1791)".

Such brackets are lists in a notation of their own, which no treebank analyses reliably.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from acquisition.english.dates import year_of
from acquisition.english.word_classes import DASHES, HONOURS
from acquisition.english.word_lists import word_list
from acquisition.reading.graph import OBJECT, SUBJECT, WHEN, WHERE, Graph
from acquisition.reading.sentence import DATE, NAME, NATIONALITY

_DASHES = DASHES | {"to"}
_BOUNDS = word_list("dates.bounds")
_VERBS = {
    **dict.fromkeys(
        ("born", "b.", "b", "*", "dob", "d.o.b.", "birth", "birthdate"), ("bear", OBJECT)
    ),
    **dict.fromkeys(("died", "d.", "d", "†", "dod", "death"), ("die", SUBJECT)),
}
_OTHER_EVENTS = word_list("dates.not_of_a_life")
_LIFETIMES, _LONG_CAREER = range(15, 116), 35
_DEFINING = re.compile(r"\b(?:was|is) an? ")


def link_brackets(graph: Graph, lead_name: int | None) -> None:
    """Adds the edges of each bracket with dates.

    `lead_name` is the name that opens the document, which owns the first bracket with dates.
    """
    for start, end in _brackets(graph.sentence.words):
        dates = [n for n in graph.mentions if start < n < end and _is_dated(graph, n)]
        owner = _owner(graph, start)
        if dates and lead_name is not None and lead_name < start:
            has_verb = any(tag in ("VBD", "VBZ") for tag in graph.sentence.tags[:start])
            owner = owner if has_verb else lead_name
        if dates and owner is not None:
            _link_life(graph, owner, range(start + 1, end), dates, is_lead=owner == lead_name)
            lead_name = None


def _is_dated(graph: Graph, node: int) -> bool:
    return graph.form(node) == DATE and bool(graph.mentions[node].text)


def _brackets(words: list[str]) -> Iterator[tuple[int, int]]:
    opened = []
    for position, word in enumerate(words):
        if word == "(":
            opened.append(position)
        elif word == ")" and opened:
            yield opened.pop(), position
    yield from ((position, len(words)) for position in opened)


def _owner(graph: Graph, bracket: int) -> int | None:
    words, before = graph.sentence.words, bracket - 1
    while before > 0 and (
        words[before] == "," or (words[before] in HONOURS and graph.node_of[before] == before)
    ):
        before -= 1
    node = graph.node_of[before] if before >= 0 else -1
    return node if graph.form(node) == NAME else None


def _link_life(graph: Graph, owner: int, inside: range, dates: list[int], *, is_lead: bool) -> None:
    words = {
        n: graph.sentence.words[n].lower() for n in inside if graph.form(graph.node_of[n]) != DATE
    }
    verbs = [n for n, word in words.items() if word in _VERBS and graph.node_of[n] == n]
    verbs = [n for n in verbs if graph.form(n) != NAME or graph.mentions[n].end == n + 1]
    verbs = [n for n in verbs if words[n] not in ("birth", "death") or words.get(n - 2) == "date"]
    second = _second_half(graph, words, dates, has_verb=any(verb > dates[0] for verb in verbs))
    stops = sorted({*verbs, inside.stop, second or inside.stop})
    for verb in verbs:
        if words.get(verb - 2) == "date":
            graph.unlink(verb - 2)
        _make_verb(graph, verb, words[verb], owner)
        date, place = _date_and_place(graph, range(verb + 1, stops[stops.index(verb) + 1]))
        _relink(graph, owner, verb, WHEN, date)
        _relink(graph, owner, verb, WHERE, place)
    if not _OTHER_EVENTS.isdisjoint(word for n, word in words.items() if n < dates[0]):
        return
    if second is None:
        is_alive = graph.sentence.words[inside.stop + 1 : inside.stop + 2] == ["is"]
        if is_lead and is_alive and not verbs:
            _link_half(graph, owner, inside, inside, "(life-from)")
        return
    kind = _kind_of_range(graph, inside, dates, second, is_lead=is_lead)
    halves = range(inside.start, second), range(second, stops[stops.index(second) + 1])
    for half, end in zip(halves, ("from", "until"), strict=True):
        if not any(verb in half for verb in verbs):
            _link_half(graph, owner, half, inside, f"({kind}-{end})")


def _kind_of_range(
    graph: Graph, inside: range, dates: list[int], second: int, *, is_lead: bool
) -> str:
    """A "life", a "period" too short for one, or "years" that may as well be a career."""
    years = [year_of(graph.mentions[n].text) for n in dates if n < second][-1:]
    years += [year_of(graph.mentions[n].text) for n in dates if n >= second][:1]
    has_day = any(graph.mentions[n].text[1:].count("-") == 2 for n in dates)
    if len(years) < 2 or years[1] - years[0] not in _LIFETIMES:
        return "life" if is_lead and (has_day or len(years) < 2) else "period"
    is_defined = is_lead and _DEFINING.search(" ".join(graph.sentence.words[inside.stop :]))
    is_guessed = any(
        word in ("c", "c.", "ca.", "circa") for word in graph.sentence.words[inside.start : second]
    )
    return (
        "life"
        if has_day or is_defined or is_guessed or years[1] - years[0] > _LONG_CAREER
        else "years"
    )


def _link_half(graph: Graph, owner: int, half: range, inside: range, label: str) -> None:
    """Links the date and place at one end of a range.

    A place reads as if "born" or "died" were there, with a bracket standing for the word.
    """
    date, place = _date_and_place(graph, half, is_first="from" in label, may_lead=True)
    _relink(graph, owner, owner, label, date)
    bracket = inside.start - 1 if "from" in label else inside.stop
    if place is not None and "life" in label and bracket < len(graph.node_of):
        _make_verb(graph, bracket, "born" if "from" in label else "died", owner)
        _relink(graph, owner, bracket, WHERE, place)


def _make_verb(graph: Graph, node: int, word: str, owner: int) -> None:
    graph.labels[node], role = _VERBS[word]
    graph.mentions.pop(node, None)
    graph.unlink(node)
    graph.link(node, role, owner)


def _relink(graph: Graph, owner: int, head: int, label: str, node: int | None) -> None:
    """Moves a date or place from the owner to `head`.

    A bound, as in "(died after 1360)", keeps its own word for a label.
    """
    if node is not None:
        graph.unlink(owner, node)
        before = [word.lower() for word in graph.sentence.words[max(0, node - 2) : node]]
        bounds = [word for word in before if word in _BOUNDS and graph.form(node) == DATE]
        if bounds:
            graph.unlink(node)
        graph.link(head, bounds[0] if bounds else label, node)


def _second_half(
    graph: Graph, words: dict[int, str], dates: list[int], *, has_verb: bool
) -> int | None:
    """Where the end of a range begins: at its dash or, if that was lost, at the second date."""
    for position, word in words.items():
        is_after_start = (
            position > dates[0] or position == min(words) or words.get(position - 1) == "?"
        )
        if word in _DASHES and is_after_start and graph.node_of[position] == position:
            return position
    touching = (b for a, b in pairwise(dates) if graph.mentions[a].end == b and not has_verb)
    return next(touching, None)


def _date_and_place(
    graph: Graph, part: range, *, is_first: bool = False, may_lead: bool = False
) -> tuple[int | None, int | None]:
    """The date and the place in a part of a bracket.

    Before a semicolon come other spellings of the name. With `may_lead`, so may the place.
    """
    words = graph.sentence.words
    dates = [n for n in part if _is_dated(graph, n)]
    if not dates:
        return None, None
    breaks = [n for n in part if words[n] == ";"]
    date = next((n for n in dates if is_first and n > max(breaks, default=0)), dates[0])
    start = max((n + 1 for n in breaks if n < date), default=part.start)
    end = min((n for n in breaks if n > date), default=part.stop)
    names = [n for n in range(start, end) if graph.form(n) == NAME]
    names = [n for n in names if graph.mentions[n].type != NATIONALITY]
    places = [n for n in names if words[n - 1] in ("in", "at", "near")]
    places += [n for n in names if words[n - 1] == "," and n > date]
    if may_lead and words[date - 1] == "," and ":" not in words[start:date]:
        places += names
    return date, next(iter(places), None)
