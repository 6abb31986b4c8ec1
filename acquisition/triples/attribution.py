"""Whether a proposition is denied, merely entertained, or somebody else's claim."""

from itertools import islice
from typing import NamedTuple

from acquisition.reading.edges import SUBJECTS
from acquisition.reading.factuality import CLAIMED, HYPOTHETICAL, POSSIBLE, QUESTION
from acquisition.reading.vocabulary import word_set
from acquisition.triples.phrases import Link, Phrases
from acquisition.triples.proposition import Proposition

_REPORTING = word_set(
    """
    say tell state report announce claim allege argue assert insist deny add write note explain
    admit acknowledge declare warn believe think suggest maintain contend confirm reply answer
    recall estimate predict testify complain remark observe conclude suspect fear feel hope expect
    assume suppose speculate promise charge comment propose stress concede ask doubt
    statement allegation assertion belief suggestion announcement warning
    """
)
_BLAMING = word_set("accuse suspect charge blame credit accusation suspicion allegation")
_HINDERING = word_set("prevent stop ban bar prohibit keep refrain deter discourage block dissuade")
_DOING = word_set("after before by while when since upon on in for despite with through until")


class Stance(NamedTuple):
    """How the text holds a proposition.

    `speakers` are the heads of the phrase that makes the claim.
    """

    negated: bool
    modality: str | None
    speakers: list[int]


def stance_of(phrases: Phrases, proposition: Proposition) -> Stance:
    graph, (subject, _, _, target, _, verbs, *_) = phrases.graph, proposition
    if not verbs:  # an appositive holds whatever is said of its noun
        return Stance(False, None, [])
    ends = [slot.head for slot in (subject, target) if slot and not phrases.is_verb(slot.head)]
    # An end's own mark counts only where it comes from this clause: "no firm", "not by Bell".
    denied = [n for n in ends if not _is_predicate_elsewhere(phrases, n, verbs[-1])]
    negated = not graph.negated.isdisjoint([*verbs, *denied])
    modality = next((graph.modality[v] for v in reversed(verbs) if v in graph.modality), None)
    is_hindered, of_gerund = _of_gerund(phrases, verbs[0])
    modality = modality or of_gerund or _of_context(phrases, verbs[0])
    return Stance(negated or is_hindered, modality, _speakers(phrases, verbs[0]))


def _of_gerund(phrases: Phrases, verb: int) -> tuple[bool, str | None]:
    """Whether a gerund is denied, and its modality.

    He did steal in "after stealing", but not in "from stealing", and may have in "of".
    """
    above = list(islice(phrases.ancestors(verb), 2))
    if len(above) < 2 or not phrases.is_preposition(above[0]):
        return False, None
    preposition, governor = map(phrases.lemma, above)
    if phrases.owner[verb].name == "ccomp":
        return False, None
    if governor in _HINDERING or phrases.words[above[0] - 1] in ("instead", "rather"):
        return True, None
    return False, CLAIMED if governor in _BLAMING else None if preposition in _DOING else POSSIBLE


def _is_predicate_elsewhere(phrases: Phrases, node: int, verb: int) -> bool:
    return any(link.name == "xcomp" and link.head != verb for link in phrases.above.get(node, ()))


def _of_context(phrases: Phrases, verb: int) -> str | None:
    """The modality of any condition or question that the verb is inside."""
    marks = (phrases.graph.modality.get(node) for node in phrases.ancestors(verb))
    return next((mark for mark in marks if mark in (HYPOTHETICAL, QUESTION)), None)


def _is_reported(phrases: Phrases, link: Link) -> bool:
    is_content = link.detail == "that" and all(
        o.node != link.head for o in phrases.below[link.node]
    )
    return (link.name in ("ccomp", "ta") or is_content) and phrases.lemma(link.head) in _REPORTING


def _speakers(phrases: Phrases, verb: int) -> list[int]:
    """The subject of the nearest verb of saying over it or beside it, or after "according to"."""
    for node in verb, *phrases.ancestors(verb):
        for link in phrases.below.get(node, ()):
            if phrases.words[max(0, link.node - 1)].lower() == "according":
                return phrases.dependents(link.node, "dobj")
            is_bare = not phrases.dependents(link.node, "ccomp", "dobj", "xcomp")
            is_other = link.node != verb and link.name in ("cmod", "ta") and not link.detail
            if is_bare and is_other and phrases.lemma(link.node) in _REPORTING:
                return phrases.dependents(link.node, *SUBJECTS)  # "Prices fell, analysts said"
        owner = phrases.owner.get(node)
        if owner and _is_reported(phrases, owner):
            if owner.head in phrases.passives:
                return []
            owners = [link.node for link in phrases.below[owner.head] if link.detail == "poss"]
            return phrases.dependents(owner.head, *SUBJECTS) or owners  # or "his claim that"
    return []
