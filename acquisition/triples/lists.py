"""When the members of a list each get a triple, and when they act together."""

from collections.abc import Iterator, Sequence

from acquisition.reading.sentence import PLACE
from acquisition.reading.vocabulary import word_set
from acquisition.triples.phrases import Phrases
from acquisition.triples.proposition import Slot

_RECIPROCAL = word_set(
    """
    meet marry merge divorce collide agree disagree differ fight clash compete collaborate cooperate
    separate split part unite reunite join combine converge diverge intersect overlap interact
    coincide alternate argue quarrel talk speak kiss date reconcile team coexist correspond match
    similar different alike identical equal related close distinct compatible engaged married
    """
)
_SHARING = word_set("share exchange form constitute comprise make_up swap outnumber total")
_JOINING = word_set("combine mix merge connect link separate compare unite join distinguish blend")
_TOGETHER = word_set("together jointly collectively each mutually")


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
    return [
        Slot(own[0], frozenset().union(*map(phrases.phrase, own)), is_list=len(own) > 1)
        for own in groups(phrases, heads, together=together)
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
    has_partner = objects or any(phrases.lemma(n) == "with" for n in beside)
    return (
        (lemma in _RECIPROCAL and not has_partner)
        or lemma in _SHARING
        or any(phrases.tag(n) == "NNS" or phrases.lemma(n) in _RECIPROCAL for n in predicates)
        or any(phrases.lemma(n) in _TOGETHER for n in beside)
        or any(phrases.lemma(n) in ("other", "another") for n in objects)
    )


def objects_go_together(phrases: Phrases, head: int) -> bool:
    return phrases.lemma(head) in _JOINING or phrases.lemma(head) in ("between", "among")
