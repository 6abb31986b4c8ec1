"""What a sentence says of a name that may tell it from a namesake: its years and its place."""

from acquisition.english.dates import year_of
from acquisition.english.territories import territory_named
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.graph import APPOSITION, OBJECT, SUBJECT, WHEN, Graph
from acquisition.reading.sentence import DATE, EVENT, NAME, PERSON, PLACE, Mention

_EARLIEST = 1000  # a smaller number is often a count that was taken for a year
_ENDING_A_LIFE = "kill", "murder", "execute", "assassinate"


def birth_year(graph: Graph, node: int) -> int | None:
    dates = graph.dependents(node, "(life-from)") + graph.dependents(node, "(years-from)")
    for verb in graph.heads(node, OBJECT):
        dates += graph.dependents(verb, WHEN) if graph.label(verb) == "bear" else []
    return _year(graph, dates)


def note_particulars(referent: Referent, graph: Graph, mention: Mention) -> None:
    node = mention.start
    if referent.type == PLACE and not referent.within:
        referent.within = _territory_after(graph, mention)
    elif referent.type == PERSON:
        ends = graph.dependents(node, "(life-until)") + graph.dependents(node, "(years-until)")
        if referent.death_year is None and ends:
            referent.death_year = _year(graph, ends)
        acts = graph.heads(node, SUBJECT) or any(
            graph.label(verb) in _ENDING_A_LIFE for verb in graph.heads(node, OBJECT)
        )
        if acts and referent.birth_year is None and (year := _only_year(graph) or 0) >= _EARLIEST:
            referent.active_year = max(year, referent.active_year or year)


def _territory_after(graph: Graph, place: Mention) -> str:
    """The code of Alabama, in "Millbrook, Alabama". Two territories in a row may be a list."""
    outer = graph.mentions.get(place.end + 1)
    if not outer or outer.start not in graph.dependents(place.start, APPOSITION):
        return ""
    inner, territory = territory_named(place.text), territory_named(outer.text)
    is_listed = place.start in graph.conjuncts and outer.start in graph.conjuncts
    is_pair = inner and territory and inner.kind == territory.kind
    return territory.code if territory and not (is_listed or is_pair) else ""


def _only_year(graph: Graph) -> int | None:
    """That of the sentence's dates and events, if they have just one."""
    years = set()
    for mention in graph.mentions.values():
        if mention.form == DATE and mention.text:
            years.add(year_of(mention.text))
        elif mention.form == NAME and mention.type == EVENT and mention.text[:4].isdecimal():
            years.add(int(mention.text[:4]))
    return years.pop() if len(years) == 1 else None


def _year(graph: Graph, dates: list[int]) -> int | None:
    values = (graph.mentions[date].text for date in dates if graph.form(date) == DATE)
    return next(map(year_of, filter(None, values)), None)
