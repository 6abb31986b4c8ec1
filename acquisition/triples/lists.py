"""When the members of a list each get a triple, and when they act together."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from acquisition.english.word_lists import word_list
from acquisition.reading.sentence import PLACE
from acquisition.triples.phrases import Phrases
from acquisition.triples.proposition import Slot

_RECIPROCAL = word_list("verbs.reciprocal")
_SHARING = word_list("verbs.sharing")
_JOINING = word_list("verbs.joining")
_TOGETHER = word_list("verbs.together")


def groups(phrases: Phrases, heads: Sequence[int], *, together: bool) -> Iterator[list[int]]:
    """The heads that each get a triple, alone or together.

    Alternatives stay one phrase too, since "A or B won" does not say that A did.
    """
    lists: dict[int, list[int]] = {}
    for head in heads:
        lists.setdefault(phrases.coordinator.get(head, -head - 1), []).append(head)
    for coordinator, members in lists.items():
        word = phrases.words[coordinator].lower() if coordinator >= 0 else ""
        are_places = all(_type(phrases, member) == PLACE for member in members)
        if together or word in ("or", "/", "-", "–", "to") or (word == "," and are_places):
            yield members
        else:
            yield from ([member] for member in members)


def slots(phrases: Phrases, heads: Sequence[int], *, together: bool = False) -> list[Slot]:
    if len(heads) == 1:
        return [Slot(heads[0], phrases.phrase(heads[0]))]
    return [
        Slot(members[0], reduce(or_, map(phrases.phrase, members)), is_list=len(members) > 1)
        for members in groups(phrases, heads, together=together)
    ]


def _type(phrases: Phrases, node: int) -> str:
    mention = phrases.graph.mentions.get(node)
    return mention.type if mention else ""


def subjects_act_together(phrases: Phrases, verb: int) -> bool:
    """Whether conjoined subjects make one triple.

    As in "A and B met", "A and B are brothers" and "A and B wrote it together".
    """
    lemma, objects = phrases.graph.label(verb), phrases.dependents(verb, "dobj")
    predicates = phrases.dependents(verb, "xcomp") if lemma in ("be", "become", "remain") else []
    beside = [n for head in (verb, *objects) for n in phrases.dependents(head, "ncmod", "det")]
    has_partner = objects or any(phrases.lemmas[n] == "with" for n in beside)
    return (
        (lemma in _RECIPROCAL and not has_partner)
        or lemma in _SHARING
        or any(phrases.tags[n] == "NNS" or phrases.lemmas[n] in _RECIPROCAL for n in predicates)
        or any(phrases.lemmas[n] in _TOGETHER for n in beside)
        or any(phrases.lemmas[n] in ("other", "another") for n in objects)
    )


def objects_go_together(phrases: Phrases, head: int) -> bool:
    return phrases.lemmas[head] in _JOINING or phrases.lemmas[head] in ("between", "among")
