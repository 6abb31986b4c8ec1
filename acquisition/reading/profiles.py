"""What a document knows of each thing that it names, for the corpus to tell namesakes apart by."""

from collections.abc import Mapping
from typing import NamedTuple

from acquisition.english.core_names import core_of, has_legal_form
from acquisition.english.names import entity_key, name_words, without_qualifier
from acquisition.english.territories import COUNTRY, PART, UNION, are_apart, territory_named
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, OTHER, PERSON, PLACE, Entity

_NOUNS_KEPT, _NEIGHBOURS_KEPT = 3, 3
NEIGHBOUR = "@"  # marks a name among the words that are `said`


class Profile(NamedTuple):
    """Referents that are alike in all but `name` and the last three fields have one `entity_key`.

    `usual_id` is its id unless it proves to be another's, or to have a namesake. `scope` is its
    document, for a name that means little elsewhere and in a document that is read in parts.
    `is_fixed` marks one from the vocabulary, and `is_typed` a type that has more than the tagger.
    A person's name `is_full` if it is more than one word and a title. `said` has the nouns that
    describe it, and the names that its documents speak of most.
    """

    entity_key: int
    usual_id: int
    core: str
    name: str
    type: str
    title: str | None = None
    qualifier: str = ""
    scope: str = ""
    born: int | None = None
    died: int | None = None
    active: int | None = None
    within: str = ""
    link: str | None = None
    is_fixed: bool = False
    is_typed: bool = False
    is_full: bool = True
    sex: str = ""
    said: str = ""
    mentions: int = 1
    documents: int = 1


def profile_of(referent: Referent, document: str, *, is_long: bool) -> Profile:
    if entry := referent.entry:
        key, core = entity_key(entry.name, entry.type, "listed"), core_of(entry.name)
        usual = Profile(key, entity_key(entry.name, entry.type), core, entry.name, entry.type)
        return usual._replace(link=entry.link, is_fixed=True, mentions=referent.mentions)
    name, kind, link, is_typed = (
        referent.usual_name(),
        referent.type or OTHER,
        None,
        referent.is_typed,
    )
    known_as = without_qualifier(referent.title) if referent.title else name
    territory = None if referent.qualifier or kind == NATIONALITY else territory_named(known_as)
    may_be_one = kind in (PLACE, ORGANISATION, OTHER) or not is_typed
    if (
        territory
        and may_be_one
        and territory.kind != PART
        and not are_apart(territory.code, referent.within)
    ):
        name = known_as = territory.name
        kind, is_typed = ORGANISATION if territory.kind == UNION else PLACE, True
        link = territory.wikidata if territory.kind == COUNTRY else None
    is_person = kind == PERSON
    is_typed |= bool(referent.title) or (kind == ORGANISATION and has_legal_form(name))
    is_typed |= is_person and bool(referent.styles)
    is_partial = is_person and not referent.title and name_words(name) not in _full_names(referent)
    years = referent.birth_year, referent.death_year, _decade(referent.active_year)
    known = (
        referent.title,
        referent.qualifier,
        document if is_partial or (is_long and is_person) else "",
        *(years if is_person else (None, None, None)),
        referent.within if kind == PLACE and not link else "",
        link,
        False,
        is_typed,
        not is_partial,
        referent.sex if is_person and (referent.styles or referent.pronouns > 1) else "",
    )
    return Profile(
        entity_key(known_as, kind, repr(known)),
        entity_key(known_as, kind, referent.qualifier),
        core_of(known_as, is_personal=is_person and not is_partial),
        f"{name} ({referent.qualifier})" if referent.qualifier and not referent.title else name,
        kind,
        *known,
        mentions=referent.mentions,
    )


def with_what_is_said(profiles: Mapping[Referent, Profile]) -> dict[Referent, Profile]:
    main = sorted(profiles.values(), key=lambda profile: -profile.mentions)[: _NEIGHBOURS_KEPT + 1]
    names = {profile.core: as_neighbour(profile.core) for profile in main}
    found = {}
    for referent, profile in profiles.items():
        others = [name for core, name in names.items() if core != profile.core]
        said = *list(referent.nouns)[:_NOUNS_KEPT], *others[:_NEIGHBOURS_KEPT]
        found[referent] = Profile(*profile[:-3], " ".join(said), profile.mentions)
    return found


def as_neighbour(core: str) -> str:
    return NEIGHBOUR + core.replace(" ", "_")


def entity_of(referent: Referent, profile: Profile) -> Entity:
    sex = referent.sex if profile.type == PERSON else ""
    nouns = " ".join(list(referent.nouns)[:_NOUNS_KEPT])
    return Entity(profile.entity_key, profile.name, profile.type, sex, referent.is_topic, nouns)


def _full_names(referent: Referent) -> list[tuple[str, ...]]:
    return [words for words in referent.names if len(words) > 1]


def _decade(year: int | None) -> int | None:
    return None if year is None else year // 10 * 10
