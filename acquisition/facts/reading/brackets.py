"""Edges for the bracket after a name: "(born 3 June 1961)", "(Linz, 1756 – Graz, 1791)".

Such brackets are lists in a notation of their own, which no treebank analyses reliably.
"""

from collections.abc import Iterator
from itertools import pairwise

from acquisition.facts.dates import year_of
from acquisition.facts.reading.graph import OBJECT, SUBJECT, WHEN, Graph
from acquisition.facts.reading.mentions import Form

_DASHES = frozenset(("-", "--", "---", "–", "—", "−", "‒", "to"))
_VERBS = {
    **dict.fromkeys(("born", "b.", "b", "*"), ("bear", OBJECT)),
    **dict.fromkeys(("died", "d.", "d", "†"), ("die", SUBJECT)),
}
# With one of these, the dates are not those of a life.
_OTHER_EVENTS = frozenset(
    "r. reigned ruled fl. fl floruit active m. married term baptised baptized".split()
)
_LIFETIMES = range(15, 116)


def link_brackets(graph: Graph, lead_name: int | None) -> None:
    """`lead_name` is the name that opens the document, which owns the first bracket with dates."""
    for start, end in _brackets(graph.sentence.words):
        dates = [n for n in graph.mentions if start < n < end and graph.form(n) == Form.DATE]
        owner = _owner(graph, start)
        if dates and lead_name is not None and lead_name < start:
            has_verb = any(tag in ("VBD", "VBZ") for tag in graph.sentence.tags[:start])
            owner = owner if has_verb else lead_name
        if dates and owner is not None:
            _link_life(graph, owner, range(start + 1, end), dates, is_lead=owner == lead_name)
            lead_name = None


def _brackets(words: list[str]) -> Iterator[tuple[int, int]]:
    opened = []
    for position, word in enumerate(words):
        if word == "(":
            opened.append(position)
        elif word == ")" and opened:
            yield opened.pop(), position
    yield from ((position, len(words)) for position in opened)


def _owner(graph: Graph, bracket: int) -> int | None:
    before = bracket - 1 - (graph.sentence.words[bracket - 1] == ",")
    node = graph.node_of[before] if before >= 0 else -1
    return node if graph.form(node) == Form.NAME else None


def _link_life(graph: Graph, owner: int, inside: range, dates: list[int], *, is_lead: bool) -> None:
    words = {
        n: graph.sentence.words[n].lower()
        for n in inside
        if graph.form(graph.node_of[n]) != Form.DATE
    }
    verbs = [n for n, word in words.items() if word in _VERBS and graph.node_of[n] == n]
    verbs = [n for n in verbs if graph.form(n) != Form.NAME or graph.mentions[n].end == n + 1]
    second = _second_half(graph, words, dates, has_verb=any(verb > dates[0] for verb in verbs))
    stops = sorted({*verbs, inside.stop, second or inside.stop})
    for verb in verbs:
        graph.sentence.lemmas[verb], role = _VERBS[words[verb]]
        graph.mentions.pop(verb, None)
        for edge in list(graph.edges[verb]):
            graph.unlink(verb, edge.to)
        graph.link(verb, role, owner)
        _link_part(graph, verb, range(verb + 1, stops[stops.index(verb) + 1]), WHEN, "in", owner)
    if not _OTHER_EVENTS.isdisjoint(word for n, word in words.items() if n < dates[0]):
        return
    if second is None:
        is_alive = graph.sentence.words[inside.stop + 1 : inside.stop + 2] == ["is"]
        if is_lead and is_alive and not verbs:
            _link_part(graph, owner, inside, "(life-from)", "(life-from-in)", owner)
        return
    years = [year_of(graph.mentions[n].text) for n in dates if n < second][-1:]
    years += [year_of(graph.mentions[n].text) for n in dates if n >= second][:1]
    has_day = any(graph.mentions[n].text[1:].count("-") == 2 for n in dates)
    is_life = (len(years) == 2 and years[1] - years[0] in _LIFETIMES) or (
        is_lead and (has_day or len(years) < 2)
    )
    halves = range(inside.start, second), range(second, stops[stops.index(second) + 1])
    for half, end in zip(halves, ("from", "until"), strict=True):
        if not any(verb in half for verb in verbs):
            kind = "life" if is_life else "period"
            _link_part(graph, owner, half, f"({kind}-{end})", f"({kind}-{end}-in)", owner)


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


def _link_part(graph: Graph, head: int, part: range, when: str, where: str, owner: int) -> None:
    """Link a part's date and place. Before a semicolon come other spellings of the name."""
    words = graph.sentence.words
    dates = [n for n in part if graph.form(n) == Form.DATE]
    if not dates:
        return
    breaks = [n for n in part if words[n] == ";"]
    date = (
        next((n for n in dates if n > max(breaks)), dates[0])
        if breaks and "from" in when
        else dates[0]
    )
    start = max((n + 1 for n in breaks if n < date), default=part.start)
    end = min((n for n in breaks if n > date), default=part.stop)
    graph.unlink(owner, date)
    graph.link(head, when, date)
    names = [n for n in range(start, end) if graph.form(n) == Form.NAME]
    places = [n for n in names if words[n - 1] in ("in", "at", "near")] or [
        n for n in names if words[n - 1] == "," and n > date
    ]
    if (
        not places
        and names
        and head == owner
        and words[date - 1] == ","
        and ":" not in words[start:date]
    ):
        places = names[:1]
    for place in places[:1]:
        graph.unlink(owner, place)
        graph.link(head, where, place)
