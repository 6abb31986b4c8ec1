"""Joins people once a whole text is read: "Amelia" may come long before "Amelia Sedley"."""

from collections import defaultdict
from collections.abc import Iterable

from acquisition.reading.coreference.referents import Referent
from acquisition.reading.sentence import PERSON


def fuller_referents(referents: Iterable[Referent]) -> dict[Referent, Referent]:
    """For each person who is known by a first name alone, the only fully named one who has it.

    Surnames are left alone, since a family shares one.
    """
    people = [r for r in referents if r.type == PERSON and not r.qualifier]
    by_first_name = defaultdict(set)
    for person in people:
        for words in person.names:
            if len(words) > 1:
                by_first_name[words[0]].add(person)
    found = {}
    for person in people:
        if person.entry or person.title or any(len(words) != 1 for words in person.names):
            continue
        bearers = {other for (word,) in person.names for other in by_first_name[word]}
        if len(bearers) == 1 and _may_be_one(person, other := bearers.pop()):
            found[person] = other
    return found


def _may_be_one(person: Referent, other: Referent) -> bool:
    """Two who were kept apart within one sentence are two."""
    sentences = {sentence for sentence, _ in person.namings}
    is_beside = any(sentence in sentences for sentence, _ in other.namings)
    return not is_beside and len({person.sex, other.sex} - {""}) < 2
