"""What a document knows of each thing that it names, for the corpus to tell namesakes apart by."""

from typing import NamedTuple

from acquisition.english.core_names import core_of, has_legal_form, initials_of, is_acronym
from acquisition.english.names import entity_key, name_words, without_qualifier
from acquisition.english.territories import COUNTRY, PART, UNION, are_apart, territory_named
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.sentence import NATIONALITY, ORGANISATION, OTHER, PERSON, PLACE, Entity

# How a form came to be a name's: the text says so; it is the initials; the text uses it; a surname.
STATED, INITIALS, USED, SURNAME = "stated", "initials", "used", "surname"
_NOUNS_KEPT = 3


class Profile(NamedTuple):
    """Referents that are alike in all but `name`, `mentions` and `documents` have one `entity_key`.

    `usual_id` is its id unless it proves to be another's, or to have a namesake. `scope` is its
    document, for a name that means little elsewhere and in a document that is read in parts.
    `is_fixed` marks one from the vocabulary, and `is_typed` a type that has more than the tagger.
    A person's name `is_full` if it is more than one word and a title.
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
    mentions: int = 1
    documents: int = 1


class Form(NamedTuple):
    """The core of another name by which a document may mean the referent with this key."""

    entity_key: int
    core: str
    kind: str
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
    )
    return Profile(
        entity_key(known_as, kind, repr(known)),
        entity_key(known_as, kind, referent.qualifier),
        core_of(known_as, is_personal=is_person and not is_partial),
        f"{name} ({referent.qualifier})" if referent.qualifier and not referent.title else name,
        kind,
        *known,
        referent.mentions,
    )


def entity_of(referent: Referent, profile: Profile) -> Entity:
    sex = referent.sex if profile.type == PERSON else ""
    nouns = " ".join(list(referent.nouns)[:_NOUNS_KEPT])
    return Entity(profile.entity_key, profile.name, profile.type, sex, referent.is_topic, nouns)


def forms_of(referent: Referent, profile: Profile) -> list[Form]:
    """Its other names. A relative of the same name has none."""
    if referent.qualifier and not referent.title:
        return []
    is_person, kinds = profile.type == PERSON, dict[str, str]()
    words = profile.core.split()
    if is_person and name_words(profile.name) in _full_names(referent) and len(words) > 1:
        kinds[words[-1]] = SURNAME
    elif profile.type == ORGANISATION:
        kinds |= dict.fromkeys(
            (short for short in initials_of(profile.name) if short[2:]), INITIALS
        )
    if len(referent.names) > 1 or referent.title:
        for name in referent.names.values():
            is_stated = name in referent.stated_names or is_acronym(name)
            kinds[core_of(name, is_personal=is_person)] = STATED if is_stated else USED
    if is_person and profile.scope:
        styled = [f"{m.courtesy} {m.text}" for _, m in referent.namings if m.courtesy]
        kinds |= dict.fromkeys((core_of(name, is_personal=True) for name in styled), USED)
    if profile.type in (NATIONALITY, ORGANISATION) and profile.core[-1] != "s":
        plural = f"{profile.core[:-1]}ies" if profile.core[-1] == "y" else f"{profile.core}s"
        kinds |= {plural: STATED} if profile.type == NATIONALITY or len(words) == 1 else {}
    kinds.pop(profile.core, None)
    return [Form(profile.entity_key, core, kind) for core, kind in kinds.items()]


def _full_names(referent: Referent) -> list[tuple[str, ...]]:
    return [words for words in referent.names if len(words) > 1]


def _decade(year: int | None) -> int | None:
    return None if year is None else year // 10 * 10
