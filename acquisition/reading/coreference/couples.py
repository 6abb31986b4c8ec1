"""The two people whom "they", "both" or "the couple" stands for."""

from collections.abc import Iterable

from acquisition.reading.coreference.referents import Occurrence, Referent
from acquisition.reading.coreference.roles import OBJECT, OBLIQUE, SUBJECT
from acquisition.reading.sentence import ORGANISATION, PERSON

SURE_OF_A_COUPLE = 0.9


def couple_before(
    anaphor: Occurrence, recent: Iterable[Referent], *, is_dual: bool
) -> tuple[Referent, Referent] | None:
    """The only two people of this sentence and the last, if one is a subject and the other near.

    Unless the word `is_dual`, no plural or organisation may be a likely rival.
    """
    people, since = [], anaphor.sentence - 1
    for referent in recent:
        if referent.last is None or referent.last.sentence < since:
            break
        role = min(referent.best_role(since), referent.best_role(anaphor.sentence))
        if referent.type == PERSON and not referent.is_plural:
            people += [(role, referent)] * bool(referent.names or role <= SUBJECT)
        elif not is_dual and _is_a_rival(referent, role):
            return None
    if len(people) != 2 or not all(referent.names for _, referent in people):
        return None
    (best, one), (other_role, other) = sorted(people, key=lambda person: person[0])
    return (one, other) if best <= SUBJECT and other_role <= OBLIQUE else None


def _is_a_rival(referent: Referent, role: int) -> bool:
    return (
        role <= OBLIQUE if referent.is_plural else role <= OBJECT and referent.type == ORGANISATION
    )
