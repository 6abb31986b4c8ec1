"""Facts as N-Triples."""

import calendar
import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from acquisition.english.dates import year_of
from acquisition.facts.export.dated import with_is_date
from acquisition.facts.export.nodes import NodeNames
from acquisition.facts.storage import Fact
from acquisition.matching.catalogue import BUILTIN

_WIKIDATA = "http://www.wikidata.org/prop/direct/"
_NAMESPACE = "urn:ccg-acquire:"
_IN_AN_IRI = ":/?#@!$&'()*+,;=%"
_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
_RDF, _SCHEMA = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://www.w3.org/2001/XMLSchema#"
_DATE_TYPES = ("gYear", "gYearMonth", "date")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_TO_ESCAPE = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029]')


def as_triples(facts: Iterable[Fact]) -> Iterator[str]:
    """Lines that `--seeds` reads back: each fact, and a label for each entity."""
    labelled, names = set(), NodeNames()
    for number, (fact, is_date) in enumerate(with_is_date(facts)):
        links = fact.subject_link, fact.object_link
        subject, target = map(_entity, names.of(fact), links)
        value = _date_literal(fact.object) if is_date else target
        yield f"{subject} {_property(fact.relation)} {value} ."
        yield from _qualified(fact, number, (subject, _property(fact.relation), value))
        for node, name in [(subject, fact.subject), (target, fact.object)][: 2 - is_date]:
            if node not in labelled:
                labelled.add(node)
                yield f"{node} {_LABEL} {_string(name)}@en ."


def _qualified(fact: Fact, number: int, triple: tuple[str, str, str]) -> Iterator[str]:
    """A statement about the triple, in the manner of RDF's reification, if there is more to say."""
    said = {
        "since": fact.since and _date_literal(fact.since),
        "until": fact.until and _date_literal(fact.until),
        "former": fact.former and f'"true"^^<{_SCHEMA}boolean>',
        "role_at": fact.role_at and _string(fact.role_at),
        "amount": fact.amount is not None and f'"{fact.amount!r}"^^<{_SCHEMA}double>',
        "currency": fact.currency and _string(fact.currency),
    }
    if any(said.values()):
        parts = zip(("subject", "predicate", "object"), triple, strict=True)
        yield from (f"_:s{number} <{_RDF}{part}> {node} ." for part, node in parts)
        yield from (f"_:s{number} <{_NAMESPACE}{name}> {v} ." for name, v in said.items() if v)


def _property(relation: str) -> str:
    if relation in BUILTIN:
        return f"<{_WIKIDATA}{BUILTIN[relation].wikidata}>"
    return f"<{_NAMESPACE}relation/{quote(relation.replace(' ', '_'), safe='')}>"


def _entity(name: str, link: str | None) -> str:
    """A space becomes an underscore, so an underscore is encoded, to keep two names apart."""
    if link and re.fullmatch(r"Q\d+", link):
        return f"<http://www.wikidata.org/entity/{link}>"
    if link:
        prefix = "" if re.match(r"https?://|urn:", link) else f"{_NAMESPACE}id/"
        return f"<{prefix}{quote(link, safe=_IN_AN_IRI)}>"
    return f"<{_NAMESPACE}entity/{quote(name, safe='').replace('_', '%5F').replace('%20', '_')}>"


def _string(text: str) -> str:
    escaped = _TO_ESCAPE.sub(lambda found: _ESCAPES.get(found[0], f"\\u{ord(found[0]):04X}"), text)
    return f'"{escaped}"'


def _date_literal(value: str) -> str:
    """XML Schema 1.1 counts years as ISO 8601 does, with 0000 for 1 BC.

    Its calendar is the Gregorian, so a leap day that only the Julian has is a plain string.
    """
    if value.endswith("-02-29") and not calendar.isleap(year_of(value)):
        return _string(value)
    return f'"{value}"^^<{_SCHEMA}{_DATE_TYPES[value[1:].count("-")]}>'
