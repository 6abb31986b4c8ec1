"""Which relations are built in, and their shipped classifier."""

import json
import zipfile
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from acquisition.english.word_lists import word_list

if TYPE_CHECKING:
    from acquisition.matching.classifier import Classifier, Signature

_SHIPPED = Path(__file__).with_name("shipped")
WEIGHTS, PATTERNS = _SHIPPED / "classifier.npz", _SHIPPED / "patterns.json"


class Builtin(NamedTuple):
    """A built-in relation.

    `subject` and `object` are keys of `_KINDS`. `traits` are `one` for a single value, `mutual`,
    `innermost` (see `Signature`), and `unreliable` for one that is found only when asked for.
    One that is `lasting` may begin and end, a `dated` one has a date, and a `priced` one a price.
    An `office` has one holder at a time. An `exact` one holds of no deputy or in-law.
    """

    wikidata: str
    subject: str
    object: str
    traits: str = ""


# The kinds of end that each may be. They are wide, since the tagger mistakes one type for another.
_KINDS = {
    "person": "person other",
    "date": "date",
    "place": "place country",
    "city": "place",
    "country": "country demonym",
    "town or region": "place country",
    "country or region": "place country demonym",
    "organisation": "organisation other",
    "school": "organisation place",
    "sports team": "organisation place country",
    "political party": "organisation nationality",
    "person or organisation": "person organisation other",
    "member": "person organisation country",
    "participant": "person organisation country demonym",
    "person or unit": "person organisation product",
    "combatant": "person organisation country product",
    "event": "event other",
    "award": "other event organisation work",
    "winner": "person organisation work",
    "league": "organisation event",
    "place or organisation": "place organisation other",
    "place, organisation or thing": "place country organisation product event other work",
    "organisation or place": "organisation place country product other",
    "river": "place",
    "work": "work product other",
    "work or artist": "work person organisation",
    "product": "product work other",
    "post": "post",
    "invention": "noun product other work",
}
_TABLE = """
    birthdate           P569   person | date | one
    deathdate           P570   person | date | one
    birthplace          P19    person | place | one innermost
    deathplace          P20    person | place | one innermost
    residence           P551   person | place | innermost lasting
    citizenship         P27    person | country
    spouse              P26    person | person | mutual lasting exact
    sibling             P3373  person | person | mutual exact
    parent              P8810  person | person | exact
    education           P69    person | school | lasting
    employer            P108   person | organisation | lasting
    membership          P463   member | organisation | lasting
    team                P54    person | sports team | lasting
    party               P102   person | political party | lasting
    military-branch     P241   person or unit | organisation | lasting
    award               P166   winner | award | dated
    conflict            P607   combatant | event
    participation       P1344  participant | event | unreliable
    founder             P112   organisation or place | person or organisation
    inception           P571   place, organisation or thing | date
    dissolution         P576   organisation or place | date | unreliable
    headquarters        P159   place or organisation | place | innermost lasting
    ceo                 P169   organisation | person | lasting office exact
    chair               P488   organisation | person | unreliable lasting office exact
    parent-organisation P749   organisation | organisation | lasting priced
    owner               P127   organisation or place | person or organisation | lasting priced
    league              P118   person or organisation | league | lasting
    location            P131   place or organisation | town or region
    country             P17    place, organisation or thing | country
    capital             P36    country or region | city | one lasting
    head-of-government  P6     country or region | person | lasting office exact
    head-of-state       P35    country | person | lasting office exact
    mouth               P403   river | place
    author              P50    work | person
    director            P57    work | person | exact
    cast                P161   work | person
    composer            P86    work | person
    performer           P175   work | person or organisation
    producer            P162   work | person
    screenwriter        P58    work | person
    publication-date    P577   work | date
    publisher           P123   work | organisation
    record-label        P264   work or artist | organisation | lasting
    broadcaster         P449   work | organisation
    developer           P178   product | organisation
    manufacturer        P176   product | organisation | unreliable
    inventor            P61    invention | person
    role                P39    person | post | lasting
"""
BUILTIN = {
    name: Builtin(wikidata, *rest.split(" | "))
    for name, wikidata, rest in (line.split(maxsplit=2) for line in _TABLE.strip().splitlines())
}
RELIABLE = [name for name, builtin in BUILTIN.items() if "unreliable" not in builtin.traits]


def with_trait(trait: str) -> frozenset[str]:
    return frozenset(name for name, builtin in BUILTIN.items() if trait in builtin.traits.split())


_INVENTING = word_list("verbs.inventing")


def builtin_name(relation: str) -> str | None:
    """The built-in relation that has this name or Wikidata id, if there is one."""
    wanted = relation.removeprefix("wdt:").upper()
    by_id = (name for name, builtin in BUILTIN.items() if builtin.wikidata == wanted)
    return relation if relation in BUILTIN else next(by_id, None)


@cache
def signatures() -> dict[str, "Signature"]:
    from acquisition.matching.classifier import Signature

    return {
        name: Signature(
            name,
            frozenset(_KINDS[builtin.subject].split()),
            frozenset(_KINDS[builtin.object].split()),
            "one" in builtin.traits.split(),
            "mutual" in builtin.traits.split(),
            "innermost" in builtin.traits.split(),
            _INVENTING if builtin.subject == "invention" else frozenset(),
        )
        for name, builtin in BUILTIN.items()
    }


@cache
def shipped_classifier() -> "Classifier":
    from acquisition.matching.classifier import Classifier

    return Classifier.load(WEIGHTS, signatures())


@cache
def shipped_digest() -> str:
    """Tells one shipped classifier from another, without loading it."""
    with zipfile.ZipFile(WEIGHTS) as archive:
        return "".join(f"{entry.CRC:08x}" for entry in archive.infolist())


@cache
def shipped_patterns() -> dict[str, dict[str, tuple[int, float]]]:
    """Each relation's common patterns in its training data, with their support and precision."""
    return dict(json.loads(PATTERNS.read_text(encoding="utf-8")))
