"""Whether a proposition is denied, merely entertained, or somebody else's claim."""

from typing import NamedTuple

from acquisition.english.word_classes import SAYING
from acquisition.english.word_lists import word_list
from acquisition.reading.factuality import CLAIMED, HYPOTHETICAL, POSSIBLE, QUESTION
from acquisition.reading.syntax import SUBJECTS, Link
from acquisition.triples.phrases import Phrases
from acquisition.triples.proposition import Proposition

_BLAMING = word_list("stance.blaming")
_HINDERING = word_list("stance.hindering")
_DOING = word_list("stance.prepositions_of_doing")


class Stance(NamedTuple):
    """How the text holds a proposition.

    `speakers` are the heads of the phrase that makes the claim.
    """

    negated: bool
    modality: str | None
    speakers: list[int]


def stance_of(phrases: Phrases, proposition: Proposition) -> Stance:
    graph, verbs = phrases.graph, proposition.verbs
    if not verbs:  # an appositive holds whatever is said of its noun
        return Stance(False, None, [])
    above = phrases.ancestors(verbs[0])
    negated, modality = _of_gerund(phrases, verbs[0], above)
    if graph.negated:
        negated = negated or _is_denied(phrases, proposition)
    if graph.modality:
        stated = next((graph.modality[v] for v in reversed(verbs) if v in graph.modality), None)
        around = (m for m in map(graph.modality.get, above) if m in (HYPOTHETICAL, QUESTION))
        modality = stated or modality or next(around, None)
    speakers = _speakers(phrases, verbs[0], above)
    if phrases.quotation:
        # The parse may take one who is spoken to for the speaker, or miss a rare verb of saying.
        quoted, speaker = phrases.quotation
        if quoted[verbs[0]] and (not speakers or quoted[speakers[0]]):
            speakers = speakers if speakers and _is_quoted_report(phrases, above) else [speaker]
    return Stance(negated, modality, speakers)


def _is_quoted_report(phrases: Phrases, above: list[int]) -> bool:
    quoted = phrases.quotation[0] if phrases.quotation else []
    return any(quoted[node] and phrases.lemmas[node] in SAYING for node in above)


def _is_denied(phrases: Phrases, proposition: Proposition) -> bool:
    verbs, ends = proposition.verbs, (proposition.subject, proposition.object)
    heads = [slot.head for slot in ends if slot and not phrases.is_verb(slot.head)]
    # An end's own mark counts only where it comes from this clause: "no firm", not "is not a firm".
    links = phrases.graph.syntax.links
    elsewhere = {link.node for link in links if link.name == "xcomp" and link.head != verbs[-1]}
    return not phrases.graph.negated.isdisjoint([*verbs, *set(heads) - elsewhere])


def _of_gerund(phrases: Phrases, verb: int, above: list[int]) -> tuple[bool, str | None]:
    """Whether a gerund is denied, and its modality.

    He did steal in "after stealing", but not in "from stealing", and may have in "of".
    """
    if len(above) < 2 or not phrases.is_preposition(above[0]):
        return False, None
    preposition, governor = phrases.lemmas[above[0]], phrases.lemmas[above[1]]
    if phrases.owner[verb].name == "ccomp":
        return False, None
    if governor in _HINDERING or phrases.words[above[0] - 1] in ("instead", "rather"):
        return True, None
    return False, CLAIMED if governor in _BLAMING else None if preposition in _DOING else POSSIBLE


def _is_reported(phrases: Phrases, link: Link) -> bool:
    if phrases.lemmas[link.head] not in SAYING:
        return False
    is_relative = any(other.node == link.head for other in phrases.below[link.node])
    return link.name in ("ccomp", "ta") or (link.detail == "that" and not is_relative)


def _speakers(phrases: Phrases, verb: int, above: list[int]) -> list[int]:
    """The subject of the nearest verb of saying over it or beside it, or after "according to"."""
    if SAYING.isdisjoint(phrases.lemmas) and "according" not in phrases.graph.sentence.text.lower():
        return []
    for node in verb, *above:
        for link in phrases.below[node]:
            if phrases.words[max(0, link.node - 1)].lower() == "according":
                return phrases.dependents(link.node, "dobj")
            is_other = link.node != verb and link.name in ("cmod", "ta") and not link.detail
            is_report = is_other and phrases.lemmas[link.node] in SAYING
            if is_report and not phrases.dependents(link.node, "ccomp", "dobj", "xcomp"):
                return phrases.dependents(link.node, *SUBJECTS)  # "Prices fell, analysts said"
        owner = phrases.owner.get(node)
        if owner and _is_reported(phrases, owner):
            if owner.head in phrases.passives:
                return []
            owners = [link.node for link in phrases.below[owner.head] if link.detail == "poss"]
            return phrases.dependents(owner.head, *SUBJECTS) or owners  # or "his claim that"
    return []
